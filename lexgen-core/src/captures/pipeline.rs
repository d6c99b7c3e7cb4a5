//! The pipeline for one pattern's captures: a tagged NFA, subsets, registers, and fewer states.

use super::automaton::{Captures, State};
use super::ordered_subsets::ordered_subsets;
use super::registers::allocate;
use super::simplify::simplify;
use super::tags::Tags;
use crate::nfa::thompson::{Goal, Thompson};
use crate::{Alphabet, Encoding, Limit, Pattern, StateId, TooLarge};

impl Captures {
    /// The automaton for the captures of `pattern` that have these names. Where one name is given
    /// to several parts, or is in a loop, it is the part that matched last.
    pub fn new(
        pattern: &Pattern,
        names: &[&str],
        alphabet: &Alphabet,
        encoding: Encoding,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        let numbers = names.iter().enumerate().map(|(number, &name)| (name, number)).collect();
        let mut thompson = Thompson::new(alphabet, limit);
        let nfa = thompson.build_for(Goal::Captures(&numbers), pattern, true)?;
        let budget = &mut thompson.budget;
        let tags = Tags::new(&nfa, 2 * names.len(), alphabet, encoding, budget)?;
        let (states, entries, registers) = match tags.fixed.iter().copied().collect() {
            Some(offsets) => {
                (vec![State { edges: Vec::new(), ends: vec![offsets] }], vec![StateId(0)], 0)
            }
            None => {
                let (subsets, entries) = ordered_subsets(&nfa, &thompson.conditions, budget)?;
                let (states, registers) = allocate(&subsets, &entries, &tags.fixed, budget)?;
                budget.spend(states.len().saturating_mul(alphabet.len()))?;
                let (states, entries) = simplify(states, &entries, alphabet.len(), budget);
                (states, entries, registers)
            }
        };
        let optional = tags.optional.into_iter().step_by(2).collect();
        let sees_next = states.iter().any(|state: &State| state.ends.len() > 1);
        Ok(Self { states, entries, registers, optional, sees_next, encoding })
    }
}
