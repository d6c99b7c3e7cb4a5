//! The automata of a lexer: many rules at once, where the longest match wins and then the
//! earliest rule.
//!
//! ```
//! use lexgen_core::lexer::{self, Accept, Context, Mode};
//! use lexgen_core::{Encoding, Limit, Pattern, Syntax};
//!
//! let syntax = Syntax::default();
//! let rules = [Pattern::text("if", syntax), Pattern::regex("[a-z]+", syntax)?];
//! let alphabet = lexer::alphabet(&rules, Encoding::Chars, Limit::default())?;
//! let mode = Mode::new(&rules, &alphabet, Limit::default())?;
//!
//! let mut symbols = "if".chars().filter_map(|c| alphabet.symbol_of(c.into()));
//! let end = symbols.try_fold(mode.entry(Context::Edge), |s, c| mode.minimal().next(s, c));
//! assert_eq!(end.and_then(|state| mode.accept(state)), Some(Accept::Rule(0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contest;
mod costliest_rule;
mod empty_matches;
mod hidden_rules;
mod look_ahead;
mod markers;
mod mode;
mod ties;
mod union;

pub use empty_matches::{EmptyMatches, empty_matches};
pub use hidden_rules::Fate;
pub use look_ahead::Accept;
pub use mode::{Mode, alphabet};
pub use union::RuleTooLarge;

pub use crate::pattern::assertion::Context;
