//! Drops guesses that contradict each other.
//!
//! One machine may guess that a string is never closed, and another that it is. No input bears both
//! out, but that shows only at the end of the input, and until then every state of the first would
//! be paired with the second's. So after each match, both are wound down to see at once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Exhausted};
use super::machine::Phase;
use super::product::{Inputs, Owed, Product, State};

#[derive(Default)]
pub struct Conflicts<const N: usize> {
    /// By state that is winding down, whether no input can finish it.
    known: FxHashMap<(State<N>, Owed<N>), bool>,
}

impl<const N: usize> Conflicts<N> {
    /// Whether some machine has just ended a match, and no input makes all the guesses right.
    pub fn is_in(
        &mut self,
        product: &Product<'_, N>,
        (state, owed): (&State<N>, &Owed<N>),
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        if N == 1 || !state.machines.iter().any(|m| matches!(m.phase, Phase::Between(_))) {
            return Ok(false);
        }
        let product = Product { inputs: Inputs::All, ..*product };
        let first = (state.wound_down(), owed.clone());
        let (mut seen, mut worklist) = (FxHashSet::from_iter([first.clone()]), vec![first.clone()]);
        while let Some(node) = worklist.pop() {
            match self.known.get(&node) {
                Some(true) => continue,
                None if !node.0.is_final() => {}
                _ => {
                    self.known.insert(first, false);
                    return Ok(false);
                }
            }
            budget.allow_states(self.known.len() + seen.len())?;
            let moves = product.moves(&node.0, &node.1).unwrap_or_default();
            budget.spend(product.views[0].symbols.all.len() / 2 + moves.len() * Budget::STEP)?;
            // The guess that the input ends comes first, and is tried first.
            let next = moves.into_iter().rev().map(|(_, state, owed)| (state, owed));
            worklist.extend(next.filter(|next| seen.insert(next.clone())));
        }
        self.known.extend(seen.into_iter().map(|node| (node, true)));
        Ok(true)
    }
}
