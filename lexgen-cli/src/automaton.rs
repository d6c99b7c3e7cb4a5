//! An automaton with names: what every reader gives and every writer takes.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use lexgen_core::{Label, Nfa, StateId, Symbol};

use crate::alphabet::InputAlphabet;

#[derive(Clone, Debug)]
pub struct Automaton {
    pub alphabet: InputAlphabet,
    pub nfa: Nfa,
    /// By state. They are distinct, and none is empty.
    pub names: Vec<String>,
    /// By label, what a lexer's accepting states give. Empty for a plain automaton.
    pub tokens: Vec<String>,
    /// The states in which a lexer starts a token after some characters, with those characters.
    pub entries: BTreeMap<StateId, String>,
    pub origin: Option<Origin>,
}

/// What each state stands for in the automata that it was made from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Whether the members are a product's pair, and not a set.
    pub is_pair: bool,
    pub names: Vec<String>,
    /// By state, places in `names`.
    pub members: Vec<Vec<StateId>>,
}

impl Origin {
    pub fn of(&self, state: StateId) -> impl Iterator<Item = &str> {
        self.members[state.index()].iter().map(|member| self.names[member.index()].as_str())
    }
}

impl Automaton {
    pub fn new(alphabet: InputAlphabet, nfa: Nfa, names: Vec<String>) -> Self {
        Self { alphabet, nfa, names, tokens: Vec::new(), entries: BTreeMap::new(), origin: None }
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    pub fn is_start(&self, state: StateId) -> bool {
        self.nfa.starts().binary_search(&state).is_ok()
    }

    pub fn token(&self, state: StateId) -> Option<&str> {
        self.tokens.get(self.nfa.accept(state)?.index()).map(String::as_str)
    }

    pub fn has_epsilon(&self) -> bool {
        self.nfa.states().any(|state| !self.nfa.epsilon(state).is_empty())
    }

    /// Where the ε-moves of `state` lead, in order.
    pub fn epsilon(&self, state: StateId) -> Vec<StateId> {
        BTreeSet::from_iter(self.nfa.epsilon(state).iter().copied()).into_iter().collect()
    }

    /// By symbol, where `states` move, in order.
    pub fn row(&self, states: &[StateId]) -> Vec<Vec<StateId>> {
        let mut row = vec![Vec::new(); self.alphabet.list.len()];
        for edge in states.iter().flat_map(|&state| self.nfa.moves(state)) {
            edge.symbols.iter().for_each(|symbol| row[symbol.index()].push(edge.to));
        }
        for targets in &mut row {
            targets.sort_unstable();
            targets.dedup();
        }
        row
    }

    /// The moves of `state`, gathered by where they lead.
    pub fn edges(&self, state: StateId) -> BTreeMap<StateId, Vec<Symbol>> {
        let mut edges: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
        for edge in self.nfa.moves(state).iter().filter(|edge| !edge.symbols.is_empty()) {
            edges.entry(edge.to).or_default().extend(edge.symbols.iter());
        }
        for symbols in edges.values_mut() {
            symbols.sort_unstable();
            symbols.dedup();
        }
        edges
    }

    /// The same moves with other symbols, labels and start states.
    pub fn rebuilt(
        nfa: &Nfa,
        symbol_count: usize,
        mut symbols: impl FnMut(&Arc<[Symbol]>) -> Arc<[Symbol]>,
        label: impl Fn(StateId) -> Option<Label>,
        starts: &[StateId],
    ) -> Nfa {
        let mut copy = Nfa::new(symbol_count);
        for state in nfa.states() {
            copy.add_state();
            copy.set_accept(state, label(state));
            nfa.epsilon(state).iter().for_each(|&to| copy.add_epsilon(state, to));
            nfa.moves(state)
                .iter()
                .for_each(|edge| copy.add_move(state, symbols(&edge.symbols), edge.to));
        }
        starts.iter().for_each(|&start| copy.add_start(start));
        copy
    }
}

/// `0`, `1`, `2`…
pub fn numbers(count: usize) -> Vec<String> {
    (0..count).map(|number| number.to_string()).collect()
}

/// `A` to `Z`, then `AA`, `AB`…
pub fn capitals(count: usize) -> Vec<String> {
    (0..count).map(lexgen_codegen::internals::state_name).collect()
}

/// Adds a suffix to each name that repeats an earlier one.
pub fn make_distinct(names: &mut [String]) {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    for name in names {
        let count = uses.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            while !taken.insert(format!("{name}_{count}")) {
                *count += 1;
            }
            *name = format!("{name}_{count}");
        }
    }
}
