//! Finds the states in which a match is certain, so that no earlier one need be kept.

use lexgen_core::lexer::{self, Accept};

/// By state of the minimal DFA, whether a token can end there whatever follows.
pub(super) fn certain_states(automaton: &lexer::Mode) -> Vec<bool> {
    let decisions = automaton.decisions();
    let mut sources = vec![Vec::new(); decisions.len()];
    let mut may_fail = Vec::new();
    for state in decisions.states() {
        decisions.successors(state).flatten().for_each(|to| sources[to.index()].push(state));
        if decisions.accept(state).is_none() || decisions.successors(state).any(|to| to.is_none()) {
            may_fail.push(state);
        }
    }
    let mut answers = vec![true; decisions.len()];
    while let Some(state) = may_fail.pop() {
        if std::mem::replace(&mut answers[state.index()], false) {
            may_fail.append(&mut sources[state.index()]);
        }
    }
    let is_certain = |state| match automaton.accept(state) {
        None => false,
        Some(Accept::Rule(_)) => true,
        Some(Accept::Ask(look_ahead)) => answers[look_ahead.index()],
    };
    automaton.minimal().states().map(is_certain).collect()
}
