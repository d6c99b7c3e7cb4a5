//! Parses what a variant has in any Rust enum: its fields and its discriminant.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Field;
use super::attribute::refused_cfg;
use super::cursor::{Cursor, Parsed};
use super::rust::{expression_length, type_length};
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

/// Whether `tokens` start with an integer, a block, a path or a cast. No pattern does.
fn is_discriminant(tokens: &[TokenTree]) -> bool {
    let is =
        |token: &TokenTree, c| matches!(token, TokenTree::Punct(punct) if punct.as_char() == c);
    match tokens {
        [TokenTree::Literal(literal), ..] if literal.to_string().starts_with(char::is_numeric) => {
            true
        }
        [minus, rest @ ..] if is(minus, '-') => rest.first().is_some_and(|next| {
            matches!(next, TokenTree::Literal(_)) && is_discriminant(std::slice::from_ref(next))
        }),
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => true,
        [_, TokenTree::Ident(word), TokenTree::Ident(ty), ..] if word == "as" => is_integer(ty),
        [TokenTree::Group(group), ..] if group.delimiter() != Delimiter::Bracket => {
            // In brackets, `p as u8` would be a capture.
            let inside: Vec<TokenTree> = group.stream().into_iter().collect();
            let is_capture = matches!(&inside[..], [_, TokenTree::Ident(word), _] if word == "as");
            !(is_capture && group.delimiter() == Delimiter::Parenthesis) && is_discriminant(&inside)
        }
        // With `!` it is a macro, such as `core::concat!`.
        [TokenTree::Ident(_), colon, ..] => is(colon, ':') && !tokens.iter().any(|t| is(t, '!')),
        _ => false,
    }
}

fn is_integer(ty: &proc_macro2::Ident) -> bool {
    let ty = ty.to_string();
    ty.strip_prefix(['i', 'u']).is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok())
}
