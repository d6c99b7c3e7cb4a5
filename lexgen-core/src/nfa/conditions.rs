//! Conditions on the rest of the input.
//!
//! # Why one mechanism
//! `$`, `\b`, `if next(…)` and "this lazy regex would not have matched further on" all say that
//! the rest of the input lies in some regular language. Each is therefore a state of a DFA that
//! reads on from that place, and accepts at the end of the input if the condition held. A path
//! through an NFA takes on such states as *obligations*, and carries them until they are settled.

use crate::dfa::automaton::DEAD;
use crate::dfa::reachable::explore;
use crate::limit::Budget;
use crate::pattern::assertion::{ByContext, CONTEXTS, Context, Look};
use crate::{Alphabet, Dfa, Label, StateId, Symbol, TooLarge, minimize};

/// The obligation that passing a place brings, by what came before it. `None` bars the way.
pub(crate) type Check = ByContext<Option<StateId>>;

/// Unsettled states of [`Conditions`], all of which must hold. Sorted, without repeats.
pub(crate) type Obligations = Vec<StateId>;

/// The DFAs of all the conditions in a lexer, as one automaton.
pub(crate) struct Conditions {
    dfa: Dfa,
    contexts: Vec<Context>,
}

impl Conditions {
    /// The condition that always holds.
    pub(crate) const TRUE: StateId = StateId(0);

    pub(crate) fn new(alphabet: &Alphabet) -> Self {
        let mut dfa = Dfa::new(alphabet.len());
        dfa.set_accept(Self::TRUE, Some(Label::ACCEPT));
        dfa.row_mut(Self::TRUE).fill(Self::TRUE);
        Self { dfa, contexts: alphabet.symbols().map(|s| Context::of(alphabet.class(s))).collect() }
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.contexts.len()
    }

    pub(crate) fn context_of(&self, symbol: Symbol) -> Context {
        self.contexts[symbol.index()]
    }

    /// Adds the language of each entry of `dfa` as a condition; `None` is one that cannot hold.
    pub(crate) fn add(&mut self, dfa: &Dfa) -> Vec<Option<StateId>> {
        let dfa = minimize(dfa).dfa;
        let place = |state| match dfa.accept(state) {
            Some(_) if dfa.is_sink(state) => Self::TRUE,
            None if dfa.is_dead(state) => DEAD,
            _ => self.dfa.add_state(),
        };
        let places: Vec<StateId> = dfa.states().map(place).collect();
        for (state, &place) in dfa.states().zip(&places) {
            if place != Self::TRUE && place != DEAD {
                self.dfa.set_accept(place, dfa.accept(state));
                for (cell, to) in self.dfa.row_mut(place).iter_mut().zip(dfa.successors(state)) {
                    *cell = to.map_or(DEAD, |to| places[to.index()]);
                }
            }
        }
        dfa.entries.iter().map(|entry| Some(places[entry.index()]).filter(|&p| p != DEAD)).collect()
    }

    /// Adds a DFA that has an entry for each context.
    pub(crate) fn add_check(&mut self, dfa: &Dfa) -> Check {
        let entries = self.add(dfa);
        CONTEXTS.map(|before| entries[before.index()])
    }

    pub(crate) fn add_look(&mut self, look: &Look, budget: &mut Budget) -> Result<Check, TooLarge> {
        // A state is the context before the assertion, or `None` once it has held.
        let holds = |before: &Option<Context>, after| before.is_none_or(|b| look.holds(b, after));
        let (dfa, _) = explore(
            self.symbol_count(),
            CONTEXTS.map(Some),
            budget,
            |_| 0,
            |before, symbol| holds(before, self.context_of(symbol)).then_some(None),
            |before| holds(before, Context::Edge).then_some(Label::ACCEPT),
        )?;
        Ok(self.add_check(&dfa))
    }

    /// Whether a condition that one character settles holds before `next`, or at the end.
    pub(crate) fn holds_before(&self, condition: StateId, next: Option<Symbol>) -> bool {
        self.after(condition, next).is_some()
    }

    /// What remains of a condition after `next`, or at the end, unless that breaks it.
    pub(crate) fn after(&self, condition: StateId, next: Option<Symbol>) -> Option<StateId> {
        match next {
            Some(symbol) => self.dfa.next(condition, symbol),
            None => self.dfa.accept(condition).map(|_| Self::TRUE),
        }
    }

    /// What remains of `obligations` after `symbol`, unless it breaks one.
    pub(crate) fn step(&self, obligations: &[StateId], symbol: Symbol) -> Option<Obligations> {
        let next: Option<_> = obligations.iter().map(|&o| self.dfa.next(o, symbol)).collect();
        next.map(Self::normalize)
    }

    pub(crate) fn normalize(mut obligations: Vec<StateId>) -> Obligations {
        obligations.retain(|&obligation| obligation != Self::TRUE);
        obligations.sort_unstable();
        obligations.dedup();
        obligations
    }

    pub(crate) fn hold_at_end(&self, obligations: &[StateId]) -> bool {
        obligations.iter().all(|&obligation| self.holds_before(obligation, None))
    }

    /// Whether any rest of the input meets all of `obligations`.
    pub(crate) fn can_hold(
        &self,
        obligations: &[StateId],
        budget: &mut Budget,
    ) -> Result<bool, TooLarge> {
        if obligations.len() < 2 || self.hold_at_end(obligations) {
            return Ok(true);
        }
        let (dfa, _) = explore(
            self.symbol_count(),
            [obligations.to_vec()],
            budget,
            Vec::len,
            |open, symbol| self.step(open, symbol),
            |open| self.hold_at_end(open).then_some(Label::ACCEPT),
        )?;
        Ok(dfa.accept.iter().any(Option::is_some))
    }
}
