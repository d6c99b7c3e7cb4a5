//! From regex syntax to a [`Pattern`].
//!
//! This walks `regex_syntax`'s `Ast` and translates only its leaves. The `Hir` of a whole regex
//! has already folded `a|b` into a class, and would not give the textbook's automaton.

use std::fmt;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, Class, HirKind};

use crate::pattern::ascii_case;
use crate::pattern::assertion::Look;
use crate::pattern::references;
use crate::pattern::tree::Node;
use crate::pattern::utf8::{self, Encoded};
use crate::{CharSet, Encoding, Pattern};

/// Groups and repetitions may nest this deep, which leaves room within [`Pattern::MAX_DEPTH`].
pub(crate) const NEST_LIMIT: u32 = 150;

/// The parser also counts the choice and the sequence in each group, and the parts of a class.
const PARSER_NEST_LIMIT: u32 = 3 * NEST_LIMIT + 16;

/// How a regex or a literal is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Syntax {
    /// What the automaton will read.
    pub encoding: Encoding,
    /// Whether the `u` flag starts on. It does by default.
    pub unicode: bool,
    /// Whether the `i` flag starts on.
    pub case_insensitive: bool,
    /// Whether ASCII letters match in either case while the `i` flag is off, until `(?-i)`.
    pub ascii_case_insensitive: bool,
}

impl Default for Syntax {
    fn default() -> Self {
        Self {
            encoding: Encoding::Chars,
            unicode: true,
            case_insensitive: false,
            ascii_case_insensitive: false,
        }
    }
}

/// A regex that cannot be read. It displays with a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegexError {
    kind: RegexErrorKind,
    message: String,
    regex: String,
    span: Range<usize>,
}

/// The sorts of [`RegexError`] that have a remedy outside the regex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegexErrorKind {
    /// `(?=`, `(?!`, `(?<=` or `(?<!`.
    LookAround,
    /// It can match a byte that is not a character, and the encoding is characters.
    NeedsBytes,
    /// The name in a `(?&name)` stands for no pattern.
    UnknownName,
    /// Anything else.
    Invalid,
}

impl RegexError {
    /// What sort of error this is.
    pub fn kind(&self) -> RegexErrorKind {
        self.kind
    }

    /// The bytes of the regex that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    pub(super) fn new(
        kind: RegexErrorKind,
        message: impl ToString,
        regex: &str,
        span: &ast::Span,
    ) -> Self {
        let span = span.start.offset..span.end.offset;
        Self { kind, message: message.to_string(), regex: regex.to_owned(), span }
    }

    fn too_deep(regex: &str, span: &ast::Span) -> Self {
        let message = format!("groups and repetitions nest more than {NEST_LIMIT} deep");
        Self::new(RegexErrorKind::Invalid, message, regex, span)
    }
}

impl fmt::Display for RegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// The most characters to show on either side of the place.
        const REACH: usize = 60;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let (before, after) = self.regex.split_at(self.span.start);
        let mut before: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(REACH).collect();
        before.reverse();
        let after: Vec<char> = after.chars().take_while(|&c| c != '\n').take(REACH).collect();
        let marked = self.regex[self.span()].chars().count().min(after.len()).max(1);
        let line: String = before.iter().chain(&after).copied().map(visible).collect();
        let indent = " ".repeat(before.len());
        write!(f, "{}\n    {line}\n    {indent}{}", self.message, "^".repeat(marked))
    }
}

impl std::error::Error for RegexError {}

impl Pattern {
    /// Parses a regex in the syntax of the `regex` crate.
    ///
    /// `^` and `$` always mean a line's start and end. A regex with a lazy quantifier matches only
    /// where the `regex` crate's match would end; any other offers all its matches.
    pub fn regex(regex: &str, syntax: Syntax) -> Result<Self, RegexError> {
        Self::regex_with(regex, syntax, &mut |_, _| None)
    }

