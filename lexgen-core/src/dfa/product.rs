//! The product construction.

use crate::dfa::reachable::explore;
use crate::limit::Budget;
use crate::{Dfa, Label, Limit, StateId, TooLarge};

/// How a product combines two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// The words in both.
    And,
    /// The words in either.
    Or,
    /// The words in the first but not in the second.
    Minus,
    /// The words in exactly one.
    Xor,
}

impl Operation {
    fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Minus => left && !right,
            Self::Xor => left != right,
        }
    }
}

/// A product automaton, and the pair of states that each of its states stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// The automaton, numbered breadth first.
    pub dfa: Dfa,
    /// By state, the states of the two operands. `None` is an operand's dead state.
    pub pairs: Vec<(Option<StateId>, Option<StateId>)>,
}

/// Runs two DFAs side by side.
///
/// # Panics
/// If their alphabets differ in size.
pub fn product(
    left: &Dfa,
    right: &Dfa,
    operation: Operation,
    limit: Limit,
) -> Result<Product, TooLarge> {
    product_within(left, right, operation, &mut Budget::new(limit))
}

pub(crate) fn product_within(
    left: &Dfa,
    right: &Dfa,
    operation: Operation,
    budget: &mut Budget,
) -> Result<Product, TooLarge> {
    assert_eq!(left.symbol_count(), right.symbol_count(), "a product needs one alphabet");
    let accepts = |dfa: &Dfa, state: Option<StateId>| state.and_then(|s| dfa.accept(s)).is_some();
    let (dfa, pairs) = explore(
        left.symbol_count(),
        [(Some(left.start()), Some(right.start()))],
        budget,
        |_| 0,
        |&(a, b), symbol| {
            let a = a.and_then(|state| left.next(state, symbol));
            let b = b.and_then(|state| right.next(state, symbol));
            let both_live = a.is_some() && b.is_some();
            (both_live || operation.apply(a.is_some(), b.is_some())).then_some((a, b))
        },
        |&(a, b)| operation.apply(accepts(left, a), accepts(right, b)).then_some(Label::ACCEPT),
    )?;
    Ok(Product { dfa, pairs })
}
