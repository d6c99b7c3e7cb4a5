//! flex, as its manual advises for speed: full tables, no reentrancy, and scanning in place.

use super::{bytes, lines, token_enum};
use crate::{Grammar, Pattern};

/// The input of `flex -Cf`. `yylex` returns 0 at the end, 1 for an error, and else the kind plus 2.
pub fn definition(grammar: &Grammar) -> String {
    let mut codes = 2..;
    let rules = lines(&grammar.rules, |rule| {
        let pattern = match &rule.pattern {
            Pattern::Literal(text) => bytes::literal(text.as_bytes()),
            Pattern::Caseless(text) => format!("(?i:{text})"),
            Pattern::Regex(regex) => bytes::regex(regex),
        };
        match rule.token.as_ref().and_then(|_| codes.next()) {
            Some(code) => format!("{pattern} return {code};"),
            None => format!("{pattern} ;"),
        }
    });
    let name = grammar.name;
    format!(
        "%option 8bit noyywrap nounput noinput nodefault never-interactive prefix=\"flex_{name}_\"\n\
         %%\n{rules}.|\\n return 1;\n%%\n"
    )
}

/// The Rust side, which calls the scanner as a C parser would.
pub fn module(grammar: &Grammar) -> String {
    let body = token_enum(grammar) + &LEXER.replace("yy", &format!("flex_{}_", grammar.name));
    super::module("flex", grammar, &body, "Lexer::new(text)")
}

const LEXER: &str = r#"
use std::ffi::{c_int, c_void};

unsafe extern "C" {
    static yytext: *const u8;
    static yyleng: c_int;
    fn yylex() -> c_int;
    fn yy_scan_buffer(base: *mut u8, size: usize) -> *mut c_void;
    fn yy_delete_buffer(buffer: *mut c_void);
}

struct Lexer { base: *const u8, buffer: *mut c_void }

impl Lexer {
    #[inline]
    fn new(text: consumers::Text) -> Self {
        let (base, length) = text.raw_parts();
        Self { base, buffer: unsafe { yy_scan_buffer(base, length + 2) } }
    }
}

impl Drop for Lexer {
    #[inline]
    fn drop(&mut self) {
        unsafe { yy_delete_buffer(self.buffer) }
    }
}

impl Iterator for Lexer {
    type Item = Result<(Token, std::ops::Range<usize>), std::ops::Range<usize>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        unsafe {
            let code = yylex();
            let start = yytext.addr().wrapping_sub(self.base.addr());
            let span = start..start.wrapping_add(yyleng as usize);
            match code {
                0 => None,
                1 => Some(Err(span)),
                _ => Some(Ok((std::mem::transmute::<u8, Token>((code - 2) as u8), span))),
            }
        }
    }
}
"#;
