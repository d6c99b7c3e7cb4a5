//! The iterator over a whole input.

use core::fmt;
use core::iter::FusedIterator;

use crate::input::{BYTE_ORDER_MARK, Sealed};
use crate::lex::Item;
use crate::modes::{Ending, Modes};
use crate::support::{Found, GAVE_UP, LOOKED_UP, Memo, Outcome, Scans, Text, Walk};
use crate::{Context, Error, ErrorKind, Lex, Lossless};

/// An iterator over the tokens of an input, each with its span. `Token::lexer` makes one.
pub struct Lexer<'src, T: Lex<'src>> {
    /// Where the next scan starts.
    pub(crate) at: usize,
    /// What the direct code may read. It is the input, or nothing if an item is waiting or the memo
    /// is in use, so that one comparison covers all that is unusual.
    pub(crate) direct: &'src [u8],
    /// Where the input starts, after a skipped byte-order mark.
    pub(crate) origin: usize,
    pub(crate) context: Context<'src, T>,
    /// What `next` is to return before it reads on, as after `peek`, and the offset before that.
    held: Option<(Option<Item<'src, T>>, usize)>,
    memo: Memo<T::Scans>,
}

impl<'src, T: Lex<'src>> Lexer<'src, T> {
    /// A lexer at the start of `input`. This is `Token::lexer_with`, for generic code.
    #[inline(always)]
    pub fn new(input: &'src T::Input, state: T::State) -> Self {
        let marked = T::SKIPS_MARK && matches!(input.raw(), [0xEF, 0xBB, 0xBF, ..]);
        let origin = if marked { BYTE_ORDER_MARK.len() } else { 0 };
        Self {
            at: origin,
            direct: input.raw(),
            origin,
            context: Context::new(input, state, Modes::new(), None),
            held: None,
            memo: Memo::default(),
        }
    }

    /// The whole input.
    pub fn input(&self) -> &'src T::Input {
        self.context.input
    }

    /// How much of the input has been consumed. [`Lexer::peek`] consumes nothing.
    pub fn offset(&self) -> usize {
        self.held.as_ref().map_or(self.at, |&(_, before)| before)
    }

    /// The item that `next` will return.
    ///
    /// Its rule's commands and action run now, once: the mode and the state are then those after
    /// the item.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'src, T>> {
        if self.held.is_none() {
            let before = self.at;
            self.held = Some((self.next(), before));
            self.direct = &[];
        }
        self.held.as_ref()?.0.as_ref()
    }

    /// Goes on from `offset`, in the same mode and state, dropping peeked, queued and kept text.
    /// Spans stay those of the whole input, and assertions still see the text before `offset`.
    ///
    /// What the end of the input brings comes again only if `offset` is before the end, so a loop
    /// that seeks past each error ends.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug)]
    ///     enum Token { Open = "(" -> push(Main) }
    /// }
    ///
    /// let mut lexer = Token::lexer("(");
    /// let unclosed = lexer.nth(1).unwrap().unwrap_err();
    /// lexer.seek(unclosed.span().end)?;
    /// assert!(lexer.next().is_none());
    /// lexer.seek(0)?;
    /// assert_eq!(lexer.count(), 2);
    /// # Ok::<(), lexgen::BadOffset>(())
    /// ```
    pub fn seek(&mut self, offset: usize) -> Result<(), BadOffset> {
        if !self.input().is_boundary(offset) {
            return Err(BadOffset { offset });
        }
        self.at = offset.max(self.origin);
        self.direct = self.input().raw();
        self.held = None;
        self.memo = Memo::default();
        #[cfg(feature = "alloc")]
        self.context.queue.clear();
        self.context.modes.kept = None;
        self.context.modes.ended &= self.at == self.direct.len();
        Ok(())
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        self.context.mode()
    }

    /// Replaces the current mode, as `goto` does. An item that was peeked at stays as it is.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.context.goto(mode);
    }

    /// The value of the definition's `type State`.
    pub fn state(&self) -> &T::State {
        &self.context.state
    }

    /// The value of the definition's `type State`, to change.
    pub fn state_mut(&mut self) -> &mut T::State {
        &mut self.context.state
    }

    /// Ends the lexer, and returns its state.
    pub fn into_state(self) -> T::State {
        self.context.state
    }

    /// Saves the offset, the modes, the state and any waiting items, for [`Lexer::rewind`].
    pub fn checkpoint(&self) -> Checkpoint<'src, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Returns to a checkpoint, as often as need be.
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'src, T>)
    where
        Self: Clone,
    {
        self.clone_from(&checkpoint.0);
    }

    /// Also yields the text between tokens, so that the pieces cover the input.
    pub fn lossless(self) -> Lossless<'src, T> {
        Lossless::new(self)
    }

    /// Deals with a match that is more than a plain token, or on which the direct code gave up. A token's span is
    /// left in the context, and an error or the end is held for the next turn of `next`.
    ///
    /// Returning a whole item would copy it through memory, wider than it was written, which stalls
    /// the processor for as long as a token takes.
    #[inline(never)]
    fn next_slowly(&mut self, code: u32, start: usize, end: usize) -> Option<T> {
        let mut found = Found { code: code & !LOOKED_UP, start, end };
        if T::KEEPS_TEXT && start != self.at {
            // A skipped match was the next token, and took the kept text with it.
            self.context.modes.kept = None;
        }
        if code == GAVE_UP {
            self.at = start;
            #[cfg(feature = "alloc")]
            if T::HAS_EFFECTS && !self.context.queue.is_empty() {
                return self.dequeue();
            }
            found = self.by_tables()?;
        }
        let token = self.context.run(found.code, found.start, found.end);
        self.at = self.context.end;
        #[cfg(feature = "alloc")]
        if T::HAS_EFFECTS && !self.context.queue.is_empty() {
            if let Some(own) = self.context.item(token) {
                self.context.queue.push_back(own);
            }
            return self.dequeue();
        }
        if self.context.fault.is_some() {
            let error = self.context.item(None);
            return self.hold(error);
        }
        token
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn dequeue(&mut self) -> Option<T> {
        match self.context.queue.pop_front()? {
            Ok((token, span)) => {
                (self.context.start, self.context.end) = (span.start, span.end);
                self.direct = &[];
                self.reopen();
                Some(token)
            }
            error => self.hold(Some(error)),
        }
    }

    #[inline(always)]
    fn hold<Nothing>(&mut self, item: Option<Item<'src, T>>) -> Option<Nothing> {
        self.held = Some((item, self.at));
        self.direct = &[];
        None
    }

    /// Finds the next match by the tables, which can do all that the direct code cannot.
    #[inline(never)]
    fn walk(&mut self) -> Outcome {
        let bytes = self.context.input.raw();
        let text = Text { bytes, origin: self.origin, closed: true };
        let (mut look_aheads, mut beside) = (T::Scans::default(), T::Scans::default());
        let mode = self.context.modes.current;
        let outcome = Walk::whole(
            T::tables(),
            text,
            self.at,
            mode,
            &mut self.memo,
            &mut look_aheads,
            &mut beside,
        );
        self.direct = if self.memo.scans.is_empty() { bytes } else { &[] };
        outcome
    }

    /// The next match by the tables, or the rule for the end of the input.
    #[inline(always)]
    fn by_tables(&mut self) -> Option<Found> {
        let (start, length) = (self.at, self.context.input.raw().len());
        if start < length {
            return match self.walk() {
                Outcome::Match { code, end } => Some(Found { code, start, end }),
                Outcome::Mismatch(mismatch) => {
                    self.at = mismatch.end;
                    self.hold(Some(Err(mismatch.error(start, 0, T::tables()))))
                }
            };
        }
        match if T::HAS_EFFECTS { self.context.modes.end(T::tables()) } else { Ending::Nothing } {
            Ending::Nothing => self.hold(None),
            Ending::Rule(code) => Some(Found { code, start, end: start }),
            Ending::Unclosed(from) => {
                let name = T::tables().mode_name(self.context.modes.current);
                self.hold(Some(Err(Error::new(
                    ErrorKind::Unclosed,
                    from..length,
                    name,
                    T::tables(),
                ))))
            }
        }
    }

    /// Lets the direct code run again, if nothing stands in its way.
    #[inline(always)]
    fn reopen(&mut self) {
        #[cfg(feature = "alloc")]
        if T::HAS_EFFECTS && !self.context.queue.is_empty() {
            return;
        }
        if self.memo.scans.is_empty() {
            self.direct = self.context.input.raw();
        }
    }
}

