//! An automaton as a reader collects it, before its symbols are made disjoint.

use std::collections::HashMap;
use std::sync::Arc;

use lexgen_core::{Encoding, Label, Limit, StateId, Symbol};

use super::reading::Problem;
use crate::alphabet::{InputAlphabet, InputSymbol};
use crate::automaton::{Automaton, make_distinct};

/// The most symbols that a file may use.
const MOST_SYMBOLS: usize = 5000;

#[derive(Default)]
pub(super) struct Draft {
    pub(super) encoding: Encoding,
    limit: Limit,
    inputs: Vec<InputSymbol>,
    input_numbers: HashMap<InputSymbol, usize>,
    names: Vec<String>,
    starts: Vec<StateId>,
    accepts: Vec<(StateId, Label)>,
    /// Numbered as they first appear, which is their priority.
    tokens: Vec<String>,
    token_labels: HashMap<String, Label>,
    /// A move with no symbol is an ε-move.
    moves: Vec<(StateId, Option<usize>, StateId)>,
}

impl Draft {
    pub(super) fn new(limit: Limit) -> Self {
        Self { limit, ..Self::default() }
    }

    pub(super) fn input(&mut self, input: InputSymbol) -> Result<usize, String> {
        match &input {
            InputSymbol::Chars(set) if set.is_empty() => return Err("a class is empty".to_owned()),
            InputSymbol::Chars(set)
                if self.encoding == Encoding::Bytes && set.ranges().iter().any(|r| r.1 > 0xFF) =>
            {
                return Err("a symbol is not a byte".to_owned());
            }
            _ => {}
        }
        let number = *self.input_numbers.entry(input).or_insert_with_key(|input| {
            self.inputs.push(input.clone());
            self.inputs.len() - 1
        });
        (number < MOST_SYMBOLS)
            .then_some(number)
            .ok_or_else(|| format!("there are more than {MOST_SYMBOLS} symbols"))
    }

    pub(super) fn state(&mut self, name: String) -> Result<StateId, String> {
        let most = self.limit.states();
        if self.names.len() == most {
            return Err(format!("there are more than {most} states; `--limit` raises that"));
        }
        self.names.push(name);
        Ok(StateId::new(self.names.len() - 1))
    }

    pub(super) fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    pub(super) fn start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    pub(super) fn has_start(&self) -> bool {
        !self.starts.is_empty()
    }

    pub(super) fn accept(&mut self, state: StateId, token: &str) {
        let label = *self.token_labels.entry(token.to_owned()).or_insert_with(|| {
            self.tokens.push(token.to_owned());
            Label::new(self.tokens.len() - 1)
        });
        self.accepts.push((state, label));
    }

    pub(super) fn add_move(&mut self, from: StateId, input: Option<usize>, to: StateId) {
        self.moves.push((from, input, to));
    }

    pub(super) fn finish(mut self) -> Result<Automaton, Problem> {
        let (alphabet, parts) =
            InputAlphabet::refine(&self.inputs, self.encoding, self.limit).map_err(Problem::new)?;
        let parts: Vec<Arc<[Symbol]>> = parts.into_iter().map(Arc::from).collect();
        let mut nfa = lexgen_core::Nfa::new(alphabet.list.len());
        self.names.iter().for_each(|_| _ = nfa.add_state());
        self.starts.iter().for_each(|&state| nfa.add_start(state));
        self.accepts.iter().for_each(|&(state, label)| nfa.set_accept(state, Some(label)));
        for (from, input, to) in self.moves {
            match input {
                Some(input) => nfa.add_move(from, parts[input].clone(), to),
                None => nfa.add_epsilon(from, to),
            }
        }
        make_distinct(&mut self.names);
        if self.tokens.iter().all(String::is_empty) {
            self.tokens.clear();
        }
        Ok(Automaton { tokens: self.tokens, ..Automaton::new(alphabet, nfa, self.names) })
    }
}
