//! The pipeline for one pattern's captures: a tagged NFA, a tagged DFA, and a smaller one.

use super::automaton::{Captures, State};
use super::determinize::determinize;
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
        let optional = (0..names.len()).map(|capture| tags.is_optional(2 * capture)).collect();
        let (states, entries, registers) = match tags.fixed.iter().copied().collect() {
            Some(offsets) => {
                (vec![State { edges: Vec::new(), ends: vec![offsets] }], vec![StateId(0)], 0)
            }
            None => {
                let (states, entries, registers) =
                    determinize(&nfa, &tags, &thompson.conditions, budget)?;
                let (states, entries) = simplify(states, &entries, alphabet.len(), budget)?;
                (states, entries, registers)
            }
        };
        Ok(Self { states, entries, registers, optional, encoding })
    }
}
