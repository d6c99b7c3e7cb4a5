//! What goes wrong while lexing.

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use crate::tables::dfa::Tables;

/// A part of the input that gave no token. Lexing goes on after it.
///
/// `E` is the definition's `type Error`. The message names the cause and not the place, which is
/// [`Error::span`].
#[derive(Clone)]
pub struct Error<E = Infallible> {
    kind: ErrorKind<E>,
    start: usize,
    /// After [`ErrorKind::NoMatch`] where the scan stopped, and otherwise the end of the span.
    scan_end: usize,
    /// After [`ErrorKind::NoMatch`], the character or byte at `scan_end` in the low 21 bits, and the
    /// span's length above them. So packed, an error is four words, and most items no larger.
    mismatch: [u8; 3],
    /// By kind: the state in which the scan stopped, the name of a payload, or that of a mode,
    /// or 1 for a retreat.
    detail: u32,
    tables: &'static Tables,
}

/// Why a part of the input gave no token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// No rule matches here. The span is one character, or one byte in a lexer of bytes.
    NoMatch,
    /// The payload could not be made from the token's text.
    Payload,
    /// The rule's action failed.
    Action(E),
    /// `pop` found the mode stack empty.
    NothingToPop,
    /// The input ended inside a pushed mode, or with text that `more` had kept. The span runs from
    /// the innermost opener, or the kept text, to the end.
    Unclosed,
    /// An action called `advance` to go past the end of the input, `retreat` to give back the whole
    /// token, or either to go into a character.
    BadAdvance,
    /// An action of a stream called `rest`, `input` or `advance`, or queued a token that borrows from the
    /// input in a way that cannot be copied.
    NeedsWholeInput,
    /// Actions made the lexer go round without getting any further, by empty rules or `retreat`.
    Stuck,
}

impl<E> Error<E> {
    const CHAR_BITS: u32 = 21;
    /// No character has this value.
    const NO_CHAR: u32 = (1 << Self::CHAR_BITS) - 1;

    #[inline(always)]
    pub(crate) fn new(
        kind: ErrorKind<E>,
        span: Range<usize>,
        detail: u32,
        tables: &'static Tables,
    ) -> Self {
        Self { kind, start: span.start, scan_end: span.end, mismatch: [0; 3], detail, tables }
    }

    #[inline(always)]
    pub(crate) fn no_match(
        span: Range<usize>,
        scan_end: usize,
        found: Option<char>,
        state: u32,
        tables: &'static Tables,
    ) -> Self {
        let length = (span.end - span.start) as u32;
        let packed = length << Self::CHAR_BITS | found.map_or(Self::NO_CHAR, u32::from);
        let [low, middle, high, _] = packed.to_le_bytes();
        let error = Self::new(ErrorKind::NoMatch, span.start..scan_end, state, tables);
        Self { mismatch: [low, middle, high], ..error }
    }

    #[inline(always)]
    fn packed(&self) -> u32 {
        let [low, middle, high] = self.mismatch;
        u32::from_le_bytes([low, middle, high, 0])
    }

    fn found(&self) -> Option<char> {
        char::from_u32(self.packed() & Self::NO_CHAR)
    }

    /// The bytes of the input that the error covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        match self.kind {
            ErrorKind::NoMatch => {
                self.start..self.start + (self.packed() >> Self::CHAR_BITS) as usize
            }
            _ => self.start..self.scan_end,
        }
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.kind
    }

    /// What went wrong, by value.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind
    }

    /// How far the scan got: after [`ErrorKind::NoMatch`], the offset of the first character that
    /// no rule could take, or the length of the input. Otherwise the end of the span.
    pub fn scan_end(&self) -> usize {
        self.scan_end
    }

    /// The names of the tokens that were still possible at [`Error::scan_end`], 32 at most. A rule
    /// without a name is given as its pattern. There are none if no rule could even begin.
    pub fn expected(&self) -> impl Iterator<Item = &'static str> + use<E> {
        self.tables.expected(if matches!(self.kind, ErrorKind::NoMatch) { self.detail } else { 0 })
    }

    fn describe_mismatch(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 4;
        // The message is for the lexer's users, who have no use for a rule's pattern.
        let is_name = |name: &&str| {
            name.chars().all(|c| !c.is_ascii() || c.is_ascii_alphanumeric() || c == '_')
        };
        let names = || self.expected().filter(is_name).take(SHOWN);
        let (count, shown) = (self.expected().count(), names().count());
        match self.found() {
            Some(c) if self.tables.is_text => write!(f, "unexpected character {c:?}")?,
            Some(byte) => write!(f, "unexpected byte {:#04x}", u32::from(byte))?,
            None if count == 0 => f.write_str("unexpected end of input")?,
            None => {}
        }
        let others = (count > shown).then_some(if shown == 0 { "token" } else { "another token" });
        let last = shown + usize::from(others.is_some());
        for (number, name) in names().chain(others).enumerate() {
            let lead = match number {
                0 if self.found().is_some() => " in unfinished ",
                0 => "unterminated ",
                _ if number + 1 == last => " or ",
                _ => ", ",
            };
            write!(f, "{lead}{name}")?;
        }
        Ok(())
    }
}

