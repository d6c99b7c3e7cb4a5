//! A compiled lexer behind plain functions, so that each check is compiled once and not for each.

use std::io::Read;
use std::ops::Range;

use lexgen::{
    Buffered, Checkpoint, Editable, Error, ErrorKind, Feed, Incremental, Lex, Lexer, Piece, Stream,
    StreamError, Streamable, Tokens,
};

/// What actions fail with.
#[derive(Clone, Debug, PartialEq)]
pub struct Odd;

impl std::fmt::Display for Odd {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("odd")
    }
}

/// What any lexer yields. The naive lexer has `None` for what it does not know.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Token {
        variant: usize,
        payload: Vec<u8>,
        span: Range<usize>,
    },
    Error {
        kind: ErrorKind<Odd>,
        span: Range<usize>,
        scan_end: Option<usize>,
        message: Option<String>,
    },
    Skipped(Range<usize>),
}

impl Item {
    pub fn span(&self) -> Range<usize> {
        let (Self::Token { span, .. } | Self::Error { span, .. } | Self::Skipped(span)) = self;
        span.clone()
    }

    pub fn without_payload(self) -> Self {
        let Self::Token { variant, span, .. } = self else { return self };
        Self::Token { variant, payload: Vec::new(), span }
    }

    #[inline(never)]
    fn of<T: Observe>(item: &Result<(T, Range<usize>), Error<Odd>>) -> Self {
        let (token, span) = match item {
            Ok(token) => token,
            Err(error) => return Self::of_error(error),
        };
        let (variant, payload) = token.observe();
        Self::Token { variant, payload, span: span.clone() }
    }

    #[inline(never)]
    fn of_error(error: &Error<Odd>) -> Self {
        // The message names only the first few tokens that were expected.
        let message = format!("{error} {:?}", Vec::from_iter(error.expected()));
        let (scan_end, message) = (Some(error.scan_end()), Some(message));
        Self::Error { kind: error.kind().clone(), span: error.span(), scan_end, message }
    }

    fn of_stream<T: Observe>(item: Result<(T, Range<usize>), StreamError<Odd>>) -> Self {
        Self::of(&item.map_err(lexing_error))
    }
}

fn lexing_error(error: StreamError<Odd>) -> Error<Odd> {
    let StreamError::Lex(error) = error else { panic!("{error}") };
    error
}

pub trait Observe {
    /// The variant's number, and the payload as bytes.
    fn observe(&self) -> (usize, Vec<u8>);
}

/// A random lexer.
pub struct Subject {
    pub(crate) seed: u64,
    pub(crate) number: usize,
    pub(crate) source: &'static str,
    pub(crate) open: for<'a> fn(&'a [u8]) -> Box<dyn Whole + 'a>,
    /// Takes the number of items in a block.
    pub(crate) edited: fn(&[u8], usize) -> Box<dyn Edited>,
    pub(crate) streams: Option<Streams>,
}

/// A [`Lexer`] on a whole input.
pub trait Whole {
    fn next(&mut self) -> Option<Item>;
    fn peek(&mut self) -> Option<Item>;
    fn seek(&mut self, offset: usize) -> bool;
    fn checkpoint(&mut self);
    fn rewind(&mut self);
    fn state(&self) -> u8;
    fn lossless(self: Box<Self>) -> Vec<Item>;
    /// At most `count` items by way of lanes, then the rest by the lexer, and its state.
    fn buffered(self: Box<Self>, block: usize, count: usize) -> (Vec<Item>, u8);
    /// The rest of the tokens, without payloads, and then the errors. Every block is guessed.
    fn fill(&mut self, block: usize, with_threads: bool) -> Vec<Item>;
}

pub trait FromBytes {
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }
}

pub trait Token<'a>:
    Lex<'a, Input: FromBytes, Error = Odd, State = u8> + Observe + Clone + 'a
{
}

impl<'a, T: Lex<'a, Input: FromBytes, Error = Odd, State = u8> + Observe + Clone + 'a> Token<'a>
    for T
{
}

struct Open<'a, T: Lex<'a>>(Lexer<'a, T>, Option<Checkpoint<'a, T>>);

