//! Finds the states that a cell names.

use std::collections::HashMap;

use lexgen_core::StateId;

use super::marks::marked;
use crate::conventions::{DEAD, NOTHING, means};
use crate::escape::quoted;

/// The states of a file, by their names as it spells them.
#[derive(Default)]
pub(super) struct Names {
    exact: HashMap<String, StateId>,
    /// By [`set_key`]. `None` where two states have one key.
    loose: HashMap<String, Option<StateId>>,
}

/// The states that a cell names, and what had to be guessed.
#[derive(Default)]
pub(super) struct Targets {
    pub(super) states: Vec<StateId>,
    pub(super) guess: Option<String>,
}

impl Names {
    /// Gives `state` a name, unless that is another's, which is then returned.
    pub(super) fn add(&mut self, name: &str, state: StateId) -> Option<StateId> {
        if let Some(other) = self.exact(name) {
            return Some(other);
        }
        self.exact.insert(name.to_owned(), state);
        let only = self.loose.entry(set_key(name)).or_insert(Some(state));
        *only = only.filter(|&only| only == state);
        None
    }

    pub(super) fn exact(&self, name: &str) -> Option<StateId> {
        self.exact.get(name).copied()
    }

    /// The state with this name, or else the only one whose name differs just in its spelling.
    pub(super) fn find(&self, name: &str) -> Option<StateId> {
        self.exact(name).or_else(|| *self.loose.get(&set_key(name))?)
    }

    /// The states of a cell such as `q1`, `{q0, q1}` or `-`; or the part of it that names none.
    pub(super) fn targets<'a>(&self, cell: &'a str) -> Result<Targets, &'a str> {
        let mut targets = Targets::default();
        // The table of a subset construction names its states by sets, `∅` among them.
        if let Some(state) = self.find(cell) {
            targets.states.push(state);
            return Ok(targets);
        }
        let list = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(cell);
        for member in members(list) {
            // Some tables repeat a state's marks wherever they name it; `-1` is not that. A data
            // frame writes 1 as 1.0.
            let is_dead = || means(DEAD, member);
            let bare = || {
                let unmarked = Some(marked(member, |_| false).name).filter(|_| !is_dead());
                self.find(unmarked?).or_else(|| self.find(member.strip_suffix(".0")?))
            };
            let all = |parts: Vec<&str>| parts.iter().map(|part| self.find(part)).collect();
            let words = member.split([' ', '|']).filter(|word| !["", "or"].contains(word));
            if let Some(state) = self.find(member) {
                targets.states.push(state);
            } else if NOTHING.contains(&member) {
            } else if let Some(state) = bare() {
                targets.states.push(state);
            } else if is_dead() {
                targets.guess =
                    Some(format!("{} is no state, so it is read as no move", quoted(member)));
            } else if let Some::<Vec<_>>(states) = all(words.collect()) {
                targets.states.extend(states);
            } else if let Some(states) = all(numbered_names(member)) {
                targets.states.extend(states);
                targets.guess =
                    Some(format!("{} is no state, so it is read as several", quoted(member)));
            } else {
                return Err(if list.len() < cell.len() { cell } else { member });
            }
        }
        Ok(targets)
    }

    /// What may be wrong with a name that no state has, as the end of a message.
    pub(super) fn hint(&self, name: &str) -> String {
        match self.exact.keys().filter(|known| known.eq_ignore_ascii_case(name)).min() {
            Some(known) => format!("; there is one for {}", quoted(known)),
            None if name.contains(['/', ',']) => {
                "; a machine with an output, a stack or a tape is not a finite automaton".to_owned()
            }
            None => String::new(),
        }
    }
}

/// `q0q1` as `q0` and `q1`.
fn numbered_names(text: &str) -> Vec<&str> {
    let mut after_digit = false;
    let starts_a_name = |&(_, c): &(usize, char)| {
        std::mem::replace(&mut after_digit, c.is_numeric()) && c.is_alphabetic()
    };
    let cuts = text.char_indices().filter(starts_a_name).map(|(at, _)| at);
    let cuts: Vec<usize> = [0].into_iter().chain(cuts).chain([text.len()]).collect();
    cuts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect()
}

/// The members of `q0,q1`, `{q0, q1}` or `[q0; q1]`. One of them may be a set itself.
pub(super) fn members(cell: &str) -> impl Iterator<Item = &str> {
    let split = |list| {
        let mut depth = 0_usize;
        str::split(list, move |c| {
            depth = (depth + usize::from("{[".contains(c))).saturating_sub("}]".contains(c).into());
            depth == 0 && ",;".contains(c)
        })
    };
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    let list = inside('{', '}').or(inside('[', ']')).filter(|_| split(cell).nth(1).is_none());
    split(list.unwrap_or(cell)).map(str::trim).filter(|member| !member.is_empty())
}

/// What two spellings of one name share: `{q_1, q₀}` and `['q0','q1']` are both `q0,q1`.
pub fn set_key(name: &str) -> String {
    let plain = |member: &str| {
        let unquoted = ['\'', '"'].iter().find_map(|&q| member.strip_prefix(q)?.strip_suffix(q));
        let words: Vec<&str> = unquoted.unwrap_or(member).split_whitespace().collect();
        let name = words.join(" ");
        let digit = |c: char| match c {
            '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
            '_' if name.len() > 1 => None,
            _ => Some(c),
        };
        name.chars().filter_map(digit).collect::<String>()
    };
    let mut members: Vec<String> = members(name).map(plain).collect();
    members.sort_unstable();
    match members.join(",") {
        empty if empty.is_empty() && !name.is_empty() => "∅".to_owned(),
        key => key,
    }
}
