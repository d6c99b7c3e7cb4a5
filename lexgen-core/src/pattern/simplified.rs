//! From regex syntax to a [`Pattern`], by way of `regex_syntax`'s simplified tree, the `Hir`.
//!
//! This is how logos reads a regex, and its priorities are counted on that tree.

use regex_syntax::ast::{self, AssertionKind};
use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::assertion::Look;
use super::charset::CharSet;
use super::regex::{NEST_LIMIT, RegexError, RegexErrorKind, Syntax, characters, unicode_set};
use super::tree::{Encoding, Node, Pattern};

impl Pattern {
    /// Parses a regex for `#[derive(Logos)]`, and counts the characters of its shortest match.
    ///
    /// Unlike in [`Pattern::regex`], `^` and `$` mean what they do in the `regex` crate, groups
    /// capture nothing, and a lazy repetition that nothing has to follow is greedy.
    #[doc(hidden)]
    pub fn simplified_regex(regex: &str, syntax: Syntax) -> Result<(Self, usize), RegexError> {
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(NEST_LIMIT).build();
        let ast = parser.parse(regex).map_err(|error| {
            let kind = match error.kind() {
                ast::ErrorKind::UnsupportedLookAround => RegexErrorKind::LookAround,
                _ => RegexErrorKind::Invalid,
            };
            RegexError::new(kind, error.kind(), regex, error.span())
        })?;
        let hir = hir::translate::TranslatorBuilder::new()
            .utf8(false)
            .unicode(syntax.unicode)
            .case_insensitive(syntax.case_insensitive)
            .build()
            .translate(regex, &ast)
            .map_err(|error| {
                RegexError::new(RegexErrorKind::Invalid, error.kind(), regex, error.span())
            })?;
        let mut lowering = Lowering { syntax, is_lazy: false };
        let pattern = lowering
            .lower(&hir, false)
            .map_err(|(kind, message)| RegexError::new(kind, message, regex, ast.span()))?;
        let pattern =
            if lowering.is_lazy { Self::new(Node::LeftmostFirst(pattern)) } else { pattern };
        Ok((pattern, shortest(&hir)))
    }
}

/// In what is not UTF-8, each byte counts as a character.
fn shortest(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => 1,
        HirKind::Literal(hir::Literal(bytes)) => {
            std::str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count())
        }
        HirKind::Repetition(copies) => shortest(&copies.sub).saturating_mul(copies.min as usize),
        HirKind::Capture(group) => shortest(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(shortest).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(shortest).min().unwrap_or(0),
    }
}

type Refusal = (RegexErrorKind, &'static str);

const NOT_TEXT: Refusal = (RegexErrorKind::NeedsBytes, "it can match bytes that are not UTF-8");

struct Lowering {
    syntax: Syntax,
    is_lazy: bool,
}

impl Lowering {
    /// `is_followed` is whether some character has to come after `hir`. The parser's limit on
    /// nesting bounds the recursion.
    fn lower(&mut self, hir: &Hir, is_followed: bool) -> Result<Pattern, Refusal> {
        let Syntax { encoding, ascii_case_insensitive, .. } = self.syntax;
        Ok(match hir.kind() {
            HirKind::Empty => Pattern::sequence(Vec::new()),
            HirKind::Literal(hir::Literal(bytes)) => match (encoding, std::str::from_utf8(bytes)) {
                (Encoding::Bytes, _) => Pattern::bytes(bytes, ascii_case_insensitive),
                (_, Ok(text)) => {
                    Pattern::text(text, Syntax { case_insensitive: false, ..self.syntax })
                }
                (_, Err(_)) => return Err(NOT_TEXT),
            },
            HirKind::Class(Class::Unicode(class)) => {
                characters(self.folded(unicode_set(class)), encoding)
            }
            HirKind::Class(Class::Bytes(class)) => {
                if encoding == Encoding::Chars && !class.is_ascii() {
                    return Err(NOT_TEXT);
                }
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                Pattern::set(self.folded(CharSet::new(ranges)))
            }
            &HirKind::Look(look) => self.assertion(look)?,
            HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
                let greedy = *greedy || !is_followed;
                self.is_lazy |= !greedy;
                let inner = self.lower(sub, is_followed)?;
                Pattern::new(Node::Repeat { inner, min: *min, max: *max, greedy })
            }
            HirKind::Capture(group) => self.lower(&group.sub, is_followed)?,
            HirKind::Concat(parts) => {
                let last_needed =
                    parts.iter().rposition(|part| part.properties().minimum_len() != Some(0));
                let lower = |(at, part)| self.lower(part, is_followed || Some(at) < last_needed);
                Pattern::sequence(parts.iter().enumerate().map(lower).collect::<Result<_, _>>()?)
            }
            HirKind::Alternation(parts) => {
                let lower = |part| self.lower(part, is_followed);
                Pattern::choice(parts.iter().map(lower).collect::<Result<_, _>>()?)
            }
        })
    }

    /// With the other case of each ASCII letter, if that is wanted.
    fn folded(&self, set: CharSet) -> CharSet {
        if !self.syntax.ascii_case_insensitive {
            return set;
        }
        let letters = (b'A'..=b'Z').chain(b'a'..=b'z').map(u32::from);
        let others = letters.filter(|&letter| set.contains(letter ^ 0x20));
        set.union(&CharSet::new(others.map(|letter| (letter, letter))))
    }

    fn assertion(&self, look: hir::Look) -> Result<Pattern, Refusal> {
        use {AssertionKind as Kind, hir::Look as Hir};
        let kind = match look {
            Hir::Start => Kind::StartText,
            Hir::End => Kind::EndText,
            Hir::StartLF | Hir::StartCRLF => Kind::StartLine,
            Hir::EndLF | Hir::EndCRLF => Kind::EndLine,
            Hir::WordAscii | Hir::WordUnicode => Kind::WordBoundary,
            Hir::WordAsciiNegate | Hir::WordUnicodeNegate => Kind::NotWordBoundary,
            Hir::WordStartAscii | Hir::WordStartUnicode => Kind::WordBoundaryStart,
            Hir::WordEndAscii | Hir::WordEndUnicode => Kind::WordBoundaryEnd,
            Hir::WordStartHalfAscii | Hir::WordStartHalfUnicode => Kind::WordBoundaryStartHalf,
            Hir::WordEndHalfAscii | Hir::WordEndHalfUnicode => Kind::WordBoundaryEndHalf,
        };
        let looks = hir::LookSet::singleton(look);
        let (unicode, crlf) = (looks.contains_word_unicode(), looks.contains_anchor_crlf());
        if unicode && self.syntax.encoding == Encoding::Bytes {
            let message = r"a lexer of bytes has only ASCII word boundaries: write `(?-u:\b)`";
            return Err((RegexErrorKind::Invalid, message));
        }
        Ok(Pattern::new(Node::Look(Look { kind, unicode, crlf })))
    }
}
