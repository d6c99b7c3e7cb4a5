//! The loop of a stream's lexer.
//!
//! The direct code takes the end of the buffer for the end of the input, so its answer is trusted
//! only if it lies well before that end. The rest is left to a [`Walk`], which can pause, and so
//! reads a long token once however it is cut.

use core::mem;
use core::ops::Range;

use super::feed::Feed;
use super::rule::run;
use super::{Buffer, Item, StreamError};
use crate::code::{Found, GAVE_UP, LOOKED_UP, MARGIN, NO_RULE};
use crate::error::{Error, ErrorKind};
use crate::input::{BYTE_ORDER_MARK, Sealed};
use crate::lex::{Lex, Streamable};
use crate::modes::Ending;
use crate::tables::dfa::Text;
use crate::tables::memo::Memo;
use crate::tables::scans::Scans;
use crate::tables::walk::{Outcome, Walk};

/// What comes next. It borrows nothing, so that a reader may still fill the buffer.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A match whose rule gives a token.
    Token(Found),
    Parked,
    Hungry,
    End,
}

impl<T: Streamable> Feed<T> {
    /// Runs the direct code, if it may run. Its match is still to be trusted.
    #[inline(always)]
    pub(super) fn scan(&self) -> Found {
        if self.at >= self.direct_end {
            return Found { code: GAVE_UP, start: self.at, end: self.at };
        }
        T::scan(self.buffer.view().raw(), self.at, self.modes.current, self.origin.unwrap_or(0))
    }

    /// Whether a match can be trusted, and is no more than a token.
    #[inline(always)]
    pub(super) fn is_plain(&self, found: Found) -> bool {
        (found.code >= LOOKED_UP || T::is_plain(found.code))
            && found.end < self.direct_end
            && !(T::HAS_EFFECTS && self.modes.kept.is_some())
    }

    #[inline(always)]
    pub(super) fn take_plain(
        &mut self,
        Found { code, start, end }: Found,
    ) -> (T::Token<'_>, Range<usize>) {
        self.at = end;
        let token = if code >= LOOKED_UP {
            Lex::unit(code - LOOKED_UP)
        } else {
            Lex::plain(code, self.buffer.view(), start, end)
        };
        (token, self.base + start..self.base + end)
    }

    /// Deals with any other result of [`Feed::scan`], which may leave nothing to deliver.
    #[inline(always)]
    pub(super) fn step(&mut self, found: Found) -> Option<Step> {
        // In parts, the match stays in registers.
        self.step_slowly(found.code & !LOOKED_UP, found.start, found.end)
    }

    #[inline(never)]
    fn step_slowly(&mut self, code: u32, start: usize, end: usize) -> Option<Step> {
        let mut found = Found { code, start, end };
        if end >= self.direct_end {
            found.code = GAVE_UP;
            found.start = if start < self.direct_end { start } else { self.at };
            self.barred_until = self.barred_until.max(self.base + end);
        }
        if found.start != self.at {
            // A skipped match was the next token, and took the kept text with it.
            self.modes.kept = None;
        }
        if found.code >= NO_RULE {
            self.at = found.start;
            found = match self.by_tables() {
                Ok(found) => found,
                Err(step) => return Some(step),
            };
        }
        if found.code < T::tables().skip {
            return Some(Step::Token(found));
        }
        let direct_end = mem::take(&mut self.direct_end);
        let (text, parked) = ((self.buffer.view(), self.base), &mut self.parked);
        if let Some(item) =
            run::<T>(text, found, &mut self.at, &mut self.state, &mut self.modes, parked)
        {
            parked.push(item);
        }
        if self.parked.len() == 0 {
            self.direct_end = direct_end;
        }
        None
    }

