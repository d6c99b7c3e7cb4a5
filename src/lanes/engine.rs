//! Speculates on the lexer's own thread, where that pays.

use core::panic::Location;
#[cfg(feature = "std")]
use std::time::Instant;

use super::cursor::{Place, Source, Stats};
use super::matches::{BLOCK, Matches};
#[cfg(feature = "std")]
use super::{cache::Local, cache::Mode, policy::Stretch, policy::Way};
use crate::tables::dfa::Tables;

/// On less than this, starting and joining the lanes costs more than they save.
const SHORTEST_BLOCK: usize = 1024;

/// The bytes that the lexer reads by itself in a mode without a table.
const WITHOUT_TABLE: usize = 16384;

/// A timed stretch ends this far before the input does, where the iterator may be left for good.
const UNTIMED_END: usize = 256;

/// With more bytes than this for each token, lanes are no faster than the direct code anywhere.
const SPARSE: usize = 32;

pub(crate) struct Engine {
    pub(super) tables: &'static Tables,
    /// For tests: speculate on every block, of this length, whether that pays or not.
    pub(super) forced: Option<usize>,
    /// What is fastest depends on what the caller does with the tokens.
    caller: &'static Location<'static>,
    has_started: bool,
    /// The way, the offset and the time at which the stretch began, if it is timed.
    #[cfg(feature = "std")]
    timer: Option<(Way, usize, Instant)>,
}

impl Engine {
    #[inline(always)]
    #[track_caller]
    pub(crate) fn new(tables: &'static Tables, forced: Option<usize>) -> Self {
        Self {
            tables,
            forced: forced.map(|block| block.clamp(1, BLOCK)),
            caller: Location::caller(),
            has_started: false,
            #[cfg(feature = "std")]
            timer: None,
        }
    }

    /// Whether it is worth asking for a block, with so many bytes left. Without optimisation lanes
    /// are slower than the direct code, and WebAssembly may have no clock.
    #[inline(always)]
    pub(crate) fn wants(forced: Option<usize>, left: usize) -> bool {
        match forced {
            _ if cfg!(not(feature = "std")) => false,
            Some(_) => left > 0,
            None => left >= SHORTEST_BLOCK && !cfg!(any(debug_assertions, target_family = "wasm")),
        }
    }

    /// What to do from `at` on, and the length of input that a table may be composed for.
    #[cfg(feature = "std")]
    fn plan(&mut self, local: &mut Local, at: usize, left: usize) -> Option<(Stretch, usize)> {
        if let Some(most) = self.forced {
            let stretch = Stretch { way: Way::Lanes, most: most.min(left), is_timed: false };
            return (left > 0).then_some((stretch, usize::MAX));
        }
        let policy = local.policy(self.tables, self.caller);
        if let Some((way, from, start)) = self.timer.take() {
            policy.record(way, at.saturating_sub(from), start.elapsed().as_nanos() as f32);
        }
        if !core::mem::replace(&mut self.has_started, true) {
            policy.start(left);
        }
        if !Self::wants(None, left) {
            return None;
        }
        let mut stretch = policy.next();
        stretch.most = match stretch.way {
            _ if stretch.is_timed => stretch.most.min(left - UNTIMED_END),
            Way::Direct => stretch.most.min(left),
            // Equal blocks leave no short one at the end.
            Way::Lanes => left.div_ceil(left.div_ceil(BLOCK)),
        };
        policy.pass(stretch.most);
        Some((stretch, left))
    }
}

#[cfg(feature = "std")]
impl Source for Engine {
    fn finish(&mut self, matches: Matches, stats: &Stats) {
        Local::with(|local| {
            local.keep_spare(matches);
            if stats.saved() * SPARSE < stats.bytes {
                local.policy(self.tables, self.caller).doubt();
            }
        });
    }

    fn next_block(&mut self, &Place { bytes, at, mode }: &Place<'_>) -> Result<Matches, usize> {
        let speculate = |local: &mut Local| {
            let (Stretch { way, most, is_timed }, left) =
                self.plan(local, at, bytes.len() - at).ok_or(usize::MAX)?;
            let table = match way {
                Way::Direct => None,
                Way::Lanes => {
                    let table = Mode::find(self.tables, mode).table(left, WITHOUT_TABLE);
                    Some(table.ok_or(at + WITHOUT_TABLE)?)
                }
            };
            self.timer = is_timed.then(|| (way, at, Instant::now()));
            let table = table.ok_or(at + most)?;
            let mut matches = local.take_spare().unwrap_or_else(Matches::new);
            matches.restart(&(at..at + most), mode);
            local.scratch.speculate(table, super::simd::best(), bytes, &mut matches);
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
