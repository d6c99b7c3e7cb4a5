//! Regexes as textbooks and JFLAP write them, and JFLAP's grammars.

use crate::{assert_read, lexgen, output, refuses};

#[test]
fn a_textbook_regex_is_read_in_every_spelling() {
    for (textbook, usual, warning) in [
        ("(a ∪ Λ)·b∗", "a?b*", ""),
        ("(a ∨ ϵ) ∘ b^{*} + Ø", "a?b*", ""),
        (r"$(a \cup \varepsilon) \cdot b^\ast \mid \emptyset$", "a?b*", ""),
        ("a^3 b^{2} (ab)² c⁺", "aaabbababc+", ""),
        ("1{0,1}* {a, bb} + {}", "1[01]*(a|bb)", ""),
        ("Σ*1Σ^2", "[01]*1[01][01]", ""),
        ("a^+? b*?", "a*b*", ""),
        ("(a + eps).b", "a?b", "`eps` is read as ε"),
        ("(a + b).b", "[ab]b", "`.` is read as concatenation"),
        ("(0 U 1)*", "[01]*", "`U` is read as choice"),
        ("(aUb)^(2)", "[ab][ab]", "`U` is read as choice"),
        ("(a + $)b", "a?b", "`$` is read as ε"),
        ("(a + e)b", "[ae]b", "the empty word is `ε`"),
        (r"\{a, \lambda\}b{2}*", "a?(bb)*", ""),
        ("(a|b)+c", "[abc]", "one or more is `^+`"),
        ("0^21", "0{21}", "braces say where a power ends"),
        ("[a+b]*", "[a+b]*", "parentheses make a group"),
    ] {
        let ran = lexgen(
            &["min", "--textbook", "--alphabet", "01", "-e", textbook, "--format", "json"],
            "",
        );
        assert!(
            ran.err.contains(warning) && ran.err.is_empty() == warning.is_empty(),
            "{textbook}: {}",
            ran.err
        );
        assert_read(&ran.out, &[], usual, &[]);
    }
    for (textbook, message) in [
        ("(ab)+", "one or more is `^+`"),
        ("(a+)b", "one or more is `^+`"),
        ("a^n b^n", "the power `^n`"),
        ("Σ*", "`--alphabet 01`"),
        ("a* ∩ b*", "`lexgen product`"),
    ] {
        refuses(&["min", "--textbook", "-e", textbook], "", message);
    }
}

#[test]
fn what_is_written_for_a_textbook_reads_back() {
    for usual in ["a.b", "eps", "x²³+", "Σ∩·", r"\{0,1\}\^2", "a U b", "aUb", "(?s:.)a", r"\$a\$"]
    {
        let table = lexgen(&["min", "-e", usual], "").out;
        let textbook = output(&["regex", "--textbook", "-"], &table);
        let ran = lexgen(&["equiv", "--textbook", "-", "-e", textbook.trim_end()], &table);
        assert_eq!(ran.out, "equal\n", "{usual} as {textbook}{}", ran.err);
    }
}

#[test]
fn a_regex_that_looks_like_a_textbooks_gets_a_hint() {
    let warning = |regex| lexgen(&["min", "-e", regex], "").err;
    for regex in
        ["(a|ε)b", "(a|b)^*", "a^3", "a∗", "(0+1)*", "a*+b", "a | b", "Σ*1", "a∪b", r"a\cup b"]
    {
        assert!(warning(regex).contains("add `--textbook`"), "{regex}");
    }
    assert!(warning("a*?").contains("`*?` is lazy"));
    for regex in [
        "(a|b)*abb",
        "[a-z]+=",
        "a+b+",
        "^1$",
        "[ε]",
        r"(\d+x)*",
        "(a+|b)c",
        "(?i)é",
        r"\+?",
        "steps",
        "a{2}",
    ] {
        assert_eq!(warning(regex), "", "{regex}");
    }
}

#[test]
fn a_jflap_expression_has_only_its_own_signs() {
    let file = |text: &str| {
        format!("<structure><type>re</type>\n<expression>{text}</expression></structure>")
    };
    assert_read(&file("(a+!)*b$"), &[], r"a*b\$", &[]);
    assert_read(&file("(a+λ)b"), &[], "a?b", &[]);
    assert_read(&file("a|b"), &[], r"a\|b", &[":2: `|` is read as JFLAP reads it"]);
    assert_read(&file("a | b^+"), &["--as-meant"], "a|b+", &[]);
    refuses(&["nfa", "-"], file("(a"), ":2: the expression `(a` cannot be read: unclosed group");
}

#[test]
fn a_jflap_grammar_is_read_if_it_is_linear_on_one_side() {
    let file = |productions: &[(&str, &str)]| {
        let production = |(left, right): &(&str, &str)| {
            format!("\n<production><left>{left}</left><right>{right}</right></production>")
        };
        format!(
            "<structure><type>grammar</type>{}</structure>",
            productions.iter().map(production).collect::<String>()
        )
    };
    assert_read(&file(&[("S", "abS"), ("S", "A"), ("A", "c"), ("A", "")]), &[], "(ab)*c?", &[]);
    assert_read(&file(&[("S", "Sab"), ("S", "c")]), &[], "c(ab)*", &["read as left-linear"]);
    assert_read(&file(&[("A", "aS"), ("S", "b")]), &[], "ab", &["`A`, is read as the start"]);
    assert_read(&file(&[("S", "λ")]), &[], "[λ]", &["`--as-meant`"]);
    assert_read(&file(&[("S", "aS | λ")]), &["--as-meant"], "a*", &[]);
    refuses(
        &["nfa", "-"],
        file(&[("S", "c"), ("S", "aSb")]),
        ":3: the grammar is not right-linear: in `S → aSb`",
    );
    refuses(&["nfa", "-"], file(&[("aS", "c")]), "`aS` is not one variable");
}
