//! Builds a DFA whose states are values, by following a step function.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::limit::Budget;
use crate::{Dfa, Label, StateId, Symbol, TooLarge};

/// Numbers values in the order in which they are first seen.
pub(crate) struct Numbering<K> {
    pub(crate) keys: Vec<K>,
    numbers: FxHashMap<K, StateId>,
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    pub(crate) fn new() -> Self {
        Self { keys: Vec::new(), numbers: FxHashMap::default() }
    }

    pub(crate) fn number(&mut self, key: K) -> StateId {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            StateId::new(self.keys.len() - 1)
        })
    }
}

/// The DFA of all that `step` reaches from `entries`, and the value of each state.
///
/// `cost` gives the work of one step from a value, and `accept` its label.
pub(crate) fn explore<K: Clone + Eq + Hash>(
    symbol_count: usize,
    entries: impl IntoIterator<Item = K>,
    budget: &mut Budget,
    cost: impl Fn(&K) -> usize,
    mut step: impl FnMut(&K, Symbol) -> Option<K>,
    mut accept: impl FnMut(&K) -> Option<Label>,
) -> Result<(Dfa, Vec<K>), TooLarge> {
    /// A hashed step takes about as long as this many cells of the subset construction.
    const HASHING: usize = 4;
    let mut dfa = Dfa::without_states(symbol_count);
    let mut states = Numbering::new();
    dfa.entries = entries.into_iter().map(|key| states.number(key)).collect();
    while let Some(key) = states.keys.get(dfa.len()).cloned() {
        budget.allow_states(states.keys.len())?;
        budget.spend(symbol_count.saturating_mul(HASHING + cost(&key)))?;
        let state = dfa.add_state();
        dfa.set_accept(state, accept(&key));
        for symbol in (0..symbol_count).map(Symbol::new) {
            if let Some(next) = step(&key, symbol) {
                dfa.set_next(state, symbol, states.number(next));
            }
        }
    }
    Ok((dfa, states.keys))
}
