//! Hopcroft's minimisation, for DFAs with missing moves.
//!
//! Useless states are dropped first, so that a missing move and a move to a useless state look
//! alike. With the dead state in no block, every first block has to serve as a splitter; after
//! that, the smaller half of each split is enough.

use crate::dfa::automaton::DEAD;
use crate::dfa::partition::Partition;
use crate::{Dfa, StateId, Symbol};

/// A minimal DFA, and where the states of the original went.
#[derive(Clone, Debug)]
pub struct Minimized {
    /// The automaton, numbered breadth first, so that equal languages give equal automata.
    pub dfa: Dfa,
    state_of: Vec<StateId>,
}

impl Minimized {
    /// The state that `original` became. There is none if it cannot be reached, or if it cannot
    /// reach an accepting state and is not the start.
    pub fn state_of(&self, original: StateId) -> Option<StateId> {
        Some(self.state_of[original.index()]).filter(|&state| state != DEAD)
    }
}

/// One partition on the way to the minimal DFA.
pub struct Refinement<'a> {
    partition: &'a Partition,
    cause: Option<(&'a [StateId], Symbol)>,
}

impl Refinement<'_> {
    /// The blocks, each in order, ordered by their first states.
    pub fn blocks(&self) -> Vec<Vec<StateId>> {
        let sorted = |block| sorted(self.partition.block(block));
        let mut blocks: Vec<Vec<StateId>> = (0..self.partition.len()).map(sorted).collect();
        blocks.sort_unstable();
        blocks
    }

    /// What made this partition from the one before: the states that move into these states on
    /// this symbol were parted from those that do not. The first partition has no cause.
    pub fn cause(&self) -> Option<(Vec<StateId>, Symbol)> {
        self.cause.map(|(splitter, symbol)| (sorted(splitter), symbol))
    }
}

fn sorted(states: &[StateId]) -> Vec<StateId> {
    let mut states = states.to_vec();
    states.sort_unstable();
    states
}

/// The smallest DFA that gives each word the same label as `dfa` does.
pub fn minimize(dfa: &Dfa) -> Minimized {
    minimize_with(dfa, |_| {})
}

