//! Longest match by the tables, in linear time for every definition.
//!
//! The walk advances the [`Memo`]'s scans beside its own, and stops on meeting one.
//!
//! # The three lists
//! | list | `state` | `outcome` | `at` |
//! | --- | --- | --- | --- |
//! | memo and `beside`: a failed scan | where it is | the state that it stopped in | where it stopped |
//! | memo and `beside`: a look-ahead | where it is | its verdict | unused |
//! | `look_aheads`: this scan's open ones | where it is | the scan's state when it asked | where it asked |

use super::dfa::{Accept, Tables, Text};
use super::memo::{Memo, advance, advance_to};
use super::mismatch::Mismatch;
use super::scans::{Scan, Scans};
use crate::code::{NO_RULE, REACH};

/// With more scans than this in the memo, it may be quicker to walk without them.
const FEW: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    Match { code: u32, end: usize },
    Mismatch(Mismatch),
}

/// The search for one match. It can pause at the end of the text at hand.
#[derive(Clone, Debug)]
pub struct Walk {
    at: usize,
    /// 0 once the scan has stopped; look-aheads may still be open.
    state: u32,
    /// The state and the offset at which the scan stopped.
    stop: (u32, usize),
    /// Where the scans of `beside` wait for this one.
    known_from: usize,
    /// The longest match so far. Before there is one, it is empty and its code is `NO_RULE`.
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
        let mut walk = Self::new(tables, text, start, mode, memo, look_aheads, beside);
        walk.resume(tables, text, look_aheads, beside);
        walk.finish(tables, text, memo, beside)
    }

    /// Begins a walk, in a text that goes on past `start`.
    ///
    /// A step beside many scans costs as many steps alone, and is wasted if none of them is met. So
    /// the two ways take turns, with the same work for each, and twice as much in each round.
    pub fn new(
        tables: &Tables,
        text: Text<'_>,
        start: usize,
        mode: u32,
        memo: &mut Memo<dyn Scans + '_>,
        look_aheads: &mut dyn Scans,
        beside: &mut dyn Scans,
    ) -> Self {
        memo.run_ahead_of(tables, text.bytes, start);
        let (known, known_from) = (memo.scans.all(), memo.at.max(start));
        let state = tables.entry(mode, tables.context(text.bytes, start, text.origin));
        let best = Best { code: NO_RULE, end: start, state };
        let (mut reach, mut is_alone) = (REACH, false);
        loop {
            let mut walk = Self { at: start, state, stop: (0, start), known_from, best };
            look_aheads.truncate(0);
            beside.truncate(0);
            known.iter().filter(|_| !is_alone).for_each(|&scan| beside.push(scan));
            walk.accept(tables, look_aheads);
            let until = known_from.saturating_add(reach.saturating_mul(if is_alone {
                known.len()
            } else {
                1
            }));
            let is_last = known.len() <= FEW || (!is_alone && until >= text.bytes.len());
            if is_last || walk.run(tables, text, until, look_aheads, beside) {
                return walk;
            }
            (reach, is_alone) = (reach << u32::from(is_alone), !is_alone);
        }
    }

    /// Reads on. Returns whether the match is decided, which it is if the text is closed.
    pub fn resume(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        look_aheads: &mut dyn Scans,
        beside: &mut dyn Scans,
    ) -> bool {
        self.run(tables, text, usize::MAX, look_aheads, beside)
    }

    /// Like [`Walk::resume`], but it also pauses at `until`.
    fn run(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        until: usize,
        look_aheads: &mut dyn Scans,
        beside: &mut dyn Scans,
    ) -> bool {
        let until = until.min(text.bytes.len());
        let mut remembers = !beside.is_empty();
        let mut asks = !look_aheads.is_empty();
        while self.state != 0 || asks {
            if self.at >= until {
                let is_decided = text.closed && self.at == text.bytes.len();
                if is_decided {
                    for look_ahead in look_aheads.all() {
                        self.settle(look_ahead, tables.verdict(look_ahead.state));
                    }
                    look_aheads.truncate(0);
                }
                return is_decided;
            }
            if !remembers && !asks {
                self.pass_loop(tables, text.bytes, until);
            }
            let (symbol, length) = tables.symbol(text.bytes, self.at);
            self.at += length;
            if remembers && self.at > self.known_from {
                remembers = advance(tables, beside, symbol);
            }
            let known = if remembers && self.at >= self.known_from { beside.all() } else { &[] };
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
    /// state accepts, the step for the last one supersedes theirs, unless it looks ahead.
    #[inline]
    fn pass_loop(&mut self, tables: &Tables, bytes: &[u8], until: usize) {
        if matches!(tables.accept(self.state), Accept::Ask(_)) {
            return;
        }
        let (moves, mut at) = (tables.moves(self.state), self.at);
        while at < until {
            let (symbol, length) = tables.symbol(bytes, at);
            if moves.next(symbol) != self.state {
                break;
            }
            self.at = at;
            at += length;
        }
    }

    /// Returns whether the new state opens a look-ahead.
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
        if state == 0 {
            return false;
        }
        self.stop = (state, self.at);
        if let Some(failed) = known.iter().find(|scan| scan.state == state) {
            (self.state, self.stop) = (0, (failed.outcome, failed.at));
            return false;
        }
        self.accept(tables, look_aheads)
    }

    /// Notes what the current state accepts. Returns whether that depends on a look-ahead.
    #[inline]
    fn accept(&mut self, tables: &Tables, look_aheads: &mut dyn Scans) -> bool {
        let state = self.state;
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
        beside: &mut dyn Scans,
    ) -> Outcome {
        let Best { code, end, state } = self.best;
        memo.read_to = memo.read_to.max(self.at);
        if self.at > end.max(self.known_from) + REACH {
            beside.truncate(0);
            beside.push(Scan { state, outcome: self.stop.0, at: self.stop.1 });
            if let Accept::Ask(look_ahead) = tables.accept(state) {
                beside.push(Scan { state: look_ahead, outcome: code, at: 0 });
            }
            // The memo's scans and the new ones go on to one place, at least a character on.
            memo.catch_up(tables, text.bytes, end + 1);
            memo.at = advance_to(tables, text.bytes, beside, end, memo.at).max(memo.at);
            memo.learn(beside.all());
        }
        if code != NO_RULE {
            return Outcome::Match { code, end };
        }
        let (state, scan_end) = self.stop;
        Outcome::Mismatch(Mismatch::stopped(tables, text.bytes, end..scan_end, state))
    }

    /// Follows a stream's buffer, whose first `count` bytes have been dropped.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, count: usize) {
        for offset in [&mut self.at, &mut self.stop.1, &mut self.known_from, &mut self.best.end] {
            *offset -= count;
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::Lex;

    /// A list that counts the scans that it hands out to be stepped.
    #[derive(Default)]
    struct Counted(Vec<Scan>, usize);

    impl Scans for Counted {
        fn all(&self) -> &[Scan] {
            &self.0
        }
        fn all_mut(&mut self) -> &mut [Scan] {
            self.1 += self.0.len();
            &mut self.0
        }
        fn push(&mut self, scan: Scan) {
            self.0.push(scan);
        }
        fn truncate(&mut self, length: usize) {
            self.0.truncate(length);
        }
        fn is_empty(&self) -> bool {
            self.0.is_empty()
        }
    }

    /// The steps of the memo's scans for each byte of a run of `k`, in which each token is one `k`.
    fn steps_for_a_byte(tables: &Tables) -> usize {
        let text = Text { bytes: &[b'k'; 2000], origin: 0, closed: true };
        let (mut memo, mut beside) = (Memo::<Counted>::default(), Counted::default());
        for at in 0..text.bytes.len() {
            let outcome =
                Walk::whole(tables, text, at, 0, &mut memo, &mut Counted::default(), &mut beside);
            assert!(matches!(outcome, Outcome::Match { end, .. } if end == at + 1));
        }
        (memo.scans.1 + beside.1) / text.bytes.len()
    }

    /// A step beside every other scan would come to the square of the states, or half of it.
    #[test]
    fn many_failing_scans_cost_a_byte_no_more_than_a_few_steps_for_each_state() {
        crate::lexer! { enum NeverMeet { Short = "k", Long = r"(k{100})+!" } }
        crate::lexer! { enum MeetLate { Short = "k", Long = r"k{100}k*!" } }
        for tables in [NeverMeet::tables(), MeetLate::tables()] {
            let steps = steps_for_a_byte(tables);
            assert!(steps < 10 * 100, "{steps} steps");
        }
    }
}
