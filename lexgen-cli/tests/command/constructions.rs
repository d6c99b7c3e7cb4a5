//! What each command works out.

use serde_json::json;

use crate::{assert_language, json, lexgen, output, refuses};

const EPSILONS: &str = "state x y eps\n->p p - q\nq - r -\n*r - - q\n";

#[test]
fn closures_follow_cycles_and_an_epsilon_move_can_make_the_start_accept() {
    let table = "state a eps\n->p - q\nq - r\n*r p q\n";
    let expected = "state  ε-closure\np      {p,q,r}\nq      {q,r}\nr      {q,r}\n";
    assert_eq!(output(&["closure", "-"], table), expected);
    assert_eq!(json(&["dfa", "-"], table)["states"][0]["accept"], true);
    assert_eq!(lexgen(&["run", "-", ""], table).status, 0);
}

#[test]
fn epsilon_moves_are_removed_by_either_method() {
    let removed = |method| output(&["nfa", "-", "--remove-epsilon", method], EPSILONS);
    assert_eq!(
        removed("closure"),
        "state  x      y\n→p     {p,q}  {q,r}\n q     ∅      {q,r}\n*r     ∅      {q,r}\n"
    );
    assert_eq!(removed("copy"), "state  x  y\n→p     p  r\n→q     ∅  r\n*r     ∅  r\n");
}

#[test]
fn a_dfa_with_missing_moves_and_useless_states_is_minimised_under_its_own_names() {
    let table = "state a b\n->s t u\nt v trap\nu v -\n*v - -\ntrap trap trap\n*lost s -\n";
    let steps = output(&["min", "-", "--steps"], table);
    assert!(steps.contains("the start does not reach them: lost\n"), "{steps}");
    assert!(steps.contains("they reach no accepting state: trap\n"), "{steps}");
    assert!(steps.ends_with("→s     t  t  {s}\n t     v  ∅  {t,u}\n*v     ∅  ∅  {v}\n"), "{steps}");
}

#[test]
fn the_dead_state_is_shown_only_on_request() {
    let count = |args: &[&str]| json(args, "")["states"].as_array().unwrap().len();
    assert_eq!(count(&["min", "-e", "k|kk|kkk"]), 4);
    assert_eq!(count(&["min", "-e", "k|kk|kkk", "--complete"]), 5);
    assert_eq!(count(&["min", "-e", "k*", "--complete"]), 1);
    assert_eq!(count(&["min", "-e", "k[a&&b]", "--complete"]), 1);
}

#[test]
fn regexes_are_valid_for_nothing_for_epsilon_and_for_operators_as_symbols() {
    for (table, regex) in [
        ("state a\n->p p\n", "[a&&b]"),
        ("state a\n->*p -\n", "()"),
        ("state\t*\t|\t(\n->p\tp\tq\t-\n*q\t-\t-\tq\n", r"\**\|\(*"),
    ] {
        assert_eq!(output(&["regex", "-"], table), format!("{regex}\n"));
        assert_language(table, regex);
    }
}

#[test]
fn a_regex_that_would_be_vast_is_refused() {
    let table = output(&["min", "-e", "(a|b)*a(a|b){8}"], "");
    refuses(&["regex", "-", "--limit", "20000"], table, "the regex would be too large");
}

#[test]
fn textbook_notation_is_read_and_written() {
    assert_eq!(json(&["stats", "--textbook", "-e", "(0 + 1)* (10)"], "")[0]["minimal"], 3);
    for (regex, written) in [
        ("(0+1)*0?", "(0+1)*"),
        ("a(ε+bc)", "a(bc+ε)"),
        (r"aa*\+[ε]", r"a^+\+[ε]"),
        ("∅", "∅"),
        (r"ε+\x20", r"(\x20+ε)"),
        (r"\p{Lu}+ε", r"(\p{Lu}+ε)"),
    ] {
        assert_eq!(output(&["regex", "--textbook", "-e", regex], ""), format!("{written}\n"));
        assert_eq!(output(&["equiv", "--textbook", "-e", regex, "-e", written], ""), "equal\n");
    }
}

#[test]
fn different_alphabets_are_compared_over_their_union() {
    let compare = |a, b| json(&["equiv", "-e", a, "-e", b], "");
    assert_eq!(
        compare("xy", "xy|xyz"),
        json!({"equal": false, "witness": "xyz", "accepted_by": "second"})
    );
    assert_eq!(compare("[a-z]+", "[a-y]+")["witness"], "z");
    assert_eq!(compare("a*", "a+")["witness"], "");
    assert_eq!(compare("a|b[c&&d]", "a"), json!({"equal": true, "witness": null}));
    let ran = lexgen(&["equiv", "-e", "x*y", "-"], EPSILONS);
    assert_eq!(
        (ran.status, &*ran.out),
        (1, "not equal: \"yy\" is accepted by standard input but not by x*y\n")
    );
}

#[test]
fn products_take_their_sources_in_order() {
    for (op, regex) in [("and", "xy"), ("or", "x*y+|z"), ("minus", "z")] {
        assert_language(output(&["product", "-e", "xy|z", "-", "--op", op], EPSILONS), regex);
    }
}

#[test]
fn a_run_gives_its_path_and_its_verdict() {
    let path = json!({"accepted": true, "path": [["p", "q"], ["p", "q"], ["q", "r"]]});
    assert_eq!(json(&["run", "-", "xy"], EPSILONS), path);
    for (word, reason) in [
        ("yx", "there is no move on x"),
        ("z", "z is not in the alphabet"),
        ("x", "no accepting state"),
    ] {
        let ran = lexgen(&["run", "-", word], EPSILONS);
        assert!(ran.status == 1 && ran.out.trim_end().ends_with(reason), "{}", ran.out);
    }
}

#[test]
fn symbols_may_be_words() {
    let turnstile = "State,coin,push\n->*locked,open,locked\nopen,open,locked\n";
    assert_eq!(lexgen(&["run", "-", "coin coin push"], turnstile).status, 0);
    assert_eq!(lexgen(&["run", "-", "push coin"], turnstile).status, 1);
    assert_eq!(json(&["equiv", "-", "-e", ""], turnstile)["witness"], "push");
    refuses(&["regex", "-"], turnstile, "`coin`");
}

#[test]
fn regexes_of_bytes_keep_their_bytes() {
    let table = output(&["min", "--bytes", "-e", r"é(?-u:\xFF)"], "");
    assert_eq!(output(&["regex", "-"], &table), "(?-u)\\xC3\\xA9\\xFF\n");
    assert_eq!(output(&["equiv", "--bytes", "-", "-e", r"(?-u)\xC3\xA9\xFF"], &table), "equal\n");
    refuses(&["equiv", "-", "-e", "é"], &table, "bytes");
}

#[test]
fn stats_count_every_source_and_show_which_is_too_large() {
    let args = ["stats", "-e", "(a|b)*abb", "-e", "(a|b)*a(a|b){20}", "--limit", "2000"];
    let rows = json!([
        {"name": "(a|b)*abb", "nfa": 11, "dfa": 5, "minimal": 4},
        {"name": "(a|b)*a(a|b){20}", "nfa": 109, "dfa": null, "minimal": null},
    ]);
    assert_eq!(json(&args, ""), rows);
    refuses(&args, "", "--limit");
}
