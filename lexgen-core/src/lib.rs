//! Finite automata, by the textbook's names.
//!
//! A regex is parsed to a [`Pattern`], [`thompson`] makes it an ε-NFA, [`subset`] a DFA, and
//! [`minimize`] the minimal DFA. Automata read the [`Symbol`]s of an [`Alphabet`], which are the
//! classes of characters that the patterns can tell apart, so `\p{L}` is one edge.
//!
//! ```
//! use lexgen_core::{Alphabet, Limit, Pattern, Syntax, minimize, subset, thompson};
//!
//! let pattern = Pattern::regex("(a|b)*abb", Syntax::default())?;
//! let alphabet = Alphabet::of([&pattern], Limit::default())?;
//! let nfa = thompson(&pattern, &alphabet, Limit::default())?;
//! let dfa = subset(&nfa, Limit::default())?.dfa;
//! let minimal = minimize(&dfa).dfa;
//! assert_eq!((nfa.len(), dfa.len(), minimal.len()), (11, 5, 4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The [`lexer`] module runs the same constructions on a list of rules. The default feature
//! `toolbox` adds those that a lexer does not need: `remove_epsilon`, `as_nfa`, `complete`,
//! `distinguish`, `to_regex` and `run`.
#![forbid(unsafe_code)]

mod alphabet;
mod charset;
mod condition;
mod dfa;
mod epsilon_closure;
mod explore;
mod id;
mod lazy;
pub mod lexer;
mod limit;
mod look;
mod minimize;
mod nfa;
mod partition;
mod pattern;
mod product;
mod regex;
mod resolve;
mod state_sets;
mod subset;
mod thompson;
#[cfg(feature = "toolbox")]
mod toolbox;
mod utf8;

pub use alphabet::Alphabet;
pub use charset::CharSet;
pub use dfa::Dfa;
pub use epsilon_closure::epsilon_closure;
pub use id::{Label, StateId, Symbol};
pub use limit::{Limit, TooLarge};
pub use minimize::{Minimized, Refinement, minimize, minimize_with};
pub use nfa::{Move, Nfa};
pub use pattern::{Encoding, Pattern};
pub use product::{Operation, Product, product};
pub use regex::{RegexError, RegexErrorKind, Syntax};
pub use subset::{Subsets, subset};
pub use thompson::thompson;
#[cfg(feature = "toolbox")]
pub use toolbox::*;
