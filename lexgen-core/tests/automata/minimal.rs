//! Hopcroft's algorithm against Moore's, which is slow and plain.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::{Dfa, Label, StateId, Symbol, minimize, minimize_with};

use crate::{label_of, random, seeds, words};

/// The class of each state, and last that of the dead state.
fn moore(dfa: &Dfa) -> Vec<usize> {
    let dead = dfa.len();
    let label = |state| dfa.accept(state).map_or(0, |label| label.index() + 1);
    let mut classes: Vec<usize> = dfa.states().map(label).chain([0]).collect();
    for _ in 0..=dead {
        let row = |state: StateId| {
            let targets = dfa.successors(state).map(|to| to.map_or(dead, StateId::index));
            targets.chain([state.index()]).map(|to| classes[to]).collect::<Vec<_>>()
        };
        let mut numbers = BTreeMap::new();
        let rows = dfa.states().map(row).chain([vec![classes[dead]; dfa.symbol_count() + 1]]);
        let number = |row| {
            let next = numbers.len();
            *numbers.entry(row).or_insert(next)
        };
        classes = rows.map(number).collect();
    }
    classes
}

fn reachable(dfa: &Dfa) -> BTreeSet<StateId> {
    let mut found = BTreeSet::from([dfa.start()]);
    for _ in dfa.states() {
        found.extend(found.clone().into_iter().flat_map(|state| dfa.successors(state)).flatten());
    }
    found
}

#[test]
fn hopcroft_merges_exactly_the_states_that_moore_does() {
    for mut rng in seeds(1000) {
        let (symbols, labels) = (rng.usize(0..4), rng.usize(1..3));
        let dfa = random::dfa(&mut rng, symbols, 14, labels);
        let (minimized, classes) = (minimize(&dfa), moore(&dfa));
        let mut live = reachable(&dfa);
        live.retain(|&state| classes[state.index()] != classes[dfa.len()] || state == dfa.start());
        for a in dfa.states() {
            assert_eq!(minimized.state_of(a).is_some(), live.contains(&a), "{dfa:?}");
            for &b in live.iter().filter(|_| live.contains(&a)) {
                let merged = minimized.state_of(a) == minimized.state_of(b);
                assert_eq!(merged, classes[a.index()] == classes[b.index()], "{dfa:?}");
            }
        }
        let distinct: BTreeSet<usize> = live.iter().map(|state| classes[state.index()]).collect();
        assert_eq!(minimized.dfa.len(), distinct.len(), "{dfa:?}");
        for word in words(symbols, 4) {
            assert_eq!(label_of(&minimized.dfa, &word), label_of(&dfa, &word), "{dfa:?}");
        }
        assert_eq!(minimize(&minimized.dfa).dfa, minimized.dfa);
    }
}

#[test]
fn each_partition_follows_from_its_cause() {
    for mut rng in seeds(200) {
        let dfa = random::dfa(&mut rng, 2, 10, 1);
        let mut before: Vec<Vec<StateId>> = Vec::new();
        minimize_with(&dfa, |step| {
            if let Some((splitter, symbol)) = step.cause() {
                let enters =
                    |&s: &StateId| dfa.next(s, symbol).is_some_and(|to| splitter.contains(&to));
                let halves = before.iter().map(|block| block.iter().copied().partition(enters));
                let mut expected: Vec<Vec<StateId>> = halves.flat_map(|(a, b)| [a, b]).collect();
                expected.retain(|block| !block.is_empty());
                expected.sort();
                assert_eq!(step.blocks(), expected);
            }
            before = step.blocks();
        });
    }
}

#[test]
fn a_missing_move_an_explicit_trap_and_an_unreachable_state_make_no_difference() {
    // 1 and 2 both accept only `a`, but 1 has a move into the trap 4. Nothing reaches 5.
    let mut dfa = Dfa::new(2);
    for _ in 1..6 {
        dfa.add_state();
    }
    for (from, symbol, to) in
        [(0, 0, 1), (0, 1, 2), (1, 0, 3), (2, 0, 3), (1, 1, 4), (4, 0, 4), (5, 0, 0)]
    {
        dfa.set_next(StateId::new(from), Symbol::new(symbol), StateId::new(to));
    }
    dfa.set_accept(StateId::new(3), Some(Label::ACCEPT));
    dfa.set_accept(StateId::new(5), Some(Label::ACCEPT));
    let minimal = minimize(&dfa).dfa;
    assert_eq!(minimal.len(), 3);
    for word in words(2, 4) {
        assert_eq!(label_of(&minimal, &word).is_some(), word.len() == 2 && word[1].index() == 0);
    }
}
