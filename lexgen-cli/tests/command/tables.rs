//! Tables and lists of edges, as people write them.

use crate::{assert_read, json, lexgen, output, refuses};

const ENDS_IN_A: &str = "[ab]*a";

#[test]
fn marks_may_be_signs_words_brackets_or_a_column() {
    for (p, r) in [
        ("p (start)", "r (accept)"),
        ("(Initial) p", "r [final state]"),
        ("→ **p** *(start)*", "**\\*r**"),
        ("p — start", "final: r"),
        ("-p", "+r"),
        ("p-", "r+"),
        ("&rarr; p (not final)", "((r))"),
        ("<b>-&gt;p</b>", "r ✓"),
        ("$\\rightarrow p$", "$r^{*}$"),
        ("\\(\\to \\mathbf{p}\\)", "← `r`"),
    ] {
        assert_read(
            &format!("| state | a | b |\n|-|-|-|\n| {p} | r | p |\n| {r} | r | p |\n"),
            &[],
            ENDS_IN_A,
            &[],
        );
    }
    for table in [
        "state a b\np (start) r p\nr (final) r p\n",
        "state | a  b\n------+-----\n  ->p | r  p\n   *r | r  p\n",
        "state,a,b,start,accepting\nr,r,p,no,yes\np,r,p,yes,no\n",
        "| State | a | b | Final? |\n|-|-|-|-|\n| →p | r | p | ❌ |\n| r | r | p | ✓ Yes |\n",
        "final,state,a,b\n0,->p,r,p\n1,r,r,p\n",
        "state;a;b;F\n->p;r;p;false\nr;r;p;true\n",
        "\n  état a b\n->p r p\n*r r p\n",
        ",state,a,b\nstart,p,r,p\nfinal,r,r,p\n",
    ] {
        assert_read(table, &[], ENDS_IN_A, &[]);
    }
    assert_read("state a\n↔p p\n", &[], "a*", &[]);
    assert_read("state,a\nq (start/accept),q\n", &[], "a*", &[]);
}

#[test]
fn each_guess_gets_one_warning() {
    for (table, regex, warning) in [
        ("state,a,b\n->0,1,-1\n*1,-1,1\n", "ab*", "`-1` is no state, so it is read as no move"),
        ("state,a,b\n->0,1,Trap\n*1,1,Trap\n", "a+", "`Trap` is no state"),
        ("state,a,b\np,r,p\n*r,r,p\n", ENDS_IN_A, "`p` is read as the start"),
        ("state,a,b\n->p,r,p\n(r),r,p\n", ENDS_IN_A, "the brackets of `(r)`"),
        (
            "state,a,b,accept\n->0,1,0,0\n1,1,0,1\n",
            ENDS_IN_A,
            "the column `accept` is read as marks",
        ),
        ("state,type,a,b\np,start,r,p\nr,final,r,p\n", ENDS_IN_A, "the column `type`"),
        ("state,meaning,a,b\n->p,no a,r,p\n*r,an a,r,p\n", ENDS_IN_A, "`meaning` is read as notes"),
        ("state,a,ECLOSE\n->p,r,p\n*r,-,r\n", "a", "`ECLOSE` is read as notes"),
        ("state a b\n->p r p\n*r r p\n* marks the accepting state\n", ENDS_IN_A, "as a note"),
        ("state,a\n->q0,q0q1\n*q1,-\n", "a+", "`q0q1` is no state, so it is read as several"),
        ("state,a,$\n->p,-,r\n*r,r,-\n", r"\$a*", "`--as-meant` reads it as ε"),
        (
            "| | a | b |\n|--|--|--|\n| →p | r | p |\n| **r** | r | p |\n",
            ENDS_IN_A,
            "the bold type of `r`",
        ),
        ("state,a,b\n->0,1-,0\n*1,1,0\n", ENDS_IN_A, "`1-` is no state, so it is read as `1`"),
        (
            "state;a;members\n->p;r;{A,F}\n*r;-;{S}\n",
            "a",
            "`members` is read as notes, not as moves",
        ),
        ("state,０\n->*p,p\n", "０*", "full-width"),
        ("state,a,E(q)\n->p,r,p\n*r,-,r\n", "a", "`E(q)` is read as notes"),
        (
            "state a b\n->p r p # first\n# the end\n*r r p\n",
            ENDS_IN_A,
            ":3: `# the end` is read as a note",
        ),
        ("δ,->p,*r\na,r,r\nb,p,p\n", ENDS_IN_A, "a column for each state"),
        (
            "state,a,b\n->p,r,p\nr,r,p\nF = {r}\n",
            ENDS_IN_A,
            ":4: this line is read as making `r` accepting",
        ),
    ] {
        assert_read(table, &[], regex, &[warning]);
    }
    let words = "state,letter,digit,other\n->p,r,-,p\n*r,r,r,-\n";
    assert!(
        lexgen(&["nfa", "-"], words)
            .err
            .contains("`letter`, `digit` and `other` are read as symbols with names")
    );
    assert_read(words, &["--as-meant"], "[^A-Za-z0-9]*[A-Za-z][A-Za-z0-9]*", &[]);
    assert_read("state,a,$\n->p,-,r\n*r,r,-\n", &["--as-meant"], "a*", &[]);
}

