//! Makes a tagged DFA do less: no move once every tag is known, and no two states that do the same.

use std::collections::BTreeMap;

use super::automaton::{Assignment, Edge, Offset, State, by_context};
use super::compatible::merge_compatible;
use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::{Dfa, Label, StateId, Symbol, minimize};

/// With up to this many states, compatible ones stay apart: a state that can go only one way needs
/// no test, and a merged one does.
const FEW_STATES: usize = 100;

/// The new states and entries.
pub(super) fn simplify(
    mut states: Vec<State>,
    entries: &[StateId],
    symbol_count: usize,
    budget: &mut Budget,
) -> (Vec<State>, Vec<StateId>) {
    stop_early(&mut states);
    let (states, entries) = merge_equal_states(&states, entries, symbol_count);
    if states.len() <= FEW_STATES {
        return (states, entries);
    }
    let (states, entries) = merge_compatible(&states, &entries, symbol_count, budget);
    merge_equal_states(&states, &entries, symbol_count)
}

/// Where all the runs from a state give the same offsets, without an assignment, it ends them.
fn stop_early(states: &mut [State]) {
    let mut incoming = vec![Vec::new(); states.len()];
    for (from, state) in states.iter().enumerate() {
        for (index, edge) in state.edges.iter().enumerate() {
            incoming[edge.to.index()].push((from, index));
        }
    }
    // By state: nothing if no run from it ends, and otherwise the offsets, unless they vary.
    let mut outcomes: Vec<Option<Option<Vec<Offset>>>> = vec![None; states.len()];
    let mut worklist = Vec::new();
    for (number, state) in states.iter().enumerate() {
        worklist.extend(state.ends.iter().map(|offsets| (number, Some(offsets.clone()))));
    }
    while let Some((state, outcome)) = worklist.pop() {
        let known = &mut outcomes[state];
        let outcome =
            if known.as_ref().is_none_or(|known| *known == outcome) { outcome } else { None };
        if known.as_ref() != Some(&outcome) {
            worklist.extend(incoming[state].iter().map(|&(from, edge)| {
                (from, outcome.clone().filter(|_| states[from].edges[edge].assignments.is_empty()))
            }));
            *known = Some(outcome);
        }
    }
    for (state, outcome) in states.iter_mut().zip(&outcomes) {
        state.edges.retain(|edge| outcomes[edge.to.index()].is_some());
        if let Some(Some(offsets)) = outcome {
            *state = State { edges: Vec::new(), ends: vec![offsets.clone()] };
        }
    }
}

/// Minimises the DFA in which a state's label is all that the state does but move.
fn merge_equal_states(
    states: &[State],
    entries: &[StateId],
    symbol_count: usize,
) -> (Vec<State>, Vec<StateId>) {
    let is_useful = |state: &State| !state.edges.is_empty() || !state.ends.is_empty();
    let (mut dfa, mut labels) = (Dfa::without_states(symbol_count), Numbering::new());
    for state in states {
        let from = dfa.add_state();
        for edge in &state.edges {
            edge.symbols.iter().for_each(|&symbol| dfa.set_next(from, symbol, edge.to));
        }
        let label = labels.number((&state.ends, gather(state, |_| ())));
        dfa.set_accept(from, Some(Label(label.0)));
    }
    // A context in which nothing matches needs no entry of its own.
    let useful = entries.iter().map(|&entry| is_useful(&states[entry.index()]).then_some(entry));
    dfa.entries = Some(by_context(useful.collect()))
        .filter(|useful| !useful.is_empty())
        .unwrap_or(vec![entries[0]]);

    let minimized = minimize(&dfa);
    let mut merged = vec![None; minimized.dfa.len()];
    for (old, state) in dfa.states().zip(states) {
        let Some(new) = minimized.state_of(old) else { continue };
        merged[new.index()].get_or_insert_with(|| {
            let edges = gather(state, |to| minimized.state_of(to)).into_iter();
            let edge = |((to, assignments), symbols): ((Option<StateId>, &[Assignment]), _)| {
                Some(Edge { symbols, assignments: assignments.to_vec(), to: to? })
            };
            State { edges: edges.filter_map(edge).collect(), ends: state.ends.clone() }
        });
    }
    let entries = by_context(minimized.dfa.entries.iter().copied().map(Some).collect());
    (merged.into_iter().flatten().collect(), entries)
}

/// The symbols of a state's edges, by their assignments and by something about their targets.
fn gather<K: Ord>(
    state: &State,
    key: impl Fn(StateId) -> K,
) -> BTreeMap<(K, &[Assignment]), Vec<Symbol>> {
    let mut groups: BTreeMap<_, Vec<Symbol>> = BTreeMap::new();
    for edge in &state.edges {
        groups.entry((key(edge.to), &edge.assignments[..])).or_default().extend(&edge.symbols);
    }
    groups.values_mut().for_each(|symbols| symbols.sort_unstable());
    groups
}
