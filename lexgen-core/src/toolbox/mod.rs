//! The classic constructions that building a lexer does not need.

mod as_nfa;
mod complete;
mod distinguish;
mod expression;
mod remove_epsilon;
mod run;
mod spell;
mod to_regex;

pub use as_nfa::as_nfa;
pub use complete::complete;
pub use distinguish::{Witness, distinguish};
pub use remove_epsilon::{EpsilonRemoval, epsilon_closures, remove_epsilon};
pub use run::{Run, run};
pub use spell::spell;
pub use to_regex::{RegexTooLong, to_regex};
