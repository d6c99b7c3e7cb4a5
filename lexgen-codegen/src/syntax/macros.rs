//! Evaluates `concat!` and `stringify!`. The compiler expands the outer macro first, so `lexer!`
//! gets them as they were written.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use syn::Lit;

use super::PatternKind;
use super::cursor::{Cursor, Parsed};
use crate::diagnostic::Diagnostic;

/// A call of a macro.
pub(super) struct Call {
    pub(super) name: Ident,
    pub(super) arguments: Group,
}

/// Some text of a `concat!`.
struct Piece {
    text: String,
    is_raw: bool,
}

/// The call that `tokens` start with, under any path, and the number of its tokens.
pub(super) fn call_at(tokens: &[TokenTree]) -> Option<(Call, usize)> {
    let is =
        |token: &TokenTree, c| matches!(token, TokenTree::Punct(punct) if punct.as_char() == c);
    let mut rest = tokens;
    loop {
        rest = match rest {
            [a, b, rest @ ..] | [TokenTree::Ident(_), a, b, rest @ ..]
                if is(a, ':') && is(b, ':') =>
            {
                rest
            }
            [TokenTree::Ident(name), bang, TokenTree::Group(arguments), rest @ ..]
                if is(bang, '!') =>
            {
                let call = Call { name: name.clone(), arguments: arguments.clone() };
                return Some((call, tokens.len() - rest.len()));
            }
            _ => return None,
        }
    }
}

/// The pattern of a call. It is a regex if it holds a raw string, and the other text in it still
/// matches only itself.
pub(super) fn pattern(call: &Call) -> Parsed<PatternKind> {
    let mut pieces = Vec::new();
    evaluate(call, false, &mut pieces)?;
    if !pieces.iter().any(|piece| piece.is_raw) {
        return Ok(PatternKind::Text(pieces.into_iter().map(|piece| piece.text).collect()));
    }
    let mut source = String::new();
    for Piece { text, is_raw } in pieces {
        for c in text.chars() {
            let is_special =
                (c.is_ascii_punctuation() && !"<>_".contains(c)) || c.is_ascii_whitespace();
            source.extend((is_special && !is_raw).then_some('\\').into_iter().chain([c]));
        }
    }
    Ok(PatternKind::Regex { source, of_bytes: false })
}

/// Reads the name of a file, in which `env!` may stand too.
pub(super) fn path(cursor: &mut Cursor) -> Parsed<String> {
    let mut pieces = Vec::new();
    argument(cursor, true, &mut pieces)?;
    cursor.eat(",");
    Ok(pieces.into_iter().map(|piece| piece.text).collect())
}

fn evaluate(Call { name, arguments }: &Call, in_path: bool, pieces: &mut Vec<Piece>) -> Parsed<()> {
    let text = match name.to_string().as_str() {
        "concat" => {
            let mut cursor = Cursor::inside(arguments);
            while !cursor.is_empty() {
                argument(&mut cursor, in_path, pieces)?;
                if !cursor.is_empty() {
                    cursor.expect(",")?;
                }
            }
            return Ok(());
        }
        "stringify" => stringify(arguments),
        "env" if in_path => {
            let variable = Cursor::inside(arguments).whole(path)?;
            std::env::var(&variable)
                .map_err(|error| Diagnostic::error(name.span(), format!("{error}: `{variable}`")))?
        }
        _ => {
            let error = Diagnostic::error(
                name.span(),
                format!("`{name}!` cannot be expanded inside `lexer!`"),
            );
            return Err(error.help(r#"a pattern can hold `concat!` and `stringify!`, and `include!("file");` before the enum reads a file of `let`s"#));
        }
    };
    pieces.push(Piece { text, is_raw: false });
    Ok(())
}

fn argument(cursor: &mut Cursor, in_path: bool, pieces: &mut Vec<Piece>) -> Parsed<()> {
    if let Some((call, length)) = call_at(cursor.rest()) {
        cursor.at += length;
        return evaluate(&call, in_path, pieces);
    } else if let Some(fragment) = cursor.eat_group(Delimiter::None) {
        return Cursor::inside(&fragment).whole(|inside| argument(inside, in_path, pieces));
    }
    let sign = if cursor.eat("-") { "-" } else { "" };
    let token = cursor.rest().first();
    let is_raw = token.is_some_and(|token| token.to_string().starts_with('r'));
    // Parsing the token's text refuses a malformed literal, on which `Lit::new` would panic.
    let text = match token.and_then(|token| syn::parse_str(&token.to_string()).ok()) {
        Some(Lit::Int(number)) => format!("{sign}{}", number.base10_digits()),
        Some(Lit::Float(number)) => format!("{sign}{}", number.base10_digits()),
        Some(Lit::Str(text)) if sign.is_empty() => text.value(),
        Some(Lit::Char(c)) if sign.is_empty() => c.value().into(),
        Some(Lit::Bool(truth)) if sign.is_empty() => truth.value.to_string(),
        _ => {
            let help = "to join a pattern to others, write them side by side, without `concat!`";
            let error = cursor.expected("a string, a character or a number");
            return Err(if in_path { error } else { error.help(help) });
        }
    };
    cursor.at += 1;
    pieces.push(Piece { text, is_raw });
    Ok(())
}

/// The compiler prints tokens as its `stringify!` does, with a space where the source has any.
/// Outside the compiler, only the source can tell where that is.
fn stringify(arguments: &Group) -> String {
    let source = arguments.span().source_text().filter(|_| !proc_macro::is_available());
    match source.as_deref().and_then(|source| source.strip_prefix('(')?.strip_suffix(')')) {
        Some(source) if !source.contains(['"', '\'']) => {
            source.split_whitespace().collect::<Vec<_>>().join(" ")
        }
        _ => arguments.stream().to_string(),
    }
}
