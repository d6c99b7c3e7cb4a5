//! `run`: the path of one word through an automaton.

use anyhow::{Result, bail};
use serde::Serialize;

use super::printer::Printer;
use crate::args::{Given, ListFormat, Listing, Sources};
use crate::console::during;
use crate::escape::markdown;
use crate::read::name_cell;
use crate::write::{set_cell, sheet::Sheet};

#[derive(Serialize)]
struct Ran<'a> {
    accepted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<&'a str>,
    path: Vec<Vec<&'a str>>,
}

pub fn run(mut sources: Sources, listing: &Listing, out: &mut Printer) -> Result<bool> {
    let last = sources.given.iter().rposition(|given| matches!(given, Given::File(_)));
    let Some(Given::File(word)) =
        last.filter(|_| sources.given.len() > 1).map(|at| sources.given.remove(at))
    else {
        bail!("`run` takes a source and then a word; the empty word is ''");
    };
    let (format, [pipeline]) = (out.list_format(listing)?, sources.pipelines()?);
    let automaton = pipeline.language();
    let mut word = automaton.alphabet.read_word(word.as_encoded_bytes());
    if matches!(&word[..], [(only, None)] if ["'ε'", "λ"].contains(&only.as_str())) {
        word.clear();
    }
    let symbols = word.iter().map(|(_, symbol)| *symbol);
    let run = during("running", || lexgen_core::run(&automaton.nfa, symbols, pipeline.limit))?;
    let ran = Ran {
        accepted: run.accept.is_some(),
        token: run.accept.and_then(|label| automaton.tokens.get(label.index())).map(String::as_str),
        path: run
            .path
            .iter()
            .map(|states| states.iter().map(|&s| automaton.name(s)).collect())
            .collect(),
    };
    if format == ListFormat::Json {
        return out.json(&ran).map(|()| ran.accepted);
    }

    let alone = ran.path.iter().all(|states| states.len() < 2);
    let mut sheet = Sheet::new(["step", "read", if alone { "state" } else { "states" }]);
    for (step, states) in ran.path.iter().enumerate() {
        let read = step.checked_sub(1).map(|at| word[at].0.clone()).unwrap_or_default();
        let read = if read.starts_with(['=', '+', '-', '@']) { format!("'{read}'") } else { read };
        let states = match states[..] {
            [only] if alone => name_cell(only),
            _ => set_cell(states.iter().copied()),
        };
        sheet.push([step.to_string(), read, states]);
    }
    let stuck =
        ran.path.iter().position(Vec::is_empty).and_then(|step| word.get(step.checked_sub(1)?));
    let reason = match (ran.accepted, stuck) {
        (true, _) => ran.token.map(|token| format!(" as {}", name_cell(token))).unwrap_or_default(),
        (false, Some((input, None))) => format!(": {input} is not in the alphabet"),
        (false, Some((input, _))) => format!(": there is no move on {input}"),
        (false, None) => ": the word ends in no accepting state".to_owned(),
    };
    let is_markdown = format == ListFormat::Markdown;
    out.sheet(&sheet, is_markdown)?;
    let verdict =
        out.out.paint().verdict(ran.accepted, if ran.accepted { "accepted" } else { "rejected" });
    out.print(&format!("\n{verdict}{}\n", if is_markdown { markdown(&reason) } else { reason }))?;
    Ok(ran.accepted)
}
