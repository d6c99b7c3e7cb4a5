//! The programs that do not depend on the library, written once over [`Tokens`].

use std::ops::Range;

use consumers::fold;

/// A token of either library. Making one is inlined, and leaves no trace.
#[derive(Clone, Copy)]
pub enum Seen<'a> {
    Open,
    Close,
    Name(&'a str),
    Number(&'a str),
    Text(&'a str),
    Error,
}

/// A lexer of Lisp, with no more than both libraries offer.
pub trait Tokens<'a>: Clone {
    fn new(text: &'a str) -> Self;
    fn take(&mut self) -> Option<(Seen<'a>, Range<usize>)>;
}

#[inline(always)]
pub fn add(sum: u64, token: Seen<'_>, span: Range<usize>) -> u64 {
    let (kind, length) = match token {
        Seen::Open => (0, 0),
        Seen::Close => (1, 0),
        Seen::Name(text) => (2, text.len()),
        Seen::Number(text) => (3, text.len()),
        Seen::Text(text) => (4, text.len()),
        Seen::Error => (5, 0),
    };
    fold(sum, kind, span.start..span.end + length)
}

#[inline(never)]
pub fn look_ahead_by_clone<'a, L: Tokens<'a>>(text: &'a str) -> u64 {
    let (mut lexer, mut sum) = (L::new(text), 0);
    while let Some((token, span)) = lexer.take() {
        let is_last = matches!(lexer.clone().take(), Some((Seen::Close, _)));
        sum = add(sum, token, span) + u64::from(is_last);
    }
    sum
}

#[inline(never)]
pub fn a_lexer_for_eight_bytes<'a, L: Tokens<'a>>(text: &'a str) -> u64 {
    let mut sum = 0;
    for start in (0..text.len() - 8).step_by(8) {
        let mut lexer = L::new(&text[start..start + 8]);
        while let Some((token, span)) = lexer.take() {
            sum = add(sum, token, span);
        }
    }
    sum
}

/// Calls the lexer in three places, through a reference.
struct Parser<L> {
    lexer: L,
    sum: u64,
}

impl<'a, L: Tokens<'a>> Parser<L> {
    fn list(&mut self) -> Option<u64> {
        let (head, span) = self.lexer.take()?;
        self.sum = add(self.sum, head, span);
        let mut count = 1;
        loop {
            match self.lexer.take()? {
                (Seen::Close, _) => return Some(count),
                (Seen::Open, _) => count += self.list()?,
                (atom, span) => (self.sum, count) = (add(self.sum, atom, span), count + 1),
            }
        }
    }
}

#[inline(never)]
pub fn recursive_descent<'a, L: Tokens<'a>>(text: &'a str) -> u64 {
    let (mut parser, mut count) = (Parser { lexer: L::new(text), sum: 0 }, 0);
    while let Some((Seen::Open, _)) = parser.lexer.take() {
        count += parser.list().unwrap_or(0);
    }
    parser.sum ^ count
}
