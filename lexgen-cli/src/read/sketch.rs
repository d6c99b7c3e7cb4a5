//! An automaton as a person wrote it: states by name, and edges with labels. The guesses that any
//! format may need are made here, each with its warning.

use std::collections::{BTreeSet, HashMap, HashSet};

use lexgen_core::{CharSet, Encoding, Nfa, StateId};

use super::draft::{Draft, MOST_CELLS};
use super::label::{Label, Reads, label};
use super::marks::{Marks, said};
use super::names::Names;
use super::reading::{Problem, Reading};
use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::conventions::{MAYBE_EPSILON, OTHER_WORDS, START_WORDS, class_of, means};
use crate::escape::{quoted, quoted_list};

/// How a format's messages and guesses differ.
pub(super) struct Format {
    /// Whether this is a table: its symbols are in order, and its first state is likely the start.
    pub(super) is_table: bool,
    /// That there is no start state, and how the format marks one.
    pub(super) no_start: &'static str,
    pub(super) how_to_accept: &'static str,
}

/// A label's place in the sketch.
#[derive(Clone, Copy)]
pub(super) struct LabelId(usize);

pub(super) struct Sketch<'r> {
    pub(super) draft: Draft,
    pub(super) names: Names,
    pub(super) reading: &'r mut Reading,
    /// The symbols, if the file or `--alphabet` lists them.
    pub(super) alphabet: Vec<InputSymbol>,
    labels: Vec<(Label, Option<usize>)>,
    label_ids: HashMap<String, LabelId>,
    edges: Vec<(StateId, LabelId, StateId)>,
}

