//! Reads the five parts of an automaton from JSON, under the keys and in the shapes that libraries
//! and courses give them.

use std::collections::HashSet;

use lexgen_core::{Encoding, StateId};

use super::value::Value;
use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::conventions::{
    ACCEPT_WORDS, ALPHABET_WORDS, DEAD, FROM_WORDS, MOVES_WORDS, NOT_FINITE_WORDS, NOTHING,
    START_WORDS, STATES_WORDS, SYMBOL_WORDS, TO_WORDS, YES, means,
};
use crate::escape::{quoted, quoted_list};
use crate::read::label::{self, Reads};
use crate::read::marks::{Marks, said};
use crate::read::names::members;
use crate::read::reading::{Problem, Reading};
use crate::read::sketch::{Format, Sketch};
use crate::read::table::written_edge;

const JSON: Format = Format {
    is_table: false,
    no_start: "no state is the start: name it in \"initial_state\"",
    how_to_accept: "\"final_states\" lists those that do",
};

/// The keys for a state's name, the one that moves use first.
const NAME_KEYS: [&str; 4] = ["id", "name", "state", "label"];
/// The keys for what sort of state it is.
const SORT_KEYS: &[&str] = &["type", "group", "kind", "result"];

/// The automaton, if the value has the look of one, or holds one that has.
pub(super) fn read(value: &Value, reading: &mut Reading) -> Option<Result<Automaton, Problem>> {
    let mut found = vec![value];
    // Some files wrap it, as in `{"dfa": {…}}`, or list several.
    for _ in 0..3 {
        if let Some(whole) = found.iter().find(|value| is_automaton(value)) {
            if found.iter().filter(|value| is_automaton(value)).count() > 1 {
                reading.warn(None, "the first of several automata is read; to read another, put it in a file of its own");
            }
            let mut parts =
                Parts { sketch: Sketch::new(reading), symbols: Vec::new(), is_closed: false };
            return Some(
                parts
                    .read(whole)
                    .map_err(Problem::new)
                    .and_then(|()| parts.sketch.finish(&JSON, None)),
            );
        }
        let inside = |value: &'_ Value| matches!(value, Value::List(_));
        found = found
            .iter()
            .flat_map(|value| {
                value
                    .entries()
                    .iter()
                    .map(|entry| &entry.1)
                    .chain(value.items().iter().filter(|_| inside(value)))
            })
            .collect();
    }
    None
}

fn is_automaton(value: &Value) -> bool {
    let has_moves = |state: &Value| state.field(MOVES_WORDS).is_some();
    let states = value.field(STATES_WORDS).map_or(&[][..], Value::items);
    let is_container = |value: &Value| matches!(value, Value::List(_) | Value::Object(_));
    let is_state = |(_, state): &(String, Value)| {
        let is_flagged =
            |(key, value): &(String, Value)| matches!(value, Value::Flag(_)) && said(key).any();
        state.entries().iter().any(is_flagged)
    };
    value.field(MOVES_WORDS).is_some_and(is_container)
        || states.iter().any(has_moves)
        || (value.field(START_WORDS).is_some() && !states.is_empty())
        || value.field(STATES_WORDS).unwrap_or(value).entries().iter().any(is_state)
}

/// A state's name: a string, a number, a list for a set of them, or an object that has one.
fn name(value: &Value) -> Option<String> {
    match value {
        Value::Text(text) => Some(text.clone()),
        Value::List(members) => {
            Some(format!("{{{}}}", members.iter().map(name).collect::<Option<Vec<_>>>()?.join(",")))
        }
        _ => NAME_KEYS.iter().find_map(|key| name(value.get(key)?)),
    }
}

struct Parts<'r> {
    sketch: Sketch<'r>,
    /// The alphabet as the file spells it.
    symbols: Vec<String>,
    /// Whether the file lists its states, so that any other name is a mistake.
    is_closed: bool,
}

