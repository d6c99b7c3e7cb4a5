//! Which rule wins, and what each form of pattern matches.

use lexgen::lexer;

use crate::show;

/// Defines a lexer of these rules, and checks what it gives for each input.
macro_rules! check {
    ({ $($rules:tt)* } $($input:expr => $items:expr),+ $(,)?) => {{
        lexer! { #[derive(Debug)] enum Token { $($rules)* } }
        $(assert_eq!(show(Token::lexer($input)), $items, "on {:?}", $input);)+
    }};
}

#[test]
fn the_longest_match_wins_and_then_the_earlier_rule() {
    check!({ _ = " ", Loop = "loop", Name = r"[a-z]+" }
        "loop loops loo" => "Loop 0..4, Name 5..10, Name 11..14",
        "" => "",
    );
}

#[test]
fn a_scan_that_fails_falls_back_to_the_last_match() {
    check!({ Dash = "-", Rule = "---" } "-----" => "Rule 0..3, Dash 3..4, Dash 4..5");
}

#[test]
fn one_character_becomes_an_error_and_lexing_goes_on() {
    check!({ Pair = "ab", B = "b" }
        "🦀aab" => "NoMatch! 0..4, NoMatch! 4..5, Pair 5..7",
        "a" => "NoMatch! 0..1",
    );
}

#[test]
fn a_plain_string_is_literal_and_a_raw_one_is_a_regex() {
    check!({ Literal = "a.c" | '+' | b"?", Regex = r#"a.c|""# }
        "a.cabc+?\"" => "Literal 0..3, Regex 3..6, Literal 6..7, Literal 7..8, Regex 8..9",
    );
}

#[test]
fn repetition_binds_tightest_and_choice_loosest() {
    check!({ T = "a" "b"+ | "c"{2} "d"? | r"[e-g]" "!" - "f!" | ("x" "y"){2,} }
        "abbcccce!" => "T 0..3, T 3..5, T 5..7, T 7..9",
        "f!xyxyxy" => "NoMatch! 0..1, NoMatch! 1..2, T 2..8",
    );
}

#[test]
fn set_operators_take_whole_languages() {
    check!({ _ = " ", Even = r"[a-z]+" & r"(..)+", Odd = r"[a-z]+" - r".*zz.*" }
        "ab abc azz" => "Even 0..2, Odd 3..6, Even 7..9, Odd 9..10",
    );
}

#[test]
fn nocase_folds_by_unicode_and_the_flags_of_a_regex_end_with_it() {
    check!({ _ = " ", Ask = nocase("ask"), Mixed = r"(?i)x" "y", Name = r"\w+" }
        "ASK aſ\u{212a} asks" => "Ask 0..3, Ask 4..10, Name 11..15",
        "Xy XY" => "Mixed 0..2, Name 3..5",
    );
}

#[test]
fn a_dot_excludes_only_the_line_feed() {
    check!({ Note = r"#.*", Line = r";[^\n]*", Feed = "\n" }
        "#a\r\u{2028}\n;b" => "Note 0..6, Feed 6..7, Line 7..9",
    );
}

#[test]
fn a_lazy_regex_stops_where_the_regex_crate_would() {
    check!({ Tag = r"<.*?>", Stressed = r"\*.+?\*" "!", _ = r"[a-z]" }
        "<a>b<c>" => "Tag 0..3, Tag 4..7",
        "*a*b*!" => "NoMatch! 0..1, Stressed 2..6",
        "*a*!" => "Stressed 0..4",
    );
}

#[test]
fn a_regex_without_laziness_offers_all_its_matches() {
    check!({ T = r"do|done" } "done" => "T 0..4");
}

#[test]
fn line_anchors_know_every_line_end_and_never_split_crlf() {
    check!({ First = r"^x", Last = r"x$", Inner = "x", Between = r"\r^", _ = r"[\r\n]" }
        "xxx\nxx\r\nx\rx" =>
            "First 0..1, Inner 1..2, Last 2..3, First 4..5, Last 5..6, First 8..9, Between 9..10, First 10..11",
    );
}

#[test]
fn text_anchors_hold_only_at_the_ends_of_the_input() {
    check!({ Start = r"\Ax", End = r"x\z", _ = r"x|\n" } "x\nx\nx" => "Start 0..1, End 4..5");
}

#[test]
fn word_boundaries_see_the_text_on_both_sides_of_the_token() {
    check!({ Alone = r"\bx\b", AsciiAlone = r"(?-u:\bx\b)", _ = r"(?s)." }
        "x éx xa x" => "Alone 0..1, AsciiAlone 4..5, Alone 9..10",
    );
}

#[test]
fn a_look_ahead_adds_no_length() {
    check!({ Label = "a" if next(r"[ab]*:"), Pair = "ab", A = "a" if !next("!"), _ = r"[:!]" }
        "aab:" => "Label 0..1, Pair 1..3",
        "a!a" => "NoMatch! 0..1, A 2..3",
    );
}

#[test]
fn a_failed_look_ahead_leaves_the_rule_its_shorter_matches() {
    check!({ Digits = r"[0-9]+" if !next("%"), Other = r"." }
        "123%" => "Digits 0..2, Other 2..3, Other 3..4",
    );
}

#[test]
fn a_leading_byte_order_mark_is_skipped_and_still_counted() {
    check!({ Start = r"\A^x", X = "x" }
        "\u{feff}xx\u{feff}" => "Start 3..4, X 4..5, NoMatch! 5..8",
        "\u{feff}" => "",
    );
}

#[test]
fn a_rule_for_the_byte_order_mark_gets_it() {
    check!({ Mark = "\u{feff}", X = "x" } "\u{feff}x" => "Mark 0..3, X 3..4");
}

#[test]
fn eof_fires_once_with_an_empty_span() {
    check!({ _ = " ", X = "x", End = eof } "x " => "X 0..1, End 2..2", "" => "End 0..0");
}

#[test]
fn a_lexer_of_bytes_takes_any_bytes_and_fails_one_at_a_time() {
    lexer! {
        type Input = [u8];
        #[derive(Debug)]
        enum Token<'src> {
            Magic = b"\xFE\xED",
            High(&'src [u8]) = br"[\x80-\x8f]+",
            Greek = r"\p{Greek}",
            Quoted(&'src str) = br"'[^']*'",
            Size(u8) = br"[0-9]+",
        }
    }
    assert_eq!(
        show(Token::lexer(b"\xFE\xED\x80\x81\xCE\xBB\xE8\xAA'a''\xFF'12")),
        "Magic 0..2, High([128, 129]) 2..4, Greek 4..6, NoMatch! 6..7, NoMatch! 7..8, \
         Quoted(\"'a'\") 8..11, Payload! 11..14, Size(12) 14..16"
    );
}

#[test]
fn the_state_counts_are_those_of_the_textbook() {
    lexer! { enum Token { Match = r"(a|b)*abb" } }
    const COUNTS: lexgen::StateCounts = Token::STATES;
    assert_eq!((COUNTS.nfa, COUNTS.dfa, COUNTS.minimal), (11, 5, 4));
}

#[test]
fn a_unicode_class_takes_no_more_states_than_an_ascii_one() {
    lexer! { enum Ascii { Fn = "fn", Name = r"[a-z][a-z0-9]*", Short = r"#[a-z]{2,12}" } }
    lexer! { enum Unicode { Fn = "fn", Name = r"\p{XID_Start}\p{XID_Continue}*", Short = r"#\p{L}{2,12}" } }
    assert_eq!(Unicode::STATES, Ascii::STATES);
}
