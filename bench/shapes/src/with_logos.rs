//! Each shape with logos.

use std::ops::Range;

use consumers::fold;
use logos::{Lexer, Logos, Skip};

use crate::uses::{Seen, Tokens, add};

#[derive(Logos, Clone, Copy)]
#[logos(skip(r"[ \n]+|;[^\n]*", allow_greedy = true))]
pub enum Lisp<'src> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-z][a-z0-9-]*")]
    Name(&'src str),
    #[regex("[0-9]+")]
    Number(&'src str),
    #[regex(r#""[^"]*"?"#)]
    Text(&'src str),
}

#[inline(always)]
fn seen(token: Result<Lisp<'_>, ()>, span: Range<usize>) -> (Seen<'_>, Range<usize>) {
    let token = match token {
        Ok(Lisp::Open) => Seen::Open,
        Ok(Lisp::Close) => Seen::Close,
        Ok(Lisp::Name(text)) => Seen::Name(text),
        Ok(Lisp::Number(text)) => Seen::Number(text),
        Ok(Lisp::Text(text)) => Seen::Text(text),
        Err(()) => return (Seen::Error, 0..0),
    };
    (token, span)
}

impl<'a> Tokens<'a> for Lexer<'a, Lisp<'a>> {
    #[inline(always)]
    fn new(text: &'a str) -> Self {
        Lisp::lexer(text)
    }

    #[inline(always)]
    fn take(&mut self) -> Option<(Seen<'a>, Range<usize>)> {
        let token = self.next()?;
        Some(seen(token, self.span()))
    }
}

#[inline(never)]
pub fn peek(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Lisp::lexer(text).spanned().peekable(), 0);
    while let Some((token, span)) = lexer.next() {
        let (token, span) = seen(token, span);
        sum = add(sum, token, span) + u64::from(matches!(lexer.peek(), Some((Ok(Lisp::Close), _))));
    }
    sum
}

#[inline(never)]
pub fn unmatched(text: &str) -> u64 {
    #[derive(Logos)]
    enum Entity<'src> {
        #[regex("&[a-z]+;")]
        Named(&'src str),
    }
    let (mut sum, mut others) = (0, 0);
    for (token, span) in Entity::lexer(text).spanned() {
        match token {
            Ok(Entity::Named(name)) => sum = fold(sum, name.len() as u32, span),
            Err(()) => others += span.len() as u64,
        }
    }
    sum ^ others
}

#[derive(Logos, Clone, Copy)]
#[logos(extras = u64)]
#[logos(skip(r" +|;[^\n]*", allow_greedy = true))]
#[logos(skip("\n", |lex| { lex.extras += 1; Skip }))]
enum Valued {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-z][a-z0-9-]*", |lex| lex.slice().len())]
    Name(usize),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u64),
    #[regex(r#""[^"]*""#, |lex| lex.slice().len() - 2)]
    Text(usize),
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
    while let Some(Ok(token)) = lexer.next() {
        sum = fold(sum, value(token), lexer.span());
    }
    sum ^ lexer.extras
}

#[inline(never)]
pub fn actions_and_clones(text: &str) -> u64 {
    let (mut lexer, mut sum) = (Valued::lexer(text), 0);
    while let Some(Ok(token)) = lexer.next() {
        let is_last = matches!(lexer.clone().next(), Some(Ok(Valued::Close)));
        sum = fold(sum, value(token), lexer.span()) + u64::from(is_last);
    }
    sum ^ lexer.extras
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \n]+")]
enum Code {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("\"")]
    Quote,
    #[token("}")]
    Close,
}

#[derive(Logos, Clone, Copy)]
enum Quoted {
    #[regex(r#"[^"{]+"#)]
    Text = 4,
    #[token("\"")]
    Unquote,
    #[token("{")]
    Open,
}

/// The two modes take turns, so `morph` needs no stack.
#[inline(never)]
pub fn modes(text: &str) -> u64 {
    let (mut code, mut sum) = (Code::lexer(text), 0);
    while let Some(Ok(token)) = code.next() {
        sum = fold(sum, token as u32, code.span());
        if matches!(token, Code::Quote | Code::Close) {
            let mut quoted = code.morph::<Quoted>();
            while let Some(Ok(token)) = quoted.next() {
                sum = fold(sum, token as u32, quoted.span());
                if !matches!(token, Quoted::Text) {
                    break;
                }
            }
            code = quoted.morph();
        }
    }
    sum
}
