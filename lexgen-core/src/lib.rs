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
//! The [`lexer`] module runs the same constructions on a list of rules, and [`captures`] finds
//! the named parts of a match. The default feature `toolbox` adds the constructions that a lexer
//! does not need: `remove_epsilon`, `as_nfa`, `complete`, `distinguish`, `to_regex` and `run`.
#![forbid(unsafe_code)]

pub mod captures;
mod dfa;
mod id;
pub mod lexer;
mod limit;
mod nfa;
mod pattern;
#[cfg(feature = "toolbox")]
mod toolbox;

pub use dfa::automaton::Dfa;
pub use dfa::minimize::{Minimized, Refinement, minimize, minimize_with};
pub use dfa::product::{Operation, Product, product};
pub use dfa::subset::{Subsets, subset};
pub use id::{Label, StateId, Symbol};
pub use limit::{Limit, TooLarge};
pub use nfa::automaton::{Move, Nfa};
pub use nfa::epsilon_closure::epsilon_closure;
pub use nfa::thompson::thompson;
pub use pattern::alphabet::Alphabet;
pub use pattern::charset::CharSet;
pub use pattern::regex::{RegexError, RegexErrorKind, Syntax};
pub use pattern::tree::{Encoding, Pattern};
#[cfg(feature = "toolbox")]
pub use toolbox::*;
