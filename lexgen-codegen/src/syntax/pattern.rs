//! Parses a pattern. From loosest to tightest: `|`; `&` and `-`; sequence; repetition.

use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use syn::Lit;

use super::cursor::{Cursor, Parsed, starts_entry, within_depth};
use super::macros::{self, call_at};
use super::{Case, PAYLOAD_CAPTURE, Pattern, PatternKind, SetOperator};
use crate::diagnostic::Diagnostic;

const CLASS_HELP: &str = r#"a range or a class of characters goes in a regex, such as r"[a-z]""#;

pub(super) fn pattern(cursor: &mut Cursor) -> Parsed<Pattern> {
    let pattern = choice(cursor)?;
    if cursor.sees_word("as") {
        let error = Diagnostic::error(cursor.span(), "a capture stands in brackets of its own");
        return Err(error.help("write `(pattern as name)`"));
    }
    Ok(pattern)
}

fn choice(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    let mut parts = vec![combination(cursor)?];
    while cursor.eat("|") {
        parts.push(combination(cursor)?);
    }
    Ok(gather(parts, PatternKind::Choice, cursor, start))
}

/// All that a bracket holds, which may end in `as name`.
fn bracketed(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    let inner = choice(cursor)?;
    if !cursor.eat_word("as") {
        return Ok(inner);
    }
    let name = cursor.ident("the capture's name, or `_`")?.to_string();
    let name = if name == "_" { PAYLOAD_CAPTURE } else { name.trim_start_matches("r#") };
    let kind = PatternKind::Capture(Box::new(inner), name.to_owned());
    Ok(Pattern { kind, place: cursor.place(start) })
}

/// Reads what follows `let`, up to its `;`. A broken `let` is still declared, so that its uses are
/// not reported too.
pub(super) fn let_declaration(
    cursor: &mut Cursor,
    declare: impl FnOnce(Ident, Pattern),
) -> Parsed<()> {
    let name = cursor.ident("a name")?;
    let parsed =
        cursor.expect("=").and_then(|()| within_depth(cursor, ";")).and_then(|()| pattern(cursor));
    let (pattern, result) = match parsed {
        Ok(pattern) => (pattern, Ok(())),
        Err(error) => (Pattern { kind: PatternKind::Invalid, place: error.place }, Err(error)),
    };
    declare(name, pattern);
    result
}

fn gather(
    parts: Vec<Pattern>,
    kind: fn(Vec<Pattern>) -> PatternKind,
    cursor: &Cursor,
    start: usize,
) -> Pattern {
    match <[Pattern; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) => Pattern { kind: kind(parts), place: cursor.place(start) },
    }
}

fn combination(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    let first = sequence(cursor)?;
    let mut others = Vec::new();
    loop {
        if cursor.eat("&") {
            others.push((SetOperator::Intersection, sequence(cursor)?));
        } else if !cursor.sees("->") && cursor.eat("-") {
            others.push((SetOperator::Difference, sequence(cursor)?));
        } else if others.is_empty() {
            return Ok(first);
        } else {
            return Ok(Pattern {
                kind: PatternKind::Combine(Box::new(first), others),
                place: cursor.place(start),
            });
        }
    }
}

fn sequence(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    let mut parts = vec![repetition(cursor)?];
    while starts_part(cursor.rest()) {
        parts.push(repetition(cursor)?);
    }
    Ok(gather(parts, PatternKind::Sequence, cursor, start))
}

/// Whether a sequence goes on. It does not into the next rule or declaration, so that a forgotten
/// `,` or `;` is reported as that.
fn starts_part(tokens: &[TokenTree]) -> bool {
    match tokens {
        // Anywhere else `as` is a name, which a `let` may have.
        [TokenTree::Ident(word), TokenTree::Ident(_)] if word == "as" => false,
        _ if call_at(tokens).is_some_and(|(call, _)| call.name == "include") => false,
        [TokenTree::Punct(_), ..] => call_at(tokens).is_some(),
        [TokenTree::Ident(word), ..] => {
            let keywords = ["if", "let", "type", "const", "pub", "enum", "use"];
            !starts_entry(tokens) && keywords.iter().all(|keyword| word != keyword)
        }
        [TokenTree::Literal(_), ..] => true,
        [TokenTree::Group(group), ..] => group.delimiter() != Delimiter::Brace,
        _ => false,
    }
}

fn repetition(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    let inner = atom(cursor)?;
    if cursor.sees("..") {
        let error = Diagnostic::error(cursor.span(), "a pattern has no `..`");
        return Err(error.help(CLASS_HELP));
    }
    let mut counts = Vec::new();
    loop {
        counts.push(if cursor.eat("*") {
            (0, None)
        } else if cursor.eat("+") {
            (1, None)
        } else if cursor.eat("?") {
            (0, Some(1))
        } else if let Some(group) = cursor.eat_group(Delimiter::Brace) {
            Cursor::inside(&group).whole(bounds)?
        } else if counts.is_empty() {
            return Ok(inner);
        } else {
            return Ok(Pattern {
                kind: PatternKind::Repeat(Box::new(inner), counts),
                place: cursor.place(start),
            });
        });
    }
}