/// Like [`minimize`], showing `observe` the first partition and each finer one.
pub fn minimize_with(dfa: &Dfa, mut observe: impl FnMut(&Refinement<'_>)) -> Minimized {
    let reachable = reachable(dfa);
    let incoming = Incoming::new(dfa, &reachable);
    let mut useful = incoming.useful(dfa, &reachable);
    useful.sort_by_key(|&state| dfa.accept(state));
    let mut partition = Partition::new(dfa.len(), useful, |&a, &b| dfa.accept(a) == dfa.accept(b));
    observe(&Refinement { partition: &partition, cause: None });

    let mut sources_on: Box<[Vec<StateId>]> = vec![Vec::new(); dfa.symbol_count].into();
    let (mut splitter, mut symbols) = (Vec::new(), Vec::new());
    // New blocks are numbered last, so the blocks from `next` on are the worklist.
    let mut next = 0;
    while next < partition.len() {
        splitter.clear();
        splitter.extend_from_slice(partition.block(next));
        next += 1;
        for &target in &splitter {
            for &(source, symbol) in incoming.of(target) {
                let sources = &mut sources_on[symbol.index()];
                if sources.is_empty() {
                    symbols.push(symbol);
                }
                sources.push(source);
            }
        }
        symbols.sort_unstable();
        for symbol in symbols.drain(..) {
            for &source in &sources_on[symbol.index()] {
                partition.mark(source);
            }
            sources_on[symbol.index()].clear();
            if partition.split() {
                observe(&Refinement { partition: &partition, cause: Some((&splitter, symbol)) });
            }
        }
    }
    drop((incoming, sources_on));
    quotient(dfa, &partition)
}

fn reachable(dfa: &Dfa) -> Vec<StateId> {
    let mut seen: Box<[bool]> = vec![false; dfa.len()].into();
    let mut found = dfa.entries.clone();
    found.retain(|entry| !std::mem::replace(&mut seen[entry.index()], true));
    let mut next = 0;
    while next < found.len() {
        for &to in dfa.row(found[next]) {
            if to.0 != DEAD.0 && !seen[to.index()] {
                seen[to.index()] = true;
                found.push(to);
            }
        }
        next += 1;
    }
    found
}

/// The moves of the reachable states, listed by where they lead.
struct Incoming {
    bounds: Box<[usize]>,
    moves: Box<[(StateId, Symbol)]>,
}

impl Incoming {
    fn new(dfa: &Dfa, sources: &[StateId]) -> Self {
        let mut bounds: Box<[usize]> = vec![0; dfa.len() + 1].into();
        for &source in sources {
            for to in dfa.row(source) {
                if to.0 != DEAD.0 {
                    bounds[to.index()] += 1;
                }
            }
        }
        for state in 1..bounds.len() {
            bounds[state] += bounds[state - 1];
        }
        let mut moves: Box<[_]> = vec![(DEAD, Symbol(0)); bounds[dfa.len()]].into();
        for &source in sources {
            let mut symbol = Symbol(0);
            for to in dfa.row(source) {
                if to.0 != DEAD.0 {
                    bounds[to.index()] -= 1;
                    moves[bounds[to.index()]] = (source, symbol);
                }
                symbol.0 += 1;
            }
        }
        Self { bounds, moves }
    }

    fn of(&self, target: StateId) -> &[(StateId, Symbol)] {
        &self.moves[self.bounds[target.index()]..self.bounds[target.index() + 1]]
    }

    /// The reachable states from which an accepting state can be reached.
    fn useful(&self, dfa: &Dfa, reachable: &[StateId]) -> Vec<StateId> {
        let mut seen: Box<[bool]> = dfa.accept.iter().map(Option::is_some).collect();
        let mut found: Vec<StateId> =
            reachable.iter().copied().filter(|s| seen[s.index()]).collect();
        let mut next = 0;
        while next < found.len() && found.len() < reachable.len() {
            for &(source, _) in self.of(found[next]) {
                if !seen[source.index()] {
                    seen[source.index()] = true;
                    found.push(source);
                }
            }
            next += 1;
        }
        found
    }
}

/// Makes a state of each block.
fn quotient(dfa: &Dfa, partition: &Partition) -> Minimized {
    let mut minimal = Dfa::without_states(dfa.symbol_count);
    // One more block holds the entries that accept nothing.
    let hopeless = partition.len();
    let mut state_of_block: Box<[StateId]> = vec![DEAD; hopeless + 1].into();
    let mut representatives = Vec::new();
    for &entry in &dfa.entries {
        let state = &mut state_of_block[partition.block_of(entry).unwrap_or(hopeless)];
        if *state == DEAD {
            *state = minimal.add_state();
            representatives.push(entry);
        }
        minimal.entries.push(*state);
    }
    let mut next = StateId(0);
    while let Some(&original) = representatives.get(next.index()) {
        minimal.set_accept(next, dfa.accept(original));
        let (from, row) = (dfa.row(original), minimal.row_mut(next));
        let mut symbol = 0;
        while symbol < from.len() {
            let to = from[symbol];
            if let Some(block) = if to.0 == DEAD.0 { None } else { partition.block_of(to) } {
                if state_of_block[block].0 == DEAD.0 {
                    state_of_block[block] = StateId::new(representatives.len());
                    representatives.push(to);
                }
                row[symbol] = state_of_block[block];
            }
            symbol += 1;
        }
        while minimal.len() < representatives.len() {
            minimal.add_state();
        }
        next.0 += 1;
    }
    let state_of = |state| partition.block_of(state).map_or(DEAD, |block| state_of_block[block]);
    let mut state_of: Vec<StateId> = dfa.states().map(state_of).collect();
    for (original, &entry) in dfa.entries.iter().zip(&minimal.entries) {
        state_of[original.index()] = entry;
    }
    Minimized { dfa: minimal, state_of }
}
