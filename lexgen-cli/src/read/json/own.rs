//! Reads the command's own JSON.

use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;

use lexgen_core::{CharSet, Encoding};
use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::escape::{quoted, visible};
use crate::read::draft::Draft;
use crate::read::reading::{Problem, Reading, VERSION};

/// Read first and alone, since a later version may have changed everything else.
#[derive(Deserialize)]
#[serde(expecting = "an object with \"states\"")]
struct Versioned {
    version: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    #[serde(default, rename = "version")]
    _version: IgnoredAny,
    #[serde(default)]
    bytes: bool,
    alphabet: Option<Vec<String>>,
    #[serde(default)]
    classes: HashMap<String, Vec<(u32, u32)>>,
    /// Kept as text, which tells where each stands in the file.
    #[serde(borrow)]
    states: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a state, which is an object with a \"name\"")]
struct State {
    name: String,
    #[serde(default)]
    start: bool,
    #[serde(default)]
    accept: bool,
    token: Option<String>,
    #[serde(default, deserialize_with = "entries")]
    moves: Vec<(String, Vec<String>)>,
    #[serde(default)]
    epsilon: Vec<String>,
    #[serde(default, rename = "subset")]
    _subset: IgnoredAny,
    #[serde(default, rename = "pair")]
    _pair: IgnoredAny,
    #[serde(default, rename = "after")]
    _after: IgnoredAny,
}

/// An object's entries in order, so that a repeated key loses nothing.
fn entries<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> Result<Vec<(String, T)>, D::Error> {
    struct Entries<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
        type Value = Vec<(String, T)>;
        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object from symbols to lists of states")
        }
        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    input.deserialize_map(Entries(PhantomData))
}

/// Parses `part`, which is a slice of `text`.
pub(super) fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Result<T, Problem> {
    serde_json::from_str(part).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        Problem::at(
            line_of(text, part) + error.line().saturating_sub(1),
            format!("bad JSON: {}", visible(cause)),
        )
    })
}

fn line_of(text: &str, part: &str) -> usize {
    text[..part.as_ptr().addr() - text.as_ptr().addr()].matches('\n').count() + 1
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    if let Some(version) = parse::<Versioned>(text, text)?.version.filter(|&v| v != VERSION) {
        return Err(Problem::later_version(version));
    }
    let file: File<'_> = parse(text, text)?;
    let mut draft = Draft::new(reading.limit);
    draft.encoding = if file.bytes { Encoding::Bytes } else { Encoding::Chars };
    let mut numbers = HashMap::new();
    for symbol in file.alphabet.iter().flatten() {
        numbers.insert(symbol.clone(), input(symbol, &file, &mut draft).map_err(Problem::new)?);
    }

    let (mut states, mut ids) = (Vec::new(), HashMap::new());
    for raw in &file.states {
        let fail = |message: String| Problem::at(line_of(text, raw.get()), message);
        let state: State = parse(text, raw.get())?;
        let id = draft.state(state.name.clone()).map_err(fail)?;
        if state.name.is_empty() {
            return Err(fail("a state's name is empty".to_owned()));
        } else if ids.insert(state.name.clone(), id).is_some() {
            return Err(fail(format!("there is a second state named {}", quoted(&state.name))));
        }
        if state.start {
            draft.start(id);
        }
        if state.accept {
            draft.accept(id, state.token.as_deref().unwrap_or_default());
        }
        states.push((id, state, raw));
    }
    for (from, state, raw) in states {
        let fail = |message: String| Problem::at(line_of(text, raw.get()), message);
        let find = |name: &String| {
            ids.get(name)
                .copied()
                .ok_or_else(|| fail(format!("no state is named {}", quoted(name))))
        };
        for (symbol, targets) in &state.moves {
            let number = match numbers.get(symbol) {
                Some(&number) => number,
                None if file.alphabet.is_some() => {
                    return Err(fail(format!(
                        "the symbol {} is not in the alphabet",
                        quoted(symbol)
                    )));
                }
                None => input(symbol, &file, &mut draft).map_err(fail)?,
            };
            numbers.insert(symbol.clone(), number);
            for to in targets {
                draft.add_move(from, Some(number), find(to)?);
            }
        }
        for to in &state.epsilon {
            draft.add_move(from, None, find(to)?);
        }
    }
    if draft.lacks_start(reading) {
        return Err(Problem::new("no state is the start: give one `\"start\": true`"));
    }
    draft.finish(reading)
}

fn input(symbol: &str, file: &File<'_>, draft: &mut Draft) -> Result<usize, String> {
    let input = match (file.classes.get(symbol), symbol.parse::<char>()) {
        (Some(ranges), _)
            if ranges.iter().any(|&(low, high)| low > high || high > char::MAX.into()) =>
        {
            Err("it has a range that is not one of code points".to_owned())
        }
        (Some(ranges), _) => Ok(InputSymbol::Chars(CharSet::new(ranges.iter().copied()))),
        (None, Ok(only)) => Ok(InputSymbol::single(only)),
        _ if symbol.is_empty() => Err("ε-moves go in a state's \"epsilon\"".to_owned()),
        _ if symbol.starts_with(['[', '\\']) => InputSymbol::class(symbol, draft.encoding),
        _ => Ok(InputSymbol::Named(symbol.to_owned())),
    };
    let number = input.and_then(|input| draft.input(input));
    number.map_err(|cause| format!("bad symbol {}: {cause}", quoted(symbol)))
}