impl Parts<'_> {
    fn read(&mut self, whole: &Value) -> Result<(), String> {
        refuse_other_machines(whole)?;
        self.alphabet(whole.field(ALPHABET_WORDS).unwrap_or(&Value::Null))?;
        let moves = whole.field(MOVES_WORDS);
        let listed = whole.field(STATES_WORDS);
        let described = self.states(
            listed.or(moves.is_none().then_some(whole)).unwrap_or(&Value::Null),
            listed.is_none(),
        )?;
        for (state, description) in described {
            self.describe(state, description, moves.is_none())?;
        }
        moves.into_iter().try_for_each(|moves| self.moves(moves))?;

        let mut unread = Vec::new();
        for (key, value) in whole.entries() {
            let marks = Marks { start: means(START_WORDS, key), accept: means(ACCEPT_WORDS, key) };
            let is_part =
                [STATES_WORDS, ALPHABET_WORDS, MOVES_WORDS].iter().any(|part| means(part, key));
            if marks.any()
                && self.sketch.names.exact(key).is_none_or(|_| value.entries().is_empty())
            {
                let states =
                    self.targets(value).map_err(|cause| format!("in {}, {cause}", quoted(key)))?;
                states.into_iter().for_each(|state| self.sketch.mark(state, marks));
            } else if !is_part
                && !marks.any()
                && matches!(value, Value::List(_) | Value::Object(_))
                && self.sketch.names.exact(key).is_none()
            {
                unread.push(key.clone());
            }
        }
        if !unread.is_empty() && !self.sketch.has_edges() {
            return Err(format!(
                "the moves are not under \"transitions\", and {} is not a known key",
                quoted(&unread[0])
            ));
        } else if !unread.is_empty() {
            self.sketch
                .reading
                .warn(None, format!("what is under {} is not read", quoted_list(&unread)));
        }
        Ok(())
    }

    fn alphabet(&mut self, listed: &Value) -> Result<(), String> {
        if let Value::Text(all) = listed {
            self.sketch.alphabet.extend(label::alphabet(all)?);
            self.symbols = all.chars().filter(|c| !", ".contains(*c)).map(String::from).collect();
            return Ok(());
        }
        self.symbols = listed.items().iter().filter_map(Value::text).map(str::to_owned).collect();
        for symbol in self.symbols.iter().filter(|symbol| !symbol.is_empty()) {
            let inputs =
                label::label(symbol, Encoding::Chars)?.reads.into_iter().filter_map(|reads| {
                    match reads {
                        Reads::Input(input) => Some(input),
                        Reads::Word(name) if !self.sketch.reading.as_meant => {
                            Some(InputSymbol::Named(name))
                        }
                        _ => None,
                    }
                });
            self.sketch.alphabet.extend(inputs);
        }
        Ok(())
    }

    /// Adds the listed states. Those that are objects are returned, to be read once all are known.
    fn states<'v>(
        &mut self,
        listed: &'v Value,
        is_whole: bool,
    ) -> Result<Vec<(StateId, &'v Value)>, String> {
        let mut described = Vec::new();
        match listed {
            Value::Object(entries) => {
                for (name, state) in entries
                    .iter()
                    .filter(|(_, state)| !is_whole || matches!(state, Value::Object(_)))
                {
                    described.push((self.sketch.state(name)?, state));
                }
            }
            Value::List(states) => {
                for (number, state) in states.iter().enumerate() {
                    let id = self.sketch.state(&name(state).unwrap_or(number.to_string()))?;
                    let aliases = NAME_KEYS.iter().filter_map(|key| state.get(key)?.text());
                    aliases.for_each(|alias| _ = self.sketch.names.add(alias, id));
                    described.push((id, state));
                }
            }
            // A number only counts the states, and does not say what they are called.
            Value::Text(all) if all.contains(',') => {
                members(all).try_for_each(|name| self.sketch.state(name).map(drop))?
            }
            _ => {}
        }
        self.is_closed = self.sketch.draft.states().next().is_some();
        Ok(described)
    }

    /// Reads a state's marks and moves. With `may_be_moves`, any other key may be a symbol.
    fn describe(
        &mut self,
        state: StateId,
        description: &Value,
        may_be_moves: bool,
    ) -> Result<(), String> {
        let own_moves = description.field(MOVES_WORDS).or(description.get("moves"));
        for (key, value) in description.entries() {
            let marks = if key.len() > 1 { said(key) } else { Marks::default() };
            let is_yes = |text: &str| YES.contains(&&*text.to_lowercase());
            match value {
                Value::Flag(true) => self.sketch.mark(state, marks),
                Value::Flag(false) => {}
                Value::Text(text) if marks.any() => {
                    _ = is_yes(text).then(|| self.sketch.mark(state, marks))
                }
                Value::Text(sort) if SORT_KEYS.contains(&&**key) => {
                    self.sketch.mark(state, said(&sort.replace(['_', '-'], ",")))
                }
                _ if NAME_KEYS.contains(&&**key) => {}
                _ if may_be_moves && own_moves.is_none() => self.edges(state, key, value)?,
                _ => {}
            }
        }
        own_moves.into_iter().try_for_each(|moves| self.moves_of(state, moves))
    }

    fn state(&mut self, name: &str) -> Result<StateId, String> {
        match self.sketch.names.find(name) {
            Some(state) => Ok(state),
            None if self.is_closed => Err(format!(
                "{} is not among the states{}",
                quoted(name),
                self.sketch.names.hint(name).replace("one for", "a")
            )),
            None => self.sketch.state(name),
        }
    }

    /// The states of a name or a list. A list that is itself a state's name is that state.
    fn targets(&mut self, value: &Value) -> Result<Vec<StateId>, String> {
        let whole = name(value).filter(|_| !value.items().is_empty());
        if let Some(state) = whole.and_then(|name| {
            self.sketch.names.exact(&name).or(self
                .sketch
                .names
                .find(&name)
                .filter(|_| self.is_closed))
        }) {
            return Ok(vec![state]);
        }
        let mut states = Vec::new();
        for item in value.items().iter().filter(|item| !matches!(item, Value::Null)) {
            let text = name(item).ok_or("a state is not a name or a number")?;
            let known = self.sketch.names.targets(&text).ok();
            if let Some(known) =
                known.filter(|_| self.is_closed || NOTHING.contains(&&*text) || text == "-1")
            {
                known.guess.iter().for_each(|guess| self.sketch.reading.warn(None, guess));
                states.extend(known.states);
            } else if self.sketch.names.find(&text).is_some()
                || means(DEAD, &text)
                || matches!(item, Value::List(_))
            {
                states.push(self.state(&text)?);
            } else {
                members(&text)
                    .try_for_each(|member| self.state(member).map(|state| states.push(state)))?;
            }
        }
        Ok(states)
    }

    fn edges(&mut self, from: StateId, symbol: &str, targets: &Value) -> Result<(), String> {
        let targets = self.targets(targets.field(TO_WORDS).unwrap_or(targets));
        let targets = targets.map_err(|cause| {
            format!("in the moves of {}, {cause}", quoted(self.sketch.draft.name(from)))
        })?;
        let label = self.sketch.label(symbol, None)?;
        targets.into_iter().try_for_each(|to| self.sketch.edge(from, label, to))
    }

    /// The edges on a symbol, on each of a list of them, or on null, which is ε.
    fn edges_on(&mut self, from: StateId, symbols: &Value, targets: &Value) -> Result<(), String> {
        if matches!(symbols, Value::Null) {
            return self.edges(from, "", targets);
        }
        let each = |symbol: &Value| {
            self.edges(from, symbol.text().ok_or("a symbol is not a string or a number")?, targets)
        };
        symbols.items().iter().try_for_each(each)
    }

    /// Reads the transition function.
    fn moves(&mut self, moves: &Value) -> Result<(), String> {
        let entries = moves.entries();
        let symbols: HashSet<&str> = self.symbols.iter().map(String::as_str).collect();
        let is_symbol = |key: &str| symbols.contains(key) && self.sketch.names.find(key).is_none();
        if self.is_closed && entries.iter().any(|(key, _)| is_symbol(key)) {
            // `{"a": {"p": "r"}}`
            let mut all = entries.iter().flat_map(|(symbol, by_state)| {
                by_state.entries().iter().map(move |entry| (symbol, entry))
            });
            return all.try_for_each(|(symbol, (from, to))| {
                self.state(from).and_then(|from| self.edges(from, symbol, to))
            });
        }
        // The states with moves come first, so that one named by a set is known as a whole.
        let is_pair = |key: &str, value: &Value| {
            key.contains([',', ' ', ':', '|'])
                && !matches!(value, Value::Object(_))
                && !key.ends_with(['}', ']'])
        };
        for (key, _) in entries.iter().filter(|(key, value)| !is_pair(key, value)) {
            self.state(key)?;
        }
        for (key, value) in entries {
            if let Some(from) = self.sketch.names.find(key) {
                self.describe_or_move(from, value)?;
            } else {
                // `{"p,a": "r"}` or `{"('p', 'a')": "r"}`
                let pair =
                    key.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(key);
                let last = pair.char_indices().last().map_or(0, |(at, _)| at);
                let at = [',', ':', '|', ' ']
                    .iter()
                    .find_map(|&sign| pair[..last].rfind(sign).or(pair.rfind(sign)))
                    .unwrap_or(0);
                let unquoted = |text: &'_ str| {
                    let text = text.trim();
                    text.strip_prefix('\'')
                        .and_then(|rest| rest.strip_suffix('\''))
                        .unwrap_or(text)
                        .to_owned()
                };
                let from = self.state(&unquoted(&pair[..at]))?;
                self.edges(from, &unquoted(pair.get(at + 1..).unwrap_or_default()), value)?;
            }
        }
        let Value::List(list) = moves else { return Ok(()) };
        let states: Vec<StateId> = self.sketch.draft.states().collect();
        let is_row =
            |row: &Value| matches!(row, Value::List(cells) if cells.len() == self.symbols.len());
        let is_edge = |row: &Value| matches!(row.items(), [_, Value::Text(symbol), _] if self.symbols.contains(symbol));
        if list.len() == states.len() && list.iter().all(is_row) && !list.iter().all(is_edge) {
            self.sketch.reading.warn(
                None,
                "the transitions are read as a row for each state and a column for each symbol",
            );
            return states
                .into_iter()
                .zip(list)
                .try_for_each(|(from, row)| self.moves_of(from, row));
        }
        let is_state =
            |value: &Value| name(value).is_some_and(|name| self.sketch.names.find(&name).is_some());
        let symbol_is_last = list.iter().all(
            |edge| matches!(edge.items(), [_, to, symbol] if is_state(to) && !is_state(symbol)),
        );
        list.iter().enumerate().try_for_each(|(at, edge)| {
            self.edge(edge, symbol_is_last)
                .map_err(|cause| format!("in transition {}, {cause}", at + 1))
        })
    }

    fn describe_or_move(&mut self, from: StateId, value: &Value) -> Result<(), String> {
        match value {
            Value::Object(_) => self.describe(from, value, true),
            _ => self.moves_of(from, value),
        }
    }

    /// One edge: `["p", "a", "r"]`, `[["p", "a"], "r"]`, `{"from": "p", …}` or `"p,a,r"`.
    fn edge(&mut self, edge: &Value, symbol_is_last: bool) -> Result<(), String> {
        refuse_other_machines(edge)?;
        let unknown = "there is no state, symbol and target, as in [\"p\", \"a\", \"r\"]";
        let (from, symbol, to) = match (edge, edge.items()) {
            (Value::Text(text), _) => {
                let split = |signs: &[char]| {
                    <[&str; 3]>::try_from(text.split(signs).map(str::trim).collect::<Vec<_>>()).ok()
                };
                let chained = <[&str; 3]>::try_from(text.split("->").collect::<Vec<_>>()).ok();
                let parts = chained.or(written_edge(text)).or(split(&[',', ':'])).or(split(&[' ']));
                let [from, symbol, to] = parts.ok_or(unknown)?;
                let from = self.state(from)?;
                return self.edges(from, symbol, &Value::Text(to.to_owned()));
            }
            (Value::Object(_), _) => {
                let from = edge.field(FROM_WORDS).ok_or(unknown)?;
                let (Some(symbol), Some(to)) = (edge.field(SYMBOL_WORDS), edge.field(TO_WORDS))
                else {
                    // `{"state": "p", "a": "r"}`, or with its moves under a key.
                    let from = self.state(
                        &name(from)
                            .filter(|_| {
                                edge.get("state").is_some() && edge.field(TO_WORDS).is_none()
                            })
                            .ok_or(unknown)?,
                    )?;
                    return self.describe(from, edge, true);
                };
                (from, symbol, to)
            }
            (_, [from, to, symbol]) if symbol_is_last => (from, symbol, to),
            (_, [from, symbol, to]) => (from, symbol, to),
            (_, [Value::List(pair), to]) if pair.len() == 2 => (&pair[0], &pair[1], to),
            _ => return Err(unknown.to_owned()),
        };
        let from = self.state(&name(from).ok_or(unknown)?)?;
        self.edges_on(from, symbol, to)
    }

    /// The moves of one state: by symbol, as a list of edges, or in the order of the alphabet.
    fn moves_of(&mut self, from: StateId, moves: &Value) -> Result<(), String> {
        if let Value::Object(entries) = moves {
            return entries.iter().try_for_each(|(symbol, to)| self.edges(from, symbol, to));
        }
        let is_symbol = |parts: &Self, symbol: &Value| {
            symbol.text().is_some_and(|text| parts.sketch.names.find(text).is_none())
        };
        let is_row = moves.items().len() == self.symbols.len();
        for (at, item) in moves.items().iter().enumerate() {
            refuse_other_machines(item)?;
            match (item.field(SYMBOL_WORDS).zip(item.field(TO_WORDS)), item) {
                (Some((symbol, to)), _) => self.edges_on(from, symbol, to)?,
                (_, Value::Object(entries)) if entries.len() == 1 => {
                    self.edges(from, &entries[0].0, &entries[0].1)?
                }
                (_, Value::List(pair)) if pair.len() == 2 && is_symbol(self, &pair[0]) => {
                    self.edges_on(from, &pair[0], &pair[1])?
                }
                _ if is_row => self.edges(from, &self.symbols[at].clone(), item)?,
                _ => {
                    let state = quoted(self.sketch.draft.name(from));
                    return Err(format!(
                        "the moves of {state} are not by symbol, as in {{\"a\": \"r\"}}"
                    ));
                }
            }
        }
        Ok(())
    }
}

fn refuse_other_machines(value: &Value) -> Result<(), String> {
    match value.entries().iter().find(|(key, _)| means(NOT_FINITE_WORDS, key)) {
        Some((key, _)) => {
            Err(format!("this is not a finite automaton, which has no {}", quoted(key)))
        }
        None => Ok(()),
    }
}
