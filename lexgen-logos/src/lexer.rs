//! The trait that the derive implements, and the iterator over it.

use core::fmt::{self, Debug};

use lexgen::support::{Found, Tables};

use crate::source::Source;
use crate::walker::Walker;

/// A range of bytes in the source.
pub type Span = core::ops::Range<usize>;

/// A token enum. `#[derive(Logos)]` implements this.
pub trait Logos<'source>: Sized {
    /// The user's own state: `()`, or what `#[logos(extras = …)]` names.
    type Extras;
    /// `str`, or `[u8]` after `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;
    /// `()`, or what `#[logos(error = …)]` names.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Reads the next item. This is [`Lexer::next`].
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with a first value for its extras.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }

    /// The error for text that no rule matches, or for a callback's `None` or `false`.
    #[doc(hidden)]
    #[inline]
    fn default_error(_: &mut Lexer<'source, Self>) -> Self::Error {
        Self::Error::default()
    }

    /// The token of a code, for a variant without a field.
    #[doc(hidden)]
    fn unit_token(_: u32) -> Self {
        unreachable!("only generated code looks tokens up")
    }

    /// The match from an offset on, if the tables are this enum's.
    #[doc(hidden)]
    fn direct_code(_: &[u8], _: usize, _: &Tables) -> Option<Found> {
        None
    }
}

/// An iterator over the tokens of a source. Callbacks get the same type.
pub struct Lexer<'source, Token: Logos<'source>> {
    pub(crate) source: &'source Token::Source,
    /// The current token. Both ends are boundaries of the source, in order.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) walker: Walker,
    /// The user's own state.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer at the start of `source`, with a first value for its extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { source, start: 0, end: 0, walker: Walker::new(None), extras }
    }

    /// A lexer of the first part of an input. Where more input could change an item, `next` gives
    /// `None`, and the span is empty at the place to go on from.
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`Lexer::new_partial`], with a first value for the extras.
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { source, start: 0, end: 0, walker: Walker::new(Some(Token::direct_code)), extras }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Where the current token is.
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.between(self.start, self.end)
    }

    /// All that follows the current token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.between(self.end, self.source.len())
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> <Token::Source as Source>::Slice<'source> {
        #[cfg(feature = "forbid_unsafe")]
        return self.source.slice(start..end).expect("a token lies between boundaries");
        // SAFETY: the engines stop only at boundaries, and `bump` checks for one.
        #[cfg(not(feature = "forbid_unsafe"))]
        return unsafe { self.source.slice_unchecked(start..end) };
    }

    /// Adds the next `n` bytes to the current token.
    ///
    /// # Panics
    /// If that would end it past the end of the source or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        self.end =
            end.expect("Invalid Lexer bump: past the end of the source, or inside a character");
    }

    /// Goes on from the same place with the rules of another enum.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`Lexer::morph`], with other extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`Lexer::morph`], with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`Lexer::morph`], with the extras that `f` makes of these.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, f: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let Self { source, start, end, walker, extras } = self;
        Lexer { source, start, end, walker, extras: f(extras) }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.start = self.end;
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { walker: self.walker.clone(), extras: self.extras.clone(), ..*self }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
