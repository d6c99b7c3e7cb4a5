//! Merges states that differ only in which texts they would reject.
//!
//! The text is known to match, so nothing need count `\w{1,255}`, or follow the hundreds of states
//! of `\w` in UTF-8: one state that looks for what comes next does as well. Finding the fewest
//! states is NP-hard, so each is simply merged with the first that it is compatible with.

use super::automaton::{Assignment, Edge, Offset, State};
use crate::limit::Budget;
use crate::{StateId, Symbol};

/// A state, together with those that have been merged into it.
#[derive(Clone)]
struct Class<'a> {
    /// An earlier state, once this one has been merged.
    parent: usize,
    /// By symbol.
    moves: Vec<Option<(&'a [Assignment], usize)>>,
    ends: &'a [Vec<Offset>],
    /// Whether a run stops here, whatever comes next.
    stops: bool,
}

/// The new states and entries. The states that were merged stay, with nothing leading to them.
/// When the budget runs out, the rest are left as they are.
pub(super) fn merge_compatible(
    states: &[State],
    entries: &[StateId],
    symbol_count: usize,
    budget: &mut Budget,
) -> (Vec<State>, Vec<StateId>) {
    let mut classes: Vec<Class<'_>> = Vec::new();
    for State { edges, ends } in states {
        let mut moves = vec![None; symbol_count];
        for Edge { symbols, assignments, to } in edges {
            symbols
                .iter()
                .for_each(|symbol| moves[symbol.index()] = Some((&assignments[..], to.index())));
        }
        classes.push(Class { parent: classes.len(), moves, ends, stops: edges.is_empty() });
    }
    let mut kept = Vec::new();
    for state in 0..classes.len() {
        // The states are numbered breadth first, so the nearest are the most likely to fit.
        if root(&classes, state) == state
            && budget.spend(symbol_count).is_ok()
            && !kept.iter().rev().any(|&earlier| merge(&mut classes, earlier, state, budget))
        {
            kept.push(state);
        }
    }

    let merged = |state: usize| StateId::new(root(&classes, state));
    let state = |(number, class): (usize, &Class<'_>)| {
        let moves = class.moves.iter().enumerate().filter(|_| class.parent == number);
        let edges = moves.filter_map(|(symbol, step)| {
            let (assignments, to) = (*step)?;
            Some(Edge {
                symbols: vec![Symbol::new(symbol)],
                assignments: assignments.to_vec(),
                to: merged(to),
            })
        });
        State { edges: edges.collect(), ends: class.ends.to_vec() }
    };
    (
        classes.iter().enumerate().map(state).collect(),
        entries.iter().map(|entry| merged(entry.index())).collect(),
    )
}

fn root(classes: &[Class<'_>], mut state: usize) -> usize {
    while classes[state].parent != state {
        state = classes[state].parent;
    }
    state
}

/// Merges two states, and so the states that one symbol leads to from both. If any pair would do
/// different things, all is put back.
fn merge(classes: &mut [Class<'_>], first: usize, second: usize, budget: &mut Budget) -> bool {
    let (mut worklist, mut before) = (vec![(first, second)], Vec::new());
    while let Some((a, b)) = worklist.pop() {
        let (a, b) = (root(classes, a), root(classes, b));
        if a == b {
            continue;
        }
        let (into, from) = (a.min(b), a.max(b));
        let (mut merged, other) = (classes[into].clone(), classes[from].clone());
        let mut fits = merged.stops == other.stops && budget.spend(other.moves.len()).is_ok();
        fits &= merged.ends.is_empty() || other.ends.is_empty() || merged.ends == other.ends;
        merged.ends = if merged.ends.is_empty() { other.ends } else { merged.ends };
        for (own, step) in merged.moves.iter_mut().zip(&other.moves) {
            if let Some((assignments, to)) = *step {
                let own = own.get_or_insert((assignments, to));
                fits &= own.0 == assignments;
                worklist.extend((own.1 != to).then_some((own.1, to)));
            }
        }
        if !fits {
            before.into_iter().rev().for_each(|(state, class)| classes[state] = class);
            return false;
        }
        before.extend([(into, std::mem::replace(&mut classes[into], merged)), (from, other)]);
        classes[from].parent = into;
    }
    true
}
