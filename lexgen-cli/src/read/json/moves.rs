//! Reads the transition function in each shape that it is given in JSON.

use std::collections::HashSet;

use lexgen_core::StateId;

use super::states::{NAME_KEYS, States, name};
use super::value::Value;
use crate::conventions::{
    FROM_WORDS, MOVES_WORDS, NO, NOT_FINITE_WORDS, SYMBOL_WORDS, TO_WORDS, YES, means,
};
use crate::escape::quoted;
use crate::read::marks::{Marks, said};
use crate::read::table::written_edge;

/// The keys for what sort of state one is, such as `"type": "final"`.
const SORT_KEYS: [&str; 4] = ["type", "group", "kind", "result"];
const NO_EDGE: &str = r#"there is no state, symbol and target, as in ["p", "a", "r"]"#;

pub(super) fn read_moves(moves: &Value, states: &mut States<'_>) -> Result<(), String> {
    let symbols: HashSet<String> = states.symbols.iter().cloned().collect();
    let is_symbol = |(key, _): &(String, Value)| symbols.contains(key) && !states.has(key);
    match moves {
        Value::List(list) => in_a_list(list, &symbols, states),
        _ if states.are_listed && moves.entries().iter().any(is_symbol) => by_symbol(moves, states),
        _ => by_state(moves, states),
    }
}

/// `{"a": {"p": "r"}}`
fn by_symbol(moves: &Value, states: &mut States<'_>) -> Result<(), String> {
    for (symbol, by_state) in moves.entries() {
        if !by_state.is_object() {
            return Err(format!("the moves on {} are not by state", quoted(symbol)));
        }
        for (from, to) in by_state.entries() {
            let from = states.get(from)?;
            states.add_edges(from, symbol, to)?;
        }
    }
    Ok(())
}

/// `{"p": {"a": "r"}}`, or by state and symbol at once: `{"p,a": "r"}` or `{"('p', 'a')": "r"}`.
fn by_state(moves: &Value, states: &mut States<'_>) -> Result<(), String> {
    // The states with moves come first, so that one named by a set is known as a whole.
    for (key, value) in moves.entries() {
        if value.is_object() || pair(key).is_none() {
            states.get(key)?;
        }
    }
    for (key, value) in moves.entries() {
        let has_flags = value.entries().iter().any(|(_, value)| matches!(value, Value::Flag(_)));
        let pair = pair(key).filter(|_| !states.has(key));
        let from = states.get(pair.map_or(key, |(from, _)| from))?;
        match pair {
            Some((_, symbol)) => states.add_edges(from, symbol, value)?,
            None if has_flags => describe(from, value, true, states)?,
            None => of_one_state(from, value, states)?,
        }
    }
    Ok(())
}

fn pair(key: &str) -> Option<(&str, &str)> {
    let key = key.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(key);
    // The symbol may be the separator itself.
    let last = key.char_indices().last().filter(|(_, last)| !"}]".contains(*last))?.0;
    let at = [',', ':', '|', ' ']
        .iter()
        .find_map(|&sign| key[..last].rfind(sign).or(key.rfind(sign)))?;
    let [from, symbol] = [&key[..at], &key[at + 1..]].map(|text| {
        let text = if text == " " { text } else { text.trim() };
        text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text)
    });
    Some((from, symbol))
}

/// A list of edges, or a row for each state.
fn in_a_list(
    list: &[Value],
    symbols: &HashSet<String>,
    states: &mut States<'_>,
) -> Result<(), String> {
    let all: Vec<StateId> = states.sketch.draft.states().collect();
    let is_row = |row: &Value| matches!(row, Value::List(cells) if cells.len() == symbols.len());
    let is_edge = |row: &Value| match row.items() {
        [_, Value::Text(symbol), _] => symbols.contains(symbol),
        _ => false,
    };
    if list.len() == all.len() && list.iter().all(is_row) && !list.iter().all(is_edge) {
        let guess = "the transitions are read as a row for each state and a column for each symbol";
        states.sketch.reading.warn(None, guess);
        return all
            .into_iter()
            .zip(list)
            .try_for_each(|(from, row)| of_one_state(from, row, states));
    }
    let sources: HashSet<String> =
        list.iter().filter_map(|edge| name(edge.items().first()?)).collect();
    let is_state = |value: &Value| {
        name(value).is_some_and(|name| states.has(&name) || sources.contains(&name))
    };
    let has_state_at =
        |at| list.iter().any(|edge| edge.items().len() == 3 && is_state(&edge.items()[at]));
    let symbol_is_last = has_state_at(1) && !has_state_at(2) && !list.iter().all(is_edge);
    list.iter().enumerate().try_for_each(|(at, value)| {
        edge(value, symbol_is_last, states)
            .map_err(|cause| format!("in transition {}, {cause}", at + 1))
    })
}

