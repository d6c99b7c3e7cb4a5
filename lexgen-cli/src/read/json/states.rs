//! The states and symbols of an automaton in JSON, as its other parts refer to them.

use lexgen_core::{Encoding, StateId};

use super::value::Value;
use crate::alphabet::InputSymbol;
use crate::conventions::{DEAD, NOTHING, TO_WORDS, means};
use crate::escape::quoted;
use crate::read::label::{Reads, alphabet, label};
use crate::read::names::members;
use crate::read::sketch::Sketch;

/// The keys for a state's name, the one that moves use first.
pub(super) const NAME_KEYS: [&str; 4] = ["id", "name", "state", "label"];

/// A state's name: a string, a number, a list for a set of them, or an object that has one.
pub(super) fn name(value: &Value) -> Option<String> {
    match value {
        Value::Text(text) => Some(text.clone()),
        Value::List(members) => {
            let names: Vec<String> = members.iter().map(name).collect::<Option<_>>()?;
            Some(format!("{{{}}}", names.join(",")))
        }
        _ => NAME_KEYS.iter().find_map(|key| name(value.get(key)?)),
    }
}

pub(super) struct States<'r> {
    pub(super) sketch: Sketch<'r>,
    /// The alphabet as the file spells it.
    pub(super) symbols: Vec<String>,
    /// Whether the file lists its states, so that any other name is a mistake.
    pub(super) are_listed: bool,
    /// Whether it lists each as a set, as after a subset construction.
    are_sets: bool,
}

impl<'r> States<'r> {
    pub(super) fn new(sketch: Sketch<'r>) -> Self {
        Self { sketch, symbols: Vec::new(), are_listed: false, are_sets: false }
    }

    pub(super) fn list_symbols(&mut self, listed: &Value) -> Result<(), String> {
        if let Value::Text(all) = listed {
            self.sketch.symbols.listed.extend(alphabet(all)?);
            self.symbols = all.chars().filter(|c| !", ".contains(*c)).map(String::from).collect();
            return Ok(());
        }
        self.symbols = listed.items().iter().filter_map(Value::text).map(str::to_owned).collect();
        let as_meant = self.sketch.reading.as_meant;
        let input = |reads| match reads {
            Reads::Input(input) => Some(input),
            Reads::Word(name) if !as_meant => Some(InputSymbol::Named(name)),
            _ => None,
        };
        for symbol in self.symbols.iter().filter(|symbol| !symbol.is_empty()) {
            let reads = label(symbol, Encoding::Chars)?.reads;
            self.sketch.symbols.listed.extend(reads.into_iter().filter_map(input));
        }
        Ok(())
    }

    /// Adds the listed states, and gives back what is said of each. `is_whole` means that they are
    /// entries of the automaton itself, among its other parts.
    pub(super) fn list<'v>(
        &mut self,
        listed: &'v Value,
        is_whole: bool,
    ) -> Result<Vec<(StateId, &'v Value)>, String> {
        let mut described = Vec::new();
        match listed {
            Value::Object(entries) => {
                for (name, state) in
                    entries.iter().filter(|(_, state)| !is_whole || state.is_object())
                {
                    described.push((self.sketch.state(name)?, state));
                }
            }
            Value::List(states) => {
                for (number, state) in states.iter().enumerate() {
                    let id = self.sketch.state(&name(state).unwrap_or(number.to_string()))?;
                    described.push((id, state));
                    self.are_sets |= matches!(state, Value::List(_));
                }
                for &(id, state) in &described {
                    let aliases = NAME_KEYS.iter().filter_map(|key| state.get(key)?.text());
                    aliases.for_each(|alias| _ = self.sketch.names.add(alias, id));
                }
            }
            Value::Text(all) if all.contains(',') => {
                members(all).try_for_each(|name| self.sketch.state(name).map(drop))?;
            }
            // A number only counts the states, and does not say what they are called.
            _ => {}
        }
        self.are_listed = self.sketch.draft.states().next().is_some();
        Ok(described)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn find(&self, name: &str) -> Option<StateId> {
        if self.are_listed { self.sketch.names.find(name) } else { self.sketch.names.exact(name) }
    }

    pub(super) fn get(&mut self, name: &str) -> Result<StateId, String> {
        match self.find(name) {
            Some(state) => Ok(state),
            None if self.are_listed => Err(format!(
                "{} is not among the states{}",
                quoted(name),
                self.sketch.names.hint(name, "a")
            )),
            None => self.sketch.state(name),
        }
    }

    /// The states of a name or a list.
    pub(super) fn targets(&mut self, value: &Value) -> Result<Vec<StateId>, String> {
        let set = Some(value).filter(|_| self.are_sets).and_then(name);
        if let Some(state) = set.and_then(|set| self.find(&set)) {
            return Ok(vec![state]);
        }
        let mut states = Vec::new();
        for item in value.items().iter().filter(|item| !matches!(item, Value::Null)) {
            let text = name(item).ok_or("a state is not a name or a number")?;
            let may_be_none = NOTHING.contains(&&*text) || text == "-1";
            let known = self.sketch.names.targets(&text).ok();
            if let Some(known) = known.filter(|_| self.are_listed || may_be_none) {
                known.guess.iter().for_each(|guess| self.sketch.reading.warn(None, guess));
                states.extend(known.states);
            } else if self.has(&text) || means(DEAD, &text) || item.text().is_none() {
                states.push(self.get(&text)?);
            } else {
                for member in members(&text) {
                    states.push(self.get(member)?);
                }
            }
        }
        Ok(states)
    }

    pub(super) fn add_edges(
        &mut self,
        from: StateId,
        symbol: &str,
        to: &Value,
    ) -> Result<(), String> {
        let targets = self.targets(to.field(TO_WORDS).unwrap_or(to)).map_err(|cause| {
            format!("in the moves of {}, {cause}", quoted(self.sketch.draft.name(from)))
        })?;
        let label = self.sketch.label(symbol, None)?;
        targets.into_iter().try_for_each(|to| self.sketch.edge(from, label, to))
    }

    /// The edges on a symbol, on each of a list of them, or on null, which is ε.
    pub(super) fn add_edges_on(
        &mut self,
        from: StateId,
        symbols: &Value,
        to: &Value,
    ) -> Result<(), String> {
        if matches!(symbols, Value::Null) {
            return self.add_edges(from, "", to);
        }
        symbols.items().iter().try_for_each(|symbol| {
            self.add_edges(from, symbol.text().ok_or("a symbol is not a string or a number")?, to)
        })
    }
}
