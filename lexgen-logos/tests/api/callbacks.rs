//! Each type that a callback may return.

use logos::{Filter, FilterResult, Lexer, Logos, Skip};

use crate::items;

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Default,
    At(usize),
    Own,
}

impl From<()> for Fault {
    fn from((): ()) -> Self {
        Self::Own
    }
}

/// Each rule matches a letter and then `y` or `n`.
fn yes(lex: &Lexer<'_, Token>) -> bool {
    lex.slice().ends_with('y')
}

fn result<T>(lex: &Lexer<'_, Token>, value: T) -> Result<T, ()> {
    if yes(lex) { Ok(value) } else { Err(()) }
}

#[derive(Logos, Debug, PartialEq)]
#[logos(error(Fault, |lex| Fault::At(lex.span().start)), extras = u8)]
#[logos(skip("1.", |lex| lex.extras += 1), skip("2.", callback = |lex| result(lex, Skip)))]
enum Token {
    #[regex("a.", |_| 7)]
    #[regex("b.", |lex| yes(lex).then_some(7))]
    #[regex("c.", |lex| result::<u8>(lex, 7))]
    #[regex("d.", |lex| if yes(lex) { Filter::Emit(7) } else { Filter::Skip })]
    #[regex("e.", |lex| if yes(lex) { FilterResult::<_, ()>::Emit(7) } else { FilterResult::Error(()) })]
    #[regex("f.", |lex| { result(lex, ()).ok()?; Some(7) })]
    Field(u8),
    #[regex("g.", yes)]
    #[regex("h.", |lex| result(lex, ()), priority = 9)]
    #[regex("i.", |lex| result(lex, Skip))]
    #[regex("j.", |lex| result(lex, Token::Field(7)))]
    #[regex("k.", |lex| if yes(lex) { Filter::Emit(Token::Field(7)) } else { Filter::Skip })]
    #[regex("l.", |lex| Token::Field(lex.extras))]
    #[regex("m.", |lex| lex.span().len() < 3, priority = 9)]
    Unit,
}

#[test]
fn each_return_type_gives_a_token_an_error_or_nothing() {
    let (field, unit) = (|| Some(Ok(Token::Field(7))), || Some(Ok(Token::Unit)));
    let (default, own) = (|| Some(Err(Fault::At(0))), || Some(Err(Fault::Own)));
    for (letter, on_yes, on_no) in [
        ('a', field(), field()),
        ('b', field(), default()),
        ('c', field(), own()),
        ('d', field(), None),
        ('e', field(), own()),
        ('f', field(), default()),
        ('g', unit(), default()),
        ('h', unit(), own()),
        ('i', None, own()),
        ('j', field(), own()),
        ('k', field(), None),
        ('m', unit(), unit()),
        ('2', None, own()),
    ] {
        let first = |answer| Token::lexer(&format!("{letter}{answer}")).next();
        assert_eq!((first('y'), first('n')), (on_yes, on_no), "{letter}");
    }
}

#[test]
fn skips_run_their_callbacks_and_the_error_callback_sees_the_span() {
    let expected = [(Ok(Token::Field(2)), 4..6), (Err(Fault::At(6)), 6..7)];
    assert_eq!(items::<Token>("1y1yly?"), expected);
}

#[test]
fn a_callback_may_read_on_or_hand_over_to_another_enum() {
    #[derive(Logos, Debug, PartialEq, Clone)]
    #[logos(error = Fault)]
    enum Outer<'a> {
        #[token("#", |lex| { lex.bump(1); Skip })]
        #[token("!", |_| false)]
        Comment,
        #[token("<", |lex| {
            let mut inner = lex.clone().morph::<Inner>();
            inner.next();
            *lex = inner.morph();
            lex.slice()
        })]
        Tag(&'a str),
    }
    #[derive(Logos)]
    enum Inner {
        #[regex("[a-z]+>")]
        Name,
    }
    let expected = [(Ok(Outer::Tag("ab>")), 3..6), (Err(Fault::Default), 6..7)];
    assert_eq!(items::<Outer>("#<<ab>!"), expected);
}
