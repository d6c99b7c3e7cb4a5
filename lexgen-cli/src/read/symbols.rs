//! Settles which symbols the labels of a file read, once all of them are known: whether a word is a
//! name or a class, whether `$` is ε, and what `Σ` and `other` stand for.

use std::collections::{BTreeSet, HashMap, HashSet};

use lexgen_core::{CharSet, Encoding, StateId};

use super::draft::{Draft, check_moves};
use super::label::{Label, Reads};
use super::reading::{Problem, Reading};
use crate::alphabet::InputSymbol;
use crate::conventions::{MAYBE_EPSILON, OTHER_WORDS, class_of, means};
use crate::escape::{quoted, quoted_list};

/// A label's place among the others.
#[derive(Clone, Copy)]
pub(super) struct LabelId(usize);

pub(super) type Edge = (StateId, LabelId, StateId);

#[derive(Default)]
pub(super) struct Symbols {
    /// Those that the file or `--alphabet` lists, if either does.
    pub(super) listed: Vec<InputSymbol>,
    /// Each with its line.
    labels: Vec<(Label, Option<usize>)>,
}

impl Symbols {
    pub(super) fn add(&mut self, label: Label, line: Option<usize>) -> LabelId {
        self.labels.push((label, line));
        LabelId(self.labels.len() - 1)
    }

    /// Gives the draft a move for each symbol of each edge. In a table, labels are columns.
    pub(super) fn add_moves(
        mut self,
        edges: &[Edge],
        is_table: bool,
        draft: &mut Draft,
        reading: &mut Reading,
    ) -> Result<(), Problem> {
        self.settle_words(draft.encoding, reading);
        self.settle_epsilon(reading);
        self.warn_of_unlisted(reading);
        let numbers = self.numbers(is_table, draft, reading)?;
        check_moves(edges.iter().map(|(_, label, _)| numbers[label.0].len()).sum())
            .map_err(Problem::new)?;
        for &(from, label, to) in edges {
            numbers[label.0].iter().for_each(|&input| draft.add_move(from, input, to));
        }
        self.add_other_moves(edges, is_table, draft).map_err(Problem::new)
    }

    fn used(&self) -> impl Iterator<Item = &InputSymbol> {
        self.labels.iter().flat_map(|(label, _)| label.inputs())
    }

    fn line_of(&self, input: &InputSymbol) -> Option<usize> {
        self.labels.iter().find(|(label, _)| label.inputs().any(|known| known == input))?.1
    }

    /// Makes each bare word a symbol with that name, or under `--as-meant` the class that it names.
    /// Then only `other` is left a word.
    fn settle_words(&mut self, encoding: Encoding, reading: &mut Reading) {
        let (mut named, mut seen) = (Vec::new(), HashSet::new());
        for reads in self.labels.iter_mut().flat_map(|(label, _)| &mut label.reads) {
            let Reads::Word(word) = reads else { continue };
            let class = class_of(word).filter(|_| reading.as_meant);
            if let Some(Ok(class)) = class.map(|class| InputSymbol::class(class, encoding)) {
                *reads = Reads::Input(class);
            } else if !(reading.as_meant && means(OTHER_WORDS, word)) {
                let input = InputSymbol::Named(word.clone());
                if seen.insert(word.clone()) && !reading.alphabet.contains(&input) {
                    named.push(word.clone());
                }
                *reads = Reads::Input(input);
            }
        }
        let what = match named.len() {
            0 => return,
            1 => "is read as a symbol with a name",
            _ => "are read as symbols with names",
        };
        let cure = match named.iter().find_map(|word| class_of(word).zip(Some(word))) {
            Some((class, word)) => format!("`--as-meant` reads {} as `{class}`", quoted(word)),
            None => "a choice is written `a,b`, a class `[a-z]`, and a name `<name>`".to_owned(),
        };
        let line = self.line_of(&InputSymbol::Named(named[0].clone()));
        reading.warn(line, format!("{} {what}, not as characters; {cure}", quoted_list(&named)));
    }

    /// Decides whether a sign such as `$` is the empty word: it is if the listed symbols lack it.
    fn settle_epsilon(&mut self, reading: &mut Reading) {
        if self.labels.iter().any(|(label, _)| label.reads.contains(&Reads::Epsilon)) {
            return;
        }
        let (used, listed): (BTreeSet<&InputSymbol>, _) =
            (self.used().collect(), all_chars(self.listed.iter()));
        let is_doubtful = |&&sign: &&char| {
            // With no list to go by, it must be the odd one among a textbook's symbols.
            let is_usual = |c: char| {
                c == sign || "012abc".contains(c) || (c.is_alphabetic() && !sign.is_alphabetic())
            };
            let is_odd =
                || used.len() > 1 && used.iter().all(|other| other.as_char().is_some_and(is_usual));
            used.contains(&InputSymbol::single(sign))
                && if self.listed.is_empty() { is_odd() } else { !listed.contains(sign.into()) }
        };
        let Some(&sign) = MAYBE_EPSILON.iter().find(is_doubtful) else { return };
        let (input, sign) = (InputSymbol::single(sign), quoted(&sign.to_string()));
        let line = self.line_of(&input);
        if self.listed.is_empty() && !reading.as_meant {
            return reading
                .warn(line, format!("{sign} is read as a symbol; `--as-meant` reads it as ε"));
        } else if !reading.as_meant {
            reading.warn(line, format!("{sign} is not in the alphabet, so it is read as ε"));
        }
        let (all, input) =
            (self.labels.iter_mut().flat_map(|(label, _)| &mut label.reads), Reads::Input(input));
        all.filter(|reads| **reads == input).for_each(|reads| *reads = Reads::Epsilon);
    }