/// For an `Incremental`, which keeps errors while their text moves.
#[cfg(feature = "alloc")]
impl<E> Error<E> {
    /// The same error, in a place where its span starts at `start`.
    pub(crate) fn moved_to(self, start: usize) -> Self {
        Self { start, scan_end: start + self.scanned(), ..self }
    }

    /// An [`ErrorKind::Unclosed`] in the same mode as this one.
    pub(crate) fn unclosed_over(&self, span: Range<usize>) -> Self {
        Self::new(ErrorKind::Unclosed, span, self.detail, self.tables)
    }

    /// The bytes from the start of the span to [`Error::scan_end`].
    pub(crate) fn scanned(&self) -> usize {
        self.scan_end - self.start
    }

    /// Whether two errors of one lexer say the same, wherever they are.
    pub(crate) fn has_cause_of(&self, other: &Self, is_same: fn(&E, &E) -> bool) -> bool {
        match (&self.kind, &other.kind) {
            (ErrorKind::Action(own), ErrorKind::Action(other)) => is_same(own, other),
            (ErrorKind::NoMatch, ErrorKind::NoMatch) => {
                self.found() == other.found() && self.expected().eq(other.expected())
            }
            (own, kind) => {
                (core::mem::discriminant(own), self.detail)
                    == (core::mem::discriminant(kind), other.detail)
            }
        }
    }

    /// The same error, which only borrows what an action failed with.
    pub(crate) fn by_ref(&self) -> Error<&E> {
        let kind = match &self.kind {
            ErrorKind::Action(error) => ErrorKind::Action(error),
            ErrorKind::NoMatch => ErrorKind::NoMatch,
            ErrorKind::Payload => ErrorKind::Payload,
            ErrorKind::NothingToPop => ErrorKind::NothingToPop,
            ErrorKind::Unclosed => ErrorKind::Unclosed,
            ErrorKind::BadAdvance => ErrorKind::BadAdvance,
            ErrorKind::NeedsWholeInput => ErrorKind::NeedsWholeInput,
            ErrorKind::Stuck => ErrorKind::Stuck,
        };
        let Self { start, scan_end, mismatch, detail, tables, .. } = *self;
        Error { kind, start, scan_end, mismatch, detail, tables }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = || self.tables.name(self.detail);
        match &self.kind {
            ErrorKind::NoMatch => self.describe_mismatch(f),
            ErrorKind::Payload => write!(f, "the text is not a valid `{}`", name()),
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::NothingToPop => f.write_str("this closes something that was not opened"),
            ErrorKind::Unclosed if self.detail == self.tables.mode_name(0) => {
                f.write_str("the input ends before this is closed")
            }
            ErrorKind::Unclosed => write!(f, "the input ends before this {} is closed", name()),
            ErrorKind::Stuck => f.write_str("the lexer's actions go round here without reading on"),
            ErrorKind::BadAdvance if self.detail == 1 => {
                f.write_str("an action retreated over its whole token or into a character")
            }
            ErrorKind::BadAdvance => {
                f.write_str("an action advanced past the end of the input or into a character")
            }
            ErrorKind::NeedsWholeInput => f.write_str(
                "an action needs the whole input (for `rest`, `advance` or a queued token that \
                 borrows from it), which a stream does not have",
            ),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind)
            .field("span", &self.span())
            .field("scan_end", &self.scan_end)
            .finish_non_exhaustive()
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        (&self.kind, self.span(), self.scan_end, self.found())
            == (&other.kind, other.span(), other.scan_end, other.found())
            && self.expected().eq(other.expected())
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
