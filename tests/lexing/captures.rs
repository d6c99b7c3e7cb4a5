//! Parts of a token: in named fields, as the payload, and in actions.

use lexgen::{Context, Feed, lexer};

use crate::show;

#[test]
fn a_capture_fills_the_field_of_its_name() {
    lexer! {
        let two = r"[0-9]{2}";

        #[derive(Debug)]
        enum Token<'src> {
            _ = " ",
            Date { year: u16, month: u8, day: Option<u8> } = r"(?<year>[0-9]{4})-" (two as month) ("-" (two as day))?,
            Path { file: Box<str>, r#in: &'src str } = (r"[a-zé/]*" as r#in) "/" r"(?<file>[a-zé/]+)",
        }
    }
    assert_eq!(
        show(Token::lexer("2031-04 1999-12-30 é/b/c/")),
        "Date { year: 2031, month: 4, day: None } 0..7, Date { year: 1999, month: 12, day: Some(30) } 8..18, \
         Path { file: \"c/\", in: \"é/b\" } 19..26"
    );
}

#[test]
fn a_field_that_does_not_parse_is_named_in_the_error() {
    lexer! {
        enum Token { Ratio { over: u8, under: Option<u8> } = r"(?<over>[0-9]+)(/(?<under>[0-9]+))?" }
    }
    let error = Token::lexer("1/300").next().unwrap().err().unwrap();
    assert_eq!(error.span(), 0..5);
    assert!(error.to_string().contains("under"), "{error}");
}

#[test]
fn only_an_underscore_marks_the_payload() {
    lexer! {
        let quoted = '"' (r#"[^"]*"# as _) '"';

        #[derive(Debug)]
        enum Token<'src> {
            Text(&'src str) = quoted | "'" (r"[^']*" as _) "'",
            Text(&'src str) = r"<(?<_>\w+)>",
            Width(Option<u32>) = (r"[0-9]+" as _)? "px",
            _ = "#" quoted,
        }
    }
    assert_eq!(
        show(Token::lexer(r#""a"''<b>#"c"12pxpx"#)),
        r#"Text("a") 0..3, Text("") 3..5, Text("<b>") 5..8, Width(Some(12)) 12..16, Width(None) 16..18"#
    );
}

#[test]
fn a_lexer_of_bytes_captures_bytes_and_checks_text() {
    lexer! {
        type Input = [u8];

        #[derive(Debug)]
        enum Token<'src> {
            Pair { key: &'src str, value: &'src [u8] } = br"(?<key>[^=]+)=(?<value>[^;]*);",
        }
    }
    assert_eq!(
        show(Token::lexer(b"k=\xFF;\xFF=v;")),
        r#"Pair { key: "k", value: [255] } 0..4, Payload! 4..8"#
    );
}

#[test]
fn an_action_reads_its_own_rules_captures_and_no_others() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> {
            Seen(Seen<'src>) = r"((?<last>[a-z])|-)+" => seen,
            Seen(Seen<'src>) = r"[0-9]" => seen,
            Seen(Seen<'src>) = "<" r"(?<last>.)" => |lex| {
                lex.advance(1);
                seen(lex)
            },
        }
    }
    type Seen<'src> = Option<(&'src str, std::ops::Range<usize>)>;
    fn seen<'src>(lex: &mut Context<'src, Token<'src>>) -> Seen<'src> {
        lex.capture("last").zip(lex.capture_span("last"))
    }
    assert_eq!(
        show(Token::lexer("ab-1-<x>")),
        r#"Seen(Some(("b", 1..2))) 0..3, Seen(None) 3..4, Seen(None) 4..5, Seen(Some(("x", 6..7))) 5..8"#
    );
}

#[test]
fn captures_lie_in_the_match_and_not_in_the_text_that_more_kept() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> {
            _ = r"\.+" -> more,
            Pair { key: &'src str, value: &'src str } = r"(?<key>\w+)=(?<value>\w+);",
        }
    }
    assert_eq!(
        show(Token::lexer("..a=b;c=d;")),
        r#"Pair { key: "a", value: "b" } 0..6, Pair { key: "c", value: "d" } 6..10"#
    );
}

#[test]
fn a_stream_waits_for_the_character_that_decides_a_capture() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token { Dot { first: Option<String>, last: Option<String> } = r"(?<first>^)?\.(?<last>$)?" }
    }
    let dot = |first: bool, last: bool| Token::Dot {
        first: first.then(String::new),
        last: last.then(String::new),
    };
    let (mut feed, mut tokens) = (Feed::<Token>::new(), Vec::new());
    for byte in "\u{feff}...".bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feed.push([byte]),
            None => feed.finish(),
        }
        tokens.extend(std::iter::from_fn(|| feed.next().map(|item| item.unwrap().0)));
    }
    assert_eq!(tokens, [dot(true, false), dot(false, false), dot(false, true)]);
}

#[test]
fn a_long_count_is_checked_by_the_scan_and_not_again() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> { Mail { user: &'src str, port: Option<u16> } = r"(?<user>[a-zé]{1,110})@[a-z]+(:(?<port>[0-9]+))?;" }
    }
    assert_eq!(
        show(Token::lexer("éa@b:25;c@d;")),
        r#"Mail { user: "éa", port: Some(25) } 0..9, Mail { user: "c", port: None } 9..13"#
    );
    assert!(Token::lexer(&format!("{}@b;", "a".repeat(111))).next().unwrap().is_err());
}

#[test]
fn a_run_stops_at_the_end_of_its_token() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> { Word { mark: Option<&'src str> } = r"[a-z]+?(?<mark>!)?" if next("z" | r"\z") }
    }
    let padding = "a".repeat(40);
    assert_eq!(
        show(Token::lexer(&format!("{padding}z{padding}!"))),
        r#"Word { mark: None } 0..40, Word { mark: Some("!") } 40..82"#
    );
}
