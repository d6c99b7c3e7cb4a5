//! Input that arrives in parts.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use lexgen::{Context, Feed, Stream, StreamError, Streamable, lexer};

use crate::show;

lexer! {
    #[derive(Debug)]
    enum Token<'src> {
        _ = r"[ \r\n]",
        Heading = r"^#",
        Key(&'src str) = r"\w+" if next(r" *="),
        Word(&'src str) = r"\w+",
        Equals = "=",
        _ = "<" -> more -> push(Tag),
        mode Tag { Tag(&'src str) = ">" -> pop, _ = r"[^>]" -> more }
    }
}

fn describe<T: Debug>(item: Result<(T, Range<usize>), StreamError>) -> String {
    match item {
        Ok(token) => show::<T, ()>([Ok(token)]),
        Err(StreamError::Lex(error)) => show::<T, _>([Err(error)]),
        Err(other) => other.to_string(),
    }
}

/// The items that there are for now.
macro_rules! drain {
    ($lexer:expr) => {
        std::iter::from_fn(|| $lexer.next().map(describe)).collect::<Vec<_>>().join(", ")
    };
}

/// What a feed gives, having checked that it does not depend on where the input is cut.
fn at_every_cut<T>(input: &[u8]) -> String
where
    T: Streamable<State = (), Error = std::convert::Infallible>,
    for<'a> T::Token<'a>: Debug,
{
    let lex = |chunks: &mut dyn Iterator<Item = &[u8]>| {
        let (mut feed, mut parts) = (Feed::<T>::new(), Vec::new());
        for chunk in chunks {
            feed.push(chunk);
            parts.push(drain!(feed));
        }
        feed.finish();
        parts.push(drain!(feed));
        parts.retain(|part| !part.is_empty());
        parts.join(", ")
    };
    let items = lex(&mut input.chunks(1));
    for cut in 0..=input.len() {
        assert_eq!(lex(&mut [&input[..cut], &input[cut..]].into_iter()), items, "cut at {cut}");
    }
    items
}

/// A reader that gives these results, and then the end.
struct Script(VecDeque<Result<&'static str, ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.pop_front().unwrap_or(Ok("")) {
            Ok(text) => text.as_bytes().read(buffer),
            Err(kind) => Err(io::Error::new(kind, "no luck")),
        }
    }
}

#[test]
fn a_cut_in_a_character_a_crlf_a_look_ahead_or_a_mode_changes_nothing() {
    let input = format!("\u{feff}{}<", "#語 🦀\r\n# größe   = <a\r\né> #\r".repeat(5));
    assert_eq!(at_every_cut::<Token>(input.as_bytes()), show(Token::lexer(&input)));
}

#[test]
fn a_token_comes_as_soon_as_it_is_certain() {
    let mut feed = Feed::<Token>::new();
    feed.push("a  ");
    assert_eq!(drain!(feed), "");
    feed.push("=");
    assert_eq!(drain!(feed), r#"Key("a") 0..1, Equals 3..4"#);
}

#[test]
fn bytes_that_are_not_utf8_are_an_error_with_an_offset_and_lexing_goes_on() {
    assert_eq!(
        at_every_cut::<Token>(b"a\xFFb\xE8\xAAc\xF0\x9F\xA6"),
        r#"Word("a") 0..1, invalid UTF-8 at byte 1: "\xff", Word("b") 2..3, "#.to_owned()
            + r#"invalid UTF-8 at byte 3: "\xe8\xaa", Word("c") 5..6, "#
            + r#"invalid UTF-8 at byte 6: "\xf0\x9f\xa6""#
    );
}

#[test]
fn kept_text_has_a_question_mark_for_each_invalid_byte() {
    assert_eq!(
        at_every_cut::<Token>(b"<a\xE8\xAAb>"),
        r#"invalid UTF-8 at byte 2: "\xe8\xaa", Tag("<a??b>") 0..6"#
    );
}

#[test]
fn invalid_bytes_are_divided_as_the_standard_library_divides_them() {
    lexer! { #[derive(Debug)] enum Token { _ = r"(?s)." } }
    const BYTES: [u8; 7] = [b'a', 0x80, 0xBF, 0xC3, 0xE0, 0xED, 0xF0];
    for number in 0..7_usize.pow(4) {
        let input = [1, 7, 49, 343].map(|place| BYTES[number / place % 7]);
        let (mut offset, mut expected) = (0, Vec::new());
        for chunk in input.utf8_chunks() {
            offset += chunk.valid().len();
            if !chunk.invalid().is_empty() {
                expected.push(format!(
                    "invalid UTF-8 at byte {offset}: \"{}\"",
                    chunk.invalid().escape_ascii()
                ));
            }
            offset += chunk.invalid().len();
        }
        assert_eq!(at_every_cut::<Token>(&input), expected.join(", "), "on {input:x?}");
    }
}

#[test]
fn the_bytes_that_are_not_yet_lexed_can_be_had_back_as_they_came() {
    let mut feed = Feed::<Token>::new();
    feed.push(b"=a\xFF b\xE8\xAA");
    assert_eq!(feed.next().map(describe).unwrap(), "Equals 0..1");
    assert_eq!((feed.offset(), feed.unlexed()), (1, b"a\xFF b\xE8\xAA".to_vec()));
}

#[test]
fn a_token_past_the_limit_stops_the_stream_until_the_limit_is_raised() {
    let mut stream = Stream::<Token, _>::new(Script([Ok("=abcd"), Ok("efgh"), Ok("i=")].into()));
    stream.set_limit(6);
    assert_eq!(
        drain!(stream),
        "Equals 0..1, the token at byte 1 is longer than the limit of 6 bytes, which `set_limit` can raise"
    );
    assert_eq!((drain!(stream), stream.unlexed()), (String::new(), b"abcdefgh".to_vec()));
    stream.set_limit(100);
    assert_eq!(drain!(stream), r#"Key("abcdefghi") 1..10, Equals 10..11"#);
}

#[test]
fn the_limit_counts_kept_text_and_ends_an_endless_token() {
    let mut stream = Stream::<Token, _>::new(b"=<".chain(io::repeat(b'a')));
    stream.set_limit(1000);
    stream.next();
    assert!(matches!(
        stream.next(),
        Some(Err(StreamError::TooLong { offset: 1, limit: 1000, .. }))
    ));
}

#[test]
fn the_limit_is_not_on_the_input_as_a_whole() {
    let input = "a=".repeat(500);
    let mut stream = Stream::<Token, _>::new(input.as_bytes());
    stream.set_limit(4);
    assert_eq!(drain!(stream), show(Token::lexer(&input)));
}

#[test]
fn a_failed_read_comes_after_what_was_certain_and_loses_nothing() {
    let mut stream =
        Stream::<Token, _>::new(Script([Ok("=ab"), Err(ErrorKind::Other), Ok("c")].into()));
    assert_eq!(drain!(stream), "Equals 0..1, reading failed at byte 3: no luck");
    assert_eq!((drain!(stream), stream.unlexed()), (String::new(), b"ab".to_vec()));
    stream.retry();
    assert_eq!(drain!(stream), r#"Word("abc") 1..4"#);
}

#[test]
fn would_block_is_reported_and_interrupted_is_not_and_both_are_tried_again() {
    let script = [Ok("a"), Err(ErrorKind::WouldBlock), Err(ErrorKind::Interrupted), Ok("b")];
    let mut stream = Stream::<Token, _>::new(Script(script.into()));
    let Some(Err(StreamError::Io { offset, source, .. })) = stream.next() else { panic!() };
    assert_eq!((offset, source.kind()), (1, ErrorKind::WouldBlock));
    assert_eq!(drain!(stream), r#"Word("ab") 0..2"#);
}

#[test]
fn nothing_is_read_after_the_end() {
    let mut stream = Stream::<Token, _>::new(Script([Ok("a"), Ok(""), Ok("b")].into()));
    assert_eq!((drain!(stream), drain!(stream)), (r#"Word("a") 0..1"#.to_owned(), String::new()));
}

#[test]
fn a_change_of_mode_applies_to_a_token_that_was_waiting_for_input() {
    let mut feed = Feed::<Token>::new();
    feed.push("ab");
    assert_eq!(drain!(feed), "");
    feed.set_mode(TokenMode::Tag);
    feed.finish();
    assert_eq!(drain!(feed), "Unclosed! 0..2");
}

#[test]
fn rest_and_advance_behind_a_function_are_errors_and_not_wrong_answers() {
    fn left(lex: &mut Context<'_, Token>) -> usize {
        lex.rest().len()
    }
    fn step(lex: &mut Context<'_, Token>) {
        lex.advance(1);
    }
    lexer! { #[derive(Debug)] enum Token { Left(usize) = "?" => left, _ = "!" => step, A = "a" } }
    assert_eq!(
        at_every_cut::<Token>(b"?!a"),
        "NeedsWholeInput! 0..1, NeedsWholeInput! 1..2, A 2..3"
    );
}

#[test]
fn queued_tokens_may_borrow_their_text() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> { Sign(&'src str), Word(&'src str) = r"-\w+" => |lex| {
            let (sign, word) = lex.text().split_at(1);
            lex.emit(Token::Sign(sign));
            word
        } }
    }
    assert_eq!(at_every_cut::<Token>(b"-ab-c"), show(Token::lexer("-ab-c")));
}

#[test]
fn queued_tokens_may_borrow_through_the_usual_containers() {
    use std::borrow::Cow;
    #[derive(Debug)]
    struct Unique;
    type Text<'a> = &'a str;
    lexer! {
        #[derive(Debug)]
        enum Token<'s> {
            Mark,
            Moved(Unique),
            Parts { first: Option<Text<'s>>, all: Vec<&'s [u8]>, count: (u8, Cow<'s, str>, &'static str) },
            Word(Cow<'s, str>) = r"-\w+" => |lex| {
                let text = lex.text();
                let all = text.as_bytes().chunks(2).collect();
                lex.emit(Token::Mark);
                lex.emit(Token::Moved(Unique));
                lex.emit(Token::Parts { first: text.get(1..2), all, count: (1, text.to_uppercase().into(), "x") });
                Cow::Borrowed(text)
            },
        }
    }
    assert_eq!(at_every_cut::<Token>(b"-ab-c"), show(Token::lexer("-ab-c")));
}

#[test]
fn a_queued_token_that_borrows_in_another_way_is_an_error() {
    #[derive(Debug)]
    struct Name<'s>(&'s str);
    lexer! {
        #[derive(Debug)]
        enum Token<'s> { Mark, Name(Name<'s>) = "a" => |lex| { lex.emit(Token::Mark); Name(lex.text()) } }
    }
    assert_eq!(at_every_cut::<Token>(b"a"), "Mark 0..1, NeedsWholeInput! 0..1");
}

#[test]
fn a_token_may_have_a_destructor() {
    lexer! {
        #[derive(Debug)]
        enum Token<'s> {
            Dot = ".",
            Name(&'s str),
            Lock(std::sync::Mutex<u8>),
            Pin(String) = r"[0-9]+" => |lex| { lex.emit(Token::Name(lex.text())); lex.text().into() },
        }
    }
    impl Drop for Token<'_> {
        fn drop(&mut self) {}
    }
    assert_eq!(at_every_cut::<Token>(b"1."), r#"Name("1") 0..1, Pin("1") 0..1, Dot 1..2"#);
}

#[test]
fn after_a_panic_in_an_action_a_feed_says_that_it_cannot_go_on() {
    lexer! { #[derive(Debug)] enum Token { A = "a", _ = "!" => |lex| assert!(lex.text().is_empty()) } }
    let mut feed = Feed::<Token>::new();
    feed.push(format!("a!{}", "a".repeat(200)));
    assert!(feed.next().unwrap().is_ok());
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drop(feed.next()))).unwrap_err();
    let message = "lexing cannot go on from byte 1, because an action panicked";
    assert_eq!(feed.next().unwrap().unwrap_err().to_string(), message);
    assert!(feed.next().is_none());
}
