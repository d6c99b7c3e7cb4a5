//! `regex` and `run`.

use anyhow::{Result, bail};
use lexgen_core::{Label, Limit, as_nfa, minimize, subset, to_regex};
use serde::Serialize;

use super::Printer;
use crate::args::{Given, ListFormat, Listing, Sources};
use crate::automaton::Automaton;
use crate::console::during;
use crate::escape::{markdown, quoted};
use crate::notation::to_textbook;
use crate::read::name_cell;
use crate::write::{set_cell, sheet::Sheet};

pub fn regex(sources: &Sources, out: &mut Printer) -> Result<()> {
    /// A DFA larger than this is not worth building in the hope of a shorter regex.
    const SMALL: Limit = Limit::new(2000);
    let [subject] = sources.subjects()?;
    let Automaton { letters, nfa, .. } = subject.language();
    if let Some(name) = letters.first_name() {
        bail!("a regex reads characters, and the symbol {} is not one", quoted(name));
    }
    let classes: Vec<_> = letters.symbols().map(|symbol| letters.chars(&[symbol])).collect();
    let regex = during("state elimination", || {
        let direct = to_regex(nfa, &classes, letters.encoding, subject.limit);
        // Either automaton may give a regex that is exponentially longer than the other's.
        let limit = direct.as_ref().map_or(subject.limit, |regex| Limit::new(regex.len()));
        let accepts = |state| nfa.accept(state).map(|_| Label::ACCEPT);
        let plain = Automaton::rebuilt(nfa, classes.len(), Clone::clone, accepts, nfa.starts());
        let minimal = subset(&plain, SMALL).map(|subsets| as_nfa(&minimize(&subsets.dfa).dfa));
        let other =
            minimal.ok().and_then(|nfa| to_regex(&nfa, &classes, letters.encoding, limit).ok());
        match other {
            Some(other) if !direct.as_ref().is_ok_and(|direct| direct.len() <= other.len()) => {
                Ok(other)
            }
            _ => direct,
        }
    })?;
    let regex = if sources.textbook { to_textbook(&regex) } else { regex };
    out.print(&(regex + "\n"))
}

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
    let (format, [subject]) = (out.list_format(listing)?, sources.subjects()?);
    let automaton = subject.language();
    let mut word = automaton.letters.read_word(word.as_encoded_bytes());
    if matches!(&word[..], [(only, None)] if ["'ε'", "λ"].contains(&only.as_str())) {
        word.clear();
    }
    let symbols = word.iter().map(|(_, symbol)| *symbol);
    let run = during("running", || lexgen_core::run(&automaton.nfa, symbols, subject.limit))?;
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
        (false, Some((letter, None))) => format!(": {letter} is not in the alphabet"),
        (false, Some((letter, _))) => format!(": there is no move on {letter}"),
        (false, None) => ": the word ends in no accepting state".to_owned(),
    };
    let is_markdown = format == ListFormat::Markdown;
    out.sheet(&sheet, is_markdown)?;
    let verdict =
        out.out.paint().verdict(ran.accepted, if ran.accepted { "accepted" } else { "rejected" });
    out.print(&format!("\n{verdict}{}\n", if is_markdown { markdown(&reason) } else { reason }))?;
    Ok(ran.accepted)
}
