//! The speed of the Rust example against `rustc_lexer`, a lexer written by hand.

use std::hint::black_box;
use std::time::Duration;

use consumers::fold;
use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind, tokenize};

use crate::rust::Token;
use crate::table::{Table, cell};
use crate::timing::best_times;

fn ours(text: &str) -> u64 {
    Token::lexer(text).flatten().fold(0, |sum, (token, span)| fold(sum, token as u32, span))
}

/// It is spared finding keywords and joining operators, which rustc does in a later pass.
fn theirs(text: &str) -> u64 {
    let (mut sum, mut end) = (0, 0);
    for token in tokenize(text, FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        if token.kind != TokenKind::Whitespace {
            sum = fold(sum, u32::from(token.kind == TokenKind::Ident), span);
        }
    }
    sum
}

pub fn measure(text: &str) -> Table {
    let times = best_times(2, Duration::from_secs(2), false, |index| {
        black_box([ours, theirs][index](black_box(text)));
    });
    let speed = |index: usize| cell(Some(text.len() as f64 / 1e6 / times[index]), 0);
    let header = ["corpus", "lexgen", "rustc_lexer", "÷ rustc_lexer"];
    let mut table = Table::new("Against a lexer written by hand (MB/s)", &header);
    table.rows.push(vec!["rust".into(), speed(0), speed(1), cell(Some(times[1] / times[0]), 2)]);
    table
}
