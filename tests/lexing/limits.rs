//! What docs/limits.md says of a lexer at run time, where no other file here pins it.

use lexgen::{Feed, StreamError, lexer};

use crate::show;

#[test]
fn a_token_may_go_past_the_states_that_have_direct_code() {
    lexer! { #[derive(Debug)] enum Token { Long = "ab"{800}, Short = "ab" } }
    const { assert!(Token::STATES.minimal > 1500) };
    assert_eq!(show(Token::lexer(&"ab".repeat(801))), "Long 0..1600, Short 1600..1602");
}

#[test]
fn case_folding_is_simple_and_nothing_is_normalised() {
    lexer! { enum Token { Sharp = nocase("ß"), Acute = "é" } }
    let is_token = |text| Token::lexer(text).all(|item| item.is_ok());
    assert_eq!(["ẞ", "SS", "\u{e9}", "e\u{301}"].map(is_token), [true, false, true, false]);
}

#[test]
fn the_state_and_the_error_may_borrow_the_input_when_no_payload_does() {
    lexer! {
        type State = Vec<&'src str>;
        type Error = &'src str;

        #[derive(Debug)]
        enum Token {
            Word = r"[a-z]+" => |lex| lex.state.push(lex.text()),
            _ = r"[0-9]+" => |lex| Err(lex.text()),
        }
    }
    let mut lexer = Token::lexer("ab12");
    assert_eq!(show(&mut lexer), r#"Word 0..2, Action("12")! 2..4"#);
    assert_eq!(lexer.into_state(), ["ab"]);
}

#[test]
fn a_stream_holds_16_mib_for_one_token() {
    lexer! { #[derive(Debug)] enum Token { Line = r"[^\n]*\n" } }
    assert_eq!(Feed::<Token>::DEFAULT_LIMIT, 16 << 20);
    let mut feed = Feed::<Token>::new();
    feed.push(vec![b'a'; (16 << 20) + 1]);
    assert!(matches!(feed.next(), Some(Err(StreamError::TooLong { .. }))));
}

#[test]
fn an_error_lists_32_tokens_and_its_message_4() {
    macro_rules! tokens {
        ($($name:ident $count:literal)*) => {
            lexer! { #[derive(Debug)] enum Token { $($name = "@" "a"{$count},)* } }
        };
    }
    tokens! {
        A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P 16 Q 17 R 18 S 19 T 20
        U 21 V 22 W 23 X 24 Y 25 Z 26 Aa 27 Ab 28 Ac 29 Ad 30 Ae 31 Af 32 Ag 33
    }
    let error = Token::lexer("@").next().unwrap().unwrap_err();
    assert_eq!(error.expected().count(), 32);
    assert_eq!(error.to_string(), "unterminated A, B, C, D or another token");
}

#[test]
#[cfg(all(feature = "bulk", target_os = "linux", target_pointer_width = "64"))]
fn fill_refuses_4_gib() {
    lexer! { type Input = [u8]; enum Token { Zero = b"\0" } }
    // Pages of zeros take no memory until they are touched.
    let input = vec![0; 1 << 32];
    assert!(Token::lexer(&input).fill(&mut lexgen::Tokens::new()).is_err());
}
