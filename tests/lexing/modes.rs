//! The mode stack, `use`, `more` and the end of the input.

use lexgen::lexer;

use crate::show;

lexer! {
    #[derive(Debug)]
    enum Token<'src> {
        use Blanks,
        Name = r"[a-z]+",
        Open = "(" -> push(List),
        Stray = "]" -> pop,
        Raw = "!" -> goto(Raw),
        _ = "'" -> more -> push(Quoted),
        mode List {
            Nil = "nil",
            Close = ")" -> pop,
            use Main,
        }
        mode Quoted {
            Text(&'src str) = "'" -> pop,
            _ = r"[a-z ]" -> more,
        }
        mode Raw {
            Rest = r"[^)]+",
            Close = ")" -> pop,
        }
        mode Blanks { _ = " " }
    }
}

#[test]
fn use_splices_rules_in_at_its_place() {
    assert_eq!(
        show(Token::lexer("nil ( nil x)")),
        "Name 0..3, Open 4..5, Nil 6..9, Name 10..11, Close 11..12"
    );
}

#[test]
fn pop_returns_to_the_mode_before_the_push_even_after_goto() {
    assert_eq!(
        show(Token::lexer("(!a b)nil")),
        "Open 0..1, Raw 1..2, Rest 2..5, Close 5..6, Name 6..9"
    );
}

#[test]
fn pop_on_an_empty_stack_is_an_error_that_spans_the_token() {
    assert_eq!(show(Token::lexer("]a")), "NothingToPop! 0..1, Name 1..2");
}

#[test]
fn the_end_inside_pushed_modes_is_one_error_from_the_innermost_opener() {
    assert_eq!(
        show(Token::lexer("( (() ")),
        "Open 0..1, Open 2..3, Open 3..4, Close 4..5, Unclosed! 2..6"
    );
}

#[test]
fn the_end_after_goto_is_no_error() {
    assert_eq!(show(Token::lexer("!a")), "Raw 0..1, Rest 1..2");
}

#[test]
fn more_keeps_text_for_the_next_token_even_across_errors() {
    assert_eq!(show(Token::lexer("'a b'")), r#"Text("'a b'") 0..5"#);
    assert_eq!(show(Token::lexer("'a?b'")), r#"NoMatch! 2..3, Text("'a?b'") 0..5"#);
    assert_eq!(show(Token::lexer("x 'ab")), "Name 0..1, Unclosed! 2..5");
}

#[test]
fn a_mode_with_an_eof_rule_ends_without_an_error() {
    lexer! {
        #[derive(Debug)]
        enum Token { _ = "<" -> push(Tag), End = eof, mode Tag { _ = "a", Cut = eof } }
    }
    assert_eq!(show(Token::lexer("<a")), "Cut 2..2");
}

#[test]
fn an_eof_rule_takes_the_text_that_more_has_kept() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> { A = "a", _ = "b" -> more, End(&'src str) = eof }
    }
    assert_eq!(show(Token::lexer("abb")), r#"A 0..1, End("bb") 1..3"#);
    assert_eq!(show(Token::lexer("ba")), r#"A 0..2, End("") 2..2"#);
}

#[test]
fn commands_run_in_order_and_before_the_action() {
    lexer! {
        #[derive(Debug)]
        enum Token {
            Now(TokenMode) = "a" -> goto(A) -> push(B) => |lex| lex.mode(),
            mode A { InA = "x" }
            mode B { Now(TokenMode) = "b" -> pop => |lex| lex.mode() }
        }
    }
    assert_eq!(show(Token::lexer("abx")), "Now(B) 0..1, Now(A) 1..2, InA 2..3");
}

#[test]
fn a_lexer_can_start_in_any_mode() {
    let mut lexer = Token::lexer("nil");
    lexer.set_mode(TokenMode::List);
    assert_eq!((lexer.mode(), show(lexer).as_str()), (TokenMode::List, "Nil 0..3"));
}
