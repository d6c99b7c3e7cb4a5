//! Each shape with `lexer!`.

use std::ops::Range;

use consumers::fold;
use lexgen::{Lexer, lexer};

use crate::uses::{Seen, Tokens, add};

lexer! {
    #[derive(Clone, Copy)]
    pub enum Lisp<'src> {
        _ = r"[ \n]+" | r";[^\n]*",
        Open = "(",
        Close = ")",
        Name(&'src str) = r"[a-z][a-z0-9-]*",
        Number(&'src str) = r"[0-9]+",
        Text(&'src str) = r#""[^"]*"?"#,
    }
}

#[inline(always)]
fn seen<'a, E>(item: &Result<(Lisp<'a>, Range<usize>), E>) -> (Seen<'a>, Range<usize>) {
    let Ok((token, span)) = item else { return (Seen::Error, 0..0) };
    let token = match *token {
        Lisp::Open => Seen::Open,
        Lisp::Close => Seen::Close,
        Lisp::Name(text) => Seen::Name(text),
        Lisp::Number(text) => Seen::Number(text),
        Lisp::Text(text) => Seen::Text(text),
    };
    (token, span.clone())
}

impl<'a> Tokens<'a> for Lexer<'a, Lisp<'a>> {
    #[inline(always)]
    fn new(text: &'a str) -> Self {
        Lisp::lexer(text)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<(Seen<'a>, Range<usize>)> {
        Some(seen(&self.next()?))
    }
}

#[inline(never)]
pub fn peek(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Lisp::lexer(text), 0);
    while let Some(item) = lexer.next() {
        let (token, span) = seen(&item);
        sum = add(sum, token, span) + u64::from(matches!(lexer.peek(), Some(Ok((Lisp::Close, _)))));
    }
    sum
}

#[inline(never)]
pub fn unmatched(text: &str) -> u64 {
    lexer! { enum Entity<'src> { Named(&'src str) = r"&[a-z]+;" } }
    let (mut sum, mut others) = (0, 0);
    for item in Entity::lexer(text) {
        match item {
            Ok((Entity::Named(name), span)) => sum = fold(sum, name.len() as u32, span),
            Err(error) => others += error.span().len() as u64,
        }
    }
    sum ^ others
}

lexer! {
    type State = u64;
    #[derive(Clone, Copy)]
    enum Valued {
        _ = r" +" | r";[^\n]*",
        _ = "\n" => |lex| lex.state += 1,
        Open = "(",
        Close = ")",
        Name(usize) = r"[a-z][a-z0-9-]*" => |lex| lex.text().len(),
        Number(u64) = r"[0-9]+",
        Text(usize) = r#""[^"]*""# => |lex| lex.text().len() - 2,
    }
}

#[inline(always)]
fn value(token: Valued) -> u32 {
    match token {
        Valued::Open => 0,
        Valued::Close => 1,
        Valued::Name(length) | Valued::Text(length) => length as u32,
        Valued::Number(number) => number as u32,
    }
}

#[inline(never)]
pub fn actions(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Valued::lexer(text), 0);
    while let Some(Ok((token, span))) = lexer.next() {
        sum = fold(sum, value(token), span);
    }
    sum ^ lexer.state()
}

#[inline(never)]
pub fn actions_and_clones(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Valued::lexer(text), 0);
    while let Some(Ok((token, span))) = lexer.next() {
        let is_last = matches!(lexer.clone().next(), Some(Ok((Valued::Close, _))));
        sum = fold(sum, value(token), span) + u64::from(is_last);
    }
    sum ^ lexer.state()
}

#[inline(never)]
pub fn modes(text: &str) -> u64 {
    lexer! {
        enum Template {
            _ = r"[ \n]+",
            Name = r"[a-z]+",
            Number = r"[0-9]+",
            Quote = '"' -> push(Quoted),
            Close = "}" -> pop,
            mode Quoted { Text = r#"[^"{]+"#, Unquote = '"' -> pop, Open = "{" -> push(Main) }
        }
    }
    let (mut lexer, mut sum) = (Template::lexer(text), 0);
    while let Some(Ok((token, span))) = lexer.next() {
        sum = fold(sum, token as u32, span);
    }
    sum
}
