//! Deterministic automata.

use std::collections::BTreeMap;

use crate::{Label, StateId, Symbol};

/// The cell of a missing move.
pub(crate) const DEAD: StateId = StateId(u32::MAX);

/// A DFA over the symbols `0..symbol_count`. A missing move leads to a dead state, which is
/// neither stored nor counted.
///
/// Its methods panic if given a state that it does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// One row of `symbol_count` cells for each state.
    pub(crate) cells: Vec<StateId>,
    pub(crate) accept: Vec<Option<Label>>,
    /// Where runs may begin; the first is the start. A lexer with assertions has one for each
    /// context that a token can follow.
    pub(crate) entries: Vec<StateId>,
    pub(crate) symbol_count: usize,
}

impl Dfa {
    /// An automaton with only its start state, which is state 0.
    pub fn new(symbol_count: usize) -> Self {
        let mut dfa = Self::without_states(symbol_count);
        dfa.entries = vec![dfa.add_state()];
        dfa
    }

    pub(crate) fn without_states(symbol_count: usize) -> Self {
        Self { cells: Vec::new(), accept: Vec::new(), entries: Vec::new(), symbol_count }
    }

    /// Adds a state with no moves, which does not accept.
    pub fn add_state(&mut self) -> StateId {
        self.cells.resize(self.cells.len() + self.symbol_count, DEAD);
        self.accept.push(None);
        StateId::new(self.accept.len() - 1)
    }

    /// Sets the move from `from` on `symbol`.
    pub fn set_next(&mut self, from: StateId, symbol: Symbol, to: StateId) {
        self.row_mut(from)[symbol.index()] = to;
    }

    /// Sets what `state` accepts.
    pub fn set_accept(&mut self, state: StateId, label: Option<Label>) {
        self.accept[state.index()] = label;
    }

    /// The number of states.
    #[expect(clippy::len_without_is_empty, reason = "there is always a start state")]
    pub fn len(&self) -> usize {
        self.accept.len()
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    /// Every state, in order.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId::new)
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.entries[0]
    }

    /// Where runs may begin. The first is the start; a DFA of a [`Mode`](crate::lexer::Mode) has
    /// one for each [`Context`](crate::lexer::Context), in order.
    pub fn entries(&self) -> &[StateId] {
        &self.entries
    }

    /// Where `symbol` leads from `state`, unless it is the dead state.
    #[inline]
    pub fn next(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let to = self.row(state)[symbol.0 as usize];
        if to.0 == DEAD.0 { None } else { Some(to) }
    }

    /// Where each symbol in turn leads from `state`.
    pub fn successors(&self, state: StateId) -> impl Iterator<Item = Option<StateId>> + '_ {
        self.row(state).iter().map(|&to| if to.0 == DEAD.0 { None } else { Some(to) })
    }

    /// What `state` accepts.
    pub fn accept(&self, state: StateId) -> Option<Label> {
        self.accept[state.index()]
    }

    /// The moves of `state`, gathered by where they lead.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, Vec<Symbol>)> {
        let mut edges: BTreeMap<StateId, Vec<Symbol>> = BTreeMap::new();
        for (symbol, &to) in self.row(state).iter().enumerate().filter(|(_, to)| **to != DEAD) {
            edges.entry(to).or_default().push(Symbol::new(symbol));
        }
        edges.into_iter().collect()
    }

    /// Whether every move of `state` leads back to it.
    pub(crate) fn is_sink(&self, state: StateId) -> bool {
        self.row(state).iter().all(|&to| to == state)
    }

    /// Whether `state` neither accepts nor moves. A minimal DFA keeps such a state only as an entry.
    pub(crate) fn is_dead(&self, state: StateId) -> bool {
        self.accept(state).is_none() && self.row(state).iter().all(|&to| to == DEAD)
    }

    #[inline(always)]
    pub(crate) fn row(&self, state: StateId) -> &[StateId] {
        &self.cells[state.index() * self.symbol_count..][..self.symbol_count]
    }

    pub(crate) fn row_mut(&mut self, state: StateId) -> &mut [StateId] {
        &mut self.cells[state.index() * self.symbol_count..][..self.symbol_count]
    }
}
