//! The forms of a variant, and the ways in which its fields are made.

use std::borrow::Cow;
use std::fmt::Debug;
use std::num::ParseIntError;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use lexgen::Lex;

use crate::show;

#[test]
fn an_action_gives_several_fields_as_a_tuple() {
    lexgen::lexer! {
        type Error = ParseIntError;

        #[derive(Debug)]
        enum Token<'src> {
            Size { count: u8, unit: &'src [u8] } = r"[0-9]+k" => |lex| {
                lex.text().trim_end_matches('k').parse::<u8>().map(|count| (count, b"k"))
            },
            Pair(char, #[doc = "The length."] usize) = r"[a-z]+" => |lex| ('a', lex.text().len()),
            Bare { value: u8 } = r"\+[0-9]" => |lex| lex.text().parse(),
            Wrapped { value: u8, } = r"-[0-9]" => |lex| (lex.text()[1..].parse().unwrap(),),
            Unmade { value: u8 },
        }
    }
    assert_eq!(
        show(Token::lexer("7kab+1-2")),
        "Size { count: 7, unit: [107] } 0..2, Pair('a', 2) 2..4, Bare { value: 1 } 4..6, \
         Wrapped { value: 2 } 6..8"
    );
    assert!(Token::lexer("300k").all(|item| item.is_err()));
}

#[derive(Debug)]
struct Both(&'static str);

impl FromStr for Both {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Ok(Self("FromStr"))
    }
}

impl From<&str> for Both {
    fn from(_: &str) -> Self {
        Self("From")
    }
}

#[test]
fn a_type_that_is_made_from_text_needs_no_action() {
    type Text<'a> = &'a str;
    lexgen::lexer! {
        #[derive(Debug)]
        enum Token<'src> {
            A(Cow<'src, str>) = "a", B(Box<str>) = "b", C(Rc<str>) = "c", D(Arc<[u8]>) = "d",
            E(Vec<u8>) = "e", F(Text<'src>) = "f", G(Both) = "g", H([u8; 2]) = "h"+,
        }
    }
    assert_eq!(
        show(Token::lexer("abcdefghhah")),
        r#"A("a") 0..1, B("b") 1..2, C("c") 2..3, D([100]) 3..4, E([101]) 4..5, F("f") 5..6, "#
            .to_owned()
            + r#"G(Both("FromStr")) 6..7, H([104, 104]) 7..9, A("a") 9..10, Payload! 10..11"#
    );
    assert!(matches!(Token::lexer("a").next(), Some(Ok((Token::A(Cow::Borrowed(_)), _)))));
}

#[test]
fn in_a_lexer_of_bytes_only_a_payload_of_text_needs_utf8() {
    lexgen::lexer! {
        type Input = [u8];

        #[derive(Debug)]
        enum Token<'src> { Raw(Vec<u8>) = br"a(?s).", Text(Cow<'src, str>) = br"b(?s)." }
    }
    assert_eq!(
        show(Token::lexer(b"a\xffb\xffbc")),
        r#"Raw([97, 255]) 0..2, Payload! 2..4, Text("bc") 4..6"#
    );
}

#[test]
fn a_value_after_the_arrow_is_the_payload() {
    #[derive(Debug)]
    enum Op {
        Add,
        Shift(u8),
    }
    fn width(lex: &mut lexgen::Context<'_, Token>) -> i8 {
        lex.text().len() as i8
    }
    lexgen::lexer! {
        #[derive(Debug)]
        enum Token {
            Bool(bool) = "y" => true, Int(i8) = "-" => -1, Int(i8) = "ww" => width,
            Name(&'static str) = "n" => "name", Owned(String) = "o" => "own", Bytes(&'static [u8]) = "b" => b"\t",
            Op(Op) = "+" => Op::Add, Op(Op) = "<" => Op::Shift(2), Maybe(Option<u8>) = "?" => None,
            At { x: u8, y: u8 } = "@" => (1, 2),
        }
    }
    let tokens: Vec<_> = Token::lexer("y-wwnob+<?@").map(|item| item.unwrap().0).collect();
    assert_eq!(
        format!("{tokens:?}"),
        r#"[Bool(true), Int(-1), Int(2), Name("name"), Owned("own"), Bytes([9]), Op(Add), Op(Shift(2)), Maybe(None), At { x: 1, y: 2 }]"#
    );
}

#[test]
fn what_an_action_returns_is_coerced() {
    lexgen::lexer! {
        type Error = ParseIntError;

        #[derive(Debug)]
        enum Token {
            Slice(&'static [u8]) = "s" => |_| b"ab",
            Slice(&'static [u8]) = r"[0-9]+" => |lex| { lex.text().parse::<u8>()?; Ok(b"c") },
            Boxed(Box<dyn Debug>) = "b" => |_| Box::new(1.5),
            Function(fn(u8, u8) -> u8) = "f" => |_| u8::max,
        }
    }
    assert_eq!(
        show(Token::lexer("s1b")),
        "Slice([97, 98]) 0..1, Slice([99]) 1..2, Boxed(1.5) 2..3"
    );
    assert!(matches!(Token::lexer("f").next(), Some(Ok((Token::Function(f), _))) if f(1, 2) == 2));
    assert!(Token::lexer("256").all(|item| item.is_err()));
}

#[test]
fn discriminants_number_tokens_and_leave_kinds_alone() {
    const BASE: i16 = 40;
    lexgen::lexer! {
        #[derive(Clone, Copy, Debug)]
        #[repr(i16)]
        enum Syntax {
            Plus = 7, Minus = "-", Below = -2, Shifted = 1 << 4, Named = { BASE }, Last = i16::MAX,
            Byte = b'a' as i16, Sum = (BASE + 10) * 10, Plus = "+",
        }
    }
    use Syntax::*;
    let numbers = [Plus, Minus, Below, Shifted, Named, Last, Byte, Sum].map(|token| token as i16);
    assert_eq!(numbers, [7, 8, -2, 16, 40, i16::MAX, 97, 500]);
    assert_eq!(show(Syntax::lexer("+-")), "Plus 0..1, Minus 1..2");
    assert_eq!((Below.kind() as usize, Plus.kind().to_string()), (2, "`+`".into()));
}

#[test]
fn a_declaration_decides_whether_a_byte_order_mark_is_skipped() {
    lexgen::lexer! { const SKIP_BOM = false; #[derive(Debug)] enum Kept { Text = r".+" } }
    lexgen::lexer! {
        const SKIP_BOM: bool = true;
        #[derive(Debug)]
        enum Skipped { Mark = "\u{feff}" }
    }
    assert_eq!(show(Kept::lexer("\u{feff}x")), "Text 0..4");
    assert_eq!(show(Skipped::lexer("\u{feff}\u{feff}")), "Mark 3..6");
    let mut feed = lexgen::Feed::<Kept>::new();
    feed.push("\u{feff}x");
    feed.finish();
    assert_eq!(feed.next().unwrap().unwrap().1, 0..4);
}
