//! re2c's Rust output, by the fastest method in its manual: a sentinel and no bounds checks.

use super::{bytes, lines, token_enum};
use crate::{Grammar, Pattern};

/// The input of `re2rust`.
pub fn module(grammar: &Grammar) -> String {
    let rules = lines(&grammar.rules, |rule| {
        let pattern = match &rule.pattern {
            Pattern::Literal(text) => bytes::literal(text.as_bytes()),
            Pattern::Caseless(text) => format!("'{text}'"),
            Pattern::Regex(regex) => bytes::regex(regex),
        };
        match &rule.token {
            Some((name, _)) => format!("{pattern} {{ break 'lex (Some(Token::{name}), start); }}"),
            None => format!("{pattern} {{ continue 'lex; }}"),
        }
    });
    let body = token_enum(grammar) + &LEXER.replace("RULES", &rules);
    super::module("re2c", grammar, &body, "Lexer { input: text.raw_parts().0, cursor: 0 }")
}

const LEXER: &str = r#"
struct Lexer { input: *const u8, cursor: usize }

impl Iterator for Lexer {
    type Item = Result<(Token, std::ops::Range<usize>), std::ops::Range<usize>>;

    #[inline(always)]
    #[allow(unused, clippy::all)]
    fn next(&mut self) -> Option<Self::Item> {
        let (input, mut cursor, mut marker) = (self.input, self.cursor, 0);
        let (token, start) = 'lex: loop {
            let start = cursor;
            /*!re2c
            re2c:define:YYCTYPE = u8;
            re2c:define:YYPEEK = "*input.add(cursor)";
            re2c:define:YYSKIP = "cursor += 1;";
            re2c:define:YYBACKUP = "marker = cursor;";
            re2c:define:YYRESTORE = "cursor = marker;";
            re2c:yyfill:enable = 0;
            re2c:sentinel = 0;

            RULES
            [\x00] { return None; }
            * { break 'lex (None, start); }
            */
        };
        self.cursor = cursor;
        Some(match token {
            Some(token) => Ok((token, start..cursor)),
            None => Err(start..cursor),
        })
    }
}
"#;