    /// Like [`Pattern::regex`], where `(?&name)` stands for the pattern that `named` gives for that
    /// name and the flags at that place.
    pub fn regex_with(
        regex: &str,
        syntax: Syntax,
        named: &mut dyn FnMut(&str, Syntax) -> Option<Self>,
    ) -> Result<Self, RegexError> {
        let parse = |text: &str| {
            ast::parse::ParserBuilder::new()
                .nest_limit(PARSER_NEST_LIMIT)
                .build()
                .parse(text)
                .map_err(Box::new)
        };
        let ast = references::parse(regex, parse).map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => RegexError::too_deep(regex, error.span()),
            ast::ErrorKind::UnsupportedLookAround => {
                let message = "a regex cannot hold a look-around group";
                RegexError::new(RegexErrorKind::LookAround, message, regex, error.span())
            }
            other => RegexError::new(RegexErrorKind::Invalid, other, regex, error.span()),
        })?;
        let flags = Flags { syntax, dot_matches_newline: false, crlf: false, swap_greed: false };
        let (outer_flags, done) = (Vec::new(), Vec::new());
        ast::visit(&ast, Walk { regex, named, flags, outer_flags, done, depth: 0, lazy: false })
    }

    /// Exactly this text, or with [`Syntax::case_insensitive`] its simple case foldings.
    pub fn text(text: &str, syntax: Syntax) -> Self {
        Self::sequence(text.chars().map(|c| character(c, syntax)).collect())
    }

    /// Exactly these bytes, each read in one step. Only ASCII letters have another case.
    pub fn bytes(bytes: &[u8], case_insensitive: bool) -> Self {
        let one = |&byte: &u8| {
            let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
            let members = if case_insensitive { cases } else { [byte; 2] };
            Self::set(CharSet::new(members.map(|member| (member.into(), member.into()))))
        };
        Self::sequence(bytes.iter().map(one).collect())
    }
}

fn character(c: char, syntax: Syntax) -> Pattern {
    if syntax.case_insensitive {
        let mut class = hir::ClassUnicode::new([hir::ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        characters(unicode_set(&class), syntax.encoding)
    } else if syntax.ascii_case_insensitive && c.is_ascii() {
        Pattern::bytes(&[c as u8], true)
    } else {
        characters(CharSet::single(c), syntax.encoding)
    }
}

pub(super) fn characters(set: CharSet, encoding: Encoding) -> Pattern {
    match encoding {
        Encoding::Chars => Pattern::set(set),
        Encoding::Bytes => match utf8::encode(set) {
            Encoded::Sequence(sets) => {
                Pattern::sequence(sets.into_iter().map(Pattern::set).collect())
            }
            Encoded::Graph(graph) => Pattern::new(Node::Utf8(graph)),
        },
    }
}

pub(super) fn unicode_set(class: &hir::ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}

#[derive(Clone, Copy)]
struct Flags {
    syntax: Syntax,
    dot_matches_newline: bool,
    crlf: bool,
    swap_greed: bool,
}

impl Flags {
    fn set(&mut self, flags: &ast::Flags) {
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut self.syntax.case_insensitive),
            (Flag::CaseInsensitive, &mut self.syntax.ascii_case_insensitive),
            (Flag::Unicode, &mut self.syntax.unicode),
            (Flag::DotMatchesNewLine, &mut self.dot_matches_newline),
            (Flag::CRLF, &mut self.crlf),
            (Flag::SwapGreed, &mut self.swap_greed),
        ] {
            *value = flags.flag_state(flag).unwrap_or(*value);
        }
    }
}

struct Walk<'a> {
    regex: &'a str,
    named: &'a mut dyn FnMut(&str, Syntax) -> Option<Pattern>,
    flags: Flags,
    /// The flags outside each open group.
    outer_flags: Vec<Flags>,
    /// The finished parts of the nodes that are still open.
    done: Vec<Pattern>,
    /// The number of open groups and repetitions.
    depth: u32,
    lazy: bool,
}

