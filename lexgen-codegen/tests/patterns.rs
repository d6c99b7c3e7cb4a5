//! What is said of a wrong capture, a wrong included file, and a pattern past a limit.
#![cfg(feature = "files")]

use std::fs;
use std::path::Path;

use lexgen_codegen::generate;
use lexgen_codegen::internals::{analyze, expand};

/// Each diagnostic on a line: its level, its message and its help.
fn said(definition: &str) -> String {
    let (_, diagnostics) = analyze(definition.parse().unwrap());
    let lines = diagnostics
        .into_iter()
        .map(|d| format!("{:?}: {} ({})", d.level, d.message, d.help.unwrap_or_default()));
    lines.collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn says_once(definition: &str, words: &[&str]) {
    let said = said(definition);
    assert!(said.lines().count() == 1 && words.iter().all(|word| said.contains(word)), "{said}");
    // What is left of the definition still expands.
    expand(format!("::lexgen; {definition}").parse().unwrap());
}

#[test]
fn a_capture_that_cannot_do_its_job_is_reported() {
    for (rule, words) in [
        (r#"A { value: u8 } = r"(?<valeu>1)""#, &["Error", "`value`", "`valeu`"][..]),
        (r#"A { n: u8 } = eof"#, &["Error", "`n`"]),
        (r#"A { n: u8 } = "a" | ("1" as n)"#, &["Error", "`n`", "Option<u8>"]),
        (r#"A(u8) = "a" ("1" as _)*"#, &["Error", "the payload", "Option<u8>"]),
        (r#"A(u8) = ("1" as _) "," ("2" as _)"#, &["Error", "same name"]),
        (r#"A(u8) = "1" as _"#, &["Error", "brackets"]),
        (r#"A(u8) = "(" "1" as _ ")""#, &["Error", "brackets"]),
        (r#"A { n: u8 } = "a" if next(("1" as n))"#, &["Error", "look-ahead"]),
        (r#"A { n: u8 } = r"\d" & ("1" as n)"#, &["Error", "first operand"]),
        (r#"A(u8) = "a" ("1" as n)"#, &["Warning", "nothing reads", "as _"]),
        (r#"A = "a" ("1" as _)"#, &["Warning", "nothing reads"]),
        (r#"A(bool) = ("a" as n) => |l| l.capture("m").is_some()"#, &["Warning", "`m`", "`n`"]),
    ] {
        says_once(&format!(r#"enum T {{ If = "if", {rule}, Word = r"[b-z]+" }}"#), words);
    }
}

#[test]
fn captures_past_the_limit_stop_the_build_only_if_they_are_needed() {
    let rule = |rest: &str| format!(r#"const STATE_LIMIT = 2000; enum T {{ Long{rest} }}"#);
    let regex = r#"r"(?<a>x{1,200})(?<b>x+)""#;
    says_once(
        &rule(&format!(" {{ b: String }} = {regex}")),
        &["Error", "captures of `Long`", "STATE_LIMIT = 8000"],
    );
    says_once(&rule(&format!(" = {regex} => count")), &["Warning", "gets none"]);
    assert_eq!(said(&rule(&format!(" = {regex}"))), "");
    assert_eq!(said(&rule(&format!(" {{ b: String }} = {regex}")).replace("2000", "8000")), "");
}

#[test]
fn a_lazy_ending_that_more_follows_is_found_wherever_it_is_written() {
    for pattern in
        [r#"r"<.{1,9}?" ">""#, r#"r"(?U)a+" "b""#, r#"nocase(lazy) "b""#, r#"("a" lazy | "c") "b""#]
    {
        says_once(
            &format!(r#"let lazy = r"x.*?"; enum T {{ A = {pattern}, B = "@" lazy }}"#),
            &["Warning", "lazy"],
        );
    }
    assert_eq!(said(r#"enum T { A = r"(?U)a+?" "b", B = r"c+?" if next("d") }"#), "");
}

#[test]
fn a_macro_that_is_no_pattern_is_named() {
    says_once(r#"enum T { A = format!("a") }"#, &["`format!`", "concat!"]);
    says_once(r#"let a = "a"; enum T { A = concat!(a, "b"), B = a }"#, &["side by side"]);
    says_once(
        r#"let digit = "0"; enum T { A = r"(?&digt)+" }"#,
        &["`digt`", "did you mean `digit`"],
    );
    says_once(r#"let a = r"x(?&a)"; enum T { A = a }"#, &["cycle"]);
}

#[test]
fn brackets_and_lets_nest_to_the_stated_depths() {
    let brackets = |depth| {
        format!(r#"enum T {{ A = {}"c"{} }}"#, r#"("a" | "b" "#.repeat(depth), ")".repeat(depth))
    };
    assert_eq!(said(&brackets(100)), "");
    says_once(&brackets(102), &["more than 100 deep"]);
    for backwards in [false, true] {
        let chain = |depth| {
            let mut lets =
                Vec::from_iter((1..depth).map(|n| format!(r#"let p{n} = "a" | "b" p{};"#, n - 1)));
            lets.rotate_right(usize::from(backwards));
            format!(r#"let p0 = "c"; {} enum T {{ A = p{} }}"#, lets.concat(), depth - 1)
        };
        assert_eq!(said(&chain(200)), "");
        says_once(&chain(203), &["more than 200 deep"]);
    }
}

#[test]
fn the_advice_for_many_keywords_names_them_and_works() {
    let keywords = String::from_iter((0..400).map(|n| format!(r#"K{n} = "{n}_is_a_keyword","#)));
    let definition = |limit: &str| format!("const STATE_LIMIT = {limit}; enum T {{ {keywords} }}");
    let advice = said(&definition("500"));
    assert!(
        advice.contains("the 400 rules") && advice.contains("keyword") && !advice.contains("count"),
        "{advice}"
    );
    let advised = advice.split("STATE_LIMIT = ").nth(1).unwrap().split(';').next().unwrap();
    assert_eq!(said(&definition(advised)), "");
}

#[test]
fn no_limit_is_advised_that_cannot_be_had() {
    for limit in ["50_000", "16_777_216", "4_000_000_000"] {
        says_once(
            &format!(r#"const STATE_LIMIT = {limit}; enum T {{ A = "k"{{4000000000}} }}"#),
            &["no `STATE_LIMIT` is enough"],
        );
    }
    let characters = String::from_iter(('\u{10000}'..).take(66_000));
    let said = said(&format!(r#"enum T {{ A = "{characters}" }}"#));
    assert!(said.contains("66001 classes") && !said.contains("STATE_LIMIT"), "{said}");
}

#[test]
fn a_build_script_includes_from_beside_its_source_and_names_the_file_at_fault() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("including");
    fs::create_dir_all(&folder).unwrap();
    let (source, output) = (folder.join("tokens.rs"), folder.join("tokens.out"));
    fs::write(&source, r#"lexer! { include!("shared.rs"); enum T { A = a } }"#).unwrap();
    let with = |shared: &[u8]| {
        fs::write(folder.join("shared.rs"), shared).unwrap();
        generate(&source, &output).err().map_or(String::new(), |error| error.to_string())
    };
    assert_eq!(with(b"\xEF\xBB\xBFinclude!(\"shared.rs\");\r\nlet a = 'a';\r\n"), "");
    for (shared, words) in [
        (&b"let a = r\"(\";"[..], "tokens.rs:1:19: in `let a` of shared.rs: invalid regex"),
        (b"let a = 'a' let b = 'b';", "in shared.rs: expected `;`"),
        (b"let a = 'a'; enum U {}", "in shared.rs: expected `let`, found `enum`"),
        (b"let a = (", "in shared.rs: a bracket"),
        (b"\xFF", "UTF-8"),
        (b"include!(\"missing.rs\"); let a = 'a';", "missing.rs`"),
    ] {
        let said = with(shared);
        assert!(said.contains(words) && said.matches("tokens.rs:").count() == 1, "{said}");
    }
}

#[test]
fn the_macro_names_an_included_file_to_the_compiler_which_rebuilds_when_it_changes() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("watched.rs");
    fs::write(&file, "let a = 'a';").unwrap();
    let code = expand(format!("::lexgen; include!({file:?}); enum T {{ A = a }}").parse().unwrap())
        .to_string();
    assert!(code.contains("include_bytes") && code.contains("watched.rs"), "{code:.300}");
}
