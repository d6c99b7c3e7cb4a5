//! An automaton as a reader collects it, before its symbols are made disjoint.

use std::collections::HashMap;
use std::sync::Arc;

use lexgen_core::{Encoding, Label, Limit, StateId, Symbol};

use super::names::Names;
use super::reading::{Problem, Reading};
use crate::alphabet::{InputAlphabet, InputSymbol};
use crate::automaton::{Automaton, make_distinct};
use crate::escape::quoted;

/// The most symbols that a file may use.
const MOST_SYMBOLS: usize = 5000;
/// The most cells in a table, and moves in any file. A cell takes some 50 bytes of memory, and may
/// take one in the file.
pub(super) const MOST_CELLS: usize = 10_000_000;

pub(super) fn check_moves(count: usize) -> Result<(), String> {
    if count > MOST_CELLS { Err(format!("there are more than {MOST_CELLS} moves")) } else { Ok(()) }
}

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

    pub(super) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.names.len()).map(StateId::new)
    }

    /// Whether neither the file nor `--start` has named a start state.
    pub(super) fn lacks_start(&self, reading: &Reading) -> bool {
        self.starts.is_empty() && reading.start.is_none()
    }

    pub(super) fn lacks_accept(&self, reading: &Reading) -> bool {
        self.accepts.is_empty() && reading.accept.is_none()
    }

    pub(super) fn warn_unless_accepting(&self, how_to_mark: &str, reading: &mut Reading) {
        if self.lacks_accept(reading) {
            reading.warn(None, format!("no state accepts; {how_to_mark}, and so does `--accept`"));
        }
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

    /// The states that an option names, if it is given and applies to this file.
    fn named_by(
        &self,
        option: &str,
        given: Option<&Vec<String>>,
    ) -> Result<Option<Vec<StateId>>, Problem> {
        let Some(given) = given else { return Ok(None) };
        let mut names = Names::default();
        self.states().for_each(|state| _ = names.add(self.name(state), state));
        let mut states = Vec::new();
        for list in given {
            let unknown = |name| {
                let hint = names.hint(name, "a");
                Problem::new(format!("`{option}` names {}, which is no state{hint}", quoted(name)))
            };
            let found = names.targets(list).map_err(unknown)?;
            if found.guess.is_some() || (found.states.is_empty() && option == "--start") {
                return Err(unknown(list));
            }
            states.extend(found.states);
        }
        Ok(Some(states))
    }

    pub(super) fn finish(mut self, reading: &mut Reading) -> Result<Automaton, Problem> {
        make_distinct(&mut self.names);
        let applies = |is_unmarked: bool| is_unmarked || !reading.keeps_marks;
        let starts = self.named_by(
            "--start",
            reading.start.as_ref().filter(|_| applies(self.starts.is_empty())),
        )?;
        let accepts = self.named_by(
            "--accept",
            reading.accept.as_ref().filter(|_| applies(self.accepts.is_empty())),
        )?;
        reading.took_marks |= starts.is_some() || accepts.is_some();
        self.starts = starts.unwrap_or(self.starts);
        if let Some(states) = accepts {
            (self.accepts, self.tokens) =
                (states.into_iter().map(|state| (state, Label::ACCEPT)).collect(), Vec::new());
        }
        for input in &reading.alphabet {
            self.input(input.clone()).map_err(Problem::new)?;
        }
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
        if self.tokens.iter().all(String::is_empty) {
            self.tokens.clear();
        }
        Ok(Automaton { tokens: self.tokens, ..Automaton::new(alphabet, nfa, self.names) })
    }
}
