//! The lexer of a whole input, and what a parser can ask of it. Its loop is in `next`.

use core::fmt;

use crate::input::{BYTE_ORDER_MARK, Sealed};
use crate::lex::{Act, Context, Item, Lex};
use crate::modes::Modes;
use crate::tables::memo::Memo;
use crate::tables::scans::Scans;

/// An iterator over the tokens of an input, each with its span. `Token::lexer` makes one.
///
/// `S` is the definition's `type State`. It has to be written only if it has a lifetime of its own.
pub struct Lexer<'src, T: Lex<'src>, S = <T as Lex<'src>>::State> {
    /// Where the next scan starts.
    pub(crate) at: usize,
    /// What the direct code may read. It is the input, or nothing if an item is waiting, the memo is
    /// in use or text was kept unexpectedly, so that one comparison covers all that is unusual.
    pub(crate) direct: &'src [u8],
    /// Where the input starts, after a skipped byte-order mark.
    pub(crate) origin: usize,
    pub(crate) context: Context<'src, T, S>,
    /// What `next` is to return before it reads on, as after `peek`, and the offset before that.
    pub(crate) held: Option<(Option<Item<'src, T>>, usize)>,
    pub(crate) memo: Memo<T::Scans>,
}

#[inline(always)]
fn origin<'src, T: Lex<'src>>(input: &T::Input) -> usize {
    let is_marked = T::SKIPS_MARK && matches!(input.raw(), [0xEF, 0xBB, 0xBF, ..]);
    if is_marked { BYTE_ORDER_MARK.len() } else { 0 }
}

impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// A lexer at the start of `input`. This is `Token::lexer_with`, for generic code.
    #[inline(always)]
    pub fn new(input: &'src T::Input, state: S) -> Self {
        let origin = origin::<T>(input);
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
        self.held = None;
        self.memo.leave_for(self.at);
        #[cfg(feature = "alloc")]
        self.context.queue.iter_mut().for_each(|queue| queue.clear());
        self.context.modes.leave();
        self.context.modes.ended &= self.at == self.input().raw().len();
        self.reopen();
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
    pub fn state(&self) -> &S {
        &self.context.state
    }

    /// The value of the definition's `type State`, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.context.state
    }

    /// Ends the lexer, and returns its state.
    pub fn into_state(self) -> S {
        self.context.state
    }

    /// Saves the offset, the modes, the state and any waiting items, for [`Lexer::rewind`].
    pub fn checkpoint(&self) -> Checkpoint<'src, T, S>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Returns to a checkpoint, as often as need be.
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'src, T, S>)
    where
        Self: Clone,
    {
        self.clone_from(&checkpoint.0);
    }

    /// Lets the direct code run if nothing stands in its way, and otherwise stops it.
    #[inline(always)]
    pub(crate) fn reopen(&mut self) {
        let is_kept = T::HAS_EFFECTS && !T::EXPECTS_MORE && self.context.modes.kept.is_some();
        let is_barred = is_kept || self.context.has_queued() || !self.memo.scans.is_empty();
        self.direct = if is_barred { &[] } else { self.context.input.raw() };
    }
}

impl<'src, T: Lex<'src, Error: Clone> + Clone, S: Clone> Clone for Lexer<'src, T, S> {
    /// Mostly nothing waits and nothing is open. A clone then takes as little as a new lexer.
    #[inline(always)]
    fn clone(&self) -> Self {
        let Context { input, state, modes, .. } = &self.context;
        if self.direct.is_empty() || (T::HAS_EFFECTS && modes.unclosed().is_some()) {
            return self.clone_all();
        }
        // Copied in one piece with its neighbours, `at` would wait for the store that has just set it.
        let (direct, origin) = (input.raw(), origin::<T>(input));
        let modes = if T::HAS_EFFECTS { modes.bare() } else { Modes::in_mode(modes.current) };
        let context = Context::new(*input, state.clone(), modes, None);
        Self { at: self.at, direct, origin, context, held: None, memo: Memo::default() }
    }
}

impl<'src, T: Lex<'src, Error: Clone> + Clone, S: Clone> Lexer<'src, T, S> {
    #[inline(never)]
    fn clone_all(&self) -> Self {
        let Context { input, state, modes, .. } = &self.context;
        let context = Context {
            #[cfg(feature = "alloc")]
            queue: self.context.queue.as_ref().filter(|queue| !queue.is_empty()).cloned(),
            ..Context::new(*input, state.clone(), modes.clone(), None)
        };
        Self { context, held: self.held.clone(), memo: self.memo.clone(), ..*self }
    }
}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Lexer<'src, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}

/// A place that a [`Lexer`] can return to.
pub struct Checkpoint<'src, T: Lex<'src>, S = <T as Lex<'src>>::State>(Lexer<'src, T, S>);

impl<'src, T: Lex<'src, Error: Clone> + Clone, S: Clone> Clone for Checkpoint<'src, T, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Checkpoint<'src, T, S> {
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
