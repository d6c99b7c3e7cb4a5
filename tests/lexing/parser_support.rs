//! Peeking, rewinding, seeking, kinds and skipped text.

use lexgen::{Lex, lexer};

use crate::show;

lexer! {
    type State = u32;
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'src> {
        _ = r" +|#.*",
        Label = r"^[a-z]:",
        Name(&'src str) = r"\w+",
        Open = "(" -> push(Inner) => |lex| { lex.state += 1; lex.emit(Token::Mark) },
        r#Mark,
        mode Inner { Close = ")" -> pop }
    }
}

#[test]
fn peek_consumes_nothing_and_runs_the_action_once() {
    let mut lexer = Token::lexer(" ()");
    assert_eq!(lexer.peek(), Some(&Ok((Token::Mark, 1..2))));
    assert_eq!(lexer.peek(), Some(&Ok((Token::Mark, 1..2))));
    assert_eq!(lexer.offset(), 0);
    assert_eq!(show(&mut lexer), "Mark 1..2, Open 1..2, Close 2..3");
    assert_eq!((lexer.offset(), *lexer.state()), (3, 1));
    assert_eq!(lexer.peek(), None);
}

#[test]
fn rewind_restores_modes_state_and_queued_tokens() {
    let mut lexer = Token::lexer("()()");
    lexer.next();
    let checkpoint = lexer.checkpoint();
    for _ in 0..2 {
        assert_eq!((lexer.mode(), *lexer.state()), (TokenMode::Inner, 1));
        assert_eq!(show(&mut lexer), "Open 0..1, Close 1..2, Mark 2..3, Open 2..3, Close 3..4");
        lexer.rewind(&checkpoint);
    }
}

#[test]
fn after_a_seek_spans_are_absolute_and_assertions_see_the_text_before() {
    let mut lexer = Token::lexer("éa:\nb:");
    lexer.seek(5).unwrap();
    assert_eq!(show(&mut lexer), "Label 5..7");
    lexer.seek(2).unwrap();
    assert_eq!(show(lexer.take(1)), r#"Name("a") 2..3"#);
}

#[test]
fn a_seek_into_a_character_or_past_the_end_changes_nothing() {
    let mut lexer = Token::lexer("é");
    assert_eq!(lexer.seek(1).unwrap_err().offset, 1);
    assert_eq!(lexer.seek(3).unwrap_err().offset, 3);
    assert_eq!(show(lexer), r#"Name("é") 0..2"#);
}

#[test]
fn kinds_follow_the_variants_and_have_names_for_messages() {
    type Kind = lexgen::Kind<Token<'static>>;
    assert_eq!(Token::Name("x").kind(), Kind::Name);
    let names: Vec<_> =
        Kind::ALL.iter().map(|&k| format!("{} {} {k}", k as usize, k.name())).collect();
    assert_eq!(names, ["0 Label Label", "1 Name Name", "2 Open `(`", "3 Mark Mark", "4 Close `)`"]);
}

#[test]
fn lossless_pieces_cover_the_input() {
    assert_eq!(
        show(Token::lexer("\u{feff}a ? # note").lossless()),
        r#"Skipped 0..3, Token(Name("a")) 3..4, Skipped 4..5, NoMatch! 5..6, Skipped 6..13"#
    );
}

#[test]
fn lexers_can_be_sent_and_shared() {
    fn check<T: Send + Sync>() {}
    check::<lexgen::Lexer<'_, Token<'_>>>();
    check::<lexgen::Stream<Token<'_>, std::fs::File>>();
}

#[test]
fn adaptors_keep_their_lexer_in_reach() {
    lexgen::lexer! {
        type State = u32;

        #[derive(Clone)]
        enum Token { _ = "\n" => |lex| lex.state += 1, Dot = "." }
    }
    let mut pieces = Token::lexer("\n.\n").lossless();
    pieces.next();
    assert_eq!((*pieces.state(), pieces.clone().count()), (1, 2));
    *pieces.state_mut() = 10;
    pieces.by_ref().count();
    assert_eq!(pieces.into_state(), 11);

    let mut triples = Token::lexer("\n.\n.").triples();
    triples.seek(2).unwrap();
    assert!(matches!(triples.next(), Some(Ok((3, Token::Dot, 4)))));
    assert_eq!((triples.offset(), triples.into_state()), (4, 1));
}
