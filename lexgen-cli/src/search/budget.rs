//! What is left of `--limit` during a search.

use std::fmt;

use lexgen_core::Limit;

/// A search stopped at its limit.
#[derive(Debug)]
pub struct Exhausted(Limit);

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the search needs more than {} states, or more work than they allow; \
             `--limit STATES` raises the limit",
            self.0.states()
        )
    }
}

impl std::error::Error for Exhausted {}

pub struct Budget {
    limit: Limit,
    work: usize,
}

impl Budget {
    /// The work of making a state and looking it up, in the units of [`Limit`].
    pub const STEP: usize = 8;

    pub fn new(limit: Limit) -> Self {
        Self { limit, work: limit.states().max(1024) * Limit::WORK_PER_STATE }
    }

    pub fn allow_states(&self, states: usize) -> Result<(), Exhausted> {
        if states <= self.limit.states() { Ok(()) } else { Err(Exhausted(self.limit)) }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.work = self.work.checked_sub(work).ok_or(Exhausted(self.limit))?;
        Ok(())
    }
}
