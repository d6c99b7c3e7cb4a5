//! The ε-closure (Dragon Book, figure 3.33).

use crate::{Nfa, StateId};

/// The states that ε-moves alone reach from `states`, those included, in order.
pub fn epsilon_closure(nfa: &Nfa, states: &[StateId]) -> Vec<StateId> {
    let mut closure = states.to_vec();
    Closer::new(nfa).close(&mut closure);
    closure
}

/// Takes many closures in one automaton, each at a cost in its own size.
pub(crate) struct Closer<'a> {
    nfa: &'a Nfa,
    /// All false between calls.
    member: Vec<bool>,
}

impl<'a> Closer<'a> {
    pub(crate) fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, member: vec![false; nfa.len()] }
    }

    /// Replaces `set` by its closure, sorted. Returns the number of ε-moves followed.
    pub(crate) fn close(&mut self, set: &mut Vec<StateId>) -> usize {
        let (states, member) = (&self.nfa.states[..], &mut self.member[..]);
        set.retain(|state| !std::mem::replace(&mut member[state.index()], true));
        // The set is its own worklist.
        let (mut next, mut followed) = (0, 0);
        while next < set.len() {
            let targets = &states[set[next].index()].epsilon;
            for &to in targets {
                if !member[to.index()] {
                    member[to.index()] = true;
                    set.push(to);
                }
            }
            followed += targets.len();
            next += 1;
        }
        if set.len() * 8 < member.len() {
            set.sort_unstable();
            set.iter().for_each(|state| member[state.index()] = false);
        } else {
            // For a dense set, reading the marks in order is cheaper than sorting.
            let (sorted, mut state, mut count) = (&mut set[..], 0, 0);
            while count < sorted.len() {
                sorted[count] = StateId::new(state);
                count += member[state] as usize;
                member[state] = false;
                state += 1;
            }
        }
        followed
    }
}
