//! Continues an NFA under construction through an automaton that was built apart.

use std::collections::BTreeMap;

use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::nfa::conditions::{Check, Conditions};
use crate::nfa::remove_assertions::Checked;
use crate::pattern::assertion::CONTEXTS;
use crate::{Dfa, StateId, Symbol, TooLarge};

impl Checked {
    /// A new state, one ε-move after `from`.
    pub(super) fn after(&mut self, from: StateId) -> StateId {
        let to = self.nfa.add_state();
        self.nfa.add_epsilon(from, to);
        to
    }

    /// A new state after `from`, which only a path that passes `check` enters.
    pub(super) fn checked(&mut self, from: StateId, check: Check) -> StateId {
        let to = self.after(from);
        if check != [Some(Conditions::TRUE); 6] {
            self.checks.insert(to, check);
        }
        to
    }

    /// Continues through a copy of `dfa`, which has an entry for each context and may be left
    /// from each state that has an exit, on that obligation.
    pub(super) fn splice(&mut self, dfa: &Dfa, exits: &[Option<StateId>]) {
        let copies: Vec<StateId> = dfa.states().map(|_| self.nfa.add_state()).collect();
        for (number, &entry) in dfa.entries.iter().enumerate() {
            if !dfa.entries[..number].contains(&entry) {
                let check =
                    CONTEXTS.map(|c| (dfa.entries[c.index()] == entry).then_some(Conditions::TRUE));
                let gate = self.checked(self.end, check);
                self.nfa.add_epsilon(gate, copies[entry.index()]);
            }
        }
        let mut gates = Vec::new();
        for (state, &copy) in dfa.states().zip(&copies) {
            for (to, symbols) in dfa.edges(state) {
                self.nfa.add_move(copy, symbols, copies[to.index()]);
            }
            match exits[state.index()] {
                None => {}
                Some(Conditions::TRUE) => gates.push(copy),
                exit => gates.push(self.checked(copy, [exit; 6])),
            }
        }
        self.end = self.nfa.add_state();
        gates.into_iter().for_each(|gate| self.nfa.add_epsilon(gate, self.end));
    }

    /// Continues through `part`, on the texts that `dfa` accepts too. This product keeps the tags
    /// of `part`, and its order of preference.
    pub(super) fn splice_product(
        &mut self,
        part: &Self,
        dfa: &Dfa,
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let first = self.nfa.len();
        let placed = |pair: StateId| StateId::new(first + pair.index());
        let mut pairs = Numbering::new();
        self.nfa.add_epsilon(self.end, placed(pairs.number((StateId(0), dfa.start()))));
        let mut ends = Vec::new();
        while let Some(&(state, beside)) = pairs.keys.get(self.nfa.len() - first) {
            budget.allow_states(first + pairs.keys.len())?;
            let from = self.nfa.add_state();
            self.tags.extend(part.tags.get(&state).map(|&tag| (from, tag)));
            for &to in part.nfa.epsilon(state) {
                self.nfa.add_epsilon(from, placed(pairs.number((to, beside))));
            }
            for edge in part.nfa.moves(state) {
                budget.spend(edge.symbols.len())?;
                let mut symbols_to: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
                for &symbol in edge.symbols.iter() {
                    if let Some(next) = dfa.next(beside, symbol) {
                        symbols_to.entry(next).or_default().push(symbol);
                    }
                }
                for (next, symbols) in symbols_to {
                    self.nfa.add_move(from, symbols, placed(pairs.number((edge.to, next))));
                }
            }
            ends.extend((state == part.end && dfa.accept(beside).is_some()).then_some(from));
        }
        self.end = self.nfa.add_state();
        ends.into_iter().for_each(|end| self.nfa.add_epsilon(end, self.end));
        Ok(())
    }
}
