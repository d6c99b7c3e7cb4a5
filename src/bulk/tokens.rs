//! Lexing into arrays.

use core::convert::Infallible;
use core::fmt;

use super::arrays::Arrays;
use crate::error::Error;
use crate::input::Sealed;
use crate::lanes::engine::Engine;
#[cfg(feature = "rayon")]
use crate::lanes::parallel::with_workers;
use crate::lex::Act;
use crate::lexer::Lexer;

/// The kinds and offsets of all tokens of an input, as three arrays of one length, and its errors.
/// [`Lexer::fill`] writes them, and on a large input is the fastest way to lex.
///
/// `K` is the token's [`Kind`](crate::Kind), and `E` the definition's `type Error`. Use one value
/// for many inputs: it keeps its memory.
///
/// ```
/// lexgen::lexer! {
///     enum Token { _ = " ", Number = r"[0-9]+", Plus = "+" }
/// }
/// type Kind = lexgen::Kind<Token>;
///
/// let mut tokens = lexgen::Tokens::new();
/// Token::lexer("12 + 3?").fill(&mut tokens)?;
/// assert_eq!(tokens.kinds(), [Kind::Number, Kind::Plus, Kind::Number]);
/// assert_eq!(tokens.starts(), [0, 3, 5]);
/// assert_eq!(tokens.ends(), [2, 4, 6]);
/// assert_eq!(tokens.errors()[0].span(), 6..7);
/// # Ok::<(), lexgen::InputTooLong>(())
/// ```
pub struct Tokens<K, E = Infallible> {
    arrays: Arrays<K, E>,
    forced: Option<usize>,
}

impl<K, E> Tokens<K, E> {
    /// No tokens. Nothing is allocated yet.
    pub const fn new() -> Self {
        Self { arrays: Arrays::new(), forced: None }
    }

    /// For tests: speculates on every block of this length, even where that does not pay.
    #[doc(hidden)]
    pub fn always_guessing(block: usize) -> Self {
        Self { arrays: Arrays::new(), forced: Some(block) }
    }

    /// The kind of each token.
    pub fn kinds(&self) -> &[K] {
        &self.arrays.kinds[..self.arrays.count]
    }

    /// The offset at which each token starts.
    pub fn starts(&self) -> &[u32] {
        &self.arrays.starts[..self.arrays.count]
    }

    /// The offset at which each token ends.
    pub fn ends(&self) -> &[u32] {
        &self.arrays.ends[..self.arrays.count]
    }

    /// The errors, in the iterator's order. They have no place in the other arrays.
    pub fn errors(&self) -> &[Error<E>] {
        &self.arrays.errors
    }

    /// Returns the length of the input, unless the offsets cannot hold it.
    #[inline(always)]
    fn clear_for(&mut self, input: &[u8]) -> Result<usize, InputTooLong> {
        self.arrays.count = 0;
        self.arrays.errors.clear();
        let length = input.len();
        u32::try_from(length).map(|_| length).map_err(|_| InputTooLong { length })
    }
}

impl<K, E> Default for Tokens<K, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug, E: fmt::Debug> fmt::Debug for Tokens<K, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("kinds", &self.kinds())
            .field("starts", &self.starts())
            .field("ends", &self.ends())
            .field("errors", &self.errors())
            .finish()
    }
}

impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// Lexes the rest of the input into `tokens`, in place of what they held.
    ///
    /// The tokens and errors are the iterator's. Actions and `FromStr` run as they would there, once
    /// each and in order, but the payloads are dropped.
    ///
    /// # Errors
    /// If the input has 4 GiB or more, `tokens` is left empty and the lexer stays where it is.
    #[inline]
    #[track_caller]
    pub fn fill(&mut self, tokens: &mut Tokens<T::Kind, T::Error>) -> Result<(), InputTooLong> {
        let length = tokens.clear_for(self.input().raw())?;
        if Engine::wants(tokens.forced, length - self.at) {
            tokens.arrays.follow(self, &mut Engine::new(T::tables(), tokens.forced));
        } else {
            tokens.arrays.take(self, usize::MAX);
        }
        Ok(())
    }

    /// Like [`Lexer::fill`], with the help of the current `rayon` pool if the input is large.
    ///
    /// Actions still run only on the caller's thread, so nothing has to be `Send`. If the pool is
    /// busy, that thread does all the work.
    ///
    /// # Errors
    /// If the input has 4 GiB or more, `tokens` is left empty and the lexer stays where it is.
    #[cfg(feature = "rayon")]
    #[track_caller]
    pub fn par_fill(&mut self, tokens: &mut Tokens<T::Kind, T::Error>) -> Result<(), InputTooLong> {
        let (bytes, offsets) = (self.input().raw(), (self.origin, self.at));
        tokens.clear_for(bytes)?;
        let engine = &mut Engine::new(T::tables(), tokens.forced);
        with_workers::<T>(engine, bytes, offsets, &mut |source| tokens.arrays.follow(self, source));
        Ok(())
    }
}

/// An input that is too long for the 32-bit offsets of [`Tokens`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputTooLong {
    /// The input's length in bytes.
    pub length: usize,
}

impl fmt::Display for InputTooLong {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "an input of {} bytes is too long for 32-bit offsets; use the iterator or a stream",
            self.length
        )
    }
}

impl core::error::Error for InputTooLong {}
