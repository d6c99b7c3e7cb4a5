//! Definitions that are too large or too deep, and the call for build scripts. Tests are built
//! without optimisation, as the macro is, and have a smaller stack than the compiler.
#![cfg(feature = "files")]

use std::fs;
use std::path::{Path, PathBuf};

use lexgen_codegen::generate;
use lexgen_codegen::internals::{analyze, expand};

/// What the macro would give.
fn expansion(definition: &str) -> String {
    expand(format!("::lexgen; {definition}").parse().unwrap()).to_string()
}

/// The message of the only error.
#[track_caller]
fn refusal(definition: &str) -> String {
    let code = expansion(definition);
    let errors: Vec<&str> = code.split("compile_error").skip(1).collect();
    assert_eq!(errors.len(), 1, "{:.2000}", code);
    errors[0].split("\" }").next().unwrap().to_owned()
}

#[track_caller]
fn builds_or_names_the_rule(pattern: &str) {
    let code = expansion(&format!(r#"enum T {{ Small = "~", Vast = {pattern}, Other = "@" }}"#));
    if let Some((_, error)) = code.split_once("compile_error") {
        assert!(!error.contains("compile_error"), "{error:.2000}");
        assert!(
            ["`Vast`", "states", "STATE_LIMIT"].iter().all(|word| error.contains(word)),
            "{error:.500}"
        );
    }
}

#[test]
fn a_window_on_both_sides_of_a_digit() {
    builds_or_names_the_rule(r#"r"[01]{0,14}1[01]{0,14}""#);
}

#[test]
fn two_long_counts_that_overlap() {
    builds_or_names_the_rule(r#"r"([0-4]|[7-9]){1,200}9{1,1000}""#);
}

#[test]
fn a_long_count_after_a_search() {
    builds_or_names_the_rule(r#"r"[^;]*key[^;]{0,200}""#);
}

#[test]
fn vast_counts() {
    builds_or_names_the_rule(r#"r"k{100000}""#);
    builds_or_names_the_rule(r#""k"{4000000000}{4000000000}"#);
    builds_or_names_the_rule(r#""k" ""{4000000000}"#);
}

#[test]
fn a_blow_up_in_a_look_ahead() {
    builds_or_names_the_rule(r#""k" if !next(r"[01]*1[01]{30}!")"#);
}

#[test]
fn a_blow_up_in_a_difference() {
    builds_or_names_the_rule(r#"r"[01]+" - r"[01]*1[01]{30}""#);
}

#[test]
fn a_blow_up_in_a_lazy_regex() {
    builds_or_names_the_rule(r#"r"[01]*?1[01]{30}!" "k""#);
}

#[test]
fn lets_that_double_each_other() {
    for operator in ["", "|"] {
        let lets: String =
            (0..60).map(|n| format!("let p{} = p{n} {operator} p{n};", n + 1)).collect();
        let message = refusal(&format!(r#"let p0 = "k"; {lets} enum T {{ Vast = p60 }}"#));
        assert!(message.contains("`Vast`") && message.contains("STATE_LIMIT"), "{message}");
    }
}

#[test]
fn raising_the_limit_lets_a_rule_through() {
    let rules = r#"enum T { Window = r"[01]*1[01]{7}" }"#;
    assert!(refusal(&format!("const STATE_LIMIT = 100; {rules}")).contains("STATE_LIMIT = 400;"));
    assert!(!expansion(&format!("const STATE_LIMIT = 400; {rules}")).contains("compile_error"));
}

#[test]
fn patterns_nested_thousands_deep() {
    let nested = |open: &str, inner| format!("{}{inner}{}", open.repeat(5000), ")".repeat(5000));
    for pattern in [
        nested("(", r#""k""#),
        nested("nocase(", r#""k""#),
        format!("r\"{}\"", nested("(", "k")),
        format!(r#""k" if next{}"#, nested("(", r#""k""#)),
        format!(r#""k"{}"#, "+".repeat(5000)),
        format!(r#""k"{}"#, r#" - "j""#.repeat(5000)),
    ] {
        let message = refusal(&format!("enum T {{ Deep = {pattern} }}"));
        assert!(message.contains("nest"), "{message}");
    }
}

#[test]
fn lets_nested_thousands_deep_in_either_order() {
    let mut lets: Vec<String> =
        (0..5000).map(|n| format!(r#"let p{} = "k" p{n};"#, n + 1)).collect();
    for _ in 0..2 {
        let message =
            refusal(&format!(r#"let p0 = "k"; {} enum T {{ Deep = p5000 }}"#, lets.concat()));
        assert!(message.contains("nests more than"), "{message}");
        lets.reverse();
    }
}

#[test]
fn parsing_gets_past_any_stray_token_in_any_place() {
    let words = r#"let d = "d" ; type State = u8 ; pub enum T < 'a > { #[doc] A(u8) = d + if ! next(d)
        -> push(M) => | _ | 1 , use M , mode M { _ = "m" , } }"#;
    let words: Vec<&str> = words.split_whitespace().collect();
    for place in 0..=words.len() {
        for stray in
            ["#", "#[a]", ",", ";", "=", "=>", "->", "*", "{}", "x", "mode", "let", "const", "pub"]
        {
            let definition = [&words[..place], &[stray], &words[place..]].concat().join(" ");
            let (_, diagnostics) = analyze(definition.parse().unwrap());
            assert!(diagnostics.len() <= 4, "{definition}: {diagnostics:?}");
        }
    }
}

#[test]
fn the_output_is_the_same_every_time() {
    let keywords: String = (0..100).map(|n| format!(r#"K{n} = nocase("key{n}"),"#)).collect();
    let definition = format!(
        r#"enum T<'a> {{ {keywords} Name(&'a str) = r"\w+" if !next(r" *\("), _ = "(" -> push(M),
           mode M {{ _ = ")" -> pop, use Main }} }}"#
    );
    assert_eq!(expansion(&definition), expansion(&definition));
}

/// A source file with this text, and the path for its output.
fn files(name: &str, text: &str) -> (PathBuf, PathBuf) {
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&source, text).unwrap();
    (source.clone(), source.with_extension("out"))
}

#[test]
fn generate_reports_every_error_with_its_place_and_keeps_the_old_output() {
    let (source, output) = files("wrong.rs", "lexer! { enum T {\n  A = r\"a*\",\n  B = b,\n} }");
    fs::write(&output, "old").unwrap();
    let message = generate(&source, &output).unwrap_err().to_string();
    assert!(message.contains("wrong.rs:2:3: the rule `A` matches the empty"), "{message}");
    assert!(message.contains("wrong.rs:3:7: no `let` defines `b`"), "{message}");
    assert_eq!(fs::read_to_string(output).unwrap(), "old");
}

#[test]
fn generate_names_the_cause_when_a_file_holds_no_good_definition() {
    for (text, cause) in [
        ("fn main() {}", "there is no `lexer!"),
        ("lexer! { enum T { A = \"a } }", "not valid Rust"),
        ("lexer! { enum T { A = \"a\" => |_| 1 + } }", "not valid Rust"),
    ] {
        let (source, output) = files("unusable.rs", text);
        let message = generate(source, output).unwrap_err().to_string();
        assert!(message.contains("unusable.rs") && message.contains(cause), "{message}");
    }
    assert!(generate("missing.rs", "unused").unwrap_err().to_string().starts_with("missing.rs: "));
}

#[test]
fn generate_formats_a_deep_action_and_refuses_a_deeper_one() {
    let deep = |depth| {
        let action = "!".repeat(depth);
        files("deep.rs", &format!("lexer! {{ enum T {{ A(bool) = 'a' => |_| {action}true }} }}"))
    };
    let (source, output) = deep(9000);
    generate(source, &output).unwrap();
    assert!(fs::read_to_string(output).unwrap().contains("!!!true"));
    let (source, output) = deep(100_000);
    let message = generate(source, output).unwrap_err().to_string();
    assert!(message.contains("deep.rs:1:36: an action or a type of over 10000"), "{message}");
}

#[test]
fn generate_reads_line_ends_as_the_compiler_does() {
    let [unix, windows] = ["\n", "\r\n"].map(|end| {
        let (source, output) =
            files("ends.rs", &format!("lexer! {{ enum T {{ A = r\"a{end}\" }} }}"));
        generate(source, &output).unwrap();
        fs::read_to_string(output).unwrap()
    });
    assert_eq!(unix, windows);
}

#[test]
fn generate_does_not_overwrite_its_source() {
    let text = "lexer! { enum T { A = 'a' } }";
    let (source, _) = files("precious.rs", text);
    let message = generate(&source, &source).unwrap_err().to_string();
    assert!(message.contains("would overwrite the source"), "{message}");
    assert_eq!(fs::read_to_string(source).unwrap(), text);
}
