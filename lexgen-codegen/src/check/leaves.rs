//! Lowers the leaves of a written pattern: strings and regexes.

use lexgen_core::{Encoding, Pattern, RegexError, RegexErrorKind, Syntax};

use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::Case;

const NEEDS_BYTES: &str = "for a lexer of bytes, declare `type Input = [u8];` before the enum";

pub(super) fn syntax(encoding: Encoding, case: Case) -> Syntax {
    let mut syntax = Syntax::default();
    syntax.encoding = encoding;
    syntax.case_insensitive = case == Case::Any;
    syntax.ascii_case_insensitive = case == Case::AnyAscii;
    syntax
}

/// The case that the flags at some place in a regex ask for.
pub(super) fn case_of(syntax: Syntax) -> Case {
    match (syntax.case_insensitive, syntax.ascii_case_insensitive) {
        (false, false) => Case::Exact,
        (true, _) if syntax.unicode => Case::Any,
        _ => Case::AnyAscii,
    }
}

pub(super) fn bytes(
    bytes: &[u8],
    encoding: Encoding,
    case: Case,
    place: Place,
) -> Result<Pattern, Diagnostic> {
    if encoding == Encoding::Chars && !bytes.is_ascii() {
        let message = "these bytes are not ASCII, and this lexer reads text";
        return Err(Diagnostic::error(place, message).help(NEEDS_BYTES));
    }
    Ok(Pattern::bytes(bytes, case != Case::Exact))
}

pub(super) fn invalid_regex(source: &str, cause: &RegexError, place: Place) -> Diagnostic {
    let error = Diagnostic::error(place, format!("invalid regex: {cause}"));
    match cause.kind() {
        RegexErrorKind::LookAround => error.help(
            "to look ahead, put `if next(…)` or `if !next(…)` after the pattern; to look behind, use `^`, `\\b` or a mode",
        ),
        RegexErrorKind::NeedsBytes => error.help(NEEDS_BYTES),
        _ if is_operator(source) => error.help(format!("to match the text itself, write {source:?}")),
        _ => error,
    }
}

/// Whether a bad regex is more likely a token such as `+` or `(*`, written with an `r` by habit.
pub(super) fn is_operator(source: &str) -> bool {
    source.len() <= 3 && source.bytes().all(|byte| byte.is_ascii_punctuation())
}
