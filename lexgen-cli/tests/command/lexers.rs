//! Lexers in Rust source.

use std::fs;

use serde_json::json;

use crate::{json, lexgen, output, refuses, scratch};

/// Compiles a definition with the macro, and keeps its text for the command.
macro_rules! both {
    ($source:ident, $($definition:tt)*) => {
        lexgen::lexer! { $($definition)* }
        const $source: &str = concat!("lexer! {", stringify!($($definition)*), "}");
    };
}

both! { TEXT,
    #[derive(Debug)]
    enum Text {
        _ = r"\s+",
        Heading = r"^#",
        Call = r"\p{L}+" if next(r" *\("),
        Word = r"\b" (r"\p{L}+" - "nil"),
        Nil = "nil",
        Byte(u8) = r"[0-9]+",
        Comment = r"(?s)<.*?>",
        Open = "(" -> push(Main),
        Close = ")" -> pop,
        _ = "'" -> more -> push(Quote),
        mode Quote {
            _ = r"[^']" -> more,
            Quoted = "'" -> pop,
        }
    }
}

both! { BINARY,
    type Input = [u8];
    #[derive(Debug)]
    enum Binary<'src> {
        Magic = b"\xFF\xD8",
        Label(&'src str) = br"(?-u)<[^>]*>",
        End = eof,
    }
}

fn file(name: &str, text: &str) -> String {
    fs::write(scratch(name), text).unwrap();
    scratch(name).display().to_string()
}

/// What the compiled lexer gives, in the command's JSON without the place and the text.
fn compiled<'a, T: lexgen::Lex<'a, Error: std::fmt::Display> + std::fmt::Debug>(
    lexer: lexgen::Lexer<'a, T>,
) -> Vec<serde_json::Value> {
    let item = |item: Result<(T, std::ops::Range<usize>), lexgen::Error<T::Error>>| match item {
        Ok((token, span)) => {
            json!({"token": format!("{:?}", token.kind()), "start": span.start, "end": span.end})
        }
        Err(error) => {
            json!({"error": error.to_string(), "start": error.span().start, "end": error.span().end})
        }
    };
    lexer.map(item).collect()
}

fn interpreted(lexer: &str, input: &[u8]) -> Vec<serde_json::Value> {
    let mut items = json(&["tokens", lexer, "-"], input).as_array().unwrap().clone();
    for item in &mut items {
        item.as_object_mut()
            .unwrap()
            .retain(|key, _| !["line", "column", "text"].contains(&key.as_str()));
    }
    items
}

#[test]
fn tokens_are_those_of_the_compiled_lexer() {
    let pieces = ["#", "\n", " ", "é", "f", "nil", "(", ")", "'", "<", ">", "7", "99", "\u{FEFF}"];
    let lexer = file("text.rs", TEXT);
    for mut rng in (0..12).map(fastrand::Rng::with_seed) {
        let input: String = (0..60).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        assert_eq!(
            interpreted(&lexer, input.as_bytes()),
            compiled(Text::lexer(&input)),
            "{input:?}"
        );
    }
    let input = b"\xFF\xD8<ok>\xFF<\xC3>";
    assert_eq!(interpreted(&file("binary.rs", BINARY), input), compiled(Binary::lexer(input)));
    assert!(matches!(Text::lexer("7").next(), Some(Ok((Text::Byte(7), _)))));
    assert!(matches!(Binary::lexer(b"<>").next(), Some(Ok((Binary::Label("<>"), _)))));
}

#[test]
fn tokens_have_places_and_say_which_actions_were_not_run() {
    let lexer = file(
        "actions.rs",
        "lexer! { enum T {\n_ = r\"\\s\",\nA(u8) = \"é\" => |_| 1,\nB(Own) = \"b\",\nC = \"c\" => |_| (),\n} }",
    );
    let ran = lexgen(&["tokens", &lexer, "-", "--skipped"], "é\néb?");
    let rows = "1:1    A      \"é\"\n1:2    _      \"\\n\"\n2:1    A      \"é\"\n2:2    B      \"b\"\n2:3    error  \"?\"  unexpected character '?'\n";
    assert_eq!((ran.status, &*ran.out), (1, rows));
    assert!(
        ran.err.ends_with(": the action of `A` (line 3), the `FromStr` of `B` (line 4)\n"),
        "{}",
        ran.err
    );
    refuses(&["tokens", &lexer, "-"], b"b\nb\xFF", "standard input:2:2: this is not UTF-8");
}

