//! Payloads, and the forms of action that must compile with no annotation.

use std::collections::BTreeMap;
use std::num::ParseIntError;
use std::rc::Rc;

use lexgen::{Context, ErrorKind, lexer};

use crate::show;

#[derive(Debug, PartialEq)]
enum Fault {
    Number,
    Reserved,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

#[test]
fn a_payload_comes_by_from_str_with_no_error_type() {
    lexer! {
        #[derive(Debug)]
        enum Token { _ = " ", Flag(bool) = "true", Byte(u8) = r"[0-9]+", Owned(String) = r"[a-z]+" }
    }
    assert_eq!(
        show(Token::lexer("255 256 true x")),
        r#"Byte(255) 0..3, Payload! 4..7, Flag(true) 8..12, Owned("x") 13..14"#
    );
}

#[test]
fn actions_infer_their_types_from_the_payload() {
    fn length<'src>(lex: &mut Context<'src, Token<'src>>) -> usize {
        lex.text().len()
    }
    lexer! {
        type Error = Fault;
        #[derive(Debug)]
        enum Token<'src> {
            Unwrapped(u8) = "1" => |lex| lex.text().parse().unwrap(),
            Parsed(u8) = "2"+ => |lex| lex.text().parse(),
            Tried(u8) = "3"+ => |lex| Ok(lex.text().parse::<u8>()? + 1),
            Converted(Rc<str>) = "a" => |lex| lex.text().into(),
            Collected(Vec<char>) = "b" => |lex| lex.text().chars().collect(),
            Defaulted(u8) = "c" => |_| Default::default(),
            Literal(u64) = "d" => |_| 7,
            Borrowed(&'src str) = "<e>" => |lex| &lex.text()[1..2],
            Function(usize) = "ff" => length,
            Refused = "g" => |_| Err(Fault::Reserved),
            _ = "h" => |_| Err(Fault::Reserved),
            Kept(Result<u8, Fault>) = "i" => |_| Err(Fault::Reserved),
            Optional(Option<u8>) = "j" => |lex| lex.text().parse().ok(),
        }
    }
    assert_eq!(show(Token::lexer("123")), "Unwrapped(1) 0..1, Parsed(2) 1..2, Tried(4) 2..3");
    assert_eq!(show(Token::lexer("2222333")), "Action(Number)! 0..4, Action(Number)! 4..7");
    assert_eq!(
        show(Token::lexer("abcd<e>ff")),
        "Converted(\"a\") 0..1, Collected(['b']) 1..2, Defaulted(0) 2..3, Literal(7) 3..4, \
         Borrowed(\"e\") 4..7, Function(2) 7..9"
    );
    assert_eq!(
        show(Token::lexer("ghij")),
        "Action(Reserved)! 0..1, Action(Reserved)! 1..2, Kept(Err(Reserved)) 2..3, Optional(None) 3..4"
    );
}

#[test]
fn an_action_may_never_return() {
    lexer! {
        #[derive(Debug)]
        enum Token { Done = "a", Later(u8) = "b" => |_| todo!(), _ = "c" => |_| panic!("c") }
    }
    assert_eq!(show(Token::lexer("a")), "Done 0..1");
}

#[test]
fn an_error_may_borrow_from_the_input() {
    lexer! {
        type Error = &'src str;
        enum Token { Word = r"\w+" => |lex| Err(lex.text()) }
    }
    let error = Token::lexer("no").next().unwrap().err().unwrap();
    assert_eq!(error.into_kind(), ErrorKind::Action("no"));
}

#[test]
fn a_comma_outside_any_bracket_does_not_end_an_action_or_a_payload() {
    fn sizes<A, B>(_: &mut Context<'_, Token>) -> usize {
        size_of::<A>() + size_of::<B>()
    }
    lexer! {
        type Error = Fault;
        #[derive(Debug)]
        enum Token {
            Sizes(usize) = "a" => sizes::<u8, u32>,
            Typed(u8) = "b" => |_| -> Result<u8, Fault> { Ok(1) },
            Map(BTreeMap<u8, u8>) = "c" => |_| BTreeMap::<u8, u8>::from([(1, 2)]),
            Less(bool) = "d" => |lex: &mut Context<'_, Token>| lex.span().start < 9,
            More(bool) = "e" => |lex| lex.span().start > 9,
        }
    }
    assert_eq!(
        show(Token::lexer("abcde")),
        "Sizes(5) 0..1, Typed(1) 1..2, Map({1: 2}) 2..3, Less(true) 3..4, More(false) 4..5"
    );
}

#[test]
fn advance_lengthens_the_token_within_the_input_and_between_characters() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> {
            Counted(&'src str) = r"[0-9]" => |lex| {
                lex.advance(lex.text().parse().unwrap());
                lex.text()
            },
            Rest(&'src str) = "?" => |lex| lex.rest(),
            Vast = "!" => |lex| lex.advance(usize::MAX),
            _ = "é",
        }
    }
    assert_eq!(show(Token::lexer("2ab?é")), r#"Counted("2ab") 0..3, Rest("é") 3..4"#);
    assert_eq!(show(Token::lexer("1é!1")), "BadAdvance! 0..1, BadAdvance! 3..4, BadAdvance! 4..5");
}

#[test]
fn emitted_tokens_come_before_the_rule_s_own_with_its_span() {
    lexer! {
        type State = usize;
        #[derive(Debug)]
        enum Token {
            Open = "(" => |lex| lex.state += 1,
            Close,
            End = ";" | r"\n" => |lex| (0..std::mem::take(&mut lex.state)).for_each(|_| lex.emit(Token::Close)),
            _ = eof => |lex| (0..lex.state).for_each(|_| lex.emit(Token::Close)),
        }
    }
    assert_eq!(
        show(Token::lexer("((;(")),
        "Open 0..1, Open 1..2, Close 2..3, Close 2..3, End 2..3, Open 3..4, Close 4..4"
    );
}

#[test]
fn the_state_may_borrow_and_needs_no_default() {
    lexer! {
        type State = &'src mut Vec<usize>;
        enum Token { _ = "\n" => |lex| { let end = lex.span().end; lex.state.push(end) }, _ = r"." }
    }
    let mut starts = vec![0];
    assert_eq!(Token::lexer_with("a\nbc\n", &mut starts).count(), 0);
    assert_eq!(starts, [0, 2, 5]);
}