impl<'src, T: Lex<'src>> Iterator for Lexer<'src, T> {
    type Item = Result<(T, core::ops::Range<usize>), Error<T::Error>>;

    /// Only this much is copied into each caller, so that the item stays in registers.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (code, start, end);
            if self.at < self.direct.len() {
                Found { code, start, end } =
                    T::scan(self.direct, self.at, self.context.modes.current, self.origin);
                if !(T::KEEPS_TEXT && self.context.modes.kept.is_some()) {
                    if code >= LOOKED_UP {
                        self.at = end;
                        return Some(Ok((T::unit(code - LOOKED_UP), start..end)));
                    }
                    if T::is_plain(code) {
                        self.at = end;
                        return Some(Ok((
                            T::plain(code, self.context.input, start, end),
                            start..end,
                        )));
                    }
                }
            } else if !T::HAS_EFFECTS && !self.direct.is_empty() {
                return None;
            } else if let Some((item, _)) = self.held.take() {
                self.reopen();
                return item;
            } else {
                (code, start, end) = (GAVE_UP, self.at, self.at);
            }
            if let Some(token) = self.next_slowly(code, start, end) {
                return Some(Ok((token, self.context.start..self.context.end)));
            }
        }
    }
}

impl<'src, T: Lex<'src>> FusedIterator for Lexer<'src, T> {}

impl<'src, T: Lex<'src, State: Clone, Error: Clone> + Clone> Clone for Lexer<'src, T> {
    fn clone(&self) -> Self {
        let Context { input, state, modes, .. } = &self.context;
        let context = Context {
            #[cfg(feature = "alloc")]
            queue: self.context.queue.clone(),
            ..Context::new(*input, state.clone(), modes.clone(), None)
        };
        Self { context, held: self.held.clone(), memo: self.memo.clone(), ..*self }
    }
}

impl<'src, T: Lex<'src>> fmt::Debug for Lexer<'src, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}

/// A place that a [`Lexer`] can return to.
pub struct Checkpoint<'src, T: Lex<'src>>(Lexer<'src, T>);

impl<'src, T: Lex<'src, State: Clone, Error: Clone> + Clone> Clone for Checkpoint<'src, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'src, T: Lex<'src>> fmt::Debug for Checkpoint<'src, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Checkpoint").field(&self.0).finish()
    }
}

/// An offset past the end of the input, or inside a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadOffset {
    /// The offset that was given.
    pub offset: usize,
}

impl fmt::Display for BadOffset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "offset {} is past the end of the input or inside a character", self.offset)
    }
}

impl core::error::Error for BadOffset {}
