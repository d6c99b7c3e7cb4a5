//! The methods of `Lexer`.

use logos::{Lexer, Logos};

#[derive(Logos, Debug, PartialEq, Clone)]
#[logos(skip " +", extras = u8)]
enum Token {
    #[regex(r"\w+")]
    Word,
    #[token(".")]
    Dot,
    #[token("...")]
    Dots,
}

#[test]
fn the_lexer_shows_its_token_and_ends_on_an_empty_span() {
    let mut lexer = Token::lexer(" ab é ");
    assert_eq!((lexer.span(), lexer.slice()), (0..0, ""));
    lexer.next();
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..3, "ab", " é "));
    lexer.bump(3);
    assert_eq!((lexer.slice(), lexer.source()), ("ab é", " ab é "));
    assert_eq!((lexer.next(), lexer.span(), lexer.next()), (None, 7..7, None));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: " ab é ", extras: 0, .. }"#);
}

#[test]
fn a_bad_bump_panics_and_changes_nothing() {
    for bytes in [1, 3, usize::MAX] {
        let mut lexer = Token::lexer(".é");
        lexer.next();
        assert!(
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| lexer.bump(bytes))).is_err()
        );
        assert_eq!(lexer.slice(), ".");
    }
}

#[test]
fn morphing_keeps_the_span_and_makes_the_extras() {
    #[derive(Logos)]
    #[logos(extras = u32)]
    enum Wider {}

    let mut lexer = Token::lexer_with_extras("a b", 7).spanned();
    lexer.next();
    let lexer = || (*lexer).clone();
    assert_eq!((lexer().morph::<Wider>().extras, lexer().morph::<Wider>().span()), (7, 0..1));
    assert_eq!(lexer().morph_with_extras::<Wider>(1).extras, 1);
    assert_eq!(lexer().morph_map_extras::<Wider, _>(|n| u32::from(n) * 2).extras, 14);
    assert_eq!(lexer().morph_default_extras::<Wider>().extras, 0);
}

#[test]
fn a_partial_lexer_stops_where_more_input_could_matter() {
    let lex = |input: &str| {
        let mut lexer = Lexer::<Token>::new_partial(input);
        (lexer.by_ref().flatten().collect::<Vec<_>>(), lexer.span())
    };
    assert_eq!(lex("a b"), (vec![Token::Word], 2..2));
    assert_eq!(lex("a.."), (vec![Token::Word], 1..1));
    assert_eq!(lex("..."), (vec![Token::Dots], 3..3));
    let long = "a ".repeat(100) + &"b".repeat(100);
    assert_eq!(lex(&long), (vec![Token::Word; 100], 200..200));
    assert_eq!(lex(". "), (vec![Token::Dot], 1..1));
}

#[test]
fn a_lexer_is_small_and_can_cross_threads() {
    fn size<T: Send + Sync + std::panic::UnwindSafe>() -> usize {
        size_of::<T>()
    }
    #[derive(Logos)]
    enum Plain {}
    assert!(size::<Lexer<'_, Plain>>() <= 6 * size_of::<usize>());
}
