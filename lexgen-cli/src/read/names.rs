//! Finds the states that a cell names.

use std::collections::HashMap;

use lexgen_core::StateId;

use super::marks::{is_negative, marked};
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
        let tuple = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        for member in members(tuple.filter(|inside| inside.contains(',')).unwrap_or(cell)) {
            let (states, guess) = self.member(member).ok_or(tuple.map_or(member, |_| cell))?;
            targets.states.extend(states);
            if let Some(guess) = guess {
                targets.guess =
                    Some(format!("{} is no state, so it is read as {guess}", quoted(member)));
            }
        }
        Ok(targets)
    }

    /// The states of one member of a cell, and how to say what they were taken for, if that is a guess.
    fn member(&self, member: &str) -> Option<(Vec<StateId>, Option<String>)> {
        let all =
            |names: &[&str]| names.iter().map(|name| self.find(name)).collect::<Option<Vec<_>>>();
        // A data frame writes 1 as 1.0.
        if let Some(state) = self.find(member).or_else(|| self.find(member.strip_suffix(".0")?)) {
            return Some((vec![state], None));
        } else if NOTHING.contains(&member) {
            return Some((Vec::new(), None));
        } else if means(DEAD, member) {
            return Some((Vec::new(), Some("no move".to_owned())));
        } else if is_negative(member) {
            return None;
        }
        let words: Vec<&str> =
            member.split([' ', '|']).filter(|word| !["", "or"].contains(word)).collect();
        let unmarked = marked(member, |_| false).name.trim_matches(['(', ')']);
        (all(&words).map(|states| (states, None)))
            .or_else(|| Some((all(&[unmarked])?, Some(quoted(unmarked)))))
            .or_else(|| Some((all(&numbered_names(member))?, Some("several".to_owned()))))
    }

    /// What may be wrong with a name that no state has, as the end of a message. `one` stands before
    /// a name that differs only in case.
    pub(super) fn hint(&self, name: &str, one: &str) -> String {
        match self.exact.keys().filter(|known| known.eq_ignore_ascii_case(name)).min() {
            Some(known) => format!("; there is {one} {}", quoted(known)),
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
