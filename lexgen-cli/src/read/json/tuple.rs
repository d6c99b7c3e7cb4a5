//! Finds the five parts of an automaton in JSON, under the keys that libraries and courses give them.

use super::moves::{describe, read_moves, refuse_other_machines};
use super::states::States;
use super::value::Value;
use crate::automaton::Automaton;
use crate::conventions::{
    ACCEPT_WORDS, ALPHABET_WORDS, MOVES_WORDS, START_WORDS, STATES_WORDS, means,
};
use crate::escape::{quoted, quoted_list};
use crate::read::marks::{Marks, said};
use crate::read::reading::{Problem, Reading};
use crate::read::sketch::{Format, Sketch};

const JSON: Format = Format {
    is_table: false,
    no_start: "no state is the start: name it in \"initial_state\"",
    how_to_accept: "\"final_states\" lists those that do",
};

/// The automaton, if the value has the look of one, or holds one that has.
pub(super) fn read(value: &Value, reading: &mut Reading) -> Option<Result<Automaton, Problem>> {
    let (mut level, mut first_problem) = (vec![value], None);
    // Some files wrap it, as in `{"dfa": {…}}`, or list several.
    for _ in 0..3 {
        let mut found = level.iter().filter(|value| is_automaton(value));
        match found.next().map(|whole| reading.attempt(|reading| automaton(whole, reading))) {
            Some(Ok(automaton)) => {
                if found.next().is_some() {
                    let cure = "to read another, put it in a file of its own";
                    reading.warn(None, format!("the first of several automata is read; {cure}"));
                }
                return Some(Ok(automaton));
            }
            result => first_problem = first_problem.or(result),
        }
        // The parts of an automaton are not automata themselves.
        level = level.iter().flat_map(|value| value.children(|key| !is_part(key))).collect();
    }
    first_problem
}

fn is_part(key: &str) -> bool {
    [STATES_WORDS, ALPHABET_WORDS, MOVES_WORDS].iter().any(|words| means(words, key))
}

fn is_automaton(value: &Value) -> bool {
    let states = value.field(STATES_WORDS);
    let listed = states.map_or(&[][..], Value::items);
    let is_mark =
        |(key, value): &(String, Value)| matches!(value, Value::Flag(_)) && said(key).any();
    let is_state = |(_, state): &(String, Value)| state.entries().iter().any(is_mark);
    value.field(MOVES_WORDS).is_some_and(Value::is_container)
        || listed.iter().any(|state| state.field(MOVES_WORDS).is_some())
        || (value.field(START_WORDS).is_some() && !listed.is_empty())
        || states.unwrap_or(value).entries().iter().any(is_state)
}

fn automaton(whole: &Value, reading: &mut Reading) -> Result<Automaton, Problem> {
    let mut states = States::new(Sketch::new(reading));
    read_parts(whole, &mut states).map_err(Problem::new)?;
    states.sketch.finish(&JSON, None)
}

fn read_parts(whole: &Value, states: &mut States<'_>) -> Result<(), String> {
    refuse_other_machines(whole)?;
    let [listed, symbols, moves] =
        [STATES_WORDS, ALPHABET_WORDS, MOVES_WORDS].map(|words| whole.field(words));
    states.list_symbols(symbols.unwrap_or(&Value::Null))?;
    let unlisted = if moves.is_none() { whole } else { &Value::Null };
    for (state, object) in states.list(listed.unwrap_or(unlisted), listed.is_none())? {
        // `"states": {"p": ["initial", "final"]}`
        let words = object
            .items()
            .iter()
            .filter_map(Value::text)
            .filter(|_| listed.is_some_and(Value::is_object));
        words.for_each(|word| states.sketch.mark(state, said(word)));
        describe(state, object, moves.is_none(), states)?;
    }
    moves.into_iter().try_for_each(|moves| read_moves(moves, states))?;

    let mut unread = Vec::new();
    for (key, value) in whole.entries() {
        let marks = Marks { start: means(START_WORDS, key), accept: means(ACCEPT_WORDS, key) };
        if is_part(key) || (value.is_object() && states.has(key)) {
            continue;
        } else if marks.any() {
            let named =
                states.targets(value).map_err(|cause| format!("in {}, {cause}", quoted(key)))?;
            named.into_iter().for_each(|state| states.sketch.mark(state, marks));
        } else if value.is_container() {
            unread.push(key.clone());
        }
    }
    match unread.first() {
        Some(key) if !states.sketch.has_edges() => {
            return Err(format!(
                "no moves are under \"transitions\", and {} is not a known key",
                quoted(key)
            ));
        }
        Some(_) => states
            .sketch
            .reading
            .warn(None, format!("what is under {} is not read", quoted_list(&unread))),
        None => {}
    }
    Ok(())
}