    /// A call that returned the item would force the usual item into memory too.
    #[inline(always)]
    pub(super) fn deliver(&mut self, step: Step) -> Option<Item<'_, T>> {
        let mut item = None;
        self.deliver_into(step, &mut item);
        item
    }

    #[inline(never)]
    fn deliver_into<'a>(&'a mut self, step: Step, item: &mut Option<Item<'a, T>>) {
        *item = match step {
            Step::Token(found) => {
                // If the action panics, the direct code stays shut.
                let direct_end = mem::take(&mut self.direct_end);
                let (text, parked) = ((self.buffer.view(), self.base), &mut self.parked);
                match run::<T>(text, found, &mut self.at, &mut self.state, &mut self.modes, parked)
                {
                    Some(item) => {
                        self.direct_end = direct_end;
                        Some(item)
                    }
                    None => parked.pop(),
                }
            }
            Step::Parked => {
                self.reopen(1);
                self.parked.pop()
            }
            Step::Hungry | Step::End => None,
        };
    }

    /// Leaves the direct code: for a waiting item, a walk, or the end of the text at hand.
    fn by_tables(&mut self) -> Result<Found, Step> {
        if self.parked.len() > 0 {
            return Err(Step::Parked);
        }
        if self.over_limit || self.broken {
            return Err(Step::End);
        }
        if self.state.is_none() {
            self.broken = true;
            return Err(self.park(StreamError::Poisoned { offset: self.offset() }));
        }
        let origin = self.find_origin().ok_or(Step::Hungry)?;
        let (tables, start) = (T::tables(), self.at);
        let text =
            Text { bytes: self.buffer.view().raw(), origin, closed: self.decoder.is_closed() };
        if start == text.bytes.len() {
            return if text.closed { self.pass_end(origin) } else { Err(self.hunger()) };
        }
        let mode = self.modes.current;
        let walk = self.walk.get_or_insert_with(|| {
            Walk::new(
                tables,
                text,
                start,
                mode,
                &mut self.memo,
                &mut self.look_aheads,
                &mut self.beside,
            )
        });
        if !walk.resume(tables, text, &mut self.look_aheads, &mut self.beside) {
            return Err(self.hunger());
        }
        let outcome = walk.finish(tables, text, &mut self.memo, &mut self.beside);
        self.walk = None;
        self.reopen(0);
        match outcome {
            Outcome::Match { code, end } => Ok(Found { code, start, end }),
            Outcome::Mismatch(mismatch) => {
                self.at = mismatch.end;
                Err(self.park(StreamError::Lex(mismatch.error(start, self.base, tables))))
            }
        }
    }

    /// Deals with invalid bytes, or the end of the input.
    fn pass_end(&mut self, origin: usize) -> Result<Found, Step> {
        if let Some(bytes) = self.decoder.pass_invalid(&mut self.buffer) {
            let offset = self.offset();
            self.at += bytes.len();
            self.memo.scans.clear();
            return Err(self.park(StreamError::InvalidUtf8 { offset, bytes }));
        }
        let text = Text { bytes: self.buffer.view().raw(), origin, closed: true };
        match self.modes.end(T::tables(), text) {
            Ending::Nothing => Err(Step::End),
            Ending::Rule(code) => Ok(Found { code, start: self.at, end: self.at }),
            Ending::Unclosed(from) => {
                let name = T::tables().mode_name(self.modes.current);
                let error = Error::new(ErrorKind::Unclosed, from..self.offset(), name, T::tables());
                Err(self.park(StreamError::Lex(error)))
            }
        }
    }

    fn park(&mut self, error: StreamError<T::Error>) -> Step {
        self.parked.push(Err(error));
        Step::Parked
    }

    /// Asks for more input, unless too much is held already.
    fn hunger(&mut self) -> Step {
        self.direct_end = 0;
        if self.overflowed {
            self.broken = true;
            return self.park(StreamError::TooFar { offset: self.received() });
        }
        let offset = self.modes.kept.unwrap_or(self.offset());
        if self.decoder.end - offset <= self.limit {
            return Step::Hungry;
        }
        self.over_limit = true;
        self.park(StreamError::TooLong { offset, limit: self.limit })
    }

    fn find_origin(&mut self) -> Option<usize> {
        if self.origin.is_none() {
            let bytes = self.buffer.view().raw();
            if T::SKIPS_MARK && bytes.starts_with(BYTE_ORDER_MARK) {
                self.at = BYTE_ORDER_MARK.len();
                self.modes.open_at(self.at);
            } else if T::SKIPS_MARK
                && BYTE_ORDER_MARK.starts_with(bytes)
                && !self.decoder.is_closed()
            {
                return None;
            }
            self.origin = Some(self.at);
        }
        self.origin
    }

    /// Lets the direct code run again, if nothing stands in its way once `leaving` parked items
    /// have been delivered.
    pub(super) fn reopen(&mut self, leaving: usize) {
        let clear = self.origin.is_some() && self.walk.is_none() && self.memo.scans.is_empty();
        let clear =
            clear && self.parked.len() == leaving && !self.over_limit && self.state.is_some();
        let clear = clear && self.offset() >= self.barred_until;
        self.direct_end =
            if clear { self.buffer.view().raw().len().saturating_sub(MARGIN) } else { 0 };
    }

    /// Drops the text that is no longer needed, once that is half of the buffer.
    pub(super) fn compact(&mut self) {
        let text = self.buffer.view();
        // Assertions look at the character before a token. A byte-order mark goes whole, or stays.
        let needed = self.modes.kept.map_or(self.at, |kept| kept - self.base);
        let Some(count) = (BYTE_ORDER_MARK.len()..needed).rev().find(|&at| text.is_boundary(at))
        else {
            return;
        };
        if count < text.raw().len() / 2 {
            return;
        }
        Memo::<dyn Scans>::catch_up(&mut self.memo, T::tables(), text.raw(), self.at);
        self.buffer.discard(count);
        self.base += count;
        // Nothing looks at offset 0 again, so an origin that has gone may rest there.
        let scans = [&mut self.memo.scans, &mut self.look_aheads, &mut self.beside];
        let offsets = scans.into_iter().flatten().map(|scan| &mut scan.at);
        for offset in offsets.chain([&mut self.at, &mut self.memo.at]).chain(&mut self.origin) {
            *offset = offset.saturating_sub(count);
        }
        if let Some(walk) = &mut self.walk {
            walk.shift(count);
        }
    }
}
