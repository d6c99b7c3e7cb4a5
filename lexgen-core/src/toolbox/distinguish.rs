//! Equivalence, by a breadth-first search of the product.

use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::{Dfa, Limit, StateId, Symbol, TooLarge};

/// A word that one automaton accepts and the other does not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: Vec<Symbol>,
    /// Whether the one that accepts it is the left.
    pub in_left: bool,
}

/// A shortest word that tells two DFAs apart, or `None` if they accept the same words. Of several,
/// it is the first in the order of the symbols. Labels are not compared.
///
/// # Panics
/// If their alphabets differ in size.
pub fn distinguish(left: &Dfa, right: &Dfa, limit: Limit) -> Result<Option<Witness>, TooLarge> {
    assert_eq!(left.symbol_count(), right.symbol_count(), "a comparison needs one alphabet");
    let accepts = |dfa: &Dfa, state: Option<StateId>| state.and_then(|s| dfa.accept(s)).is_some();
    let mut budget = Budget::new(limit);
    let mut pairs = Numbering::new();
    pairs.number((Some(left.start()), Some(right.start())));
    // By pair, the pair and the symbol that first led to it.
    let mut parents: Vec<Option<(usize, Symbol)>> = vec![None];
    let mut next = 0;
    while let Some(&(a, b)) = pairs.keys.get(next) {
        if accepts(left, a) != accepts(right, b) {
            let path = std::iter::successors(parents[next], |&(pair, _)| parents[pair]);
            let mut word: Vec<Symbol> = path.map(|(_, symbol)| symbol).collect();
            word.reverse();
            return Ok(Some(Witness { word, in_left: accepts(left, a) }));
        }
        budget.allow_states(next)?;
        budget.spend(left.symbol_count())?;
        for symbol in (0..left.symbol_count()).map(Symbol::new) {
            let to = (a.and_then(|s| left.next(s, symbol)), b.and_then(|s| right.next(s, symbol)));
            if to != (None, None) && pairs.number(to).index() == parents.len() {
                budget.spend(32)?;
                parents.push(Some((next, symbol)));
            }
        }
        next += 1;
    }
    Ok(None)
}
