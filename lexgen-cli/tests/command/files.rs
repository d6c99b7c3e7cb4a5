//! Files as people have them.

use crate::{assert_language, assert_read, json, lexgen, output, refuses};

const PRINTED: &str =
    "state  a      b  ε\n→p     {p,q}  ∅  ∅\n q     ∅      r  p\n*r     ∅      ∅  ∅\n";

#[test]
fn a_table_is_read_in_every_form() {
    for table in [
        PRINTED,
        "state\ta\tb\tε\n→p\tp,q\t\t\nq\t\tr\tp\n*r\n",
        "\ta\tb\tλ\r-p\t{p, q}\t{}\tϕ\rq\tΦ\t{r}\t{p}\rr*\t-\t-\t-\r",
        "Exercise 3, part b\r\n,,,\r\nQ,a,b,eps\r\n->p,\"p,q\",,\r\n,,,\r\nq,,r,p\r\n*r,,,\r\n",
        "δ,a,b,ϵ\n->p,{p, q},∅,∅\nq,∅,r,p\n*r,∅,∅,∅\n",
        "sep=;\nState;a;b;EPSILON\n'->p;p,q;;\nq;;r;p\n*r;;;\n",
        "STATES/INPUT  INPUT a  INPUT b  INPUT Epsilon\n-> p  p, q  -  -\nq  -  r  p\n* r  -  -  -\n",
        "My first NFA\n\nPresent State   a        b    eps\n->p             {p, q}\nq                        r    p\n*r\n",
        "     a    b  eps\n->p  p,q  -  -\nq    -    r  p\n*r   -    -  -\n",
        "a b eps\n->p p,q - -\nq - r p\n*r - - -\n",
        "# The NFA\n\n| | a | b | ε |\n|---|:-:|---|---|\n| **→p** | `p,q` | | |\n| q | | r | p |\n| \\*r | | | |\n",
        "state | a | b | ε\n-|-|-|-\n->p | p,q | - | -\nq | - | r | p\nr* | - | - | -\n",
        "┌───┬───┐\n│ δ │ a │ b │ ε │\n├───┼───┤\n│ →p │ {p,q} │ │ │\n│ q │ │ r │ p │\n│ *r │ │ │ │\n",
        "\tstate\ta\tb\tε\n→\tp\tp,q\n\tq\t\tr\tp\n*\tr\n",
        "State\tInput\n\ta\tb\tε\n→p\tp,q\nq\t\t*r\tp\n*r\n",
        "a;b;eps;\np,q;;;->p\n;r;p;q\n;;;*r\n",
        "a;state;b;eps;(remark)\np,q;->p;;;first\n;q;r;p\n;*r;;;last\n",
    ] {
        let ran = lexgen(&["nfa", "-"], table);
        assert_eq!((&*ran.out, &*ran.err), (PRINTED, ""), "{table}");
    }
}

#[test]
fn a_table_is_read_in_every_encoding() {
    let units = || PRINTED.encode_utf16();
    for bytes in [
        format!("\u{FEFF}{PRINTED}").into_bytes(),
        [0xFEFF].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
        [0xFEFF].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect(),
        units().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(output(&["nfa", "-"], bytes), PRINTED);
    }
    let ran = lexgen(&["nfa", "-"], b"\xE9tat;a\n->d\xE9but;arriv\xE9e\n*arriv\xE9e;\n");
    assert!(
        ran.out.contains("→début") && ran.err.contains("windows-1252"),
        "{}{}",
        ran.out,
        ran.err
    );
    refuses(
        &["nfa", "-"],
        ["δ a\n→p p\n".as_bytes(), b"q \xFF"].concat(),
        ":3: this line is not valid UTF-8",
    );
}

#[test]
fn columns_may_be_classes_and_states_may_be_sets() {
    assert_language(
        "state  a-z  e  [0-9_]  +,-\n->p  p  q  p  -\n*q  -  -  -  q\n",
        "[a-z0-9_]*e[+-]*",
    );
    assert_language("δ\t0\t1\n→{p}\t{p, q}\t∅\n*{p,q}\t{p,q}\t∅\n∅\t∅\t∅\n", "0+");
    assert_language("state,a,b\n->even run,odd run,-\n*odd run,even run,-\n", "a(aa)*");
    assert_language("state,a,b\n->0,1.0,\n->1,,2.0\n*2,,\n", "a?b");
}