fn bounds(cursor: &mut Cursor) -> Parsed<(u32, Option<u32>)> {
    let min = number(cursor)?;
    if !cursor.eat(",") {
        return Ok((min, Some(min)));
    }
    let max = if cursor.is_empty() { None } else { Some(number(cursor)?) };
    match max {
        Some(max) if max < min => Err(Diagnostic::error(
            cursor.place(0),
            format!("the least count, {min}, is more than the most, {max}"),
        )),
        _ => Ok((min, max)),
    }
}

pub(super) fn number(cursor: &mut Cursor) -> Parsed<u32> {
    let Some(TokenTree::Literal(literal)) = cursor.rest().first() else {
        return Err(cursor.expected("a number"));
    };
    let Lit::Int(number) = Lit::new(literal.clone()) else {
        return Err(cursor.expected("a whole number"));
    };
    cursor.at += 1;
    number.base10_parse().map_err(|_| {
        Diagnostic::error(number.span(), format!("this number is more than {}", u32::MAX))
    })
}

fn atom(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.at;
    if let Some((call, length)) = call_at(cursor.rest()) {
        cursor.at += length;
        return Ok(Pattern { kind: macros::pattern(&call)?, place: cursor.place(start) });
    }
    let kind = match cursor.rest() {
        [TokenTree::Literal(token), ..] => {
            let kind = literal(token)?;
            cursor.at += 1;
            kind
        }
        [TokenTree::Ident(word), TokenTree::Group(_), ..] if word == "nocase" => {
            cursor.at += 1;
            PatternKind::NoCase(Box::new(cursor.parenthesized(bracketed)?), Case::Any)
        }
        [TokenTree::Ident(word), TokenTree::Group(group), ..]
            if word == "ascii_nocase" && group.delimiter() == Delimiter::Parenthesis =>
        {
            cursor.at += 1;
            PatternKind::NoCase(Box::new(cursor.parenthesized(bracketed)?), Case::AnyAscii)
        }
        [TokenTree::Ident(word), ..] if word != "if" => match cursor.ident("a pattern")? {
            name if name == "eof" => PatternKind::Eof,
            name => PatternKind::Name(name),
        },
        [TokenTree::Group(group), ..]
            if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
        {
            let inner = Cursor::inside(group).whole(bracketed)?;
            cursor.at += 1;
            inner.kind
        }
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Bracket => {
            return Err(cursor.expected("a pattern").help(CLASS_HELP));
        }
        [TokenTree::Punct(punct), ..] if punct.as_char() == '!' => {
            let help = r#"to leave something out, write r"[^a]", `p - q` or `p if !next(q)`"#;
            return Err(cursor.expected("a pattern").help(help));
        }
        _ => {
            let help = r#"a pattern is a literal such as "if", a regex such as r"[a-z]+", or the name of a `let`"#;
            return Err(cursor.expected("a pattern").help(help));
        }
    };
    Ok(Pattern { kind, place: cursor.place(start) })
}

fn literal(token: &Literal) -> Parsed<PatternKind> {
    let source = token.to_string();
    let is_raw = source.starts_with('r') || source.starts_with("br");
    // Only the compiler passes on a malformed literal, such as "\d", and it has reported it.
    let may_be_malformed = source.contains('\\') || !source.starts_with('"');
    if !is_raw && may_be_malformed && source.parse::<TokenStream>().is_err() {
        return Ok(PatternKind::Invalid);
    }
    let refuse = |message: String| Err(Diagnostic::error(token.span(), message));
    let literal = Lit::new(token.clone());
    if !literal.suffix().is_empty() {
        return refuse(format!("expected a space before `{}`", literal.suffix()));
    }
    Ok(match literal {
        Lit::Str(text) if is_raw => PatternKind::Regex { source: text.value(), of_bytes: false },
        Lit::Str(text) => PatternKind::Text(text.value()),
        Lit::Char(c) => PatternKind::Text(c.value().into()),
        Lit::ByteStr(bytes) if is_raw => PatternKind::Regex {
            source: String::from_utf8_lossy(&bytes.value()).into(),
            of_bytes: true,
        },
        Lit::ByteStr(bytes) => PatternKind::Bytes(bytes.value()),
        Lit::Byte(byte) => PatternKind::Bytes(vec![byte.value()]),
        _ => return refuse(format!("expected a string or a character, found `{source}`")),
    })
}
