//! The bound on what a construction may spend.

use std::fmt;

/// How large an automaton may grow.
///
/// States alone do not bound time or memory, since one state may stand for a huge subset or have
/// a wide row. So a construction also counts its work (table cells and members of subsets), and
/// may do [`Limit::WORK_PER_STATE`] units for each state that it is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    states: usize,
}

impl Limit {
    /// The units of work that come with each allowed state.
    pub const WORK_PER_STATE: usize = 128;

    /// The highest limit, which keeps every index within 32 bits.
    pub const MAX: Self = Self { states: 1 << 24 };

    /// A limit of this many states, or [`Limit::MAX`] if that is lower.
    pub const fn new(states: usize) -> Self {
        if states < Self::MAX.states { Self { states } } else { Self::MAX }
    }

    /// The number of states allowed.
    pub const fn states(self) -> usize {
        self.states
    }
}

impl Default for Limit {
    /// A million states.
    fn default() -> Self {
        Self::new(1_000_000)
    }
}

/// A construction stopped at its [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// The limit that was reached.
    pub limit: Limit,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = self.limit.states;
        write!(f, "the automaton needs more than {states} states, or more work than they allow")
    }
}

impl std::error::Error for TooLarge {}

/// What is left of a [`Limit`] during a construction.
pub(crate) struct Budget {
    limit: Limit,
    work: usize,
}

impl Budget {
    pub(crate) fn new(limit: Limit) -> Self {
        // The floor lets a small limit on states be about states.
        Self { limit, work: limit.states.max(1024) * Limit::WORK_PER_STATE }
    }

    pub(crate) fn allow_states(&self, states: usize) -> Result<(), TooLarge> {
        if states <= self.limit.states { Ok(()) } else { Err(TooLarge { limit: self.limit }) }
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        self.work = self.work.checked_sub(work).ok_or(TooLarge { limit: self.limit })?;
        Ok(())
    }
}