impl<'r> Sketch<'r> {
    pub(super) fn new(reading: &'r mut Reading) -> Self {
        Self {
            draft: Draft::new(reading.limit),
            names: Names::default(),
            alphabet: reading.alphabet.clone(),
            reading,
            labels: Vec::new(),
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
        self.labels.push((label, line));
        LabelId(self.labels.len() - 1)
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
        if self.edges.len() > MOST_CELLS { Err(too_many_moves()) } else { Ok(()) }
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
            let start =
                self.likely_start(format).filter(|_| !self.draft.lacks_accept(self.reading));
            let start = start.ok_or_else(|| {
                let also = if self.draft.lacks_accept(self.reading) {
                    " and `--accept STATES`"
                } else {
                    ""
                };
                Problem::on(line, format!("{}, or give `--start STATE`{also}", format.no_start))
            })?;
            let name = quoted(self.draft.name(start));
            self.reading.warn(line, format!("no start state is marked, so {name} is read as the start; `--start` names another"));
            self.draft.start(start);
        }
        self.draft.warn_unless_accepting(format.how_to_accept, self.reading);
        self.settle_words(format);
        self.settle_epsilon();
        self.add_moves(format)?;
        let automaton = self.draft.finish(self.reading)?;
        if accepts_out_of_reach(&automaton.nfa) {
            self.reading
                .warn(None, "as it is read, no accepting state can be reached from the start");
        }
        Ok(automaton)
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

    /// Makes each bare word a symbol with that name, or under `--as-meant` the class that it names.
    fn settle_words(&mut self, format: &Format) {
        let (mut named, mut first_line) = (Vec::new(), None);
        let mut seen = HashSet::new();
        let is_other = |word: &str| means(OTHER_WORDS, word);
        for (label, line) in &mut self.labels {
            for reads in &mut label.reads {
                let Reads::Word(word) = reads else { continue };
                let class = class_of(word).filter(|_| self.reading.as_meant);
                if let Some(Ok(class)) =
                    class.map(|class| InputSymbol::class(class, self.draft.encoding))
                {
                    *reads = Reads::Input(class);
                } else if !(self.reading.as_meant && is_other(word)) {
                    let input = InputSymbol::Named(word.clone());
                    if seen.insert(word.clone()) && !self.reading.alphabet.contains(&input) {
                        named.push(word.clone());
                        first_line = first_line.or(*line);
                    }
                    *reads = Reads::Input(input);
                }
            }
        }
        if !named.is_empty() {
            let (verb, what) = if named.len() == 1 {
                ("is", "a symbol with a name")
            } else {
                ("are", "symbols with names")
            };
            let cure = match named.iter().find_map(|word| class_of(word).zip(Some(word))) {
                Some((class, word)) => format!("`--as-meant` reads {} as `{class}`", quoted(word)),
                None if format.is_table => {
                    "a class is written `[a-z]`, and a column of notes `(note)`".to_owned()
                }
                None => "a choice is written `a,b`, and a class `[a-z]`".to_owned(),
            };
            let names = quoted_list(&named);
            self.reading.warn(
                first_line,
                format!("{names} {verb} read as {what}, not as characters; {cure}"),
            );
        }
    }

    fn inputs(&self) -> impl Iterator<Item = &InputSymbol> {
        self.labels.iter().flat_map(|(label, _)| &label.reads).filter_map(|reads| match reads {
            Reads::Input(input) => Some(input),
            _ => None,
        })
    }

    /// Decides whether a sign such as `$` is the empty word: it is if the alphabet lacks it.
    fn settle_epsilon(&mut self) {
        let mut reads = self.labels.iter().flat_map(|(label, _)| &label.reads);
        if reads.any(|reads| *reads == Reads::Epsilon) {
            return;
        }
        let used: BTreeSet<InputSymbol> = self.inputs().cloned().collect();
        let Some((sign, input)) = MAYBE_EPSILON.iter().map(|&c| (c, InputSymbol::single(c))).find(|(sign, input)| {
            let lists = |known: &InputSymbol| matches!(known, InputSymbol::Chars(set) if set.contains((*sign).into()));
            // With no alphabet to go by, it must be the odd one among a textbook's symbols.
            let is_usual = |other: &InputSymbol| {
                other.as_char().is_some_and(|c| "012abc".contains(c) || (c.is_alphabetic() && !sign.is_alphabetic()))
            };
            used.contains(input) && match self.alphabet[..] {
                [] => used.len() > 1 && used.iter().all(|other| other == input || is_usual(other)),
                _ => !self.alphabet.iter().any(lists),
            }
        }) else {
            return;
        };
        let (sign, input) = (quoted(&sign.to_string()), Reads::Input(input));
        let line = self
            .labels
            .iter()
            .find(|(label, _)| label.reads.contains(&input))
            .and_then(|label| label.1);
        if self.alphabet.is_empty() && !self.reading.as_meant {
            return self
                .reading
                .warn(line, format!("{sign} is read as a symbol; `--as-meant` reads it as ε"));
        } else if !self.reading.as_meant {
            self.reading.warn(line, format!("{sign} is not in the alphabet, so it is read as ε"));
        }
        let reads = self.labels.iter_mut().flat_map(|(label, _)| &mut label.reads);
        reads.filter(|reads| **reads == input).for_each(|reads| *reads = Reads::Epsilon);
    }

    fn add_moves(&mut self, format: &Format) -> Result<(), Problem> {
        let mut used: Vec<InputSymbol> = self.inputs().cloned().collect();
        if !format.is_table {
            used.sort();
        }
        let mut sigma = BTreeSet::new();
        for (at, input) in self.alphabet.iter().chain(&used).enumerate() {
            let number = self.draft.input(input.clone()).map_err(Problem::new)?;
            sigma.extend((self.alphabet.is_empty() || at < self.alphabet.len()).then_some(number));
        }
        // By label, the symbols of its moves. One that is `None` is an ε-move.
        let mut numbers: Vec<Vec<Option<usize>>> = Vec::new();
        let mut total = 0;
        for (label, line) in &self.labels {
            let mut own = BTreeSet::new();
            for reads in &label.reads {
                match reads {
                    Reads::Epsilon => _ = own.insert(None),
                    Reads::Input(input) => {
                        _ = own.insert(Some(self.draft.input(input.clone()).map_err(Problem::new)?))
                    }
                    Reads::Sigma if sigma.is_empty() => {
                        return Err(Problem::on(
                            *line,
                            "`Σ` needs the symbols that it stands for, as in `--alphabet 01`",
                        ));
                    }
                    Reads::Sigma => {
                        if self.alphabet.is_empty() {
                            self.reading.warn(*line, "`Σ` is read as any symbol that the file names; `--alphabet` lists others");
                        }
                        own.extend(sigma.iter().copied().map(Some));
                    }
                    Reads::Word(_) => {}
                }
            }
            total += own.len();
            if total > MOST_CELLS {
                return Err(Problem::new(too_many_moves()));
            }
            numbers.push(own.into_iter().collect());
        }
        if self.edges.iter().map(|edge| numbers[edge.1.0].len()).sum::<usize>() > MOST_CELLS {
            return Err(Problem::new(too_many_moves()));
        }
        for &(from, label, to) in &self.edges {
            numbers[label.0].iter().for_each(|&input| self.draft.add_move(from, input, to));
        }
        self.add_other_moves(format, &used)
    }

    /// The words that are left say `other`: what no other column of a table reads, or elsewhere no
    /// other edge from the same state.
    fn add_other_moves(&mut self, format: &Format, used: &[InputSymbol]) -> Result<(), Problem> {
        let is_other: Vec<bool> = self.labels.iter().map(|(label, _)| label.has_word()).collect();
        if !is_other.contains(&true) {
            return Ok(());
        }
        let of_label = |label: &Label| {
            all_chars(label.reads.iter().filter_map(|reads| {
                if let Reads::Input(input) = reads { Some(input) } else { None }
            }))
        };
        let by_label: Vec<CharSet> = self.labels.iter().map(|(label, _)| of_label(label)).collect();
        let mut taken: HashMap<StateId, CharSet> = HashMap::new();
        for &(from, label, _) in self.edges.iter().filter(|_| !format.is_table) {
            let set = taken.entry(from).or_default();
            *set = set.union(&by_label[label.0]);
        }
        let (columns, outside) =
            (all_chars(used.iter()), Encoding::universe(self.draft.encoding).complement());
        for &(from, _, to) in self.edges.iter().filter(|edge| is_other[edge.1.0]) {
            let rest = taken.get(&from).unwrap_or(&columns).union(&outside).complement();
            if !rest.is_empty() {
                let input = self.draft.input(InputSymbol::Chars(rest)).map_err(Problem::new)?;
                self.draft.add_move(from, Some(input), to);
            }
        }
        Ok(())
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

fn all_chars<'a>(inputs: impl Iterator<Item = &'a InputSymbol>) -> CharSet {
    let ranges = inputs.flat_map(|input| match input {
        InputSymbol::Chars(set) => set.ranges(),
        InputSymbol::Named(_) => &[],
    });
    CharSet::new(ranges.copied())
}

fn too_many_moves() -> String {
    format!("there are more than {MOST_CELLS} moves")
}
