//! Earlier scans whose outcomes are known, which keep longest match linear.
//!
//! Plain longest match is quadratic where scans run far and then fall back, as with `"k"` beside
//! `r"k+!"`, and so is a long look-ahead that is asked at every token. But a DFA's future depends
//! only on its state and its place. So a scan that ran far past its token goes into the memo, with
//! how it ended, and a later scan stops on meeting it. Each pair of a state and an offset is then
//! passed once beyond a token, and the memory is bounded by the number of states. (Reps,
//! "Maximal-munch tokenization in linear time", 1998, gets the same bound from a table as long as
//! the input.)

use super::dfa::{Accept, Tables};
use super::scans::{Scan, Scans};
use crate::code::NO_RULE;

/// A lexer that goes back further than this from the memo is better off without it.
const LONGEST_RETURN: usize = 1024;

/// Scans that have all been advanced to the offset `at`, which may lie ahead of the lexer.
#[derive(Clone, Debug, Default)]
pub struct Memo<L: ?Sized> {
    pub(crate) at: usize,
    /// The furthest offset that any walk has read to, on which the scans' outcomes may rest.
    pub(crate) read_to: usize,
    pub scans: L,
}

impl<L: Scans> Memo<L> {
    /// The lexer is to go on from `offset`.
    pub(crate) fn leave_for(&mut self, offset: usize) {
        if self.at > offset + LONGEST_RETURN {
            self.scans.truncate(0);
        }
    }
}

impl Memo<dyn Scans + '_> {
    /// Advances the scans to the first boundary from `offset` on, unless they are further already.
    pub fn catch_up(&mut self, tables: &Tables, bytes: &[u8], offset: usize) {
        self.at = advance_to(tables, bytes, &mut self.scans, self.at, offset);
        if self.scans.is_empty() {
            self.at = offset;
        }
    }

    /// Many scans wait some way ahead of `start`, where most of those that will merge have done so.
    /// A new scan then goes that far alone, and not a step beside each of them.
    pub(super) fn run_ahead_of(&mut self, tables: &Tables, bytes: &[u8], start: usize) {
        let count = self.scans.all().len();
        let lead =
            if count > 1 { count.saturating_mul(count).min(tables.state_count()) } else { 0 };
        self.catch_up(tables, bytes, (start + lead).min(bytes.len()));
    }

    /// Adds scans, and merges those that have met, so that the list's capacity holds.
    pub(super) fn learn(&mut self, new: &[Scan]) {
        let (all, mut kept) = (self.scans.all_mut(), 0);
        for index in 0..all.len() {
            if all[..kept].iter().chain(new).all(|other| other.state != all[index].state) {
                all[kept] = all[index];
                kept += 1;
            }
        }
        self.scans.truncate(kept);
        new.iter().for_each(|&scan| self.scans.push(scan));
    }
}

/// Advances scans from `at` until none is left or they reach `offset`. Returns how far they got.
pub(super) fn advance_to(
    tables: &Tables,
    bytes: &[u8],
    scans: &mut dyn Scans,
    mut at: usize,
    offset: usize,
) -> usize {
    let mut any = !scans.is_empty();
    while any && at < offset {
        let (symbol, length) = tables.symbol(bytes, at);
        any = advance(tables, scans, symbol);
        at += length;
    }
    at
}

/// Steps scans of known outcome, dropping those that will soon end anyway. Returns whether any
/// are left.
pub(super) fn advance(tables: &Tables, scans: &mut dyn Scans, symbol: u32) -> bool {
    let (all, mut kept, mut asks) = (scans.all_mut(), 0, false);
    for index in 0..all.len() {
        let state = tables.next(all[index].state, symbol);
        let repeats =
            || tables.is_look_ahead(state) && all[..kept].iter().any(|t| t.state == state);
        if tables.is_unbounded(state) && !repeats() {
            all[kept] = Scan { state, ..all[index] };
            kept += 1;
            asks |= matches!(tables.accept(state), Accept::Ask(_));
        }
    }
    scans.truncate(kept);
    // Whatever a failed scan asks is answered with no.
    for index in 0..if asks { kept } else { 0 } {
        let Accept::Ask(state) = tables.accept(scans.all()[index].state) else { continue };
        if scans.all().iter().all(|scan| scan.state != state) {
            scans.push(Scan { state, outcome: NO_RULE, at: 0 });
        }
    }
    kept > 0
}
