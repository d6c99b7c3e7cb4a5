//! Tokens in the shape that LALRPOP's parsers read.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

use crate::error::Error;
use crate::lex::{Act, Lex};
use crate::lexer::Lexer;

/// An iterator over `(start, token, end)`, from [`Lexer::triples`]. It dereferences to its lexer.
pub struct Triples<'src, T: Lex<'src>, S = <T as Lex<'src>>::State>(Lexer<'src, T, S>);

impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// Yields each token as `(start, token, end)`, which is what a LALRPOP parser takes.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token { _ = " ", Word = r"\w+" }
    /// }
    ///
    /// let mut triples = Token::lexer(" one?").triples();
    /// assert_eq!(triples.next(), Some(Ok((1, Token::Word, 4))));
    /// assert_eq!(triples.next().unwrap().unwrap_err().span(), 4..5);
    /// assert_eq!(triples.next(), None);
    /// ```
    pub fn triples(self) -> Triples<'src, T, S> {
        Triples(self)
    }
}

impl<'src, T: Act<'src, S>, S> Triples<'src, T, S> {
    /// Ends the lexer, and returns its state.
    pub fn into_state(self) -> S {
        self.0.into_state()
    }
}

impl<'src, T: Act<'src, S>, S> Deref for Triples<'src, T, S> {
    type Target = Lexer<'src, T, S>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'src, T: Act<'src, S>, S> DerefMut for Triples<'src, T, S> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'src, T: Act<'src, S>, S> Iterator for Triples<'src, T, S> {
    type Item = Result<(usize, T, usize), Error<T::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|(token, span)| (span.start, token, span.end)))
    }
}

impl<'src, T: Act<'src, S>, S> FusedIterator for Triples<'src, T, S> {}

impl<'src, T: Lex<'src, Error: Clone> + Clone, S: Clone> Clone for Triples<'src, T, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Triples<'src, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Triples").field(&self.0).finish()
    }
}
