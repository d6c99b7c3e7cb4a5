//! The second stage: from a pattern to an ε-NFA.

pub(crate) mod automaton;
pub(crate) mod conditions;
pub(crate) mod epsilon_closure;
pub(crate) mod leftmost_first;
pub(crate) mod remove_assertions;
mod splice;
pub(crate) mod thompson;
