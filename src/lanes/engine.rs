//! Speculates on the lexer's own thread, where that pays.

#[cfg(feature = "std")]
use super::cache::{Local, Mode};
use super::cursor::{Place, Source};
use super::matches::{BLOCK, Matches};
use super::policy::Stats;
use crate::tables::dfa::Tables;

/// On less than this, starting and joining the lanes costs more than they save.
const SHORTEST_BLOCK: usize = 1024;

/// The bytes that the lexer reads by itself in a mode without a table.
const STRETCH: usize = 16384;

#[derive(Clone, Copy)]
pub(crate) struct Engine {
    pub(super) tables: &'static Tables,
    /// For tests: speculate on every block, of this length, whether that pays or not.
    pub(super) forced: Option<usize>,
    /// The most bytes for each token at which the last block's table beats the direct code.
    break_even: usize,
}

impl Engine {
    #[inline(always)]
    pub(crate) fn new(tables: &'static Tables, forced: Option<usize>) -> Self {
        Self { tables, forced: forced.map(|block| block.clamp(1, BLOCK)), break_even: 0 }
    }

    /// Whether it is worth asking for a block, with so many bytes left.
    #[inline(always)]
    pub(crate) fn wants(forced: Option<usize>, left: usize) -> bool {
        cfg!(feature = "std") && left >= if forced.is_some() { 1 } else { SHORTEST_BLOCK }
    }
}

#[cfg(feature = "std")]
impl Source for Engine {
    fn finish(&mut self, matches: Matches, stats: &Stats) {
        Local::with(|local| {
            local.keep_spare(matches);
            if self.forced.is_none() {
                let gain = stats.saved() * self.break_even as isize - stats.bytes as isize;
                local.policy(self.tables).learn(gain);
            }
        });
    }

    fn next_block(&mut self, &Place { bytes, at, mode }: &Place<'_>) -> Result<Matches, usize> {
        let left = bytes.len() - at;
        // Without optimisation, lanes are slower than the direct code.
        if !Self::wants(self.forced, left) || cfg!(debug_assertions) && self.forced.is_none() {
            return Err(usize::MAX);
        }
        let speculate = |local: &mut Local| {
            let policy = local.policy(self.tables);
            let (block, repaid) = match self.forced {
                Some(block) => (block.min(left), usize::MAX),
                None => match policy.take_pause(left) {
                    // Equal blocks leave no short one at the end.
                    0 => (left.div_ceil(left.div_ceil(policy.block)), left),
                    pause => return Err(at + pause),
                },
            };
            let table = Mode::find(self.tables, mode).table(repaid, STRETCH).ok_or(at + STRETCH)?;
            let kernel = super::simd::best();
            self.break_even = table.break_even(kernel);
            let mut matches = local.take_spare().unwrap_or_else(Matches::new);
            matches.restart(&(at..at + block), mode);
            local.scratch.speculate(table, kernel, bytes, &mut matches);
            Ok(matches)
        };
        Local::with(speculate).unwrap_or(Err(usize::MAX))
    }
}

#[cfg(not(feature = "std"))]
impl Source for Engine {
    fn finish(&mut self, _: Matches, _: &Stats) {}

    fn next_block(&mut self, _: &Place<'_>) -> Result<Matches, usize> {
        Err(usize::MAX)
    }
}