    fn warn_of_unlisted(&self, reading: &mut Reading) {
        let (listed, chars): (HashSet<_>, _) =
            (self.listed.iter().collect(), all_chars(self.listed.iter()));
        let unlisted = |input: &InputSymbol| match (input, input.as_char()) {
            (InputSymbol::Named(name), _) => (!listed.contains(input)).then(|| name.clone()),
            (_, only) => only.filter(|&c| !chars.contains(c.into())).map(String::from),
        };
        let first = self
            .used()
            .filter(|_| !listed.is_empty())
            .find_map(|input| Some((input, unlisted(input)?)));
        if let Some((input, name)) = first {
            reading.warn(
                self.line_of(input),
                format!("{} is not in the alphabet, and is read as one more symbol", quoted(&name)),
            );
        }
    }

    /// By label, its symbols' numbers in the draft, with `None` for ε.
    fn numbers(
        &self,
        is_table: bool,
        draft: &mut Draft,
        reading: &mut Reading,
    ) -> Result<Vec<BTreeSet<Option<usize>>>, Problem> {
        let mut number =
            |input: &InputSymbol| draft.input(input.clone()).map(Some).map_err(Problem::new);
        let mut used: Vec<&InputSymbol> = self.used().collect();
        if !is_table {
            used.sort();
        }
        let listed: BTreeSet<_> = self.listed.iter().map(&mut number).collect::<Result<_, _>>()?;
        let used: BTreeSet<_> = used.into_iter().map(&mut number).collect::<Result<_, _>>()?;
        let (mut numbers, mut total) = (Vec::new(), 0);
        for (label, line) in &self.labels {
            let mut own: BTreeSet<_> = label.inputs().map(&mut number).collect::<Result<_, _>>()?;
            own.extend(label.reads.contains(&Reads::Epsilon).then_some(None));
            if label.reads.contains(&Reads::Sigma) {
                if listed.is_empty() && used.is_empty() {
                    return Err(Problem::on(
                        *line,
                        "`Σ` needs the symbols that it stands for, as in `--alphabet 01`",
                    ));
                } else if listed.is_empty() {
                    reading.warn(
                        *line,
                        "`Σ` is read as any symbol that the file names; `--alphabet` lists others",
                    );
                }
                own.extend(if listed.is_empty() { &used } else { &listed });
            }
            total += own.len();
            check_moves(total).map_err(Problem::new)?;
            numbers.push(own);
        }
        Ok(numbers)
    }

    /// `other` is what no column of a table reads, or elsewhere no edge from the same state.
    fn add_other_moves(
        &self,
        edges: &[Edge],
        is_table: bool,
        draft: &mut Draft,
    ) -> Result<(), String> {
        let is_other: Vec<bool> = self.labels.iter().map(|(label, _)| label.has_word()).collect();
        if !is_other.contains(&true) {
            return Ok(());
        }
        let mut by_state: HashMap<StateId, BTreeSet<usize>> = HashMap::new();
        for &(from, label, _) in edges.iter().filter(|_| !is_table) {
            by_state.entry(from).or_default().insert(label.0);
        }
        let outside = draft.encoding.universe().complement();
        let mut known = HashMap::new();
        for &(from, _, to) in edges.iter().filter(|(_, label, _)| is_other[label.0]) {
            let rest = known.entry(by_state.get(&from)).or_insert_with_key(|labels| {
                let taken = match labels {
                    Some(labels) => {
                        all_chars(labels.iter().flat_map(|&at| self.labels[at].0.inputs()))
                    }
                    None => all_chars(self.used()),
                };
                let rest = taken.union(&outside).complement();
                (!rest.is_empty()).then(|| draft.input(InputSymbol::Chars(rest)))
            });
            if let Some(input) = rest.clone() {
                draft.add_move(from, Some(input?), to);
            }
        }
        Ok(())
    }
}

fn all_chars<'a>(inputs: impl Iterator<Item = &'a InputSymbol>) -> CharSet {
    let ranges = inputs.flat_map(|input| match input {
        InputSymbol::Chars(set) => set.ranges(),
        InputSymbol::Named(_) => &[],
    });
    CharSet::new(ranges.copied())
}
