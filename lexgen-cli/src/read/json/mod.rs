//! Reads JSON: lexgen's own, or the five parts of the textbook's definition.

mod moves;
mod own;
mod states;
mod tuple;
mod value;

use super::reading::{Problem, Reading};
use crate::automaton::Automaton;
use value::Value;

/// Reads an automaton in JSON.
pub fn json(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    reading.attempt(|reading| own::read(text, reading)).or_else(|problem| {
        let value: Value = own::parse(text, text)?;
        let is_own = matches!(value.get("version"), Some(Value::Text(version)) if version.parse::<u64>().is_ok())
            || matches!(value.get("states"), Some(Value::List(states)) if states.iter().all(|state| matches!(state, Value::Object(_))));
        tuple::read(&value, reading).unwrap_or_else(|| {
            let lack = "this JSON is not an automaton: it has no \"transitions\", and no \"states\" with their moves";
            Err(if is_own { problem } else { Problem::new(lack) })
        })
    })
}
