//! Reads JSON: lexgen's own, or the five parts of the textbook's definition.

mod moves;
mod own;
mod states;
mod tuple;
mod value;

use super::draft::MOST_CELLS;
use super::reading::{Problem, Reading};
use crate::automaton::Automaton;
use value::Value;

/// Reads an automaton in JSON.
pub fn json(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    reading.attempt(|reading| own::read(text, reading)).or_else(|problem| {
        if text.matches([',', '[']).count() > MOST_CELLS {
            return Err(Problem::new(format!("there are over {MOST_CELLS} values")));
        }
        let value: Value = own::parse(text, text)?;
        let lack = r#"it has no "transitions", and no "states" with their moves"#;
        let other = || Problem::new(format!("this JSON is not an automaton: {lack}"));
        tuple::read(&value, reading)
            .unwrap_or_else(|| Err(if looks_own(&value) { problem } else { other() }))
    })
}

fn looks_own(value: &Value) -> bool {
    let version = value.get("version").and_then(Value::text);
    let states = value.get("states").filter(|states| matches!(states, Value::List(_)));
    version.is_some_and(|version| version.parse::<u64>().is_ok())
        || states.is_some_and(|states| states.items().iter().all(Value::is_object))
}
