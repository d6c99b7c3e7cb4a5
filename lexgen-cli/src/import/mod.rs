//! Turns an enum with `#[derive(Logos)]` into a `lexer!`, and checks that its tokens are the same.

mod callbacks;
mod draft;
mod functions;
mod order;
mod patterns;
mod port;
mod print;
mod returns;

use anyhow::Result;
use lexgen_codegen::internals::text::tokens;
use lexgen_codegen::internals::{Derive, Level, Model, analyze, find_definitions};
use lexgen_core::Limit;

use crate::escape::literal;
use crate::search::difference;
use draft::Draft;

/// The `lexer!` with its callbacks' functions, and the number of places that are marked in it.
pub fn import(source: &str, old: &Model, derive: &Derive, limit: Limit) -> Result<(String, usize)> {
    let mut draft = Draft::new(source, old, derive, &functions::functions(source));
    if let Some(new) = settle_patterns(&mut draft)
        && let Some(input) = difference([old, &new], [0, 0], true, limit)?
    {
        let input = literal(&input, old.encoding);
        draft.marks.push(format!("logos gives other tokens for {input}; `lexgen diff` shows them"));
    }
    for definition in find_definitions(&draft.print()).unwrap_or_default() {
        let errors = analyze(definition).1.into_iter().filter(|found| found.level == Level::Error);
        let advice =
            |help: Option<String>| help.map(|help| format!("; {help}")).unwrap_or_default();
        draft.marks.extend(errors.map(|error| error.message + &advice(error.help)));
    }
    draft.marks.dedup();
    Ok((draft.print(), draft.count_marks()))
}

/// Drops each spelling that the macro objects to, and each rule that has none left, such as one
/// that can never win. Gives the model of the patterns that remain.
fn settle_patterns(draft: &mut Draft) -> Option<Model> {
    loop {
        let (skeleton, starts) = draft.skeleton();
        let (model, diagnostics) = analyze(tokens(&skeleton));
        let mut changed = Vec::new();
        for diagnostic in diagnostics {
            let at = diagnostic.place.first.byte_range().start;
            let Some(&(_, rule)) = starts.iter().rfind(|&&(start, _)| start <= at) else {
                continue;
            };
            let patterns = &mut draft.rules[rule].patterns;
            match patterns {
                _ if changed.contains(&rule) => continue,
                Ok(spellings) if spellings.len() > 1 => drop(spellings.remove(0)),
                Ok(spellings) if diagnostic.level == Level::Error => {
                    *patterns = Err(format!("{}, as {}", spellings[0], diagnostic.message));
                }
                _ => continue,
            }
            changed.push(rule);
        }
        if changed.is_empty() {
            return model;
        }
    }
}
