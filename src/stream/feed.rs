//! A lexer that is pushed its input.
//!
//! The direct code takes the end of the buffer for the end of the input, so its answer is trusted
//! only if it lies well before that end. The rest is left to a [`Walk`], which can pause, and so
//! reads a long token once however it is cut.

use core::fmt;
use core::ops::Range;

use super::buffer::Decoder;
use super::parked::Parked;
use super::rule::run;
use super::{Buffer, Item, StreamError};
use crate::code::{Found, GAVE_UP, LOOKED_UP, NO_RULE, REACH};
use crate::input::{BYTE_ORDER_MARK, Sealed};
use crate::modes::{Ending, Modes};
use crate::tables::dfa::Text;
use crate::tables::memo::{Memo, Spilled};
use crate::tables::walk::{Outcome, Walk, catch_up};
use crate::{Error, ErrorKind, Lex, Streamable};

/// The direct code decides a match on less than this much text after it: a backtrack, a
/// look-ahead from its end, and a character more for each.
const MARGIN: usize = 2 * (REACH + 8);

/// A lexer for input that is pushed in chunks, which may be cut anywhere.
///
/// It gives the tokens and spans that lexing the whole text would, each as soon as it is certain,
/// and keeps only the text that it still needs.
///
/// ```
/// lexgen::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token<'src> { _ = " ", Word(&'src str) = r"\w+" }
/// }
///
/// let mut feed = lexgen::Feed::<Token>::new();
/// feed.push("one tw");
/// assert_eq!(feed.next().transpose()?, Some((Token::Word("one"), 0..3)));
/// assert!(feed.next().is_none());
/// feed.push("o");
/// feed.finish();
/// assert_eq!(feed.next().transpose()?, Some((Token::Word("two"), 4..7)));
/// # Ok::<(), lexgen::StreamError>(())
/// ```
pub struct Feed<T: Streamable> {
    buffer: <T::Input as Sealed>::Buffer,
    /// The absolute offset of the buffer. The other offsets here are within the buffer.
    base: usize,
    at: usize,
    /// The direct code may run while `at` is below this, and is right if its match ends below it.
    direct_end: usize,
    /// The absolute offset that the direct code reached when it last could not be trusted. It does
    /// not run again before there, or it might read the same long text over and over.
    barred_until: usize,
    /// Where the input starts, once it is known whether a byte-order mark is to be skipped.
    origin: Option<usize>,
    decoder: Decoder,
    finished: bool,
    limit: usize,
    over_limit: bool,
    /// `None` only while an action has it.
    state: Option<T::State>,
    modes: Modes,
    parked: Parked<T>,
    walk: Option<Walk>,
    memo: Memo<Spilled>,
    look_aheads: Spilled,
    beside: Spilled,
}

/// What comes next. It borrows nothing, so that a reader may still fill the buffer.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A match whose rule gives a token.
    Token(Found),
    Parked,
    Hungry,
    End,
}

impl<T: Streamable<State: Default>> Default for Feed<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Streamable> Feed<T> {
    /// The limit on a token's length that a new lexer has: 16 MiB.
    pub const DEFAULT_LIMIT: usize = 16 << 20;

    /// A lexer that has had no input yet.
    pub fn new() -> Self
    where
        T::State: Default,
    {
        Self::with_state(T::State::default())
    }

    /// Like [`Feed::new`], with a first value for the definition's `type State`.
    pub fn with_state(state: T::State) -> Self {
        Self {
            buffer: Default::default(),
            base: 0,
            at: 0,
            direct_end: 0,
            barred_until: 0,
            origin: None,
            decoder: Decoder::default(),
            finished: false,
            limit: Self::DEFAULT_LIMIT,
            over_limit: false,
            state: Some(state),
            modes: Modes::new(),
            parked: Parked::new(),
            walk: None,
            memo: Memo::default(),
            look_aheads: Spilled::new(),
            beside: Spilled::new(),
        }
    }

