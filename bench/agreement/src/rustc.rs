//! The Rust example and `rustc_lexer`, in common terms.

use lexgen::Lex;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};

use crate::Common;
use crate::rust::Token;

/// `rustc_lexer` knows no keywords, and gives punctuation a character at a time.
pub fn ours(text: &str) -> Vec<Common> {
    let mut tokens = Vec::new();
    for item in Token::lexer(text) {
        let (token, span) = match item {
            Ok(token) => token,
            Err(error) => {
                tokens.push((error.to_string(), error.span()));
                continue;
            }
        };
        let has_own_kind = matches!(token, Token::Shebang | Token::Comment | Token::DocComment)
            || token as u32 >= Token::Ident as u32;
        if has_own_kind {
            tokens.push((token.kind().name().into(), span));
        } else if text[span.clone()].starts_with(|c: char| c.is_alphabetic() || c == '_') {
            tokens.push(("Ident".into(), span));
        } else {
            tokens.extend(span.map(|at| ("Punctuation".into(), at..at + 1)));
        }
    }
    tokens
}

pub fn theirs(text: &str) -> Vec<Common> {
    let mut tokens = Vec::new();
    let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    if let Some(length) = strip_shebang(&text[at..]) {
        tokens.push(("Shebang".into(), at..at + length));
        at += length;
    }
    while let Some(token) = tokenize(&text[at..], FrontmatterAllowed::No).next() {
        // Edition 2024 reserves `#"` and `##`. In the others, the compiler lexes again after `#`.
        let length = if token.kind == TokenKind::GuardedStrPrefix { 1 } else { token.len as usize };
        if token.kind != TokenKind::Whitespace {
            tokens.push((name(token.kind).into(), at..at + length));
        }
        at += length;
    }
    tokens
}

fn name(kind: TokenKind) -> &'static str {
    use TokenKind::*;
    match kind {
        LineComment { doc_style: None } | BlockComment { doc_style: None, .. } => "Comment",
        LineComment { .. } | BlockComment { .. } => "DocComment",
        Ident | RawIdent | UnknownPrefix => "Ident",
        Lifetime { .. } | RawLifetime | UnknownPrefixLifetime => "Lifetime",
        Literal { kind, .. } => match kind {
            LiteralKind::Int { .. } => "Int",
            LiteralKind::Float { .. } => "Float",
            LiteralKind::Char { .. } => "Char",
            LiteralKind::Byte { .. } => "Byte",
            LiteralKind::Str { .. } => "Str",
            LiteralKind::ByteStr { .. } => "ByteStr",
            LiteralKind::CStr { .. } => "CStr",
            LiteralKind::RawStr { .. } => "RawStr",
            LiteralKind::RawByteStr { .. } => "RawByteStr",
            LiteralKind::RawCStr { .. } => "RawCStr",
        },
        InvalidIdent | Unknown => "Invalid",
        _ => "Punctuation",
    }
}