#[test]
fn a_bad_table_gets_its_line_and_the_cause() {
    for (table, message) in [
        ("", "standard input is empty"),
        ("hello\n", "this is not a transition table"),
        ("state a\n\np p\n", "input:3: no state is the start"),
        (
            "state,a\n?p,p\n",
            "input:2: no state is the start: put `->` before its name; a `?` may be",
        ),
        ("state a\n->p Q\n*q p\n", "input:2: the state `Q` has no row; there is one for `q`"),
        ("state a\n->p p\n*p p\n", "input:3: the state `p` already has a row, on line 2"),
        ("state a a\n->p p p\n", "input:1: the header has a second column for `a`"),
        ("state [a\n->p p\n", "input:1: the symbol `[a` is not a class"),
        ("state,a,b\n->p,p,q,q\n*q,,\n", "input:2: `q` is in column 4"),
        ("state a b\n->p p q\n*q p\n", "input:3: this row has too few cells"),
        ("state\ta\n->p\tp\n*\tp\n", "input:3: this row has no state's name"),
        ("lexgen table 2\nstate a\n->p p\n", "version 2"),
        ("PK\x03\x04", "save the table as CSV"),
    ] {
        refuses(&["dfa", "-"], table, message);
    }
    refuses(
        &["dfa", "-", "--limit", "1"],
        "state a\n->p q\nq p\n",
        "input:3: there are more than 1 states",
    );
    refuses(&["dfa", "no-such.tsv"], "", "cannot read no-such.tsv");
    refuses(&["dfa", "(a|b)*"], "", "put `-e` before it");
}