/// `["p", "a", "r"]`, `[["p", "a"], "r"]`, `{"from": "p", …}` or `"p,a,r"`.
fn edge(edge: &Value, symbol_is_last: bool, states: &mut States<'_>) -> Result<(), String> {
    refuse_other_machines(edge)?;
    let [from, symbol, to] = match (edge, edge.items()) {
        (Value::Text(text), _) => {
            let three = |parts: Vec<_>| <[&str; 3]>::try_from(parts).ok();
            let parts = three(text.split("->").collect())
                .or(written_edge(text))
                .or(three(text.split([',', ':']).collect()))
                .or(three(text.split(' ').collect()));
            let [from, symbol, to] = parts.ok_or(NO_EDGE)?.map(str::trim);
            let from = states.get(from)?;
            return states.add_edges(from, symbol, &Value::Text(to.to_owned()));
        }
        (Value::Object(_), _) => {
            match [FROM_WORDS, SYMBOL_WORDS, TO_WORDS].map(|words| edge.field(words)) {
                [Some(from), Some(symbol), Some(to)] => [from, symbol, to],
                // `{"state": "p", "a": "r"}`
                [_, _, None] => {
                    let from = states.get(&edge.get("state").and_then(name).ok_or(NO_EDGE)?)?;
                    return describe(from, edge, true, states);
                }
                _ => return Err(NO_EDGE.to_owned()),
            }
        }
        (_, [from, to, symbol]) if symbol_is_last => [from, symbol, to],
        (_, [from, symbol, to]) => [from, symbol, to],
        (_, [Value::List(pair), to]) if pair.len() == 2 => [&pair[0], &pair[1], to],
        _ => return Err(NO_EDGE.to_owned()),
    };
    let from = states.get(&name(from).ok_or(NO_EDGE)?)?;
    states.add_edges_on(from, symbol, to)
}

/// The moves of one state: by symbol, as a list of edges, or in the order of the alphabet.
fn of_one_state(from: StateId, moves: &Value, states: &mut States<'_>) -> Result<(), String> {
    if let Value::Object(entries) = moves {
        return entries.iter().try_for_each(|(symbol, to)| states.add_edges(from, symbol, to));
    }
    let is_row = moves.items().len() == states.symbols.len();
    for (at, item) in moves.items().iter().enumerate() {
        refuse_other_machines(item)?;
        match (item.field(SYMBOL_WORDS).zip(item.field(TO_WORDS)), item.entries(), item.items()) {
            (Some((symbol, to)), ..) => states.add_edges_on(from, symbol, to)?,
            (_, [(symbol, to)], _) => states.add_edges(from, symbol, to)?,
            (.., [Value::Text(symbol), to]) if !(is_row && states.has(symbol)) => {
                states.add_edges(from, symbol, to)?
            }
            _ if is_row => states.add_edges(from, &states.symbols[at].clone(), item)?,
            _ => {
                let state = quoted(states.sketch.draft.name(from));
                return Err(format!(
                    r#"the moves of {state} are not by symbol, as in {{"a": "r"}}"#
                ));
            }
        }
    }
    Ok(())
}

/// Reads an object with a state's marks and moves. With `may_be_moves`, any other key may be a symbol.
pub(super) fn describe(
    state: StateId,
    object: &Value,
    may_be_moves: bool,
    states: &mut States<'_>,
) -> Result<(), String> {
    let moves =
        object.field(MOVES_WORDS).or(object.get("moves")).filter(|moves| moves.text().is_none());
    for (key, value) in object.entries() {
        let marks = if key.len() > 1 { said(key) } else { Marks::default() };
        let says = |words| value.text().is_some_and(|text| means(words, text));
        match value {
            Value::Flag(true) => states.sketch.mark(state, marks),
            Value::Flag(false) => {}
            _ if marks.any() && says(YES) => states.sketch.mark(state, marks),
            _ if (marks.any() && says(NO)) || NAME_KEYS.contains(&&**key) => {}
            Value::Text(sort) if SORT_KEYS.contains(&&**key) => {
                states.sketch.mark(state, said(&sort.replace('_', ",")));
            }
            _ if may_be_moves && moves.is_none() => states.add_edges(state, key, value)?,
            _ => {}
        }
    }
    moves.into_iter().try_for_each(|moves| of_one_state(state, moves, states))
}

pub(super) fn refuse_other_machines(value: &Value) -> Result<(), String> {
    match value.entries().iter().find(|(key, _)| means(NOT_FINITE_WORDS, key)) {
        Some((key, _)) => {
            Err(format!("this is not a finite automaton, which has no {}", quoted(key)))
        }
        None => Ok(()),
    }
}
