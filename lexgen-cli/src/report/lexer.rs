//! What the page's script needs of a lexer: the text, the tables to lex it by, and each rule's cost
//! and diagram. `lex.js` and `tokens.js` describe the fields.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, anyhow};
use lexgen::{Position, Unit};
use lexgen_codegen::internals::{Command, Level, Mode, Model};
use lexgen_core::lexer::{Accept, Context};
use lexgen_core::{Dfa, Encoding, distinguish};
use serde_json::{Value, json};

use super::stages::{dfas, machine, size};
use crate::console::during;
use crate::draw::{Diagram, svg};
use crate::escape::{as_string, shorten};
use crate::input::{name_of, read_bytes};
use crate::rust::{Interpreter, Rule, Rules, RustFile};
use crate::stats::Stats;

/// What a page holds of one lexer: bytes of the text, cells of the tables, and rules' diagrams.
const MOST_TEXT: usize = 200_000;
const MOST_CELLS: usize = 3_000_000;
const MOST_DIAGRAMS: usize = 1000;

/// The file whose tokens are shown.
pub struct Text {
    name: String,
    bytes: Vec<u8>,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self> {
        let (mut name, mut bytes) = (name_of(path), read_bytes(path, 1 << 30)?);
        if bytes.len() > MOST_TEXT {
            let line = (MOST_TEXT / 2..=MOST_TEXT).rfind(|&at| bytes[at - 1] == b'\n');
            let character = (MOST_TEXT - 3..=MOST_TEXT).rfind(|&at| bytes[at] & 0xC0 != 0x80);
            bytes.truncate(line.or(character).unwrap_or(MOST_TEXT));
            name = format!("the first {} bytes of {name}", bytes.len());
        }
        Ok(Self { name, bytes })
    }

    /// With the runtime's own errors, which know of payloads and say more than the script's.
    fn describe(&self, model: &Model, compiles: bool) -> Result<Value> {
        let starts: Vec<usize> = match model.encoding {
            Encoding::Bytes => (0..self.bytes.len()).collect(),
            _ => {
                let text = str::from_utf8(&self.bytes).map_err(|error| {
                    let place = Position::of(&self.bytes, error.valid_up_to(), Unit::Chars);
                    anyhow!("{}:{place}: this is not UTF-8, and the lexer reads `str`", self.name)
                })?;
                text.char_indices().map(|(at, _)| at).collect()
            }
        };
        let unit = |offset: usize| starts.partition_point(|&start| start < offset);
        let mut errors = BTreeMap::new();
        if compiles {
            for (outcome, span) in Interpreter::new(model).lex(&self.bytes)? {
                let key = || format!("{}..{}", unit(span.start), unit(span.end));
                errors.extend(outcome.err().map(|message| (key(), message)));
            }
        }
        let text = as_string(&self.bytes, model.encoding);
        Ok(json!({ "name": self.name, "text": text, "errors": errors }))
    }
}

/// One value for each lexer that has some of `modes`.
pub fn describe(
    file: &RustFile,
    modes: &[Rules],
    text: Option<&Text>,
    to_draw: usize,
) -> Result<Vec<Value>> {
    let lexer = |modes: &[Rules]| {
        let (model, compiles) = (&file.models[modes[0].number], file.count(Level::Error) == 0);
        Ok(json!({
            "name": model.name.to_string(),
            "bytes": model.encoding == Encoding::Bytes,
            "file": text.map(|text| text.describe(model, compiles)).transpose()?,
            "tables": tables(model),
            "rules": model.rules.iter().map(|own| rule(file, own)).collect::<Vec<_>>(),
            "listed": listed(modes, to_draw)?,
        }))
    };
    modes.chunk_by(|a, b| a.number == b.number).map(lexer).collect()
}

fn rule(file: &RustFile, rule: &lexgen_codegen::internals::Rule) -> Value {
    let command = |command: &Command| match command {
        Command::Push(mode) => json!(["push", mode]),
        Command::Goto(mode) => json!(["goto", mode]),
        Command::Pop => json!(["pop"]),
        Command::More => json!(["more"]),
    };
    let [before, own, after] = file.text_around(rule.place);
    let before = if before.len() > 120 { "…" } else { before.trim_start() };
    let own = own.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    json!({
        "token": if rule.variant.is_some() { &rule.name } else { "_" },
        "line": rule.place.first.start().line,
        "source": [before.to_owned(), shorten(&own, 500), shorten(after, 120)],
        "commands": rule.commands.iter().map(command).collect::<Vec<_>>(),
        "action": rule.action.is_some(),
        "fixed": rule.pattern.as_ref().is_some_and(|pattern| {
            pattern.words(8).is_some_and(|words| words.iter().flatten().all(|set| set.len() < 4))
        }),
    })
}