#[test]
fn a_state_with_a_row_is_a_state_whatever_its_name() {
    assert_read("state,a,b\n->0,1,-1\n*1,-1,1\n-1,-1,-1\n", &[], "ab*", &[]);
    assert_read("state a b\n-1 2 1\n+2 2 -1\n", &[], ENDS_IN_A, &[]);
    assert_read("state,a,b\n->x,dead,x\n*dead,dead,x\n", &[], ENDS_IN_A, &[]);
    assert_read("state,a,b\n->a+,final test,a+\n*final test,final test,a+\n", &[], ENDS_IN_A, &[]);
    refuses(&["nfa", "-"], "state,a\n->1,-2\n*2,2\n", "the state `-2` has no row");
    let names = json(&["nfa", "-"], "state,a\n->$q$,(r)\n*(r),$q$\n");
    assert_eq!([&names["states"][0]["name"], &names["states"][1]["name"]], ["$q$", "(r)"]);
}

#[test]
fn a_heading_may_have_words_or_ranges() {
    for (heading, regex) in [
        ("Input `a`", "a"),
        ("on 'a'", "a"),
        ("Next state on input 0", "0"),
        ("x = 1", "1"),
        ("δ(q, a)", "a"),
        ("$\\delta(q, b)$", "b"),
        ("Input $\\varepsilon$", ""),
        ("a-zA-Z_", "[a-zA-Z_]"),
        ("on_a", "a"),
        ("not a-z", "[^a-z]"),
        ("0..9", "[0-9]"),
        ("A to F", "[A-F]"),
        ("0, 1, …, 9", "[0-9]"),
        ("a-z, 0-9", "[a-z0-9]"),
        ("digit (0–9)", "[0-9]"),
        ("` ` (space)", " "),
        ("a \\| b", "[ab]"),
        ("a, ε", "a?"),
        ("`*`", r"\*"),
    ] {
        assert_read(&format!("| | {heading} |\n|--|--|\n| →p | r |\n| *r | |\n"), &[], regex, &[]);
    }
}

#[test]
fn a_table_is_found_in_a_document() {
    let table = "| state | a | b |\n|---|---|---|\n| →p | r | p |\n| *r | r | p |\n";
    let prose =
        "# Title\n\nSome words, and some more.\n\n- one item\n- L = { w | w ends in a }\n\n";
    let others = "| State | Meaning |\n|--|--|\n| p (start) | no a |\n| r | an a |\n\n| word | result |\n|--|--|\n| ba | yes |\n";
    for document in [
        format!("{prose}{table}\n> *A legend.*\n\n{prose}"),
        format!("{others}\n{table}\n{others}"),
        table.lines().map(|line| format!("> {line}\n")).collect(),
        format!(
            "{prose}```text\nstate a b\n->p r p\n*r r p\n```\n{prose}```sh\nmake all\nmake test\n```\n"
        ),
        format!(
            "{prose}\\begin{{tabular}}{{r||c|c}}\n & $a$ & $b$ \\\\ \\hline\n$\\to q_0$ & $q_{{1}}$ & $q_0$ \\\\\n$*q_1$ & $q_1$ & $q_0$\n\\end{{tabular}}\n"
        ),
        format!(
            "{prose}<table>\n<tr><th></th><th>a</th><th>b</th></tr>\n<tr><td>&rarr;q<sub>0</sub></td><td>q1</td><td>q₀</td></tr>\n<tr><td>*q1</td><td>q1</td><td>q0</td></tr>\n</table>\n"
        ),
        format!(
            "{prose}```mermaid\nstateDiagram-v2\n[*] --> p\np --> r : a\np --> p : b\nr --> r : a\nr --> p : b\nr --> [*]\n```\n"
        ),
    ] {
        assert_read(&document, &[], ENDS_IN_A, &[]);
    }
    refuses(&["nfa", "-"], format!("{prose}{prose}"), "this text has no transition table");
    let second = table.replace("| a |", "| c |");
    assert_read(&format!("{table}\n{second}"), &[], ENDS_IN_A, &["not the one on line 6"]);
    refuses(
        &["nfa", "-"],
        format!("{prose}{}\n{second}", table.replace("| p |", "| z |")),
        ":10: the state `z` has no row",
    );
    let unmarked = "- **Start state:** `r`\n\n| Current State | a | b |\n|-|-|-|\n| p | r | p |\n| r | r | p |\n\n### Final states\n\n$\\{r\\}$\n";
    assert_read(unmarked, &[], "([ab]*a)?", &["`r` the start", "`r` accepting"]);
}