    /// Adds input.
    ///
    /// # Panics
    /// If [`Feed::finish`] has been called.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(!self.finished, "input was pushed after `finish`");
        self.compact();
        self.decoder.push(&mut self.buffer, chunk.as_ref());
        self.reopen(0);
    }

    /// Says that the input has ended, which decides the last tokens.
    pub fn finish(&mut self) {
        self.decoder.finish(&mut self.buffer);
        self.finished = true;
    }

    /// The next item, or `None` if that needs more input or there are no more. A payload may
    /// borrow from the lexer until the next call.
    #[inline(always)]
    #[expect(clippy::should_implement_trait, reason = "an `Iterator` cannot lend")]
    pub fn next(&mut self) -> Option<Item<'_, T>> {
        loop {
            let found = self.scan();
            if self.is_plain(found) {
                return Some(Ok(self.take_plain(found)));
            }
            if let Some(step) = self.step(found) {
                return self.deliver(step);
            }
        }
    }

    /// Sets how many bytes may be held while waiting for the rest of one token.
    pub fn set_limit(&mut self, bytes: usize) {
        (self.limit, self.over_limit) = (bytes, false);
    }

    /// The absolute offset up to which the input has been lexed.
    pub fn offset(&self) -> usize {
        self.base + self.at
    }

    /// A copy of the bytes from [`Feed::offset`] on, which have arrived and are not yet lexed.
    pub fn unlexed(&self) -> alloc::vec::Vec<u8> {
        let mut bytes = [&self.buffer.view().raw()[self.at..], &self.decoder.partial].concat();
        for (offset, invalid) in &self.decoder.invalid {
            bytes[offset - self.offset()..][..invalid.len()].copy_from_slice(invalid);
        }
        bytes
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        T::numbered_mode(self.modes.current)
    }

    /// Replaces the current mode, as `goto` does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.modes.current = T::mode_number(mode);
        self.walk = None;
        self.look_aheads.clear();
    }

    /// The value of the definition's `type State`.
    ///
    /// # Panics
    /// If an action has panicked, which loses the state.
    pub fn state_mut(&mut self) -> &mut T::State {
        self.state.as_mut().expect("an action panicked")
    }

    #[cfg(feature = "std")]
    pub(super) fn received(&self) -> usize {
        self.decoder.end + self.decoder.partial.len()
    }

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
        let parked = &mut self.parked;
        if let Some(item) =
            run::<T>(self.buffer.view(), self.base, found, &mut self.state, &mut self.modes, parked)
        {
            parked.push(item);
        }
        self.at = found.end;
        if self.parked.len() > 0 {
            self.direct_end = 0;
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
                self.at = found.end;
                let parked = &mut self.parked;
                match run::<T>(
                    self.buffer.view(),
                    self.base,
                    found,
                    &mut self.state,
                    &mut self.modes,
                    parked,
                ) {
                    Some(item) => Some(item),
                    None => {
                        self.direct_end = 0;
                        parked.pop()
                    }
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
        if self.over_limit || self.state.is_none() {
            return Err(Step::End);
        }
        let origin = self.find_origin().ok_or(Step::Hungry)?;
        let (tables, start, end) = (T::tables(), self.at, self.valid_end());
        let closed = self.finished || !self.decoder.invalid.is_empty();
        if start == end {
            return if closed { self.pass_end() } else { Err(self.hunger()) };
        }
        let text = Text { bytes: &self.buffer.view().raw()[..end], origin, closed };
        let mode = self.modes.current;
        let walk = self.walk.get_or_insert_with(|| {
            Walk::new(tables, text, start, mode, &mut self.memo, &mut self.beside)
        });
        if !walk.resume(tables, text, &mut self.look_aheads, &mut self.beside) {
            return Err(self.hunger());
        }
        let outcome = walk.finish(tables, text, &mut self.memo);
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
    fn pass_end(&mut self) -> Result<Found, Step> {
        if let Some((offset, bytes)) = self.decoder.invalid.pop_front() {
            self.at += bytes.len();
            self.memo.scans.clear();
            return Err(self.park(StreamError::InvalidUtf8 { offset, bytes }));
        }
        match self.modes.end(T::tables()) {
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
            } else if T::SKIPS_MARK && BYTE_ORDER_MARK.starts_with(bytes) && !self.finished {
                return None;
            }
            self.origin = Some(self.at);
        }
        self.origin
    }

    /// Where the text that can be scanned ends.
    fn valid_end(&self) -> usize {
        self.decoder.invalid.front().map_or(self.decoder.end, |&(offset, _)| offset) - self.base
    }

    /// Lets the direct code run again, if nothing stands in its way once `leaving` parked items
    /// have been delivered.
    fn reopen(&mut self, leaving: usize) {
        let clear = self.origin.is_some() && self.walk.is_none() && self.memo.scans.is_empty();
        let clear = clear && self.parked.len() == leaving && !self.over_limit;
        let clear = clear && self.offset() >= self.barred_until;
        self.direct_end = if clear { self.valid_end().saturating_sub(MARGIN) } else { 0 };
    }

    /// Drops the text that is no longer needed, once that is half of the buffer.
    fn compact(&mut self) {
        let text = self.buffer.view();
        // Assertions look at the character before a token.
        let needed = self.modes.kept.map_or(self.at, |kept| kept - self.base);
        let Some(count) = (1..needed).rev().find(|&at| text.is_boundary(at)) else { return };
        if count < text.raw().len() / 2 {
            return;
        }
        catch_up(T::tables(), text.raw(), &mut self.memo, self.at);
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

impl<T: Streamable> fmt::Debug for Feed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feed")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
