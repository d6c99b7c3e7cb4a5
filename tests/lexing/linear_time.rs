//! Inputs on which quadratic time would take some 10¹⁰ steps or more, or on which recursion would
//! overflow the stack. These tests fail by never finishing.

use lexgen::{Feed, Streamable, lexer};

const LENGTH: usize = 150_000;

/// The number of tokens and of errors, which must be the same for a feed of any chunks.
fn count<T: Streamable<Input = str, State = ()>>(input: &str) -> (usize, usize) {
    let tally =
        |(tokens, errors), is_ok| if is_ok { (tokens + 1, errors) } else { (tokens, errors + 1) };
    let whole =
        lexgen::Lexer::<T::Token<'_>>::new(input, ()).map(|item| item.is_ok()).fold((0, 0), tally);
    for size in [1, 1000, usize::MAX] {
        let (mut feed, mut counts) = (Feed::<T>::new(), (0, 0));
        for chunk in input.as_bytes().chunks(size).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => feed.push(chunk),
                None => feed.finish(),
            }
            while let Some(item) = feed.next() {
                counts = tally(counts, item.is_ok());
            }
        }
        assert_eq!(counts, whole, "in chunks of {size}");
    }
    whole
}

#[test]
fn a_short_rule_beside_a_long_one_that_never_ends() {
    lexer! { enum Token { Short = "k", Long = r"k+!" } }
    assert_eq!(count::<Token>(&"k".repeat(LENGTH)), (LENGTH, 0));
}

#[test]
fn failing_scans_that_are_out_of_step_with_each_other() {
    lexer! { enum Token { Pair = "oo", Long = r"(oo+|p)+!", K = "k", Triples = r"(kkk)+!" } }
    assert_eq!(count::<Token>(&"o".repeat(LENGTH)), (LENGTH / 2, 0));
    assert_eq!(count::<Token>(&"k".repeat(LENGTH)), (LENGTH, 0));
}

#[test]
fn comments_that_are_never_closed() {
    lexer! { enum Token { _ = " ", _ = r"(?s)/\*.*?\*/", Star = "*" } }
    assert_eq!(count::<Token>(&"/* ".repeat(LENGTH / 3)), (LENGTH / 3, LENGTH / 3));
}

#[test]
fn a_long_look_ahead_at_every_token_whatever_its_answer() {
    lexer! { enum Token { Before = "a" if next(r"a*!"), _ = "a", Free = "b" if !next(r"b*!"), _ = "!" } }
    assert_eq!(count::<Token>(&("a".repeat(LENGTH) + "!")), (LENGTH, 0));
    assert_eq!(count::<Token>(&"a".repeat(LENGTH)), (0, 0));
    assert_eq!(count::<Token>(&("b".repeat(LENGTH) + "!")), (0, LENGTH));
}

#[test]
fn a_long_look_ahead_at_every_character_of_one_token() {
    lexer! { enum Token { Run = "a"+ if next(r"[ab]*!"), _ = r"[ab]" } }
    assert_eq!(count::<Token>(&"a".repeat(LENGTH)), (0, 0));
}

#[test]
fn failing_scans_in_modes_that_take_turns() {
    lexer! {
        enum Token {
            Even = "k" -> goto(Odd),
            Long = r"k+!",
            mode Odd { Odd = "k" -> goto(Main), Long = r"k+\?" }
        }
    }
    assert_eq!(count::<Token>(&"k".repeat(LENGTH)), (LENGTH, 0));
}

#[test]
fn peeking_and_rewinding_at_every_token() {
    lexer! { #[derive(Clone)] enum Token { Short = "k", Long = r"k+!" } }
    let input = "k".repeat(LENGTH);
    let (mut lexer, mut tokens) = (Token::lexer(&input), 0);
    while lexer.peek().is_some() {
        let checkpoint = lexer.checkpoint();
        lexer.nth(1);
        lexer.rewind(&checkpoint);
        tokens += lexer.next().into_iter().count();
    }
    assert_eq!(tokens, LENGTH);
}

#[test]
fn one_token_of_a_megabyte() {
    lexer! { enum Token { Text = r#""([^"\\]|\\.)*""# } }
    assert_eq!(count::<Token>(&format!("\"{}\"", "é\\n".repeat(250_000))), (1, 0));
}

#[test]
fn one_token_that_more_puts_together() {
    lexer! { enum Token { _ = "a" -> more, Text = "!" } }
    assert_eq!(count::<Token>(&("a".repeat(LENGTH) + "!")), (1, 0));
}

#[test]
fn a_million_skipped_lines() {
    lexer! { enum Token { _ = "#\n", Word = "w" } }
    assert_eq!(count::<Token>(&("#\n".repeat(1_000_000) + "w")), (1, 0));
}

#[test]
fn a_million_nested_modes() {
    lexer! { enum Token { _ = "(" -> push(Inner), mode Inner { _ = ")" -> pop, use Main } } }
    let input = "(".repeat(1_000_000) + &")".repeat(999_999);
    let errors: Vec<_> = Token::lexer(&input).map(|item| item.err().unwrap().span()).collect();
    assert_eq!(errors, vec![0..input.len(); 1]);
}

#[test]
fn seeking_to_the_next_line_after_each_error() {
    lexer! { enum Token { Field = r"\{\{[^}]*\}\}", _ = "\n" } }
    let input = "{{\n".repeat(LENGTH);
    let (mut lexer, mut errors) = (Token::lexer(&input), 0);
    while let Some(Err(error)) = lexer.next() {
        lexer.seek(error.span().start + 3).unwrap();
        errors += 1;
    }
    assert_eq!(errors, LENGTH);
}

#[test]
fn a_checkpoint_at_every_token_of_deeply_nested_modes() {
    lexer! { #[derive(Clone)] enum Token { Open = "(" -> push(Main), Close = ")" -> pop } }
    let input = "(".repeat(LENGTH) + &")".repeat(LENGTH);
    let (mut lexer, mut checkpoints) = (Token::lexer(&input), Vec::new());
    while lexer.next().is_some_and(|item| item.is_ok()) {
        checkpoints.push(lexer.checkpoint());
    }
    assert_eq!(checkpoints.len(), 2 * LENGTH);
    lexer.rewind(&checkpoints[LENGTH]);
    assert_eq!(lexer.filter(Result::is_ok).count(), LENGTH - 1);
}

#[test]
fn giving_text_back_at_every_token() {
    lexer! { enum Token { A = "abc" => |lex| lex.retreat(2), B = "b" | "c", Long = r"(abc)+!|(bca)+!" } }
    assert_eq!(count::<Token>(&"abc".repeat(LENGTH / 3)), (LENGTH, 0));
}

#[test]
fn an_empty_rule_with_a_long_look_ahead_at_every_character() {
    lexer! { enum Token { _ = "" if next(r"a*!") -> goto(Other), mode Other { A = "a" } } }
    assert_eq!(count::<Token>(&"a".repeat(LENGTH)), (0, LENGTH));
}
