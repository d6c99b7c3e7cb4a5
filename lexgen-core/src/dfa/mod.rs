//! The third stage: from an NFA to a DFA, and to the minimal DFA.

pub(crate) mod automaton;
pub(crate) mod minimize;
pub(crate) mod partition;
pub(crate) mod product;
pub(crate) mod reachable;
pub(crate) mod state_sets;
pub(crate) mod subset;
