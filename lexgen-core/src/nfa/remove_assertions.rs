//! Turns an NFA with checks into a plain one, whose accepting states may carry obligations.
//!
//! A new state is an old one together with the context of the last character and the obligations
//! taken on so far. After this, the subset construction need know nothing of assertions.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::nfa::conditions::{Check, Conditions, Obligations};
use crate::pattern::assertion::{ByContext, CONTEXTS, Context};
use crate::{Label, Nfa, StateId, Symbol, TooLarge};

/// A Thompson NFA that starts in state 0, in which entering some states needs a check.
pub(crate) struct Checked {
    pub(crate) nfa: Nfa,
    pub(crate) checks: FxHashMap<StateId, Check>,
    /// The tag that entering a state sets, if the NFA is built for captures.
    pub(crate) tags: FxHashMap<StateId, usize>,
    pub(crate) end: StateId,
}

/// An NFA without checks.
pub(crate) struct Resolved {
    pub(crate) nfa: Nfa,
    pub(crate) entries: ByContext<StateId>,
    /// By label, what must hold of the input after the match.
    pub(crate) obligations: Vec<Obligations>,
}

impl Checked {
    /// An NFA that ends where it starts.
    pub(crate) fn new(symbol_count: usize) -> Self {
        let mut nfa = Nfa::new(symbol_count);
        Self { end: nfa.add_state(), nfa, checks: FxHashMap::default(), tags: FxHashMap::default() }
    }

    /// The obligation of entering `state` after a character of this context, unless that is barred.
    pub(crate) fn condition(&self, state: StateId, before: Context) -> Option<StateId> {
        self.checks.get(&state).map_or(Some(Conditions::TRUE), |check| check[before.index()])
    }

    /// For each context, the first that no check tells apart from it.
    pub(crate) fn distinct_contexts(&self) -> ByContext<Context> {
        CONTEXTS.map(|context| {
            let alike = |other: &Context| {
                self.checks.values().all(|check| check[other.index()] == check[context.index()])
            };
            CONTEXTS.into_iter().find(alike).unwrap_or(context)
        })
    }

    pub(crate) fn resolve(
        mut self,
        conditions: &Conditions,
        budget: &mut Budget,
    ) -> Result<Resolved, TooLarge> {
        if self.checks.is_empty() {
            self.nfa.set_accept(self.end, Some(Label::ACCEPT));
            return Ok(Resolved {
                nfa: self.nfa,
                entries: [StateId(0); 6],
                obligations: vec![Vec::new()],
            });
        }
        let distinct = self.distinct_contexts();
        let mut threads: Numbering<(StateId, Context, Obligations)> = Numbering::new();
        let entries = distinct.map(|before| threads.number((StateId(0), before, Vec::new())));
        let mut nfa = Nfa::new(self.nfa.symbol_count());
        let mut obligations = Vec::new();
        while let Some((state, before, open)) = threads.keys.get(nfa.len()).cloned() {
            budget.allow_states(threads.keys.len())?;
            let from = nfa.add_state();
            for &to in self.nfa.epsilon(state) {
                if let Some(new) = self.condition(to, before) {
                    budget.spend(8 + open.len())?;
                    let open = Conditions::normalize([&open[..], &[new]].concat());
                    nfa.add_epsilon(from, threads.number((to, before, open)));
                }
            }
            for edge in self.nfa.moves(state) {
                budget.spend(edge.symbols.len() * (8 + open.len()))?;
                let mut symbols_to: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
                for &symbol in edge.symbols.iter() {
                    if let Some(open) = conditions.step(&open, symbol) {
                        let before = distinct[conditions.context_of(symbol).index()];
                        let to = threads.number((edge.to, before, open));
                        symbols_to.entry(to).or_default().push(symbol);
                    }
                }
                for (to, symbols) in symbols_to {
                    nfa.add_move(from, symbols, to);
                }
            }
            if state == self.end && conditions.can_hold(&open, budget)? {
                nfa.set_accept(from, Some(Label::new(obligations.len())));
                obligations.push(open);
            }
        }
        Ok(Resolved { nfa, entries, obligations })
    }
}

impl Resolved {
    /// Makes this the automaton of whole inputs: only states whose obligations the end of the
    /// input meets go on accepting.
    pub(crate) fn at_end_of_input(mut self, conditions: &Conditions) -> (Nfa, ByContext<StateId>) {
        for state in &mut self.nfa.states {
            let holds = |label: &Label| conditions.hold_at_end(&self.obligations[label.index()]);
            state.accept = state.accept.filter(holds).map(|_| Label::ACCEPT);
        }
        (self.nfa, self.entries)
    }
}
