//! Which rule wins, and what an error covers.

use logos::Logos;

use crate::{items, tokens};

#[test]
fn the_longest_match_wins_and_then_the_priority_in_any_order() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ")]
    enum Token {
        #[regex("[a-z]+")]
        Name,
        #[token("if")]
        If,
        #[token("do", priority = 1)]
        Hidden,
        #[regex("x+", priority = 3)]
        Crosses,
    }
    use Token::*;
    assert_eq!(tokens::<Token>("if iff do xx xxy"), [If, Name, Name, Crosses, Name]);
}

#[derive(Logos, Debug, PartialEq)]
enum Quoted {
    #[regex("'[a-zé]*'")]
    Text,
}

#[test]
fn an_error_covers_what_the_scan_read() {
    assert_eq!(
        items::<Quoted>("'ab!''"),
        [(Err(()), 0..3), (Err(()), 3..4), (Ok(Quoted::Text), 4..6)]
    );
    assert_eq!(items::<Quoted>(&format!("'{}", "a".repeat(100))), [(Err(()), 0..101)]);
}

#[test]
fn an_error_takes_in_a_character_whose_first_byte_was_still_possible() {
    assert_eq!(items::<Quoted>("'aè"), [(Err(()), 0..4)]);
    assert_eq!(items::<Quoted>("'a€"), [(Err(()), 0..2), (Err(()), 2..5)]);
}

#[test]
fn a_byte_order_mark_is_text_like_any_other() {
    assert_eq!(items::<Quoted>("\u{feff}''"), [(Err(()), 0..3), (Ok(Quoted::Text), 3..5)]);
}

#[test]
fn anchors_mean_what_they_do_in_the_regex_crate() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip r"\s")]
    enum Token {
        #[regex("a$", priority = 5)]
        Last,
        #[regex("(?m)a$", priority = 4)]
        BeforeLineFeed,
        #[regex("^a", priority = 3)]
        First,
        #[token("a")]
        Other,
    }
    use Token::*;
    assert_eq!(tokens::<Token>("a a\na\r\na"), [First, BeforeLineFeed, Other, Last]);
}

#[test]
fn a_lazy_repetition_stops_at_what_follows_it_and_is_otherwise_greedy() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token<'a> {
        #[regex(r"/\*.*?\*/")]
        #[regex(r"#.*?")]
        Comment(&'a str),
    }
    assert_eq!(tokens::<Token>("/*a*//*b*/#cd"), ["/*a*/", "/*b*/", "#cd"].map(Token::Comment));
}

#[derive(Logos, Debug, PartialEq, Clone)]
enum Backtracking {
    #[token("k")]
    One,
    #[regex("k+!")]
    Many,
}

/// Plain longest match takes 2 × 10¹⁰ steps on this input, so these would never end.
#[test]
fn the_time_is_linear_also_with_clones_and_morphs() {
    #[derive(Logos)]
    enum Other {
        #[token("k")]
        One,
        #[regex("(kk)+;")]
        Pairs,
    }
    let input = "k".repeat(200_000) + "?k!";
    let (mut lexer, mut count) = (Backtracking::lexer(&input), 0);
    while lexer.clone().next() == Some(Ok(Backtracking::One)) {
        lexer.next();
        let mut other = lexer.morph::<Other>();
        count += 1 + usize::from(matches!(other.next(), Some(Ok(Other::One))));
        lexer = other.morph();
    }
    assert_eq!(count, 200_000);
    assert_eq!(lexer.collect::<Vec<_>>(), [Err(()), Ok(Backtracking::Many)]);
}
