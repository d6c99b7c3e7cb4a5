//! The subset construction (Dragon Book, algorithm 3.20).

use crate::dfa::automaton::DEAD;
use crate::dfa::state_sets::StateSets;
use crate::limit::Budget;
use crate::nfa::epsilon_closure::Closer;
use crate::{Dfa, Limit, Nfa, StateId, TooLarge};

/// A DFA, and the set of NFA states that each of its states stands for.
#[derive(Clone, Debug)]
pub struct Subsets {
    /// The automaton. States are numbered as they are found, taking symbols in order, and each
    /// accepts the lowest label in its subset.
    pub dfa: Dfa,
    sets: StateSets,
}

/// Determinises `nfa`. The empty subset is the dead state, and is left out.
pub fn subset(nfa: &Nfa, limit: Limit) -> Result<Subsets, TooLarge> {
    let mut subsets = Subsets::new(nfa);
    subsets.construct(nfa, &[nfa.starts()], &mut Budget::new(limit))?;
    Ok(subsets)
}

impl Subsets {
    /// The NFA states that `state` stands for, in order.
    pub fn members(&self, state: StateId) -> Vec<StateId> {
        let mut members = Vec::new();
        self.sets.read(state, &mut members);
        members
    }

    pub(crate) fn new(nfa: &Nfa) -> Self {
        Self { dfa: Dfa::without_states(nfa.symbol_count()), sets: StateSets::new() }
    }

    /// Finds every state that can be reached from `entries`. After an error, those found so far
    /// remain, to show what caused it.
    pub(crate) fn construct(
        &mut self,
        nfa: &Nfa,
        entries: &[&[StateId]],
        budget: &mut Budget,
    ) -> Result<(), TooLarge> {
        let mut closer = Closer::new(nfa);
        let mut state_of = |this: &mut Self, set: &mut Vec<StateId>, budget: &mut Budget| {
            budget.spend(closer.close(set) / 4 + set.len())?;
            let state = this.sets.intern(set);
            if state.index() == this.dfa.len() {
                budget.allow_states(this.sets.len())?;
                budget.spend(nfa.symbol_count())?;
                this.dfa.add_state();
            }
            Ok(state)
        };
        for entry in entries {
            let state = state_of(self, &mut entry.to_vec(), budget)?;
            self.dfa.entries.push(state);
        }

        let mut moves = Moves::new(nfa.symbol_count());
        let (mut members, mut targets) = (Vec::new(), Vec::new());
        let mut row = vec![DEAD; nfa.symbol_count()];
        // The states from `unmarked` on are the worklist.
        let mut unmarked = StateId(0);
        while unmarked.index() < self.dfa.len() {
            self.sets.read(unmarked, &mut members);
            budget.spend(moves.gather(nfa, &members) / 4)?;
            let (list_of, lists, cells) = (&moves.list_of[..], &mut moves.lists[..], &mut row[..]);
            let mut symbol = 0;
            while symbol < cells.len() {
                let list = list_of[symbol];
                if list != EMPTY && lists[list].state.0 == DEAD.0 {
                    List::read(lists, list, &mut targets);
                    lists[list].state = state_of(self, &mut targets, budget)?;
                }
                cells[symbol] = lists[list].state;
                symbol += 1;
            }
            self.dfa.row_mut(unmarked).copy_from_slice(&row);
            self.dfa.set_accept(unmarked, members.iter().filter_map(|&m| nfa.accept(m)).min());
            unmarked.0 += 1;
        }
        Ok(())
    }
}

/// `move(T, a)` for one subset `T` and every symbol `a`.
///
/// Most symbols take the same edges (in a keyword's state, all but one only continue the
/// identifier), so symbols share linked lists of targets and each list is closed once.
struct Moves {
    list_of: Vec<usize>,
    lists: Vec<List>,
}

const EMPTY: usize = 0;

#[derive(Clone, Copy)]
struct List {
    target: StateId,
    rest: usize,
    /// The last edge that extended this list, and the list that it made.
    extended: (usize, usize),
    /// The DFA state of the list's closure, once it is known.
    state: StateId,
}

impl List {
    fn new(target: StateId, rest: usize) -> Self {
        Self { target, rest, extended: (0, EMPTY), state: DEAD }
    }

    fn read(lists: &[Self], mut list: usize, targets: &mut Vec<StateId>) {
        targets.clear();
        while list != EMPTY {
            targets.push(lists[list].target);
            list = lists[list].rest;
        }
    }
}

impl Moves {
    fn new(symbol_count: usize) -> Self {
        Self { list_of: vec![EMPTY; symbol_count], lists: Vec::new() }
    }

    /// Returns the number of symbols looked at.
    fn gather(&mut self, nfa: &Nfa, members: &[StateId]) -> usize {
        let (list_of, lists) = (&mut self.list_of[..], &mut self.lists);
        list_of.fill(EMPTY);
        lists.clear();
        lists.push(List::new(DEAD, EMPTY));
        let (mut number, mut work) = (0, 0);
        for &member in members {
            for edge in nfa.moves(member) {
                number += 1;
                work += edge.symbols.len();
                let mut last = (usize::MAX, EMPTY);
                for symbol in edge.symbols.iter() {
                    let list = list_of[symbol.index()];
                    if list != last.0 {
                        if lists[list].extended.0 != number {
                            lists[list].extended = (number, lists.len());
                            lists.push(List::new(edge.to, list));
                        }
                        last = (list, lists[list].extended.1);
                    }
                    list_of[symbol.index()] = last.1;
                }
            }
        }
        work
    }
}
