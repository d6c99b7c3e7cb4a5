//! A lazy repetition that a look-ahead ends.

use lexgen::lexer;

use crate::show;

#[test]
fn a_lazy_ending_reads_on_to_its_look_ahead_and_a_closed_regex_does_not() {
    lexer! {
        #[derive(Debug)]
        enum Token<'src> {
            Open = "<%",
            Key = r"'.*?'" if next(":"),
            Quote = "'",
            Text(&'src str) = r"[^']" (r"(?s).*?" as _) if next("<%" | "'" | r"\z"),
        }
    }
    assert_eq!(
        show(Token::lexer("a<b<%'c''d':e")),
        r#"Text("<b") 0..3, Open 3..5, Quote 5..6, Text("") 6..7, Quote 7..8, Key 8..11, Text("e") 11..13"#
    );
}

#[test]
fn the_text_up_to_a_marker_gives_way_at_the_marker_if_another_rule_matches_there() {
    lexer! {
        #[derive(Debug)]
        enum Token { Text = r"(?s).+?" if next("<%" | "${" | r"\z"), Open = "<%" }
    }
    assert_eq!(show(Token::lexer("a<%<b${c")), "Text 0..1, Open 1..3, Text 3..5, Text 5..8");
}

#[test]
fn a_boundary_is_no_marker() {
    lexer! {
        #[derive(Debug)]
        enum Token { Word = r"[a-z]+?" if next(r"\b"), Other = r"." }
    }
    assert_eq!(show(Token::lexer("ab c")), "Word 0..2, Other 2..3, Word 3..4");
}
