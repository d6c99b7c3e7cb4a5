//! An automaton as a person wrote it: states by name, edges with labels, and perhaps no start.

use std::collections::{HashMap, HashSet};

use lexgen_core::{Nfa, StateId};

use super::draft::{Draft, check_moves};
use super::label::{Label, Reads, label};
use super::marks::{Marks, said};
use super::names::Names;
use super::reading::{Problem, Reading};
use super::symbols::{Edge, LabelId, Symbols};
use crate::automaton::Automaton;
use crate::conventions::{START_WORDS, means};
use crate::escape::quoted;

/// How a format's messages and guesses differ.
pub(super) struct Format {
    /// Whether this is a table: its symbols are in order, and its first state is likely the start.
    pub(super) is_table: bool,
    /// That there is no start state, and how the format marks one.
    pub(super) no_start: &'static str,
    pub(super) how_to_accept: &'static str,
}

pub(super) struct Sketch<'r> {
    pub(super) draft: Draft,
    pub(super) names: Names,
    pub(super) reading: &'r mut Reading,
    pub(super) symbols: Symbols,
    label_ids: HashMap<String, LabelId>,
    edges: Vec<Edge>,
}

impl<'r> Sketch<'r> {
    pub(super) fn new(reading: &'r mut Reading) -> Self {
        let mut symbols = Symbols::default();
        symbols.listed.clone_from(&reading.alphabet);
        Self {
            draft: Draft::new(reading.limit),
            names: Names::default(),
            symbols,
            reading,
            label_ids: HashMap::new(),
            edges: Vec::new(),
        }
    }

    /// The state with just this name, which is new if there is none.
    pub(super) fn state(&mut self, name: &str) -> Result<StateId, String> {
        if let Some(state) = self.names.exact(name) {
            return Ok(state);
        } else if name.is_empty() {
            return Err("a state's name is empty".to_owned());
        }
        let state = self.draft.state(name.to_owned())?;
        self.names.add(name, state);
        Ok(state)
    }

    pub(super) fn mark(&mut self, state: StateId, marks: Marks) {
        if marks.start {
            self.draft.start(state);
        }
        if marks.accept {
            self.draft.accept(state, "");
        }
    }

    pub(super) fn add_label(&mut self, label: Label, line: Option<usize>) -> LabelId {
        label.guess.iter().for_each(|guess| self.reading.warn(line, guess));
        self.symbols.add(label, line)
    }

    /// The label with this text. An empty one is an ε-move.
    pub(super) fn label(&mut self, text: &str, line: Option<usize>) -> Result<LabelId, String> {
        if let Some(&id) = self.label_ids.get(text) {
            return Ok(id);
        }
        let label = if text.is_empty() {
            Label::of(Reads::Epsilon)
        } else {
            label(text, self.draft.encoding)?
        };
        let id = self.add_label(label, line);
        self.label_ids.insert(text.to_owned(), id);
        Ok(id)
    }

    pub(super) fn edge(
        &mut self,
        from: StateId,
        label: LabelId,
        to: StateId,
    ) -> Result<(), String> {
        self.edges.push((from, label, to));
        check_moves(self.edges.len())
    }

    pub(super) fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    pub(super) fn finish(
        mut self,
        format: &Format,
        line: Option<usize>,
    ) -> Result<Automaton, Problem> {
        if self.draft.lacks_start(self.reading) {
            self.guess_start(format, line)?;
        }
        self.draft.warn_unless_accepting(format.how_to_accept, self.reading);
        self.symbols.add_moves(&self.edges, format.is_table, &mut self.draft, self.reading)?;
        let automaton = self.draft.finish(self.reading)?;
        if accepts_out_of_reach(&automaton.nfa) {
            self.reading
                .warn(None, "as it is read, no accepting state can be reached from the start");
        }
        Ok(automaton)
    }

    /// With no accepting state either, the file has too little to go by.
    fn guess_start(&mut self, format: &Format, line: Option<usize>) -> Result<(), Problem> {
        let lacks_accept = self.draft.lacks_accept(self.reading);
        let Some(start) = self.likely_start(format).filter(|_| !lacks_accept) else {
            let also = if lacks_accept { " and `--accept STATES`" } else { "" };
            return Err(Problem::on(
                line,
                format!("{}, or give `--start STATE`{also}", format.no_start),
            ));
        };
        let guess = format!("{} is read as the start", quoted(self.draft.name(start)));
        self.reading
            .warn(line, format!("no start state is marked, so {guess}; `--start` names another"));
        self.draft.start(start);
        Ok(())
    }

    fn likely_start(&self, format: &Format) -> Option<StateId> {
        let entered: HashSet<StateId> =
            self.edges.iter().filter(|(from, _, to)| from != to).map(|edge| edge.2).collect();
        let left: HashSet<StateId> = self.edges.iter().map(|edge| edge.0).collect();
        let name = |state| self.draft.name(state);
        let signs: [&dyn Fn(StateId) -> bool; 4] = [
            &|state| name(state).len() > 2 && said(name(state)).start,
            &|state| format.is_table || (left.contains(&state) && !entered.contains(&state)),
            &|state| name(state) == "0" || means(START_WORDS, name(state)),
            &|_| true,
        ];
        signs.iter().find_map(|sign| self.draft.states().find(|&state| sign(state)))
    }
}

/// Whether some states accept, and yet no word is accepted. That is seldom meant.
fn accepts_out_of_reach(nfa: &Nfa) -> bool {
    let (mut seen, mut worklist) = (vec![false; nfa.len()], nfa.starts().to_vec());
    while let Some(state) = worklist.pop() {
        if nfa.accept(state).is_some() {
            return false;
        } else if !std::mem::replace(&mut seen[state.index()], true) {
            worklist.extend(
                nfa.moves(state)
                    .iter()
                    .map(|edge| edge.to)
                    .chain(nfa.epsilon(state).iter().copied()),
            );
        }
    }
    nfa.states().any(|state| nfa.accept(state).is_some())
}
