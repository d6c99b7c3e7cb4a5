//! A DFA as an NFA.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::{Dfa, Nfa, Symbol};

/// The NFA with the states and moves of `dfa`. It starts where `dfa` starts.
pub fn as_nfa(dfa: &Dfa) -> Nfa {
    let mut nfa = Nfa::new(dfa.symbol_count());
    // A large DFA has few distinct edge labels.
    let mut labels: FxHashSet<Arc<[Symbol]>> = FxHashSet::default();
    for state in dfa.states() {
        nfa.add_state();
        nfa.set_accept(state, dfa.accept(state));
        for (to, symbols) in dfa.edges(state) {
            let label = labels.get(&symbols[..]).cloned().unwrap_or_else(|| symbols.into());
            labels.insert(label.clone());
            nfa.add_move(state, label, to);
        }
    }
    nfa.add_start(dfa.start());
    nfa
}
