//! The pipeline for one list of rules: Thompson's construction, subsets, and minimisation.

use super::costliest_rule::costliest;
use super::look_ahead::{self, Accept};
use super::markers::give_way;
use super::union::{RuleTooLarge, Union};
use crate::nfa::thompson::Thompson;
use crate::pattern::assertion::Context;
use crate::{
    Alphabet, Dfa, Encoding, Label, Limit, Nfa, Pattern, StateId, Subsets, TooLarge, minimize,
};

/// The alphabet of a lexer's rules. Every character, or every byte, has a symbol in it.
pub fn alphabet<'a>(
    rules: impl IntoIterator<Item = &'a Pattern>,
    encoding: Encoding,
    limit: Limit,
) -> Result<Alphabet, TooLarge> {
    let universe = encoding.universe();
    let mut sets = Pattern::sets(rules);
    sets.push(&universe);
    Alphabet::new(sets, limit)
}

/// Each stage of the automaton for one list of rules.
#[derive(Debug)]
pub struct Mode {
    pub(super) union: Union,
    pub(super) subsets: Subsets,
    minimal: Dfa,
    pub(super) decisions: Dfa,
    /// By label of the DFAs.
    accepts: Vec<Accept>,
}

impl Mode {
    /// Runs the pipeline on `rules`, with an alphabet from [`alphabet`].
    pub fn new(rules: &[Pattern], alphabet: &Alphabet, limit: Limit) -> Result<Self, RuleTooLarge> {
        let (rules, mut thompson) = (give_way(rules), Thompson::new(alphabet, limit));
        let union = Union::new(&rules, &mut thompson)?;

        let mut subsets = Subsets::new(&union.nfa);
        let entries = union.entries.each_ref().map(std::slice::from_ref);
        let (decisions, accepts) = subsets
            .construct(&union.nfa, &entries, &mut thompson.budget)
            .and_then(|()| look_ahead::decide(&union, &mut subsets, &mut thompson))
            .map_err(|cause| RuleTooLarge { rule: costliest(&union, &subsets), cause })?;

        let minimal = minimize(&subsets.dfa).dfa;
        Ok(Self { union, subsets, minimal, decisions, accepts })
    }

    /// The ε-NFA. With assertions it has a start state for each context that they tell apart.
    pub fn nfa(&self) -> &Nfa {
        &self.union.nfa
    }

    /// The rule that a state of [`Mode::nfa`] belongs to. A start state may belong to none.
    pub fn rule_of(&self, state: StateId) -> Option<usize> {
        self.union.rule_of(state)
    }

    /// The result of the subset construction. [`Mode::meaning`] explains its labels.
    pub fn subsets(&self) -> &Subsets {
        &self.subsets
    }

    /// The minimal DFA. [`Mode::meaning`] explains its labels.
    pub fn minimal(&self) -> &Dfa {
        &self.minimal
    }

    /// The state of [`Mode::minimal`] in which a token starts, by the character before it.
    pub fn entry(&self, before: Context) -> StateId {
        self.minimal.entries[before.index()]
    }

    /// What a label of either DFA stands for.
    pub fn meaning(&self, label: Label) -> Accept {
        self.accepts[label.index()]
    }

    /// What a state of [`Mode::minimal`] accepts.
    pub fn accept(&self, state: StateId) -> Option<Accept> {
        self.minimal.accept(state).map(|label| self.meaning(label))
    }

    /// The DFA that reads the text after a token to settle an [`Accept::Ask`]. The label of a
    /// state is the index of the rule that wins if the input ends there, and a missing move means
    /// that none does.
    pub fn decisions(&self) -> &Dfa {
        &self.decisions
    }

    /// The rule that wins if the input ends with the match.
    pub(super) fn winner_at_end(&self, accept: Accept) -> Option<usize> {
        match accept {
            Accept::Rule(rule) => Some(rule),
            Accept::Ask(state) => self.decisions.accept(state).map(|label| label.index()),
        }
    }

    /// The verdict of a state of [`Mode::decisions`]: a rule, if no further text can change it.
    pub fn verdict(&self, state: StateId) -> Accept {
        look_ahead::verdict(&self.decisions, state)
    }
}
