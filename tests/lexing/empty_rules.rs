//! Rules that change the mode without reading, and actions that give text back.

use std::ops::Range;

use lexgen::{ErrorKind, Feed, Streamable, lexer};

/// Each item as text, which must be the same from a feed of single bytes.
fn items<T>(input: &str) -> Vec<String>
where
    T: Streamable<Input = str, State = (), Error = std::convert::Infallible>,
{
    fn show<'a, T: lexgen::Lex<'a>>(item: Result<(T, Range<usize>), lexgen::Error>) -> String {
        match item {
            Ok((token, span)) => format!("{:?} {span:?}", token.kind()),
            Err(error) => format!("{:?} {:?}", error.kind(), error.span()),
        }
    }
    let whole: Vec<_> = lexgen::Lexer::<T::Token<'_>>::new(input, ()).map(show).collect();
    let (mut feed, mut fed) = (Feed::<T>::new(), Vec::new());
    for byte in input.bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feed.push([byte]),
            None => feed.finish(),
        }
        while let Some(item) = feed.next() {
            fed.push(show(item.map_err(|error| match error {
                lexgen::StreamError::Lex(error) => error,
                other => panic!("{other}"),
            })));
        }
    }
    assert_eq!(fed, whole);
    whole
}

#[test]
fn an_empty_rule_wins_where_nothing_longer_matches_and_at_the_end() {
    lexer! {
        enum Token {
            _ = " ",
            Number = r"[0-9]+" -> push(Suffix),
            Word = r"[a-z]+",
            mode Suffix { Unit = "kg" -> pop, Bare = "" -> pop }
        }
    }
    let expected =
        "Number 0..1, Unit 1..3, Number 4..5, Bare 5..5, Word 5..7, Number 8..9, Bare 9..9";
    assert_eq!(items::<Token>("1kg 2km 3").join(", "), expected);
}

#[test]
fn empty_rules_may_lead_back_where_the_look_ahead_ensures_that_something_is_read() {
    lexer! {
        enum Token {
            Text = r"[a-z]+",
            _ = "" if next("<%") -> push(Code),
            mode Code { Open = "<%", Close = "%>", _ = "" -> pop }
        }
    }
    let expected = ["Text 0..1", "Open 1..3", "Close 3..5", "NoMatch 5..6", "Text 6..7"];
    assert_eq!(items::<Token>("a<%%><b"), expected);
}

#[test]
fn at_the_end_eof_goes_before_an_empty_rule_and_outer_modes_are_still_unclosed() {
    lexer! {
        enum Token {
            Open = "[" -> push(List),
            _ = "#" -> push(Last),
            mode List { _ = ";" -> push(Note) }
            mode Note { _ = r"[a-z]+", _ = "" -> pop }
            mode Last { End = eof, _ = "" -> pop }
        }
    }
    assert_eq!(items::<Token>("[;note"), ["Open 0..1", "Unclosed 0..6"]);
    assert_eq!(items::<Token>("#"), ["End 1..1"]);
}

#[test]
fn empty_rules_unwind_a_stack_of_any_depth() {
    lexer! {
        enum Token {
            _ = "(" -> push(Inner),
            Dot = ".",
            mode Inner { _ = "(" -> push(Inner), _ = "" -> goto(Leaving) }
            mode Leaving { _ = "" -> pop }
        }
    }
    assert_eq!(items::<Token>(&("(".repeat(5000) + ".")), ["Dot 5000..5001"]);
}

#[test]
fn an_empty_rule_that_cannot_pop_takes_a_character_with_its_error() {
    lexer! { enum Token { A = "a", _ = "" -> pop } }
    assert_eq!(items::<Token>("éa"), ["NothingToPop 0..2", "A 2..3", "NothingToPop 3..3"]);
}

#[test]
fn actions_that_make_the_lexer_go_round_get_an_error() {
    lexer! {
        enum Empty {
            A = "a",
            _ = "" -> goto(Other) => |lex| lex.goto(EmptyMode::Main),
            mode Other { B = "b" }
        }
    }
    assert_eq!(items::<Empty>("?a"), ["Stuck 0..1", "A 1..2", "Stuck 2..2"]);

    lexer! { enum Back { _ = "a" -> more, _ = "b" -> more => |lex| lex.retreat(1), C = "c" } }
    assert_eq!(items::<Back>("abc"), ["Stuck 0..2", "C 0..3"]);
}

#[test]
fn text_that_is_given_back_is_lexed_again() {
    lexer! {
        enum Token {
            Op = r"[-<=]+" => |lex| if lex.text() == "<=-" { lex.retreat(1) },
            Whole = "x" => |lex| lex.retreat(1),
            Split = "éé" => |lex| lex.retreat(1),
        }
    }
    assert_eq!(
        items::<Token>("<=-xéé"),
        ["Op 0..2", "Op 2..3", "BadAdvance 3..4", "BadAdvance 4..8"]
    );
    let error = Token::lexer("x").next().unwrap().err().unwrap();
    assert_eq!(error.kind(), &ErrorKind::BadAdvance);
    assert_eq!(error.to_string(), "an action retreated over its whole token or into a character");
}

#[test]
fn an_action_sees_the_depth_of_the_stack_and_the_whole_input() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token {
            Open(usize) = "(" -> push(Main) => |lex| lex.depth(),
            Close(usize) = ")" -> pop => |lex| lex.input().len() - lex.depth(),
        }
    }
    let input = "(".repeat(30) + &")".repeat(30);
    let expected = (1..=30).map(Token::Open).chain((31..=60).map(Token::Close));
    assert!(Token::lexer(&input).map(|item| item.unwrap().0).eq(expected));
}

#[test]
fn more_works_however_an_action_reaches_it() {
    fn keep(lex: &mut lexgen::Context<'_, Token>) {
        lex.more();
    }
    lexer! { enum Token { _ = " ", _ = "a" => keep, B = "b" } }
    assert_eq!(items::<Token>("aab a b a"), ["B 0..3", "B 6..7", "Unclosed 8..9"]);
}