impl Walk<'_> {
    fn take(&mut self, count: usize) -> Vec<Pattern> {
        self.done.split_off(self.done.len() - count)
    }

    /// A class, or a literal without the `u` flag.
    fn leaf(&self, ast: &Ast) -> Result<Pattern, RegexError> {
        let Syntax { encoding, unicode, case_insensitive, ascii_case_insensitive } =
            self.flags.syntax;
        let mut set = self.members(ast, encoding == Encoding::Chars)?;
        if ascii_case_insensitive && !case_insensitive {
            set =
                ascii_case::fold(ast, &set, &|item| self.members(item, false).unwrap_or_default());
        }
        // Without the flag, `é` is still a character, and only `\xE9` is a byte.
        let is_character = matches!(ast, Ast::Literal(literal) if literal.byte().is_none());
        Ok(if unicode || is_character { characters(set, encoding) } else { Pattern::set(set) })
    }

    /// The characters or the bytes that a leaf matches.
    fn members(&self, ast: &Ast, only_utf8: bool) -> Result<CharSet, RegexError> {
        let hir = hir::translate::TranslatorBuilder::new()
            .utf8(only_utf8)
            .unicode(self.flags.syntax.unicode)
            .case_insensitive(self.flags.syntax.case_insensitive)
            .dot_matches_new_line(self.flags.dot_matches_newline)
            .crlf(self.flags.crlf)
            .build()
            .translate(self.regex, ast)
            .map_err(|error| {
                let kind = match error.kind() {
                    hir::ErrorKind::InvalidUtf8 => RegexErrorKind::NeedsBytes,
                    _ => RegexErrorKind::Invalid,
                };
                RegexError::new(kind, error.kind(), self.regex, error.span())
            })?;
        Ok(match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => unicode_set(class),
            HirKind::Class(Class::Bytes(class)) => {
                CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
            }
            HirKind::Literal(hir::Literal(bytes)) => {
                let character =
                    std::str::from_utf8(bytes).ok().and_then(|text| text.chars().next());
                CharSet::single(character.unwrap_or(bytes[0].into()))
            }
            _ => unreachable!("a leaf translates to a class or a literal"),
        })
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<Pattern, RegexError> {
        let (kind, unicode) = (assertion.kind.clone(), self.flags.syntax.unicode);
        let look = Look { kind, unicode, crlf: true };
        if look.unicode && look.is_about_words() && self.flags.syntax.encoding == Encoding::Bytes {
            let message = r"a lexer of bytes has only ASCII word boundaries: write `(?-u:\b)`";
            return Err(RegexError::new(
                RegexErrorKind::Invalid,
                message,
                self.regex,
                &assertion.span,
            ));
        }
        Ok(Pattern::new(Node::Look(look)))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Pattern, RegexError> {
        self.flags = self.outer_flags.pop().unwrap_or(self.flags);
        let inner = Pattern::sequence(self.take(1));
        if let GroupKind::CaptureName { name, .. } = &group.kind {
            return Ok(inner.capture(&name.name));
        }
        let Some(name) = references::name_at(self.regex, group.span.start.offset) else {
            return Ok(inner);
        };
        let named = (self.named)(name, self.flags.syntax);
        // What follows in this regex is what such a pattern stops at.
        self.lazy |= named.as_ref().is_some_and(Pattern::ends_lazily);
        named.ok_or_else(|| {
            let message = format!("no pattern is named `{name}`");
            RegexError::new(RegexErrorKind::UnknownName, message, self.regex, &group.span)
        })
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Pattern {
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let greedy = repetition.greedy != self.flags.swap_greed;
        self.lazy |= !greedy;
        Pattern::new(Node::Repeat { inner: Pattern::sequence(self.take(1)), min, max, greedy })
    }
}

impl ast::Visitor for Walk<'_> {
    type Output = Pattern;
    type Err = RegexError;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), RegexError> {
        self.depth += u32::from(matches!(ast, Ast::Group(_) | Ast::Repetition(_)));
        if self.depth > NEST_LIMIT {
            return Err(RegexError::too_deep(self.regex, ast.span()));
        }
        if let Ast::Group(group) = ast {
            self.outer_flags.push(self.flags);
            if let Some(flags) = group.flags() {
                self.flags.set(flags);
            }
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), RegexError> {
        self.depth -= u32::from(matches!(ast, Ast::Group(_) | Ast::Repetition(_)));
        let pattern = match ast {
            Ast::Group(group) => self.group(group)?,
            Ast::Flags(set) => {
                self.flags.set(&set.flags);
                Pattern::sequence(Vec::new())
            }
            Ast::Empty(_) => Pattern::sequence(Vec::new()),
            Ast::Literal(literal) if self.flags.syntax.unicode => {
                character(literal.c, self.flags.syntax)
            }
            Ast::Assertion(assertion) => self.assertion(assertion)?,
            Ast::Repetition(repetition) => self.repetition(repetition),
            Ast::Alternation(alternation) => Pattern::choice(self.take(alternation.asts.len())),
            Ast::Concat(concat) => {
                let mut parts = self.take(concat.asts.len());
                parts
                    .retain(|part| !matches!(part.node(), Node::Sequence(none) if none.is_empty()));
                Pattern::sequence(parts)
            }
            leaf => self.leaf(leaf)?,
        };
        self.done.push(pattern);
        Ok(())
    }

    fn finish(self) -> Result<Pattern, RegexError> {
        let pattern = Pattern::sequence(self.done);
        Ok(if self.lazy { Pattern::new(Node::LeftmostFirst(pattern)) } else { pattern })
    }
}