#[test]
fn a_set_names_its_row_in_any_order_and_is_printed_as_a_set() {
    let printed = "state   a      b\n→p      {p,r}  p\n r      ∅      ∅\n*{p,r}  {p,r}  p\n";
    for table in [
        printed,
        "state a b\n->p {r,p} p\nr - -\n*{p, r} [r,p] {p}\n",
        "state;a;b\n->p;r,p;p\nr;;\n*p,r;p,r;p\n",
    ] {
        assert_eq!(output(&["nfa", "-"], table), printed);
    }
    // Where a move also goes to both `p` and `r`, the name has to be told from the set.
    let both = r#"{"states": [{"name": "p", "start": true, "moves": {"a": ["p", "r"]}}, {"name": "r"}, {"name": "{r,p}", "accept": true}]}"#;
    assert!(output(&["nfa", "-"], both).contains(r"*\x7Br\x2Cp\x7D"));
}

#[test]
fn edges_may_be_listed_in_columns_or_lines() {
    let regex = "a+(ba+)*";
    let marks = ["--start", "p", "--accept", "r"];
    for edges in [
        "from,symbol,to\np,a,r\nr,a,r\nr,b,p\n",
        "Source\tTarget\tLabel\np\tr\ta\nr\tr\ta\nr\tp\tb\n",
        "| Current state | Input | Next state |\n|-|-|-|\n| p | `a` | r |\n| r | a | r |\n| | b | p |\n",
        "start,delta,end\np,a,r\nr,a,r\nr,b,p\n",
        "δ(p, a) = r\nδ(r, a) = {r}\nδ(r, b) = p\n",
        "p --a--> r\nr -a-> r\nr, b → p\n",
    ] {
        assert_read(edges, &marks, regex, &[]);
        refuses(&["nfa", "-"], edges, "this is a list of edges, with no start state");
    }
    assert_read("from,on,to\n->p,a,*r\nr,a,r\nr,b,p\n", &[], regex, &[]);
    assert_read("p a r\nr a r\nr b p\n", &marks, regex, &["read as edges: from, symbol and to"]);
    assert_read("start,p\naccept,r\np,r,a\nr,r,a\nr,p,b\n", &[], regex, &["from, to and symbol"]);
    assert_read(
        "start: p\naccept: r\np -> r : a\nr -> r : a\nr -> p : b\n",
        &[],
        regex,
        &["`p` the start", "`r` accepting"],
    );
    refuses(&["nfa", "-"], "state,read,pop,next\np,a,Z,p\n", "a finite automaton has no `pop`");
}

#[test]
fn options_say_what_a_file_leaves_unsaid() {
    let unmarked = "state,a,b\np,r,p\nr,r,p\n";
    refuses(&["nfa", "-"], unmarked, "`--start STATE` and `--accept STATES`");
    assert_read(unmarked, &["--start", "r", "--accept", "p,r"], "[ab]*", &[]);
    refuses(
        &["nfa", "-", "--start", "P"],
        unmarked,
        "`--start` names `P`, which is no state; there is a `p`",
    );
    refuses(&["nfa", "-e", "a", "--start", "p"], "", "are for a file");
    let marked = "state,a,b\n->p,r,p\n*r,r,p\n";
    assert_eq!(
        output(&["regex", "-", "--accept", "p"], marked),
        output(&["regex", "-"], "state,a,b\n->*p,r,p\nr,r,p\n")
    );
    assert_eq!(
        json(&["nfa", "-", "--alphabet", "abc"], marked)["alphabet"],
        serde_json::json!(["a", "b", "c"])
    );
    assert_read("from,on,to\n->p,Σ,p\np,1,*r\n", &["--alphabet", "0,1"], "[01]*1", &[]);
}
