//! Nondeterministic automata, with or without ε-moves.

use std::sync::Arc;

use crate::{Label, StateId, Symbol};

/// An edge that reads any one of some symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The symbols.
    pub symbols: Arc<[Symbol]>,
    /// Where they lead.
    pub to: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    /// In order of preference, which matters only to lazy repetition.
    pub(crate) epsilon: Vec<StateId>,
    pub(crate) moves: Vec<Move>,
    pub(crate) accept: Option<Label>,
}

/// An ε-NFA over the symbols `0..symbol_count`. It may have several start states.
///
/// Its methods panic if given a state that it does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    pub(crate) states: Vec<State>,
    pub(crate) starts: Vec<StateId>,
    symbol_count: usize,
}

impl Nfa {
    /// An automaton with no states yet.
    pub fn new(symbol_count: usize) -> Self {
        Self { states: Vec::new(), starts: Vec::new(), symbol_count }
    }

    /// Adds a state with no moves, which does not accept.
    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default());
        StateId::new(self.states.len() - 1)
    }

    /// Makes `state` one of the start states.
    pub fn add_start(&mut self, state: StateId) {
        if let Err(at) = self.starts.binary_search(&state) {
            self.starts.insert(at, state);
        }
    }

    /// Adds an ε-move.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.states[from.index()].epsilon.push(to);
    }

    /// Adds a move on any of `symbols`.
    pub fn add_move(&mut self, from: StateId, symbols: impl Into<Arc<[Symbol]>>, to: StateId) {
        self.states[from.index()].moves.push(Move { symbols: symbols.into(), to });
    }

    /// Sets what `state` accepts.
    pub fn set_accept(&mut self, state: StateId, label: Option<Label>) {
        self.states[state.index()].accept = label;
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// Whether there are no states.
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    /// Every state, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId::new)
    }

    /// The start states, in order.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// Where the ε-moves of `state` lead.
    pub fn epsilon(&self, state: StateId) -> &[StateId] {
        &self.states[state.index()].epsilon
    }

    /// The other moves of `state`.
    pub fn moves(&self, state: StateId) -> &[Move] {
        &self.states[state.index()].moves
    }

    /// What `state` accepts.
    pub fn accept(&self, state: StateId) -> Option<Label> {
        self.states[state.index()].accept
    }
}
