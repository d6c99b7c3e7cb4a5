//! Patterns that are written once and used in several places, and the other forms of a pattern.

use lexgen::lexer;

use crate::show;

#[test]
#[deny(deprecated)]
fn a_file_is_included_once_and_need_not_all_be_used() {
    lexer! {
        include!("shared/numbers.rs");
        include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lexing/shared/digits.rs"));

        #[derive(Debug)]
        enum Token { Real = integer "." digit+, Int = integer }
    }
    assert_eq!(show(Token::lexer("-1.5-2")), "Real 0..4, Int 4..6");
}

#[test]
fn a_regex_names_a_let_as_a_group_that_takes_its_flags() {
    lexer! {
        let unit = "px" | "em";
        let name = r"[a-z]+" - unit;
        let anything = r".*?";

        #[derive(Debug)]
        enum Token { _ = " ", Size = r"[0-9](?i)(?&unit)", Tag = r"@(?&name)\b", Note = r"<(?&anything)>" }
    }
    assert_eq!(
        show(Token::lexer("1EM @ex <a> <b>")),
        "Size 0..3, Tag 4..7, Note 8..11, Note 12..15"
    );
    assert!(Token::lexer("@em").next().unwrap().is_err());
}

#[test]
fn concat_and_stringify_make_text_unless_a_part_is_a_regex() {
    macro_rules! tokens {
        ($($name:ident $word:tt $more:expr),*) => {
            lexer! {
                #[derive(Debug)]
                enum Token {
                    $($name = ::core::concat!(stringify!($word), $more,),)*
                    Version = "v" std::concat!(1, '.', r"[0-9]+", true),
                }
            }
        };
    }
    tokens!(Up up "*", Add += concat!(-1, 2.5));
    assert_eq!(show(Token::lexer("up*+=-12.5v1.23true")), "Up 0..3, Add 3..10, Version 10..19");
    assert!(Token::lexer("v1x2true").next().unwrap().is_err());
}

#[test]
fn ascii_nocase_lets_no_other_letter_into_a_keyword() {
    lexer! {
        let ask = "ask";

        #[derive(Debug)]
        enum Token { _ = " ", Ascii = ascii_nocase(ask), Any = nocase(ask) }
    }
    assert_eq!(show(Token::lexer("aSK aſk As\u{212a}")), "Ascii 0..3, Any 4..8, Any 9..14");
}

#[test]
fn a_let_may_still_be_called_as() {
    lexer! {
        let as = "as";

        #[derive(Debug)]
        enum Token { Cast = "x " as " y" }
    }
    assert_eq!(show(Token::lexer("x as y")), "Cast 0..6");
}
