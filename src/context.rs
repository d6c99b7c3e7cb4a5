//! What an action can do with its [`Context`], and how a rule is run.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use core::ops::Range;

use crate::captures::Captures;
use crate::error::{Error, ErrorKind};
use crate::input::Sealed;
use crate::lex::{Act, Context, Item, Lex};
use crate::modes::Modes;
use crate::seen::{Seen, note};

impl<'src, T: Lex<'src>, S> Context<'src, T, S> {
    /// The token's text, including any that `more` kept.
    #[inline]
    pub fn text(&self) -> &'src T::Input {
        self.input.between(self.start, self.end)
    }

    /// The token's offsets in the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        note(&self.seen.offset);
        self.extent()
    }

    /// The text of the rule's capture of this name, unless that took no part in the match or the
    /// rule has none. The capture that `as _` marks is named `"_"`.
    #[inline(always)]
    pub fn capture(&self, name: &str) -> Option<&'src T::Input> {
        self.captures.get(name).map(|span| self.input.between(span.start, span.end))
    }

    /// The offsets in the input of [`Context::capture`].
    #[inline(always)]
    pub fn capture_span(&self, name: &str) -> Option<Range<usize>> {
        let base = self.span().start - self.start;
        self.captures.get(name).map(|span| base + span.start..base + span.end)
    }

    /// The input after the token.
    ///
    /// A definition whose actions call this is not [`Streamable`](crate::Streamable). If a
    /// function hides the call, a stream gives the token as [`ErrorKind::NeedsWholeInput`].
    #[inline]
    pub fn rest(&self) -> &'src T::Input {
        note(&self.seen.rest);
        if self.in_stream {
            return self.input.between(self.end, self.end);
        }
        self.input.between(self.end, self.input.raw().len())
    }

    /// The whole input. Like [`Context::rest`], it is not to be had in a stream.
    #[inline]
    pub fn input(&self) -> &'src T::Input {
        note(&self.seen.input);
        if self.in_stream { self.rest() } else { self.input }
    }

    /// Lengthens the token by `length` bytes of [`Context::rest`].
    ///
    /// If that would pass the end of the input or split a character, the token stays as it is and
    /// becomes an [`ErrorKind::BadAdvance`].
    #[inline]
    pub fn advance(&mut self, length: usize) {
        match self.end.checked_add(length) {
            _ if self.in_stream => self.fail(ErrorKind::NeedsWholeInput, 0),
            Some(end) if self.input.is_boundary(end) => self.end = end,
            _ => {
                note(&self.seen.rest);
                self.fail(ErrorKind::BadAdvance, 0);
            }
        }
    }

    /// Shortens the token by `length` bytes, which are lexed again.
    ///
    /// If that would empty the token or split a character, the token stays as it is and becomes an
    /// [`ErrorKind::BadAdvance`].
    #[inline]
    pub fn retreat(&mut self, length: usize) {
        match self.end.checked_sub(length) {
            _ if length == 0 => {}
            Some(end) if end > self.start && self.input.is_boundary(end) => {
                self.seen.matched_to = self.seen.matched_to.max(self.end);
                // With `more`, the same text could be taken and given back for ever.
                if self.modes.stall(self.base + end - 1) {
                    self.end = end
                } else {
                    self.fail(ErrorKind::Stuck, 0)
                }
            }
            _ => self.fail(ErrorKind::BadAdvance, 1),
        }
    }

    /// Queues a token with the match's span. It comes before the rule's own token.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn emit(&mut self, token: T) {
        let item = Ok((token, self.extent()));
        self.queue.get_or_insert_with(VecDeque::new).push_back(item);
        self.unusual = true;
    }

    /// The current mode.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::numbered_mode(self.modes.current)
    }

    /// The number of modes on the stack: how often [`Context::pop`] would succeed.
    #[inline]
    pub fn depth(&self) -> usize {
        self.modes.depth()
    }

    /// Enters `mode`, to return with [`Context::pop`].
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        self.modes.push(T::mode_number(mode), self.extent().start);
    }

    /// Returns to the mode before the last `push`. If there is none, the token becomes an
    /// [`ErrorKind::NothingToPop`].
    #[inline]
    pub fn pop(&mut self) {
        if !self.modes.pop() {
            self.fail(ErrorKind::NothingToPop, 0);
        }
    }

    /// Replaces the current mode, leaving the stack as it is.
    #[inline]
    pub fn goto(&mut self, mode: T::Mode) {
        self.modes.current = T::mode_number(mode);
    }

    /// Keeps this text as the start of the next token.
    #[inline]
    pub fn more(&mut self) {
        self.modes.kept = Some(self.extent().start);
        self.unusual |= !T::EXPECTS_MORE;
    }

    /// In a stream, `window` is the absolute offset of `input`.
    #[inline(always)]
    pub(crate) fn new(
        input: &'src T::Input,
        state: S,
        modes: Modes,
        window: Option<usize>,
    ) -> Self {
        Self {
            state,
            input,
            start: 0,
            end: 0,
            base: window.unwrap_or(0),
            in_stream: window.is_some(),
            modes,
            captures: T::Captures::NONE,
            #[cfg(feature = "alloc")]
            queue: None,
            fault: None,
            unusual: false,
            seen: Seen::default(),
        }
    }

    /// [`Context::span`], for the runtime, whose use of it is no action's.
    #[inline(always)]
    pub(crate) fn extent(&self) -> Range<usize> {
        self.base + self.start..self.base + self.end
    }

    #[inline(always)]
    pub(crate) fn fail(&mut self, kind: ErrorKind<T::Error>, detail: u32) {
        if self.fault.is_none() {
            self.fault = Some((kind, detail));
        }
        self.unusual = true;
    }

    /// Whether any emitted item is waiting.
    #[inline(always)]
    pub(crate) fn has_queued(&self) -> bool {
        #[cfg(feature = "alloc")]
        if let (true, Some(queue)) = (T::HAS_EFFECTS, &self.queue) {
            return !queue.is_empty();
        }
        false
    }

    /// Runs the rule with this code on a match, which takes any kept text. Returns its own token,
    /// which a fault overrules; what it emits is queued.
    #[inline(always)]
    pub(crate) fn run(&mut self, code: u32, start: usize, end: usize) -> Option<T>
    where
        T: Act<'src, S>,
    {
        (self.start, self.end) = (start, end);
        if let Some(kept) = self.modes.kept.take() {
            self.start = kept - self.base;
        }
        if T::is_plain(code) {
            Some(T::plain(code, self.input, self.start, end))
        } else {
            self.captures.follow(start - self.start);
            let token = T::act_on(code, self);
            self.captures.follow(0);
            token
        }
    }

    /// The item of the rule that has just given `token`.
    #[inline(always)]
    pub(crate) fn item(&mut self, token: Option<T>) -> Option<Item<'src, T>> {
        match self.fault.take() {
            Some((kind, detail)) => Some(Err(Error::new(kind, self.extent(), detail, T::tables()))),
            None => token.map(|token| Ok((token, self.extent()))),
        }
    }
}
