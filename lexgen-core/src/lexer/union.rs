//! One NFA for all the rules of a mode (Dragon Book, figure 3.50).

use std::fmt;

use crate::nfa::conditions::Obligations;
use crate::nfa::remove_assertions::Resolved;
use crate::nfa::thompson::Thompson;
use crate::pattern::assertion::{ByContext, CONTEXTS};
use crate::{Label, Nfa, Pattern, StateId, TooLarge};

/// A list of rules went past the [`Limit`](crate::Limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleTooLarge {
    /// The index of the rule that adds most to the size.
    pub rule: usize,
    /// The limit that was reached.
    pub cause: TooLarge,
}

impl fmt::Display for RuleTooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rule {}: {}", self.rule + 1, self.cause)
    }
}

impl std::error::Error for RuleTooLarge {}

/// A rule that has matched, provided that its obligations hold.
pub(super) type Candidate = (usize, Obligations);

#[derive(Debug)]
pub(super) struct Union {
    pub(super) nfa: Nfa,
    pub(super) entries: ByContext<StateId>,
    /// By label of the NFA, in the order of the rules.
    pub(super) candidates: Vec<Candidate>,
    /// By rule, its first state. A rule's states are numbered together.
    pub(super) first_states: Vec<StateId>,
}

impl Union {
    pub(super) fn new(
        rules: &[Pattern],
        thompson: &mut Thompson<'_>,
    ) -> Result<Self, RuleTooLarge> {
        let mut parts: Vec<Resolved> = Vec::new();
        let mut states = 0;
        for (rule, pattern) in rules.iter().enumerate() {
            let part = thompson
                .build(pattern, true)
                .and_then(|nfa| nfa.resolve(&thompson.conditions, &mut thompson.budget))
                .map_err(|cause| RuleTooLarge { rule, cause })?;
            states += part.nfa.len();
            parts.push(part);
            thompson.budget.allow_states(states).map_err(|cause| {
                let largest = (0..parts.len()).max_by_key(|&rule| parts[rule].nfa.len());
                RuleTooLarge { rule: largest.unwrap_or(rule), cause }
            })?;
        }

        let nfa = Nfa::new(thompson.conditions.symbol_count());
        let mut union = Self {
            nfa,
            entries: [StateId(0); 6],
            candidates: Vec::new(),
            first_states: Vec::new(),
        };
        // Contexts that no rule tells apart share a start state. A single rule needs no new one.
        let mut forks = Vec::new();
        for context in 0..CONTEXTS.len() {
            let alike =
                |&other: &usize| parts.iter().all(|p| p.entries[other] == p.entries[context]);
            union.entries[context] = match (&parts[..], (0..context).find(alike)) {
                ([only], _) => only.entries[context],
                (_, Some(other)) => union.entries[other],
                (_, None) => {
                    forks.push(context);
                    union.nfa.add_state()
                }
            };
            union.nfa.add_start(union.entries[context]);
        }
        for part in parts {
            let offset = union.nfa.len() as u32;
            for &context in &forks {
                union
                    .nfa
                    .add_epsilon(union.entries[context], StateId(part.entries[context].0 + offset));
            }
            union.append(part);
        }
        Ok(union)
    }

    fn append(&mut self, part: Resolved) {
        let (rule, offset) = (self.first_states.len(), self.nfa.len() as u32);
        self.first_states.push(StateId(offset));
        for mut state in part.nfa.states {
            state.epsilon.iter_mut().for_each(|to| to.0 += offset);
            state.moves.iter_mut().for_each(|edge| edge.to.0 += offset);
            state.accept =
                state.accept.map(|label| Label::new(self.candidates.len() + label.index()));
            self.nfa.states.push(state);
        }
        self.candidates.extend(part.obligations.into_iter().map(|open| (rule, open)));
    }

    pub(super) fn rule_of(&self, state: StateId) -> Option<usize> {
        self.first_states.partition_point(|&first| first <= state).checked_sub(1)
    }

    /// The candidates among some states, which are in order.
    pub(super) fn candidates_in(&self, states: &[StateId]) -> impl Iterator<Item = &Candidate> {
        states
            .iter()
            .filter_map(|&s| self.nfa.accept(s))
            .map(|label| &self.candidates[label.index()])
    }
}
