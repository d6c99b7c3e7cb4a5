//! Parses what a variant has in any Rust enum: its fields and its discriminant.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Field;
use super::action::expression_length;
use super::attribute::refused_cfg;
use super::cursor::{Cursor, Parsed};
use super::rust::type_length;
use crate::diagnostic::Diagnostic;

/// Reads `(A, B)` or `{ a: A, b: B }`, if either is here. After an error `fields` has those before.
pub(super) fn fields(cursor: &mut Cursor, fields: &mut Vec<Field>) -> Parsed<()> {
    let braces = cursor.eat_group(Delimiter::Brace);
    let are_named = braces.is_some();
    let Some(group) = braces.or_else(|| cursor.eat_group(Delimiter::Parenthesis)) else {
        return Ok(());
    };
    let mut inside = Cursor::inside(&group);
    loop {
        fields.push(field(&mut inside, are_named)?);
        inside.eat(",");
        if inside.is_empty() {
            return Ok(());
        }
    }
}

fn field(cursor: &mut Cursor, is_named: bool) -> Parsed<Field> {
    let start = cursor.at;
    while cursor.sees_attribute() {
        cursor.at += 2;
    }
    let attributes = cursor.since(start);
    if let Some(error) = refused_cfg(&attributes, cursor.place(start)) {
        return Err(error);
    }
    let name = is_named.then(|| {
        let name = cursor.ident("the name of a field")?;
        cursor.expect(":").map(|()| name)
    });
    let name = name.transpose().map_err(|error: Diagnostic| {
        error.help("fields are written `Name { field: Type }`, and a mode `mode Name { … }`")
    })?;
    let start = cursor.at;
    cursor.at += type_length(cursor.rest());
    if cursor.at == start {
        return Err(cursor.expected("the payload's type"));
    }
    Ok(Field { attributes, name, ty: cursor.since(start) })
}

/// Reads the expression after a variant's `=`, if it cannot be a pattern.
pub(super) fn discriminant(cursor: &mut Cursor) -> Option<TokenStream> {
    // Nearly every rule is settled here.
    if matches!(cursor.rest(), [TokenTree::Literal(text), ..] if text.to_string().ends_with(['"', '#']))
    {
        return None;
    }
    let (start, length) = (cursor.at, expression_length(cursor.rest()));
    if !is_discriminant(&cursor.rest()[..length]) {
        return None;
    }
    cursor.at += length;
    Some(match &cursor.since(start).into_iter().collect::<Vec<_>>()[..] {
        // The braces only say that a name is no pattern, and rustc would call them unused.
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
            let is_one_name = block.stream().into_iter().count() == 1;
            if is_one_name { block.stream() } else { cursor.since(start) }
        }
        _ => cursor.since(start),
    })
}

/// Whether `tokens` have what no pattern has: a leading block or `-`, a cast, or else a number or a
/// path with no string beside it.
fn is_discriminant(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Group(block), ..] if block.delimiter() == Delimiter::Brace => return true,
        [TokenTree::Ident(word), TokenTree::Group(_)] if word == "const" => return true,
        [TokenTree::Punct(minus), TokenTree::Ident(_)] if minus.as_char() == '-' => return true,
        // In brackets, this would be a capture.
        [_, TokenTree::Ident(word), TokenTree::Ident(ty), ..] if word == "as" && is_integer(ty) => {
            return true;
        }
        [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            return is_discriminant(&Vec::from_iter(fragment.stream()));
        }
        _ => {}
    }
    let (mut waiting, mut found) = (tokens.to_vec(), false);
    waiting.reverse();
    while let Some(token) = waiting.pop() {
        match token {
            TokenTree::Literal(text)
                if !text.to_string().starts_with(|c: char| c == '-' || c.is_numeric()) =>
            {
                return false;
            }
            TokenTree::Literal(_) => found = true,
            // A macro may be a pattern, as `core::stringify!(1)` is; and an action is no part of one.
            TokenTree::Ident(_) if is(waiting.last(), '!') => return false,
            TokenTree::Punct(_) if is(Some(&token), '=') && is(waiting.last(), '>') => break,
            TokenTree::Punct(punct) => found |= punct.as_char() == ':',
            // Braces hold a count, and square brackets a misplaced class.
            TokenTree::Group(group)
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                waiting.extend(Vec::from_iter(group.stream()).into_iter().rev());
            }
            _ => {}
        }
    }
    found
}

fn is(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

fn is_integer(ty: &proc_macro2::Ident) -> bool {
    let ty = ty.to_string();
    ty.strip_prefix(['i', 'u']).is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok())
}