#[test]
fn bad_json_gets_its_line_and_the_cause() {
    let states = |second: &str| {
        format!(
            "{{\"alphabet\": [\"a\"], \"states\": [\n{{\"name\": \"p\", \"start\": true}},\n{second}]}}"
        )
    };
    for (second, message) in [
        (r#"{"name": "q", "accepting": true}"#, "input:3: bad JSON: unknown field `accepting`"),
        (r#"{"name": "p"}"#, "input:3: there is a second state named `p`"),
        (r#"{"name": "q", "moves": {"a": ["z"]}}"#, "input:3: no state is named `z`"),
        (
            r#"{"name": "q", "moves": {"b": ["p"]}}"#,
            "input:3: the symbol `b` is not in the alphabet",
        ),
        ("", "input:3: bad JSON"),
    ] {
        refuses(&["dfa", "-"], states(second), message);
    }
    refuses(&["dfa", "-"], r#"{"version": 2, "graph": 7}"#, "this is version 2 of the format");
    assert_language(
        r#"{"states": [{"name": "p", "start": true, "accept": true, "moves": {"[a-c]": ["p"]}}]}"#,
        "[abc]*",
    );
}

fn jflap(read: &str) -> String {
    format!(
        "<structure><type>fa</type><automaton>\n\
         <state id='7' name='q'><final/></state><state id='-2' name='q'><initial/></state>\n\
         <note><text>hello</text></note>\n\
         <transition><from>-2</from><to>7</to>{read}</transition>\n</automaton></structure>"
    )
}

#[test]
fn jflap_reads_mean_what_they_do_in_jflap() {
    for (read, regex) in [
        ("", ""),
        ("<read/>", ""),
        ("<read> </read>", " "),
        ("<read>&lt;=</read>", "<="),
        ("<read>[0-9]</read>", "[0-9]"),
        ("<read>,</read>", ","),
        ("<read>[</read>", r"\["),
    ] {
        assert_language(jflap(read), regex);
        assert_eq!(lexgen(&["nfa", "-"], jflap(read)).err, "");
    }
    assert_language(
        jflap("<read>a</read>").replace("<automaton>", "").replace("</automaton>", ""),
        "a",
    );
    let names = |file: String| {
        json(&["nfa", "-"], file)["states"]
            .as_array()
            .unwrap()
            .iter()
            .map(|s| s["name"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(names(jflap("")), ["q", "q_2"]);
    assert_eq!(names(jflap("").replace("name='q'", "name=' '")), ["q7", "q-2"]);
}

#[test]
fn a_jflap_read_that_was_meant_otherwise_gets_a_warning_and_a_flag() {
    for (read, literally, meant) in [
        ("a,b", "a,b", "a|b"),
        ("λ", "λ", ""),
        ("[+-]", r"[+-\]]", "[+-]"),
        ("[a-zA-Z]", "[a-z]", "[a-zA-Z]"),
        ("x | y", r"x\x20\|\x20y", "x|y"),
        ("digit", "digit", "[0-9]"),
        ("0-9", "0-9", "[0-9]"),
        ("a, λ", "a, [λ]", "a?"),
    ] {
        let file = jflap(&format!("<read>{read}</read>"));
        assert_language(&file, literally);
        assert!(lexgen(&["nfa", "-"], &file).err.contains("input:4: `"), "{read}");
        let ran = lexgen(&["equiv", "-", "--as-meant", "-e", meant], &file);
        assert_eq!((&*ran.out, &*ran.err), ("equal\n", ""), "{read}");
    }
}

#[test]
fn a_word_or_a_bracket_in_a_jflap_read_gets_a_warning() {
    for (read, options, regex, warning) in [
        ("if", &[][..], "if", "`if` is read as JFLAP reads it, as 2 characters in a row"),
        ("x[0-9]y", &[], "[0-9]", "as the range from `0` to `9`"),
        ("a[", &[], r"a\[", "JFLAP fails on it"),
        ("[a-🦀]", &[], "[a-🦀]", "none above U+FFFF"),
        ("[else]", &["--as-meant"], "[els]", "it looks like a word"),
    ] {
        assert_read(&jflap(&format!("<read>{read}</read>")), options, regex, &[warning]);
    }
}

#[test]
fn jflap_gets_a_bracket_as_a_range_and_a_warning_of_ranges_that_it_lacks() {
    assert!(output(&["min", "-e", r"\[", "--format", "jff"], "").contains("<read>[[-[]</read>"));
    assert!(lexgen(&["min", "-e", "[🦀-🦐]", "--format", "jff"], "").err.contains("above U+FFFF"));
}

#[test]
fn a_bad_jflap_file_gets_its_line_and_the_cause() {
    for (old, new, message) in [
        ("<to>7", "<to>8", "input:4: a transition goes to the id `8`, which no state has"),
        ("id='-2'", "id='7'", "input:2: there is a second state with the id `7`"),
        ("<initial/>", "", "there is no initial state"),
        (">fa<", ">pda<", "input:1: this is a pushdown automaton (type `pda`)"),
        (">fa<", ">turing<", "a Turing machine"),
        (">fa<", ">mealy<", "a Mealy machine"),
        ("</note>", "", "input:5: this is not well-formed XML"),
    ] {
        refuses(&["dfa", "-"], jflap("").replace(old, new), message);
    }
    let deep = format!("<structure>{}", "<a>".repeat(200_000));
    refuses(&["dfa", "-"], deep, "not well-formed");
}

#[test]
fn jflap_gets_a_warning_for_what_xml_cannot_hold() {
    let ran = lexgen(&["min", "-e", "[^a]", "--format", "jff"], "");
    assert!(ran.err.contains("control characters"), "{}", ran.err);
    assert_language(ran.out, r"[^a\x00-\x08\x0B\x0C\x0E-\x1F\u{FFFE}\u{FFFF}]");
}

#[test]
fn no_cell_starts_a_formula() {
    let file = r#"{"states": [
        {"name": "=SUM(A1)", "start": true, "moves": {"=": ["+1"], "+": ["@x"], "-": ["-2"], "@": ["+1", "@x"], "=cmd": ["+1"]}},
        {"name": "+1", "accept": true, "token": "=1"}, {"name": "@x"}, {"name": "-2"}]}"#;
    for args in [
        &["nfa", "-"][..],
        &["dfa", "-"],
        &["closure", "-"],
        &["run", "-", "="],
        &["stats", "-e", "=1"],
    ] {
        let table = output(args, file);
        assert!(
            table.split([' ', '\n', ',']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])),
            "{table}"
        );
    }
}
