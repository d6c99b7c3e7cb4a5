//! A lexer that reads its input.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read};

use super::step::Step;
use super::{Feed, Item, StreamError};
use crate::{Snapshot, Streamable};

/// Small enough to stay in the processor's cache between reading and lexing.
const CHUNK: usize = 128 << 10;

/// A lexer for any [`Read`]. It buffers for itself, and keeps only the text that it still needs.
///
/// ```
/// lexgen::lexer! {
///     enum Token<'src> { _ = r"\s+", Word(&'src str) = r"\w+" }
/// }
///
/// let mut stream = lexgen::Stream::<Token, _>::new("one two".as_bytes());
/// let mut letters = 0;
/// while let Some(item) = stream.next() {
///     let (Token::Word(word), _span) = item?;
///     letters += word.len();
/// }
/// assert_eq!(letters, 6);
/// # Ok::<(), lexgen::StreamError>(())
/// ```
pub struct Stream<T: Streamable, R> {
    feed: Feed<T>,
    reader: R,
    chunk: Vec<u8>,
    failed: bool,
}

impl<T: Streamable, R: Read> Stream<T, R> {
    /// A lexer at the start of `reader`.
    pub fn new(reader: R) -> Self
    where
        T::State: Default,
    {
        Self::with_state(reader, T::State::default())
    }

    /// Like [`Stream::new`], with a first value for the definition's `type State`.
    pub fn with_state(reader: R, state: T::State) -> Self {
        Self { feed: Feed::with_state(state), reader, chunk: Vec::new(), failed: false }
    }

    /// The next item, or `None` at the end. A payload may borrow from the lexer until the next call.
    ///
    /// A failed read is a [`StreamError::Io`], which comes after every token that was certain.
    /// After `WouldBlock` or `TimedOut` the next call reads again. After any other failure there
    /// are no more items until [`Stream::retry`]; what was read stays in [`Stream::unlexed`].
    #[inline(always)]
    #[expect(clippy::should_implement_trait, reason = "an `Iterator` cannot lend")]
    pub fn next(&mut self) -> Option<Item<'_, T>> {
        loop {
            let found = self.feed.scan();
            if self.feed.is_plain(found) {
                return Some(Ok(self.feed.take_plain(found)));
            }
            match self.feed.step(found) {
                None => {}
                Some(Step::Hungry) if !self.failed => {
                    if let Err(source) = self.read() {
                        return Some(Err(StreamError::Io {
                            offset: self.feed.received(),
                            source: source.into(),
                        }));
                    }
                }
                Some(step) => return self.feed.deliver(step),
            }
        }
    }

    /// Lets [`Stream::next`] read again after a failure.
    pub fn retry(&mut self) {
        self.failed = false;
    }

    /// Sets how many bytes may be held for one token; at first, [`Feed::DEFAULT_LIMIT`].
    pub fn set_limit(&mut self, bytes: usize) {
        self.feed.set_limit(bytes);
    }

    /// The absolute offset up to which the input has been lexed.
    pub fn offset(&self) -> usize {
        self.feed.offset()
    }

    /// A copy of the bytes from [`Stream::offset`] on, which have been read and are not yet lexed.
    pub fn unlexed(&self) -> Vec<u8> {
        self.feed.unlexed()
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        self.feed.mode()
    }

    /// Replaces the current mode, as `goto` does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.feed.set_mode(mode);
    }

    /// The modes and the state; see [`Feed::snapshot`].
    pub fn snapshot(&self) -> Snapshot<T::Mode, T::State>
    where
        T::State: Clone,
    {
        self.feed.snapshot()
    }

    /// Replaces the modes and the state; see [`Feed::restore`].
    pub fn restore(&mut self, snapshot: &Snapshot<T::Mode, T::State>)
    where
        T::State: Clone,
    {
        self.feed.restore(snapshot);
    }

    /// The value of the definition's `type State`; see [`Feed::state_mut`].
    pub fn state_mut(&mut self) -> &mut T::State {
        self.feed.state_mut()
    }

    /// Ends the lexer, and returns the reader, which is past [`Stream::unlexed`].
    pub fn into_reader(self) -> R {
        self.reader
    }

    #[inline(never)]
    fn read(&mut self) -> io::Result<()> {
        self.chunk.resize(CHUNK, 0);
        // Offsets are `usize`, which a long stream can exhaust on a 32-bit target.
        let fits = self.feed.received().checked_add(CHUNK).is_some();
        match if fits {
            self.reader.read(&mut self.chunk)
        } else {
            Err(io::ErrorKind::FileTooLarge.into())
        } {
            Ok(0) => self.feed.finish(),
            Ok(length) => self.feed.push(&self.chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                self.failed =
                    !matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut);
                return Err(error);
            }
        }
        Ok(())
    }
}

impl<T: Streamable, R> fmt::Debug for Stream<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("feed", &self.feed).finish_non_exhaustive()
    }
}
