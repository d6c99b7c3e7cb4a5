//! `diff`, `check --uncovered` and `samples`. The library tests their searches on random lexers.

use std::fs;

use serde_json::json;

use crate::{json, lexgen, output, refuses, scratch};

const BOTH: [&str; 7] = ["diff", "-", "-", "--lexer", "Old", "--lexer", "New"];

fn pair(head: &str, old: &str, new: &str) -> String {
    format!("lexer! {{ {head} enum Old {{ {old} }} }}\nlexer! {{ {head} enum New {{ {new} }} }}")
}

fn witness(old: &str, new: &str, options: &[&str]) -> serde_json::Value {
    json(&[&BOTH, options].concat(), pair("", old, new))["witness"].clone()
}

#[test]
fn diff_sees_what_equiv_does_not() {
    let (old, new) = (r#"Name = r"[a-z]+""#, r#"Of = "of", Name = r"[a-z]+""#);
    let ran = lexgen(&BOTH, pair("", old, new));
    let table =
        "lexer  span  token  text\nold    0..2  Name   \"of\"\nnew    0..2  Of     \"of\"\n";
    assert_eq!(ran.out, format!("not equal: \"of\" is lexed differently\n\n{table}"));
    assert_eq!(ran.status, 1);

    let file = scratch("searches-old.rs");
    fs::write(&file, format!("lexer! {{ enum T {{ {old} }} }}")).unwrap();
    let ran =
        lexgen(&["equiv", file.to_str().unwrap(), "-"], format!("lexer! {{ enum T {{ {new} }} }}"));
    assert_eq!((ran.status, &*ran.out), (0, "equal\n"));
    assert!(ran.err.contains("compares only the words") && ran.err.contains("lexgen diff"));
}

#[test]
fn diff_follows_look_ahead_modes_and_kept_text() {
    let call = |ahead| format!(r#"Call = "f" if next({ahead}), F = "f", _ = r"[ (]""#);
    assert_eq!(witness(&call(r#"r" *\(""#), &call(r#"r" {0,3}\(""#), &[]), "f    (");
    let nested = |command| {
        format!(
            r#"Open = "(" -> push(In), mode In {{ Open = "(" -> {command}(In), Close = ")" -> pop }}"#
        )
    };
    assert_eq!(witness(&nested("push"), &nested("goto"), &[]), "((");
    assert_eq!(witness(&nested("push"), &nested("goto"), &["--valid"]), "(())");
    let kept = r#"_ = "'" -> more -> push(In), mode In { _ = "a" -> more, Text = "'" -> pop }"#;
    assert_eq!(witness(r#"Text = r"'a*'""#, kept, &[]), "'a");
    assert_eq!(witness(r#"Text = r"'a*'""#, kept, &["--valid"]), json!(null));
}

#[test]
fn diff_sees_through_stacks_of_any_depth_and_of_other_shapes() {
    let old = r#"Open = "(" -> push(Main), Close = ")" -> pop"#;
    let new = r#"Open = "(" -> push(Odd) -> push(In), Close = ")" -> pop,
        mode Odd {} mode In { Open = "(" -> push(Odd) -> push(In), Close = ")" -> pop -> pop }"#;
    assert_eq!(witness(old, new, &[]), json!(null));
    let grows = r#"A = "a" -> push(Main), B = "b" -> pop -> push(Main) -> push(Main)"#;
    assert_eq!(witness(grows, grows, &[]), json!(null));
    let twice =
        |token| format!(r#"A = "a" -> push(In) -> push(In), mode In {{ {token} = "" -> pop }}"#);
    assert_eq!(witness(&twice("B"), &twice("C"), &[]), "a");
    let apart = pair("", old, r#"Open = "(", Close = ")""#);
    assert_eq!(json(&[&BOTH[..], &["--valid"]].concat(), apart)["equal"], true);
}

#[test]
fn diff_knows_the_byte_order_mark_and_bytes() {
    let keeps = "lexer! { const SKIP_BOM = false; enum New { A = \"a\" } }";
    let lexers = format!("lexer! {{ enum Old {{ A = \"a\" }} }} {keeps}");
    assert_eq!(json(&BOTH, lexers)["witness"], "\u{FEFF}");
    let bytes = pair("type Input = [u8];", r#"A = br"[\x80-\xFF]""#, r#"A = br"[\x80-\xFE]""#);
    assert!(lexgen(&BOTH, &bytes).out.starts_with(r#"not equal: b"\xff" is"#));
    refuses(
        &BOTH,
        bytes.replacen("type Input = [u8];", "", 1).replacen("br", "r", 1),
        "reads bytes",
    );
}

#[test]
fn diff_says_what_it_could_not_compare() {
    let old = r#"A(u8) = "1", B = "b" => |_| (), C = "c" => f, mode Aside { D = "d" }"#;
    let new = r#"A(u16) = "1", B = "b" => |_| (), C = "c" => g, mode Aside { D = "e" }"#;
    let answer = json(&BOTH, pair("", old, new));
    let not_compared = json!([
        "actions that only the old has: `C` (line 1)",
        "actions that only the new has: `C` (line 2)",
        "actions that both have, word for word: `B` (line 2)",
        "payloads: `A(u8)` and `A(u16)`",
        "modes of the old that no command enters (see `--mode`): `Aside`",
        "modes of the new that no command enters (see `--mode`): `Aside`",
    ]);
    assert_eq!((&answer["equal"], &answer["not_compared"]), (&json!(true), &not_compared));
    assert_eq!(witness(old, new, &["--mode", "Aside"]), "d");
}

#[test]
fn diff_checks_a_port_from_logos() {
    let lexers = r#"#[derive(Logos)] enum Old<'a> { #[regex("<a*>")] Tag(&'a str), #[token("1", one)] N(u8) }
        lexer! { enum New<'src> { Tag(&'src str) = r"<a*>", N(u8) = "1" } }"#;
    assert_eq!(json(&BOTH, lexers)["witness"], "\u{FEFF}");
    let valid = json(&[&BOTH[..], &["--valid"]].concat(), lexers);
    assert_eq!(valid["equal"], true);
    assert_eq!(valid["not_compared"], json!(["actions that only the old has: `N` (line 1)"]));
}

#[test]
fn each_search_stops_at_its_limit() {
    let lexer = "lexer! { enum T { A = r\"[ab]*a[ab]{6}\" } }";
    refuses(&["diff", "-", "-", "--limit", "100"], lexer, "no input shorter than");
    refuses(&["samples", "-", "--limit", "100"], lexer, "more than 100 states");
    refuses(&["check", "-", "--uncovered", "--limit", "100"], lexer, "more than 100 states");
}

#[test]
fn gaps_are_told_by_context_and_look_ahead() {
    let lexer = r#"lexer! { enum T { Top = r"^#", Word = "a" if !next("b"), _ = r"[^#a]" } }"#;
    let printed = output(&["check", "-", "--uncovered"], lexer);
    let [first, later, _] = printed.split("\n\n").collect::<Vec<_>>()[..] else {
        panic!("{printed}")
    };
    assert!(first.contains("any character") && first.ends_with("\"ab\"     an error"), "{first}");
    assert!(later.starts_with("T, in Main after word/other\n  no token starts with #"), "{later}");
}

#[test]
fn what_an_empty_rule_takes_is_no_gap() {
    let lexer = r#"lexer! { enum T { A = "a" -> push(In), mode In { B = "b", _ = "" if next("}") -> pop } } }"#;
    let printed = output(&["check", "-", "--uncovered"], lexer);
    let lines = "in In\n  no token starts with [^b}]\n  an empty rule leaves the mode before \\}\n";
    assert!(printed.contains(lines), "{printed}");
}

#[test]
fn samples_lead_into_their_modes_and_fill_a_folder() {
    let lexer =
        r#"lexer! { enum T { A = "ab" -> push(In), mode In { C = "c" } mode Aside { D = "d" } } }"#;
    let ran = lexgen(&["samples", "-"], lexer);
    assert_eq!(ran.out, "\"ab\"\n\"abc\"\n");
    assert!(ran.err.contains("3 of 4 moves") && ran.err.contains("are in Aside"), "{}", ran.err);
    assert_eq!(json(&["samples", "-", "--mode", "Aside"], lexer), json!(["d"]));

    let folder = scratch("samples");
    let _ = fs::remove_dir_all(&folder);
    let args = ["samples", "-", "--dir", folder.to_str().unwrap()];
    output(&args, lexer);
    assert_eq!(fs::read(folder.join("2")).unwrap(), b"abc");
    refuses(&args, lexer, "the folder is not empty");
}
