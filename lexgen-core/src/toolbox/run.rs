//! Running a word through an NFA (Dragon Book, algorithm 3.22).

use crate::limit::Budget;
use crate::nfa::epsilon_closure::Closer;
use crate::{Label, Limit, Nfa, StateId, Symbol, TooLarge};

/// The path of a word through an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The states that the automaton is in at the start and after each symbol, closed under
    /// ε-moves. The path stops at the first empty set.
    pub path: Vec<Vec<StateId>>,
    /// The lowest label in the last set, if the word is accepted.
    pub accept: Option<Label>,
}

/// Runs `word` through `nfa`. `None` is a letter that is not in the alphabet.
pub fn run(
    nfa: &Nfa,
    word: impl IntoIterator<Item = Option<Symbol>>,
    limit: Limit,
) -> Result<Run, TooLarge> {
    let (mut closer, mut budget) = (Closer::new(nfa), Budget::new(limit));
    let (mut word, mut path) = (word.into_iter(), Vec::new());
    let mut states = nfa.starts().to_vec();
    loop {
        budget.spend(closer.close(&mut states) + 4 * states.len())?;
        let Some(symbol) = word.next().filter(|_| !states.is_empty()) else { break };
        let mut next = Vec::new();
        for edge in states.iter().flat_map(|&state| nfa.moves(state)) {
            budget.spend(1 + edge.symbols.len() / 8)?;
            next.extend(symbol.filter(|symbol| edge.symbols.contains(symbol)).map(|_| edge.to));
        }
        path.push(std::mem::replace(&mut states, next));
    }
    let accept = states.iter().filter_map(|&state| nfa.accept(state)).min();
    path.push(states);
    Ok(Run { path, accept })
}
