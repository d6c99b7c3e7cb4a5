//! Which rule wins in a state whose candidates have obligations.
//!
//! The obligations of a state's candidates are run side by side, as one more DFA. Minimising it
//! gives equal look-aheads equal states, so the lexer's DFA can be minimised on them as on rules.

use super::union::{Candidate, Union};
use crate::dfa::reachable::{Numbering, explore};
use crate::nfa::thompson::Thompson;
use crate::{Dfa, Label, StateId, Subsets, TooLarge, minimize};

/// What it means for a token to end in some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accept {
    /// The rule with this index matches.
    Rule(usize),
    /// That depends on what follows. Run [`Mode::decisions`](super::Mode::decisions) on it from this state.
    Ask(StateId),
}

/// Relabels `subsets`. Returns the DFA of decisions, and the meaning of each new label; the first
/// labels are the rules.
pub(super) fn decide(
    union: &Union,
    subsets: &mut Subsets,
    thompson: &mut Thompson<'_>,
) -> Result<(Dfa, Vec<Accept>), TooLarge> {
    // The first look-ahead is that of no candidates, so that the DFA always has a start.
    let mut look_aheads = vec![Vec::new()];
    let mut asking = Vec::new();
    for state in subsets.dfa.states() {
        let Some(label) = subsets.dfa.accept(state) else { continue };
        let (rule, obligations) = &union.candidates[label.index()];
        if obligations.is_empty() {
            subsets.dfa.set_accept(state, Some(Label::new(*rule)));
        } else {
            look_aheads.push(contenders(union.candidates_in(&subsets.members(state)).cloned()));
            asking.push(state);
        }
    }

    let conditions = &thompson.conditions;
    let (decisions, _) = explore(
        conditions.symbol_count(),
        look_aheads,
        &mut thompson.budget,
        |candidates| 4 * candidates.len(),
        |candidates, symbol| {
            let step = |(rule, open): &Candidate| Some((*rule, conditions.step(open, symbol)?));
            Some(contenders(candidates.iter().filter_map(step))).filter(|left| !left.is_empty())
        },
        |candidates| {
            let winner = candidates.iter().find(|(_, open)| conditions.hold_at_end(open));
            winner.map(|&(rule, _)| Label::new(rule))
        },
    )?;
    let decisions = minimize(&decisions).dfa;

    let mut accepts = Numbering::new();
    for rule in 0..union.first_states.len() {
        accepts.number(Accept::Rule(rule));
    }
    for (state, &entry) in asking.into_iter().zip(&decisions.entries[1..]) {
        let label = Label(accepts.number(verdict(&decisions, entry)).0);
        subsets.dfa.set_accept(state, Some(label));
    }
    Ok((decisions, accepts.keys))
}

/// The candidates that may yet win: none after one that has no obligations left.
fn contenders(candidates: impl Iterator<Item = Candidate>) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = candidates.collect();
    candidates.sort_unstable();
    candidates.dedup();
    let certain = candidates.iter().position(|(_, open)| open.is_empty());
    candidates.truncate(certain.map_or(usize::MAX, |at| at + 1));
    candidates
}

pub(super) fn verdict(decisions: &Dfa, state: StateId) -> Accept {
    match decisions.accept(state) {
        Some(rule) if decisions.is_sink(state) => Accept::Rule(rule.index()),
        _ => Accept::Ask(state),
    }
}