#[test]
fn tokens_show_their_captures_and_parse_each_field() {
    file("digits.rs", r#"let digits = r"[0-9]+";"#);
    let lexer = file(
        "captures.rs",
        r#"lexer! { include!("digits.rs"); enum T { _ = "+" -> more, Ratio { a: u8, b: Option<u8> } = (digits as a) ("/" (digits as b))? ";" } }"#,
    );
    let ran = lexgen(&["tokens", &lexer, "-"], "\u{FEFF}+1/20;3;4/500;");
    let rows: Vec<&str> = ran.out.lines().map(|row| row[7..].trim_start()).collect();
    assert_eq!(rows[..2], [r#"Ratio  "+1/20;"  a="1"  b="20""#, r#"Ratio  "3;"  a="3""#]);
    assert!(rows[2].starts_with("error") && rows[2].contains("b: Option<u8>"), "{}", ran.out);
    let capture = serde_json::json!([{"name": "a", "start": 0, "end": 2, "text": "12"}]);
    assert_eq!(json(&["tokens", &lexer, "-"], "12;")[0]["captures"], capture);
}

const TWO: &str = r#"mod one { lexgen::lexer! { enum One { A = "a" } } }
fn two() { lexer! { enum Two { B = "b" -> push(In), mode In { C = r"c+" -> pop, D = "d" } } } }"#;

#[test]
fn a_lexer_a_mode_and_a_rule_can_be_chosen() {
    refuses(&["min", "-"], TWO, "choose one with `--lexer`: One, Two");
    refuses(&["min", "-", "--lexer", "Six"], TWO, "there is no lexer `Six`; there is One, Two");
    refuses(&["min", "-", "--mode", "Out"], TWO, "there is no mode `Out`; there is In, Main");
    assert_eq!(output(&["regex", "-", "--lexer", "Two"], TWO), "b\n");
    assert_eq!(output(&["regex", "-", "--mode", "In"], TWO), "d|c+\n");
    assert_eq!(output(&["equiv", "-", "--rule", "C", "-e", "cc*"], TWO), "equal\n");
    let generated = output(&["generate", "-"], TWO);
    assert!(generated.contains("enum One") && generated.contains("enum Two"));
    assert_eq!(output(&["report", "-"], TWO).matches("<svg").count(), 9);
}

#[test]
fn the_counts_are_the_macros() {
    let rows = json(&["stats", "-"], TEXT);
    let modes = || rows.as_array().unwrap().iter().filter(|row| row.get("rule").is_none());
    let total =
        |stage: &str| modes().map(|row| row[stage].as_u64().unwrap() as usize).sum::<usize>();
    assert_eq!(
        [total("nfa"), total("dfa"), total("minimal")],
        [Text::STATES.nfa, Text::STATES.dfa, Text::STATES.minimal]
    );
}

#[test]
fn stats_show_the_rule_that_is_too_large() {
    let lexer =
        "lexer! { const STATE_LIMIT = 100; enum T {\nA = \"a\",\nB = r\"[01]*1[01]{7}\",\n} }";
    let ran = lexgen(&["stats", "-"], lexer);
    assert!(
        ran.status == 2
            && ran
                .out
                .lines()
                .any(|line| line.contains("B (line 3)") && line.ends_with("← too large")),
        "{}",
        ran.out
    );
    let rows = json(&["stats", "-", "--limit", "1000"], lexer);
    assert_eq!((&rows[1]["adds"], &rows[2]["minimal"]), (&json!(2), &json!(256)));
}

#[test]
fn automata_show_tokens_look_ahead_and_contexts() {
    let lexer =
        r#"lexer! { enum T { Top = r"^a", Call = "b" if next("("), B = "b", Any = r"a|b+" } }"#;
    let table = output(&["min", "-"], lexer);
    assert!(table.contains("Call/B?") && table.contains("(after)"), "{table}");
    assert!(output(&["min", "-", "-f", "svg"], lexer).contains(">after word/other<"));
    // A word is the whole input, so it starts a line and nothing follows it.
    assert_eq!(json(&["run", "-", "a"], lexer)["token"], "Top");
    assert_eq!(json(&["run", "-", "b"], lexer)["token"], "B");
    assert_eq!(json(&["run", "-", "bb"], &table)["token"], "Any");
}

#[test]
fn check_shows_every_diagnostic_with_its_line() {
    let ran = lexgen(
        &["check", "-"],
        "lexer! {\n  let x = \"x\";\n  enum T { A = r\"(é\", B = nope }\n}",
    );
    assert_eq!(ran.status, 1);
    assert!(
        ran.out.contains("standard input:3:27") && ran.out.contains("3 |   enum T {"),
        "{}",
        ran.out
    );
    assert!(ran.out.ends_with("standard input: 2 errors, 0 warnings\n"), "{}", ran.out);
    assert_eq!(output(&["check", "-"], TWO), "standard input: 0 errors, 0 warnings\n");
    let unused = output(&["check", "-"], r#"lexer! { let x = "x"; enum T { A = "a" } }"#);
    assert!(
        unused.starts_with("warning: ") && unused.ends_with("0 errors, 1 warning\n"),
        "{unused}"
    );
    assert_eq!(lexgen(&["check", "-"], "lexer! { \"").status, 1);
    refuses(&["check", "-"], "fn main() {}", "has no `lexer!");
    refuses(&["generate", "-"], "lexer! { enum T { A = nope } }", "would not compile");
}

#[test]
fn an_action_nested_thousands_deep_does_not_overflow_the_stack() {
    let lexer = |depth| {
        format!("lexer! {{ enum T {{ A(bool) = \"a\" => |_| {}true }} }}", "!".repeat(depth))
    };
    assert!(output(&["generate", "-"], lexer(9000)).contains("!!!true"));
    refuses(&["generate", "-"], lexer(100_000), "cannot be formatted");
}
