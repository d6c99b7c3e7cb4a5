//! Longest match by the tables, in linear time for every definition.
//!
//! # Why a memo
//! Plain longest match is quadratic where scans run far and then fall back, as with `"k"` beside
//! `r"k+!"`, and so is a long look-ahead that is asked at every token. But a DFA's future depends
//! only on its state and its place. So after a scan that ran far past its token, its state at the
//! token's end goes into the [`Memo`], with how it ended. Later scans advance the memo's scans
//! beside themselves and stop on meeting one. Each pair of a state and an offset is then passed
//! once beyond a token, and the memory is bounded by the number of states. (Reps, "Maximal-munch
//! tokenization in linear time", 1998, gets the same bound from a table as long as the input.)
//!
//! # The three lists
//! | list | `state` | `outcome` | `at` |
//! | --- | --- | --- | --- |
//! | memo and `beside`: a failed scan | where it is | the state that it stopped in | where it stopped |
//! | memo and `beside`: a look-ahead | where it is | its verdict | unused |
//! | `look_aheads`: this scan's open ones | where it is | the scan's state when it asked | where it asked |

use super::dfa::{Accept, Tables, Text};
use super::memo::{Memo, Scan, Scans};
use super::mismatch::Mismatch;
use crate::code::{NO_RULE, REACH};

#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    Match { code: u32, end: usize },
    Mismatch(Mismatch),
}

/// The search for one match. It can pause at the end of the text at hand.
#[derive(Clone, Debug)]
pub struct Walk {
    start: usize,
    at: usize,
    /// 0 once the scan has stopped; look-aheads may still be open.
    state: u32,
    /// The state and the offset at which the scan stopped.
    stop: (u32, usize),
    /// The longest match so far. Before there is one, its code is `NO_RULE` and it ends after the
    /// first character, where lexing goes on after an error.
    best: Best,
}

#[derive(Clone, Copy, Debug)]
struct Best {
    code: u32,
    end: usize,
    state: u32,
}

impl Walk {
    /// Finds the match at `start` in a closed text that goes on past it.
    #[inline(never)]
    pub fn whole(
        tables: &Tables,
        text: Text<'_>,
        start: usize,
        mode: u32,
        memo: &mut Memo<dyn Scans + '_>,
        look_aheads: &mut dyn Scans,
        beside: &mut dyn Scans,
    ) -> Outcome {
        let mut walk = Self::new(tables, text, start, mode, memo, beside);
        walk.resume(tables, text, look_aheads, beside);
        walk.finish(tables, text, memo)
    }

    pub fn new(
        tables: &Tables,
        text: Text<'_>,
        start: usize,
        mode: u32,
        memo: &mut Memo<dyn Scans + '_>,
        beside: &mut dyn Scans,
    ) -> Self {
        catch_up(tables, text.bytes, memo, start);
        beside.truncate(0);
        memo.scans.all().iter().for_each(|&scan| beside.push(scan));
        let state = tables.entry(mode, tables.context(text.bytes, start, text.origin));
        let best = Best { code: NO_RULE, end: start, state: 0 };
        Self { start, at: start, state, stop: (0, start), best }
    }

    /// Reads on. Returns whether the match is decided, which it is if the text is closed.
    pub fn resume(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        look_aheads: &mut dyn Scans,
        beside: &mut dyn Scans,
    ) -> bool {
        let mut remembers = !beside.is_empty();
        let mut asks = !look_aheads.is_empty();
        while self.state != 0 || asks {
            if self.at == text.bytes.len() {
                if text.closed {
                    for look_ahead in look_aheads.all() {
                        self.settle(look_ahead, tables.verdict(look_ahead.state));
                    }
                    look_aheads.truncate(0);
                }
                return text.closed;
            }
            if !remembers && !asks && self.at > self.start {
                self.pass_loop(tables, text.bytes);
            }
            let (symbol, length) = tables.symbol(text.bytes, self.at);
            self.at += length;
            if remembers {
                remembers = advance(tables, beside, symbol);
            }
            let known = if remembers { beside.all() } else { &[] };
            if asks {
                asks = self.step_look_aheads(tables, symbol, look_aheads, known);
            }
            if self.state != 0 {
                asks |= self.step_scan(tables, symbol, look_aheads, known);
            }
        }
        true
    }

    /// Passes all but the last of the characters that stay in the current state. Whatever the
    /// state accepts, the step for the last one supersedes theirs, unless it asks a look-ahead.
    #[inline]
    fn pass_loop(&mut self, tables: &Tables, bytes: &[u8]) {
        if matches!(tables.accept(self.state), Accept::Ask(_)) {
            return;
        }
        let (moves, mut at) = (tables.moves(self.state), self.at);
        while at < bytes.len() {
            let (symbol, length) = tables.symbol(bytes, at);
            if moves.next(symbol) != self.state {
                break;
            }
            self.at = at;
            at += length;
        }
    }

