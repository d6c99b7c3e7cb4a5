//! Worked examples, and the limits.

use lexgen_core::{Alphabet, Label, Limit, Nfa, Pattern, StateId, Syntax};
use lexgen_core::{epsilon_closure, minimize, subset, thompson};

use crate::{dfa_of, label_of, nfa_of};

fn indices(states: &[StateId]) -> Vec<usize> {
    states.iter().map(|state| state.index()).collect()
}

#[test]
fn the_nfa_of_abb_is_numbered_as_in_the_dragon_book() {
    let (nfa, _) = nfa_of("(a|b)*abb");
    let row = |state| {
        let empty = nfa.epsilon(state).iter().map(|to| format!("ε{}", to.index()));
        let moves = nfa.moves(state).iter();
        let moves = moves.map(|m| format!("{}{}", ["a", "b"][m.symbols[0].index()], m.to.index()));
        empty.chain(moves).collect::<Vec<_>>().join(" ")
    };
    let rows: Vec<String> = nfa.states().map(row).collect();
    assert_eq!(rows, ["ε1 ε7", "ε2 ε4", "a3", "ε6", "b5", "ε6", "ε1 ε7", "a8", "b9", "b10", ""]);
    assert_eq!(indices(nfa.starts()), [0]);
    assert!(nfa.states().all(|state| nfa.accept(state).is_some() == (state.index() == 10)));
}

#[test]
fn the_subsets_of_abb_come_in_the_books_order_and_a_merges_with_c() {
    let subsets = subset(&nfa_of("(a|b)*abb").0, Limit::default()).unwrap();
    let members: Vec<_> = subsets.dfa.states().map(|s| indices(&subsets.members(s))).collect();
    let expected: [&[usize]; 5] = [
        &[0, 1, 2, 4, 7],
        &[1, 2, 3, 4, 6, 7, 8],
        &[1, 2, 4, 5, 6, 7],
        &[1, 2, 4, 5, 6, 7, 9],
        &[1, 2, 4, 5, 6, 7, 10],
    ];
    assert_eq!(members, expected);
    let minimized = minimize(&subsets.dfa);
    let images: Vec<_> = subsets.dfa.states().filter_map(|s| minimized.state_of(s)).collect();
    assert_eq!(indices(&images), [0, 1, 0, 2, 3]);
}

#[test]
fn closures_follow_chains_and_cycles_and_the_start_may_accept() {
    const CHAIN: usize = 100_000;
    let mut nfa = Nfa::new(1);
    let states: Vec<StateId> = (0..=CHAIN).map(|_| nfa.add_state()).collect();
    states.windows(2).for_each(|pair| nfa.add_epsilon(pair[0], pair[1]));
    nfa.add_epsilon(states[CHAIN], states[CHAIN - 2]);
    nfa.add_start(states[0]);
    nfa.set_accept(states[CHAIN], Some(Label::ACCEPT));
    assert_eq!(epsilon_closure(&nfa, &states[..1]), states);
    assert_eq!(epsilon_closure(&nfa, &states[CHAIN..]), states[CHAIN - 2..]);
    assert_eq!(label_of(&dfa_of(&nfa), &[]), Some(Label::ACCEPT));
}

#[test]
fn the_kth_symbol_from_the_end_takes_two_to_the_k_states() {
    assert_eq!(minimize(&dfa_of(&nfa_of("(a|b)*a(a|b){9}").0)).dfa.len(), 1024);
}

#[test]
fn a_unicode_class_is_one_edge() {
    assert_eq!(minimize(&dfa_of(&nfa_of(r"\p{L}{2,12}").0)).dfa.len(), 13);
}

#[test]
fn constructions_stop_at_the_limit() {
    let limit = Limit::new(2000);
    for regex in ["k{100000}", "((k{1000}){1000}){1000}", "[^;]*key[^;]{0,200}", "(a?){600}"] {
        let pattern = Pattern::regex(regex, Syntax::default()).unwrap();
        let alphabet = Alphabet::of([&pattern], limit).unwrap();
        let built = thompson(&pattern, &alphabet, limit).and_then(|nfa| subset(&nfa, limit));
        assert_eq!(built.err().map(|error| error.limit), Some(limit), "{regex}");
    }
}

#[test]
fn a_regex_nested_thousands_deep_is_refused() {
    let regex = format!("{}a{}", "(".repeat(5000), ")*".repeat(5000));
    assert!(Pattern::regex(&regex, Syntax::default()).is_err());
}
