//! Assertions, such as `^` and `\b`, which test the characters on either side of a place.

use std::sync::LazyLock;

use regex_syntax::ast::AssertionKind;
use regex_syntax::hir::{Class, HirKind};

use crate::CharSet;

/// All that an assertion can know of the character on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Context {
    /// No character: the start or the end of the input.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// An ASCII letter, digit or `_`.
    AsciiWord,
    /// Any other character of `\w`.
    UnicodeWord,
    /// Anything else.
    Other,
}

/// One value for each [`Context`].
pub(crate) type ByContext<T> = [T; 6];

pub(crate) const CONTEXTS: ByContext<Context> = [
    Context::Edge,
    Context::LineFeed,
    Context::CarriageReturn,
    Context::AsciiWord,
    Context::UnicodeWord,
    Context::Other,
];

impl Context {
    /// Every context, in the order of [`Context::index`].
    pub const ALL: &[Self] = &CONTEXTS;

    /// The context's place in [`Context::ALL`].
    pub const fn index(self) -> usize {
        self as usize
    }

    /// The context of a class. An alphabet is split by the sets of its patterns' assertions, so
    /// any member gives the answers that those assertions need.
    pub fn of(class: &CharSet) -> Self {
        match class.iter().next().and_then(char::from_u32) {
            Some('\n') => Self::LineFeed,
            Some('\r') => Self::CarriageReturn,
            Some(c) if c.is_ascii_alphanumeric() || c == '_' => Self::AsciiWord,
            Some(c) if regex_syntax::is_word_character(c) => Self::UnicodeWord,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub(crate) kind: AssertionKind,
    pub(crate) unicode: bool,
    /// Whether `\r` ends a line, as `\n` does.
    pub(crate) crlf: bool,
}

impl Look {
    pub(crate) fn is_about_words(&self) -> bool {
        use AssertionKind::{EndLine, EndText, StartLine, StartText};
        !matches!(self.kind, StartLine | EndLine | StartText | EndText)
    }

    pub(crate) fn holds(&self, before: Context, after: Context) -> bool {
        use AssertionKind as Kind;
        use Context::{AsciiWord, CarriageReturn, Edge, LineFeed, UnicodeWord};
        let is_word = |side| side == AsciiWord || (self.unicode && side == UnicodeWord);
        let ends_line =
            |side| matches!(side, Edge | LineFeed) || (self.crlf && side == CarriageReturn);
        let inside_crlf = self.crlf && before == CarriageReturn && after == LineFeed;
        match self.kind {
            Kind::StartText => before == Edge,
            Kind::EndText => after == Edge,
            Kind::StartLine => ends_line(before) && !inside_crlf,
            Kind::EndLine => ends_line(after) && !inside_crlf,
            Kind::WordBoundary => is_word(before) != is_word(after),
            Kind::NotWordBoundary => is_word(before) == is_word(after),
            Kind::WordBoundaryStart | Kind::WordBoundaryStartAngle => {
                !is_word(before) && is_word(after)
            }
            Kind::WordBoundaryEnd | Kind::WordBoundaryEndAngle => {
                is_word(before) && !is_word(after)
            }
            Kind::WordBoundaryStartHalf => !is_word(before),
            Kind::WordBoundaryEndHalf => !is_word(after),
        }
    }

    /// The sets that the assertion tells apart from other characters.
    pub(crate) fn sets(&self) -> &'static [CharSet] {
        static LINE_ENDS: LazyLock<[CharSet; 2]> =
            LazyLock::new(|| [0x0A, 0x0D].map(|c| CharSet::new([(c, c)])));
        static ASCII_WORD: LazyLock<[CharSet; 1]> = LazyLock::new(|| [class("[0-9A-Za-z_]")]);
        static UNICODE_WORD: LazyLock<[CharSet; 1]> = LazyLock::new(|| [class(r"\w")]);
        match self.kind {
            AssertionKind::StartText | AssertionKind::EndText => &[],
            AssertionKind::StartLine | AssertionKind::EndLine => &*LINE_ENDS,
            _ if self.unicode => &*UNICODE_WORD,
            _ => &*ASCII_WORD,
        }
    }
}

fn class(regex: &str) -> CharSet {
    let Ok(HirKind::Class(Class::Unicode(class))) =
        regex_syntax::parse(regex).map(|hir| hir.into_kind())
    else {
        unreachable!("{regex} is a class")
    };
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}
