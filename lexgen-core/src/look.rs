//! Assertions, which are questions about the characters on either side of a place.

use std::sync::LazyLock;

use regex_syntax::ast::AssertionKind;

use crate::{CharSet, Pattern, Syntax};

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
        let ends_line = |side| matches!(side, Edge | LineFeed | CarriageReturn);
        let inside_crlf = before == CarriageReturn && after == LineFeed;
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
        static LINE_ENDS: LazyLock<Vec<CharSet>> = LazyLock::new(|| sets_of(r"\n\r"));
        static ASCII_WORD: LazyLock<Vec<CharSet>> = LazyLock::new(|| sets_of(r"(?-u)\w"));
        static UNICODE_WORD: LazyLock<Vec<CharSet>> = LazyLock::new(|| sets_of(r"\w"));
        match self.kind {
            AssertionKind::StartText | AssertionKind::EndText => &[],
            AssertionKind::StartLine | AssertionKind::EndLine => &LINE_ENDS,
            _ if self.unicode => &UNICODE_WORD,
            _ => &ASCII_WORD,
        }
    }
}

fn sets_of(regex: &str) -> Vec<CharSet> {
    let pattern = Pattern::regex(regex, Syntax::default()).expect("a fixed, valid regex");
    Pattern::sets([&pattern]).into_iter().cloned().collect()
}
