//! `buffered` gives the lexer's items, and `par_fill` waits for nobody.
#![cfg(feature = "bulk")]

use std::fmt::Debug;

use lexgen::{Buffered, Lex, Lexer};

/// Compares the items, and the state after each. Returns their number.
fn check<'a, T>(open: impl Fn() -> Lexer<'a, T>) -> usize
where
    T: Lex<'a, Error: Debug + PartialEq, State: Debug + PartialEq> + Debug + PartialEq,
{
    let forced = [1, 37, 1000, 60_000].map(|block| Buffered::always_guessing(open(), block));
    for mut buffered in forced.into_iter().chain([open().buffered()]) {
        let mut plain = open();
        while let Some(item) = plain.next() {
            assert_eq!(buffered.next(), Some(item));
            assert_eq!(buffered.state(), plain.state());
        }
        assert_eq!((buffered.next(), buffered.next()), (None, None));
    }
    let mut plain = open();
    Buffered::always_guessing(open(), 300).for_each(|item| assert_eq!(Some(item), plain.next()));
    assert_eq!(plain.next(), None);
    open().count()
}

lexgen::lexer! {
    type State = u32;
    type Error = &'static str;
    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        _ = " ",
        _ = "\n" => |lex| lex.state += 1,
        Word(&'src str) = r"\p{L}+",
        Byte(u8) = r"[0-9]+",
        Line(u32) = "$" => |lex| lex.state,
        Failed = "?" => |_| Err("no"),
        Twice = "=" => |lex| lex.emit(Token::Word("first")),
        Greedy = ">" => |lex| lex.advance(2),
        _ = "@" -> more,
        Open = "[" -> push(Main),
        Close = "]" -> pop,
        _ = "(" -> push(Inner),
        End = eof,
        mode Inner { Letter(char) = r"[^)]", _ = ")" -> pop, }
    }
}

#[test]
fn payloads_actions_modes_and_errors_are_the_lexers() {
    let text = "größe 7 300 $\n[a [b] c]] ? = >ab @x (a 1)語 ~ one two three\n".repeat(100);
    assert!(check(|| Token::lexer(&text)) > 2000);
}

/// Without debug assertions, these are long enough for trials of both ways.
#[test]
fn the_items_are_the_same_whichever_way_is_chosen_for_many_inputs_or_one() {
    let line = "größe 7 300 $ [a [b] c] = one two three four five six seven\n";
    for lines in (10..300).step_by(7).chain([5000]) {
        let text = line.repeat(lines);
        assert!(Token::lexer(&text).buffered().eq(Token::lexer(&text)));
    }
}

#[test]
fn no_action_runs_ahead_of_its_item() {
    let text = "$ a b c d e f\n".repeat(500);
    let mut buffered = Buffered::always_guessing(Token::lexer(&text), 5000);
    assert_eq!(buffered.nth(70), Some(Ok((Token::Line(10), 140..141))));
    *buffered.state_mut() = 100;
    assert_eq!(buffered.nth(6), Some(Ok((Token::Line(101), 154..155))));
    buffered.next();
    let mut lexer = buffered.into_lexer();
    assert_eq!((lexer.offset(), lexer.next()), (157, Some(Ok((Token::Word("b"), 158..159)))));
}

#[test]
fn iterators_may_overlap_and_move_between_threads() {
    let text = "a 1 [b]\n".repeat(500);
    let open = || Buffered::always_guessing(Token::lexer(&text), 1000);
    let (mut outer, mut inner) = (open(), open());
    assert!(outer.by_ref().take(100).eq(inner.by_ref().take(100)));
    let rest = std::thread::scope(|scope| scope.spawn(move || inner.collect::<Vec<_>>()).join());
    assert!(outer.eq(rest.unwrap()));
}

#[cfg(feature = "rayon")]
#[test]
fn par_fill_finishes_while_every_thread_of_the_pool_is_busy() {
    use std::sync::{Arc, Barrier};

    // No other test of this file uses the pool.
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
    let barrier = Arc::new(Barrier::new(3));
    for barrier in [barrier.clone(), barrier.clone()] {
        rayon::spawn(move || (0..2).for_each(|_| _ = barrier.wait()));
    }
    barrier.wait();
    let mut tokens = lexgen::Tokens::new();
    Token::lexer(&"a b c d\n".repeat(30_000)).par_fill(&mut tokens).unwrap();
    assert_eq!(tokens.kinds().len(), 120_001);
    // The jobs that `par_fill` left behind start only now, when their input is gone.
    barrier.wait();
    rayon::broadcast(|_| ());
}
