//! Each limit on a definition that docs/limits.md states, from both sides where that is quick, and
//! what it says that the language lacks.

use lexgen_codegen::internals::{Diagnostic, Level, analyze, expand};

fn errors(definition: &str) -> Vec<Diagnostic> {
    let (_, diagnostics) = analyze(definition.parse().unwrap());
    diagnostics.into_iter().filter(|diagnostic| diagnostic.level == Level::Error).collect()
}

#[track_caller]
fn accepts(definition: &str) {
    let errors = errors(definition);
    assert!(errors.is_empty(), "{errors:?}");
}

#[track_caller]
fn refuses(definition: &str, cause: &str) {
    let errors = errors(definition);
    assert!(matches!(&errors[..], [only] if only.message.contains(cause)), "{errors:?}");
}

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn states_are_limited_to_50_000_by_default() {
    refuses(r#"enum T { A = "a"{50000} }"#, "50000 states");
    accepts(r#"const STATE_LIMIT = 100; enum T { A = "a"{90} }"#);
    refuses(r#"const STATE_LIMIT = 100; enum T { A = "a"{100} }"#, "100 states");
}

#[test]
fn the_limit_on_states_covers_all_modes_together() {
    let definition = |modes| {
        let modes = repeated(modes, |n| format!("mode M{n} {{ use Main }}"));
        format!(r#"const STATE_LIMIT = 100; enum T {{ A = "a"{{19}}, {modes} }}"#)
    };
    accepts(&definition(4));
    refuses(&definition(5), "the mode `M4` takes the automata of all modes together");
    // The stub that keeps the user's code compiling is small.
    let code = expand(format!("::lexgen; {}", definition(255)).parse().unwrap()).to_string();
    assert!(!code.contains("b'a'"));
}

#[test]
fn direct_code_is_shared_out_among_many_modes() {
    let modes = repeated(15, |n| format!("mode M{n} {{ use Main }}"));
    let definition = format!(r#"::lexgen; enum T {{ A = "a"{{1000}}, {modes} }}"#);
    let code = expand(definition.parse().unwrap()).to_string();
    assert!((11_000..13_000).contains(&code.matches("b'a'").count()));
}

#[test]
fn an_included_file_has_16_mib_at_most() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("vast.rs");
    std::fs::File::create(&path).unwrap().set_len((16 << 20) + 1).unwrap();
    refuses(&format!("include!({path:?}); enum T {{}}"), "16 MiB");
}

#[test]
fn work_is_limited_as_well_as_states() {
    // Its DFA has 600 states, each a subset of hundreds.
    let rules = r#"enum T { A = ("a"?){600} "b" }"#;
    accepts(&format!("const STATE_LIMIT = 20_000; {rules}"));
    refuses(&format!("const STATE_LIMIT = 2_500; {rules}"), "work");
}

#[test]
fn a_lexer_has_16_000_rules_at_most() {
    let definition = |rules| format!("enum T {{ {} }}", repeated(rules, |n| format!("V{n},")));
    accepts(&definition(16_000));
    refuses(&definition(16_001), "16000 rules");
}

#[test]
fn a_lexer_has_256_modes_at_most() {
    let definition = |modes: usize| {
        format!("enum T {{ {} }}", repeated(modes - 1, |n| format!("mode M{n} {{}}")))
    };
    accepts(&definition(256));
    refuses(&definition(257), "256 modes");
}

#[test]
fn brackets_nest_100_deep() {
    let nested = |depth, inner| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    let definitions = |depth| {
        [
            format!("enum T {{ A = {} }}", nested(depth, "'a'")),
            format!("enum T {{ A(u8) = 'a' => |_| {} }}", nested(depth, "1")),
            format!("enum T {{ A(u8) = 'a' => |_| f::<u8, u8>{} }}", nested(depth, "1")),
            format!("type State = {}; enum T {{}}", nested(depth, "u8")),
        ]
    };
    definitions(100).iter().for_each(|definition| accepts(definition));
    definitions(101).iter().for_each(|definition| refuses(definition, "100 deep"));
}

#[test]
fn a_pattern_nests_200_deep_through_its_lets() {
    let definition = |depth| {
        let lets = repeated(depth, |n| format!("let p{} = p{n}?;", n + 1));
        format!("let p0 = 'a'; {lets} enum T {{ A = p{depth} 'b' }}")
    };
    accepts(&definition(195));
    refuses(&definition(201), "200 deep");
}

#[test]
fn many_states_in_an_unbounded_backtrack_need_an_allocator() {
    let needs_alloc = |states| {
        let definition =
            format!(r#"::lexgen; enum T {{ K = "k", L = "k" ("j"{{{states}}})+ "!" }}"#);
        expand(definition.parse().unwrap()).to_string().contains("needs_alloc")
    };
    assert!(!needs_alloc(254));
    assert!(needs_alloc(256));
}

#[test]
fn what_the_language_lacks_is_refused_by_name() {
    for (definition, cause) in [
        (r#"enum T { A = r"(a)\1" }"#, "backreferences"),
        (r#"let p = "(" p? ")"; enum T { A = p }"#, "defined by itself"),
        (r#"enum T { A = r"(?<=ab)c" }"#, "look-around"),
        (r#"enum T { A = r"\ba+" - "aa" }"#, "an assertion"),
        (r#"enum T { A = r"a+" & r"^aa" }"#, "an assertion"),
        (r#"type Input = [u8]; enum T { A = r"a\b" }"#, "word boundar"),
        (r#"enum T<X> { A = "a" }"#, "found `X`"),
        (r#"enum T { #[cfg(unix)] A = "a" }"#, "`#[cfg]`"),
        (r#"enum T { #[cfg_attr(unix, cfg(test))] A = "a" }"#, "`#[cfg]`"),
        (r#"enum T { A { #[cfg(unix)] a: u8 } }"#, "`#[cfg]`"),
    ] {
        refuses(definition, cause);
    }
}

#[test]
fn only_the_first_unknown_names_get_a_suggestion() {
    let lets = repeated(3000, |n| format!("let name{n} = 'a';"));
    let rules = repeated(3000, |n| format!("A = nmae{n},"));
    let errors = errors(&format!("{lets} enum T {{ {rules} }}"));
    let suggests = |error: &&Diagnostic| error.help.as_ref().unwrap().starts_with("did you mean");
    assert_eq!(errors[0].help.as_deref(), Some("did you mean `name0`?"));
    assert_eq!(errors.len(), 3000);
    assert!(errors.iter().filter(suggests).count() <= 11);
}

/// An editor completes only inside code that the expansion holds.
#[test]
fn the_action_of_a_broken_rule_stays_in_the_expansion() {
    for rule in [r#"A = r"[z-a]""#, r#"A = "a" |"#, r#"A "a""#, "A = unknown", r#"A = "a" -> jump"#]
    {
        let definition = format!("::lexgen; enum T {{ {rule} => |lex| marked(lex), B = 'b' }}");
        let code = expand(definition.parse().unwrap()).to_string();
        assert_eq!(code.matches("compile_error").count(), 1, "{rule}");
        assert!(code.contains("marked"), "{rule}");
    }
}
