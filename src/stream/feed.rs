//! A lexer that is pushed its input, and what a program can ask of it. Its loop is in `step`.

use core::fmt;

use super::decoder::Decoder;
use super::parked::Parked;
use super::{Buffer, Item};
use crate::input::Sealed;
use crate::lex::Streamable;
use crate::modes::Modes;
use crate::snapshot::Snapshot;
use crate::tables::memo::Memo;
use crate::tables::scans::Spilled;
use crate::tables::walk::Walk;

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
    pub(super) buffer: <T::Input as Sealed>::Buffer,
    /// The absolute offset of the buffer. The other offsets here are within the buffer.
    pub(super) base: usize,
    pub(super) at: usize,
    /// The direct code may run while `at` is below this, and is right if its match ends below it.
    pub(super) direct_end: usize,
    /// The absolute offset that the direct code reached when it last could not be trusted. It does
    /// not run again before there, or it might read the same long text over and over.
    pub(super) barred_until: usize,
    /// Where the input starts, once it is known whether a byte-order mark is to be skipped.
    pub(super) origin: Option<usize>,
    pub(super) decoder: Decoder,
    /// Whether more was pushed than offsets can count. The excess is dropped.
    pub(super) overflowed: bool,
    /// Whether an error has said that nothing more can come.
    pub(super) broken: bool,
    pub(super) limit: usize,
    pub(super) over_limit: bool,
    /// `None` while an action has it, and for good if that panics.
    pub(super) state: Option<T::State>,
    pub(super) modes: Modes,
    pub(super) parked: Parked<T>,
    pub(super) walk: Option<Walk>,
    pub(super) memo: Memo<Spilled>,
    pub(super) look_aheads: Spilled,
    pub(super) beside: Spilled,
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
            overflowed: false,
            broken: false,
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
        assert!(!self.decoder.finished, "input was pushed after `finish`");
        self.compact();
        let chunk = chunk.as_ref();
        // Only on a 32-bit target can a stream be so long.
        let room = (usize::MAX - self.received()).min(chunk.len());
        self.overflowed |= room < chunk.len();
        self.decoder.push(&mut self.buffer, &chunk[..room]);
        self.reopen(0);
    }

    /// Says that the input has ended, which decides the last tokens.
    pub fn finish(&mut self) {
        if !self.overflowed {
            self.decoder.finish(&mut self.buffer);
        }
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
        [&self.buffer.view().raw()[self.at..], self.decoder.backlog()].concat()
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

    /// The modes and the state, for [`Feed::restore`] or for any other lexer of this definition.
    ///
    /// # Panics
    /// If an action has panicked, which loses the state.
    pub fn snapshot(&self) -> Snapshot<T::Mode, T::State>
    where
        T::State: Clone,
    {
        Snapshot::new(self.mode(), &self.modes, self.state.clone().expect("an action panicked"))
    }

    /// Replaces the modes and the state, as [`Lexer::restore`](crate::Lexer::restore) does.
    ///
    /// # Panics
    /// If an action has panicked.
    pub fn restore(&mut self, snapshot: &Snapshot<T::Mode, T::State>)
    where
        T::State: Clone,
    {
        self.state_mut().clone_from(&snapshot.state);
        self.modes.take_over(&snapshot.modes, self.offset());
        self.set_mode(snapshot.mode());
    }

    /// The value of the definition's `type State`.
    ///
    /// # Panics
    /// If an action has panicked, which loses the state.
    pub fn state_mut(&mut self) -> &mut T::State {
        self.state.as_mut().expect("an action panicked")
    }

    pub(super) fn received(&self) -> usize {
        self.decoder.end + self.decoder.backlog().len()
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

#[cfg(test)]
mod tests {
    use crate::{Feed, StreamError};

    #[test]
    fn more_input_than_offsets_can_count_is_an_error_after_the_tokens_that_fit() {
        crate::lexer! { #[derive(Debug)] enum Token { _ = " ", Word = r"[a-z]+" } }
        let mut feed = Feed::<Token>::new();
        (feed.base, feed.decoder.end) = (usize::MAX - 5, usize::MAX - 5);
        feed.push("ab cdef");
        feed.finish();
        assert_eq!(feed.next().unwrap().unwrap().1, usize::MAX - 5..usize::MAX - 3);
        assert!(matches!(feed.next(), Some(Err(StreamError::TooFar { offset: usize::MAX }))));
        assert!(feed.next().is_none());
    }
}
