//! From an ε-NFA to an NFA with the same states and no ε-moves.

use crate::limit::Budget;
use crate::nfa::epsilon_closure::Closer;
use crate::{Limit, Nfa, StateId, TooLarge};

/// The two methods that textbooks teach. In both, a state accepts if its closure does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EpsilonRemoval {
    /// A state moves on `a` to closure(move(closure(state), `a`)).
    Closure,
    /// A state gets a copy of the moves of each state in its closure, and every state in the
    /// closure of a start state becomes a start state.
    Copy,
}

/// The ε-closure of each state in turn.
pub fn epsilon_closures(nfa: &Nfa, limit: Limit) -> Result<Vec<Vec<StateId>>, TooLarge> {
    let (mut closer, mut budget) = (Closer::new(nfa), Budget::new(limit));
    let closure = |state| {
        let mut closure = vec![state];
        budget.spend(closer.close(&mut closure) + 4 * closure.len())?;
        Ok(closure)
    };
    nfa.states().map(closure).collect()
}

/// An NFA without ε-moves that has the states of `nfa` and accepts the same words.
pub fn remove_epsilon(nfa: &Nfa, method: EpsilonRemoval, limit: Limit) -> Result<Nfa, TooLarge> {
    /// A stored move takes about this many units of work, by its memory.
    const MOVE: usize = 16;
    let closures = epsilon_closures(nfa, limit)?;
    let mut budget = Budget::new(limit);
    let mut result = Nfa::new(nfa.symbol_count());
    for (state, closure) in nfa.states().zip(&closures) {
        result.add_state();
        result.set_accept(state, closure.iter().filter_map(|&member| nfa.accept(member)).min());
        let mut moves = Vec::new();
        for edge in closure.iter().flat_map(|&member| nfa.moves(member)) {
            let targets = match method {
                EpsilonRemoval::Closure => &closures[edge.to.index()],
                EpsilonRemoval::Copy => std::slice::from_ref(&edge.to),
            };
            budget.spend(MOVE * targets.len())?;
            moves.extend(targets.iter().map(|&to| (to, &edge.symbols)));
        }
        moves.sort_unstable();
        moves.dedup();
        moves.into_iter().for_each(|(to, symbols)| result.add_move(state, symbols.clone(), to));
    }
    result.starts = nfa.starts().to_vec();
    if method == EpsilonRemoval::Copy {
        Closer::new(nfa).close(&mut result.starts);
    }
    Ok(result)
}