    /// Returns whether the new state asks a look-ahead.
    #[inline]
    fn step_scan(
        &mut self,
        tables: &Tables,
        symbol: u32,
        look_aheads: &mut dyn Scans,
        known: &[Scan],
    ) -> bool {
        let state = tables.next(self.state, symbol);
        self.state = state;
        if self.best.end == self.start {
            self.best = Best { code: NO_RULE, end: self.at, state };
        }
        if state == 0 {
            return false;
        }
        self.stop = (state, self.at);
        if let Some(failed) = known.iter().find(|scan| scan.state == state) {
            (self.state, self.stop) = (0, (failed.outcome, failed.at));
            return false;
        }
        match tables.accept(state) {
            Accept::Nothing => false,
            Accept::Code(code) => {
                self.best = Best { code, end: self.at, state };
                if tables.is_settled(state) {
                    self.state = 0;
                }
                false
            }
            Accept::Ask(look_ahead) => {
                let asked = Scan { state: look_ahead, outcome: state, at: self.at };
                // Look-aheads in one state get one answer, so only the later of them can matter.
                match look_aheads.all_mut().iter_mut().find(|open| open.state == look_ahead) {
                    Some(earlier) => *earlier = asked,
                    None => look_aheads.push(asked),
                }
                true
            }
        }
    }

    /// Returns whether any look-ahead stays open.
    fn step_look_aheads(
        &mut self,
        tables: &Tables,
        symbol: u32,
        look_aheads: &mut dyn Scans,
        known: &[Scan],
    ) -> bool {
        let (all, mut open) = (look_aheads.all_mut(), 0);
        for index in 0..all.len() {
            let look_ahead = Scan { state: tables.next(all[index].state, symbol), ..all[index] };
            if tables.is_settled(look_ahead.state) {
                self.settle(&look_ahead, tables.verdict(look_ahead.state));
            } else if let Some(answered) = known.iter().find(|t| t.state == look_ahead.state) {
                self.settle(&look_ahead, answered.outcome);
            } else if let Some(twin) = all[..open].iter_mut().find(|t| t.state == look_ahead.state)
            {
                *twin = if twin.at < look_ahead.at { look_ahead } else { *twin };
            } else if look_ahead.at >= self.best.end {
                all[open] = look_ahead;
                open += 1;
            }
        }
        look_aheads.truncate(open);
        open > 0
    }

    fn settle(&mut self, look_ahead: &Scan, code: u32) {
        if code != NO_RULE && look_ahead.at >= self.best.end {
            self.best = Best { code, end: look_ahead.at, state: look_ahead.outcome };
        }
    }

    /// The outcome of a decided walk. If it went far past its token, the memo learns from it.
    pub fn finish(
        &self,
        tables: &Tables,
        text: Text<'_>,
        memo: &mut Memo<dyn Scans + '_>,
    ) -> Outcome {
        let Best { code, end, state } = self.best;
        if self.at - end > REACH {
            catch_up(tables, text.bytes, memo, end);
            remember(&mut memo.scans, Scan { state, outcome: self.stop.0, at: self.stop.1 });
            if let Accept::Ask(look_ahead) = tables.accept(state) {
                remember(&mut memo.scans, Scan { state: look_ahead, outcome: code, at: 0 });
            }
        }
        if code != NO_RULE {
            return Outcome::Match { code, end };
        }
        let (state, scan_end) = self.stop;
        Outcome::Mismatch(Mismatch {
            end,
            scan_end,
            found: tables.character(text.bytes, scan_end),
            state,
        })
    }

    /// Follows a stream's buffer, whose first `count` bytes have been dropped.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, count: usize) {
        for offset in [&mut self.start, &mut self.at, &mut self.stop.1, &mut self.best.end] {
            *offset -= count;
        }
    }
}

/// Advances the memo to `offset`.
pub fn catch_up(tables: &Tables, bytes: &[u8], memo: &mut Memo<dyn Scans + '_>, offset: usize) {
    let mut any = !memo.scans.is_empty();
    while any && memo.at < offset {
        let (symbol, length) = tables.symbol(bytes, memo.at);
        any = advance(tables, &mut memo.scans, symbol);
        memo.at += length;
    }
    memo.at = offset;
}

/// Steps scans of known outcome, dropping those that will soon end anyway. Returns whether any
/// are left.
fn advance(tables: &Tables, scans: &mut dyn Scans, symbol: u32) -> bool {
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

/// Adds a scan, and merges those that have met, so that the list's capacity holds.
fn remember(scans: &mut dyn Scans, scan: Scan) {
    let (all, mut kept) = (scans.all_mut(), 0);
    for index in 0..all.len() {
        let state = all[index].state;
        if state != scan.state && all[..kept].iter().all(|other| other.state != state) {
            all[kept] = all[index];
            kept += 1;
        }
    }
    scans.truncate(kept);
    scans.push(scan);
}
