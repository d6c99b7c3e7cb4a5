//! Automata in DOT, Mermaid and other programs' JSON, and the diagrams that other programs draw.

use crate::{assert_read, lexgen, output, refuses};

#[test]
fn dot_is_read_as_graphviz_draws_it() {
    for graph in [
        r#"digraph { r [shape=doublecircle]; s [shape=point]; s -> p; p -> r [label="a"]; r -> p [label=b] }"#,
        "/* a comment */ strict DiGraph \"my dfa\" {\n# 1\nnode [shape=none] \"\"\nnode [shape=doublecircle] r, x\nnode [shape=circle]\n\"\" -> p // here\np:e -> r:w:n [label=<<i>a</i>>][color=red]\nr -> p [label=\"&#98;\"] }",
        "digraph G { _0 [style=invis] { node [peripheries=2] 01 } subgraph cluster { 1 } _0 -> 1 1 -> {01} [label=\"\" + \"a\"] edge [label=b] 1 -> 01 [dir=back] }",
        "digraph { start -> é; é -> r [label=a]; r -> é [label=b]; end [shape=point]; r -> end; é -> r [style=invis] }",
    ] {
        assert_read(graph, &[], "a(ba)*", &[]);
    }
    let plain = r#"digraph { node [shape=none] r [peripheries=2] p -> r [label="s,f"] }"#;
    assert_read(plain, &[], "[sf]", &["`p` is read as the start"]);
    let edge = |label: &str| {
        format!(
            "digraph {{ s [shape=point] r [shape=doublecircle] s -> p\np -> r [label={label}] }}"
        )
    };
    for (label, regex) in [
        ("ε", ""),
        (r#""&epsilon;""#, ""),
        (r#""a, b\nc""#, "[abc]"),
        (r#""0-9|ε""#, "[0-9]?"),
        (r#""any but \"""#, "[^\"]"),
        (r#""',',' '""#, "[, ]"),
        (r#""[a,c]""#, "[a,c]"),
    ] {
        assert_read(&edge(label), &[], regex, &[]);
    }
    assert_read(&edge(r#""""#), &[], "", &[":2: an edge with no label is read as an ε-move"]);
    assert_read(&edge(r#""0/1""#), &[], "[01]", &["not as an input and an output"]);
    assert_read(
        "digraph { r [shape=doublecircle] p -> r [label=a] }",
        &[],
        "a",
        &["`p` is read as the start"],
    );
}

#[test]
fn a_bad_diagram_gets_its_line_and_the_cause() {
    for (graph, message) in [
        ("digraph {\na -> b;\nb -> c [label];\nc -> d\n}", ":3: this is not DOT: expected '='"),
        ("digraph {\na -> b [label=\"x]\n}", ":2: this is not DOT: a string has no closing quote"),
        ("digraph {\na -> b [label=+-]\n}", ":2: this is not DOT"),
        ("digraph {\na -> b\n", "a `}` is missing"),
        ("graph { a -- b }", "have a direction"),
        ("digraph { a -> b [label=x] }", "no state is the start"),
        (&format!("digraph {}", "{".repeat(100_000)), "nest over 100 deep"),
        ("flowchart LR\np & q --> r", ":2: `p & q --> r` is not a state"),
    ] {
        refuses(&["nfa", "-"], graph, message);
    }
    for (format, message) in [
        ("dot", "leaves some states out"),
        ("mermaid", "leaves some states out"),
        ("svg", "this is a picture"),
    ] {
        refuses(
            &["nfa", "-"],
            output(&["min", "-e", "abcd", "--draw", "2", "--format", format], ""),
            message,
        );
    }
}

#[test]
fn mermaid_is_read_as_a_flowchart_or_a_state_diagram() {
    for graph in [
        "stateDiagram-v2\n direction LR\n [*] --> p\n p --> r : a\n r --> p: b\n r --> [*]\n note left of p\n hello\n end note\n",
        "%% a comment\ngraph LR;\n start([start]) --> p((p)) -- a --> r(((r)));\n r -->|\"b\"| p\n style p fill:#fff\n",
    ] {
        assert_read(graph, &[], "a(ba)*", &[]);
    }
}

#[test]
fn an_edited_label_counts_and_not_the_tooltip_behind_it() {
    let class = "[acegikmoqsuwy02468ACEGIKMOQSUWY]";
    let graph = output(&["min", "-e", class, "--format", "dot"], "");
    assert_read(&graph, &[], class, &[]);
    let (before, rest) = graph.split_once("s1 [label=\"[").unwrap();
    assert_read(
        &format!("{before}s1 [label=\"z{}", rest.split_once('…').unwrap().1),
        &[],
        "z",
        &[],
    );
    refuses(&["nfa", "-"], graph.replace("tooltip", "comment"), "is cut short");
}

#[test]
fn diagrams_stay_within_what_their_renderers_take() {
    let named = |name: &str| format!(r#"{{"states": [{{"name": "{name}", "start": true}}]}}"#);
    assert!(
        !output(&["nfa", "-", "--format", "mermaid"], named("x direction LR"))
            .contains("direction LR")
    );
    let graph = output(&["nfa", "-", "--format", "dot"], named(&"語".repeat(20_000)));
    assert!(graph.split('"').all(|string| string.len() < 16_000));
    let warning =
        |regex| lexgen(&["min", "-e", regex, "--draw", "500", "--format", "mermaid"], "").err;
    assert_eq!(warning("a{499}"), "");
    assert!(warning("a{499}b*").contains("at most 500 edges"));
}

#[test]
fn json_may_have_the_five_parts_in_any_usual_shape() {
    let whole = |moves: &str| {
        format!(
            r#"{{"states": ["p", "r"], "input_symbols": ["a", "b"], "transitions": {moves}, "initial_state": "p", "final_states": ["r"]}}"#
        )
    };
    for file in [
        whole(r#"{"p": {"a": "r"}, "r": {"b": ["p"], "a": null}}"#),
        whole(r#"{"a": {"p": "r"}, "b": {"r": "p"}}"#),
        whole(r#"{"p,a": "r", "('r', 'b')": "p"}"#),
        whole(r#"{"p": ["r", "-"], "r": [[], "p"]}"#),
        whole(r#"{"p": [["a", "r"]], "r": [{"symbol": "b", "to": "p"}]}"#),
        whole(r#"[["p", "a", "r"], [["r", "b"], ["p"]]]"#),
        whole(r#"[["p", "r", "a"], ["r", "p", "b"]]"#),
        whole(r#"[{"from": "p", "input": "a", "to": "r"}, {"currentState": "r", "symbol": "b", "nextState": "p"}]"#),
        whole(r#"["p,a,r", "r -b-> p"]"#),
        r#"{"dfa": {"Q": [0, 1], "Sigma": "ab", "delta": {"0": {"a": 1}, "1": {"b": 0}}, "q0": 0, "F": [1]}}"#.to_owned(),
        r#"{"startState": "p", "acceptStates": "r", "transitions": {"p": {"a": "r"}, "r": {"b": "x"}, "x": {"": "p"}}}"#.to_owned(),
        r#"{"states": [{"name": "p", "starting": true}, {"name": "r", "accepting": true}], "transitions": [["p", "a", "r"], ["r", "b", "p"]]}"#.to_owned(),
        r#"{"startingState": "p", "p": {"isTerminatingState": false, "a": "r"}, "r": {"isTerminatingState": true, "b": "p"}}"#.to_owned(),
        r#"{"states": {"p": ["I"], "r": "final"}, "transitions": {"p": {"a": "r"}, "r": {"b": "p"}}}"#.to_owned(),
        r#"{"initial": "p", "states": {"p": {"on": {"a": "r"}}, "r": {"type": "final", "on": {"b": {"target": "p"}}}}}"#.to_owned(),
    ] {
        assert_read(&file, &[], "a(ba)*", &[]);
    }
    assert_read(&whole(r#"{"p": {"a": "p", "a": "r"}}"#), &[], "a+", &[]);
    assert_read(
        &whole(r#"{"p": {"$": "r"}}"#),
        &[],
        "",
        &["`$` is not in the alphabet, so it is read as ε"],
    );
    assert_read(&whole(r#"{"p": {"c": "r"}}"#), &[], "c", &["`c` is not in the alphabet"]);
    let sets = r#"{"states": ["p", "r", "p,r"], "delta": {"p": {"a": "p,r"}}, "start": "p", "final": ["p", "r"]}"#;
    assert_read(sets, &[], "", &[]);
    let events =
        r#"{"delta": {"p": {"start": "r"}, "r": {"name": "s"}}, "start": "p", "final": "s"}"#;
    assert_eq!(lexgen(&["run", "-", "start name"], events).status, 0);
    for (file, message) in [
        (whole(r#"{"p": {"a": "z"}}"#), "in the moves of `p`, `z` is not among the states"),
        (
            whole(r#"[["p", "a", "Z", "r", "ZZ"]]"#),
            "in transition 1, there is no state, symbol and target",
        ),
        (whole(r#"{}, "stack_symbols": ["Z"]"#), "not a finite automaton"),
        (
            r#"{"name": "a package", "version": "1.0.2"}"#.to_owned(),
            "this JSON is not an automaton",
        ),
    ] {
        refuses(&["nfa", "-"], file, message);
    }
}