pub fn open<'a, T: Token<'a>>(input: &'a [u8]) -> Box<dyn Whole + 'a> {
    Box::new(Open::<T>(Lexer::new(T::Input::from_bytes(input), 0), None))
}

impl<'a, T: Token<'a>> Whole for Open<'a, T> {
    fn next(&mut self) -> Option<Item> {
        self.0.next().as_ref().map(Item::of)
    }

    fn peek(&mut self) -> Option<Item> {
        self.0.peek().map(Item::of)
    }

    fn seek(&mut self, offset: usize) -> bool {
        self.0.seek(offset).is_ok()
    }

    fn checkpoint(&mut self) {
        self.1 = Some(self.0.checkpoint());
    }

    fn rewind(&mut self) {
        self.0.rewind(self.1.as_ref().unwrap());
    }

    fn state(&self) -> u8 {
        *self.0.state()
    }

    fn buffered(mut self: Box<Self>, block: usize, count: usize) -> (Vec<Item>, u8) {
        let (mut buffered, mut items) = (Buffered::always_guessing(self.0, block), Vec::new());
        while items.len() < count {
            let Some(item) = buffered.next() else { break };
            items.push(Item::of(&item));
        }
        self.0 = buffered.into_lexer();
        while let Some(item) = self.next() {
            items.push(item);
        }
        (items, self.state())
    }

    fn fill(&mut self, block: usize, with_threads: bool) -> Vec<Item> {
        let mut tokens = Tokens::always_guessing(block);
        if with_threads { self.0.par_fill(&mut tokens) } else { self.0.fill(&mut tokens) }.unwrap();
        let mut items = Vec::new();
        for (index, kind) in tokens.kinds().iter().enumerate() {
            items.push(Item::Token {
                variant: T::KINDS.binary_search(kind).unwrap(),
                payload: Vec::new(),
                span: tokens.starts()[index] as usize..tokens.ends()[index] as usize,
            });
        }
        items.extend(tokens.errors().iter().map(Item::of_error));
        items
    }

    fn lossless(self: Box<Self>) -> Vec<Item> {
        let mut items = Vec::new();
        for piece in self.0.lossless() {
            items.push(match piece {
                Ok((Piece::Token(token), span)) => Item::of(&Ok((token, span))),
                Ok((Piece::Skipped, span)) => Item::Skipped(span),
                Err(error) => Item::of_error(&error),
            });
        }
        items
    }
}

/// An [`Incremental`].
pub trait Edited {
    /// The changed range, and the affected one.
    fn edit(&mut self, text: &[u8], range: Range<usize>, length: usize) -> [Range<usize>; 2];
    /// Those within a range, or all.
    fn items(&self, range: Option<Range<usize>>) -> Vec<Item>;
    fn error_spans(&self) -> Vec<Range<usize>>;
}

pub fn edited<T>(text: &[u8], block: usize) -> Box<dyn Edited>
where
    T: Editable<u8, Input: FromBytes, Error = Odd> + 'static,
{
    Box::new(Incremental::<T, u8>::in_blocks_of(block, T::Input::from_bytes(text), 0))
}

impl<T: Editable<u8, Input: FromBytes, Error = Odd>> Edited for Incremental<T, u8> {
    fn edit(&mut self, text: &[u8], range: Range<usize>, length: usize) -> [Range<usize>; 2] {
        [self.edit(T::Input::from_bytes(text), range, length).unwrap(), self.affected()]
    }

    fn error_spans(&self) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        for error in self.errors() {
            spans.push(error.span());
        }
        spans
    }

    fn items(&self, range: Option<Range<usize>>) -> Vec<Item> {
        let selected: &mut dyn Iterator<Item = _> = match range {
            None => &mut self.iter(),
            Some(range) => &mut self.within(range),
        };
        let mut items = Vec::new();
        for item in selected {
            items.push(match item {
                Ok((kind, span)) => {
                    let variant = T::KINDS.binary_search(&kind).unwrap();
                    Item::Token { variant, payload: Vec::new(), span }
                }
                Err(error) => Item::of_error(&error),
            });
        }
        items
    }
}

/// A chunk to push, and how many items to take after it at most.
type Push<'a> = (&'a [u8], usize);

/// The lexers of input that arrives in parts.
pub struct Streams {
    pub feed: fn(&[Push<'_>]) -> Vec<Item>,
    pub read: fn(&mut dyn Read) -> Vec<Item>,
}

impl Streams {
    pub fn of<T>() -> Self
    where
        T: Streamable<Error = Odd, State = u8>,
        for<'a> T::Token<'a>: Observe,
    {
        let feed = |chunks: &[(&[u8], usize)]| {
            let (mut feed, mut items) = (Feed::<T>::new(), Vec::new());
            for number in 0..=chunks.len() {
                match chunks.get(number) {
                    Some((chunk, _)) => feed.push(chunk),
                    None => feed.finish(),
                }
                for _ in 0..chunks.get(number).map_or(usize::MAX, |&(_, most)| most) {
                    let Some(item) = feed.next() else { break };
                    items.push(Item::of_stream(item));
                }
            }
            items
        };
        let read = |reader: &mut dyn Read| {
            let (mut stream, mut items) = (Stream::<T, _>::new(reader), Vec::new());
            while let Some(item) = stream.next() {
                items.push(Item::of_stream(item));
            }
            items
        };
        Self { feed, read }
    }
}
