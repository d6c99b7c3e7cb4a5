//! Tokens together with the text between them.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, Range};

use crate::input::Sealed;
use crate::lex::{Act, Item};
use crate::{Error, Lex, Lexer};

/// A part of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<T> {
    /// A token.
    Token(T),
    /// All the text between two items: skipped matches, and a leading byte-order mark.
    Skipped,
}

/// An iterator over tokens and the text between them, from [`Lexer::lossless`].
///
/// Every byte of the input lies in the span of some piece or error. Spans overlap only where the
/// lexer's own do: with `emit`, with an error inside text that `more` kept, and with an unclosed mode.
///
/// It dereferences to its lexer, for [`Lexer::state`], [`Lexer::mode`] and the like. After a
/// [`Piece::Skipped`], the lexer has already read the item that comes next.
///
/// ```
/// use lexgen::Piece;
///
/// lexgen::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token { _ = r" +|#.*", Word = r"\w+" }
/// }
///
/// let pieces: Vec<_> = Token::lexer("a # note").lossless().collect::<Result<_, _>>()?;
/// assert_eq!(pieces, [(Piece::Token(Token::Word), 0..1), (Piece::Skipped, 1..8)]);
/// # Ok::<(), lexgen::Error>(())
/// ```
pub struct Lossless<'src, T: Lex<'src>, S = <T as Lex<'src>>::State> {
    lexer: Lexer<'src, T, S>,
    /// Where the pieces so far end.
    covered: usize,
    /// The item after a gap.
    held: Option<Item<'src, T>>,
}

impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// Also yields the text between tokens, so that the pieces cover the input.
    pub fn lossless(self) -> Lossless<'src, T, S> {
        let covered = if self.offset() == self.origin { 0 } else { self.offset() };
        Lossless { lexer: self, covered, held: None }
    }
}

impl<'src, T: Act<'src, S>, S> Lossless<'src, T, S> {
    /// The value of the definition's `type State`, to change.
    pub fn state_mut(&mut self) -> &mut S {
        self.lexer.state_mut()
    }

    /// Ends the lexer, and returns its state.
    pub fn into_state(self) -> S {
        self.lexer.into_state()
    }

    /// Replaces the current mode, as [`Lexer::set_mode`] does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.lexer.set_mode(mode);
    }
}

impl<'src, T: Act<'src, S>, S> Deref for Lossless<'src, T, S> {
    type Target = Lexer<'src, T, S>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'src, T: Lex<'src, Error: Clone> + Clone, S: Clone> Clone for Lossless<'src, T, S> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone(), covered: self.covered, held: self.held.clone() }
    }
}

impl<'src, T: Act<'src, S>, S> Iterator for Lossless<'src, T, S> {
    type Item = Result<(Piece<T>, Range<usize>), Error<T::Error>>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.held.take().or_else(|| self.lexer.next());
        let span = match &item {
            Some(Ok((_, span))) => span.clone(),
            Some(Err(error)) => error.span(),
            None => self.lexer.input().raw().len()..0,
        };
        if self.covered < span.start {
            self.held = item;
            let gap = core::mem::replace(&mut self.covered, span.start)..span.start;
            return Some(Ok((Piece::Skipped, gap)));
        }
        self.covered = self.covered.max(span.end);
        Some(item?.map(|(token, span)| (Piece::Token(token), span)))
    }
}

impl<'src, T: Act<'src, S>, S> FusedIterator for Lossless<'src, T, S> {}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Lossless<'src, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lossless").field("covered", &self.covered).finish_non_exhaustive()
    }
}
