//! Completion with a dead state.

use crate::Dfa;
use crate::dfa::automaton::DEAD;

/// `dfa` with every missing move led to a dead state, which is added last.
///
/// Nothing is added if no move is missing, or if the only state is itself dead. So a minimal DFA
/// becomes the minimal complete one.
pub fn complete(dfa: &Dfa) -> Dfa {
    let mut dfa = dfa.clone();
    if dfa.cells.contains(&DEAD) {
        let alone = dfa.len() == 1 && dfa.is_dead(dfa.start());
        let dead = if alone { dfa.start() } else { dfa.add_state() };
        dfa.cells.iter_mut().filter(|to| **to == DEAD).for_each(|to| *to = dead);
    }
    dfa
}