/// The rules of some modes, each once, with the costliest first.
fn listed(modes: &[Rules], to_draw: usize) -> Result<Vec<Value>> {
    struct Cost<'a> {
        rule: &'a Rule,
        modes: Vec<&'a Rules>,
        alone: Option<usize>,
        adds: Option<i64>,
    }
    let mut costs: BTreeMap<usize, Cost<'_>> = BTreeMap::new();
    for mode in modes {
        let mut stats = Stats::default();
        stats.add_mode(mode)?;
        for (rule, counts) in mode.rules.iter().zip(&stats.rows[1..]) {
            let first = Cost { rule, modes: Vec::new(), alone: counts.minimal, adds: Some(0) };
            let cost = costs.entry(rule.index).or_insert(first);
            cost.modes.push(mode);
            cost.adds = cost.adds.zip(counts.adds).map(|(sum, adds)| sum + adds);
        }
    }
    let mut costs: Vec<Cost<'_>> = costs.into_values().collect();
    costs.sort_by_key(|cost| Reverse((cost.adds.or(cost.alone.map(|n| n as i64)), cost.alone)));
    let entry = |(rank, Cost { rule, modes, alone, adds }): (usize, Cost<'_>)| {
        let drawn = (rank < MOST_DIAGRAMS).then(|| diagram(modes[0], rule, to_draw));
        Ok(json!({
            "rule": rule.index,
            "modes": modes.iter().map(|mode| &mode.mode).collect::<Vec<_>>(),
            "alone": alone,
            "adds": adds,
            "diagram": drawn.transpose()?,
        }))
    };
    during("drawing the rules", || costs.into_iter().enumerate().map(entry).collect())
}

/// The minimal DFA of one rule, and a shortest text that it matches.
fn diagram(mode: &Rules, rule: &Rule, to_draw: usize) -> Result<Value> {
    let (lexer, name) = (mode.lexer.clone(), mode.mode.clone());
    let pipeline = Rules { lexer, mode: name, rules: vec![rule.clone()], ..*mode }.pipeline()?;
    let [_, minimal] = dfas(&pipeline, &*pipeline.subsets()?);
    let dfa = pipeline.lexer.as_ref().expect("it was built from a rule").mode.minimal();
    let example = distinguish(dfa, &Dfa::new(dfa.symbol_count()), mode.limit).ok().flatten();
    let diagram = Diagram::new(&minimal, to_draw);
    Ok(json!({
        "size": size(&minimal, &diagram),
        "svg": svg(&diagram),
        "machine": machine(&minimal, dfa.entries()),
        "example": example.map(|example| minimal.alphabet.write_word(&example.word)),
    }))
}

/// The automata of every mode, unless they are too large.
fn tables(model: &Model) -> Value {
    let states = |mode: &Mode| mode.automaton.minimal().len() + mode.automaton.decisions().len();
    let alphabet = &model.alphabet;
    if model.modes.iter().map(states).sum::<usize>() * alphabet.len() > MOST_CELLS {
        return Value::Null;
    }
    let class = |symbol| {
        let ranges = alphabet.class(symbol).ranges().iter();
        ranges.map(move |&(low, _)| (low, symbol.index()))
    };
    let classes: BTreeMap<u32, usize> = alphabet.symbols().flat_map(class).collect();
    let contexts = alphabet.symbols().map(|symbol| Context::of(alphabet.class(symbol)).index());
    json!({
        "skipsMark": model.skips_mark,
        "errorsCoverScan": model.logos.is_some(),
        "classes": Vec::from_iter(classes),
        "contexts": contexts.collect::<Vec<_>>(),
        "modes": model.modes.iter().map(mode).collect::<Vec<_>>(),
    })
}

fn mode(mode: &Mode) -> Value {
    let (minimal, decisions) = (mode.automaton.minimal(), mode.automaton.decisions());
    let row = |dfa: &Dfa, state| -> Vec<i64> {
        dfa.successors(state).map(|to| to.map_or(-1, |to| to.index() as i64)).collect()
    };
    let scan = |state| match mode.automaton.accept(state) {
        Some(Accept::Rule(rule)) => {
            json!({ "next": row(minimal, state), "rule": mode.rules[rule] })
        }
        Some(Accept::Ask(ask)) => json!({ "next": row(minimal, state), "ask": ask.index() }),
        None => json!({ "next": row(minimal, state) }),
    };
    let decision = |state| {
        let is_open = matches!(mode.automaton.verdict(state), Accept::Ask(_));
        let rule = decisions.accept(state).map(|rule| mode.rules[rule.index()]);
        json!({ "next": is_open.then(|| row(decisions, state)), "rule": rule })
    };
    json!({
        "name": mode.name.to_string(),
        "eof": mode.eof,
        "entries": minimal.entries().iter().map(|state| state.index()).collect::<Vec<_>>(),
        "states": minimal.states().map(scan).collect::<Vec<_>>(),
        "decisions": decisions.states().map(decision).collect::<Vec<_>>(),
    })
}
