//! `check --uncovered`: for each mode, the inputs for which it has no rule.

use anyhow::Result;
use lexgen_codegen::internals::Model;
use lexgen_core::{Limit, spell};

use crate::console::{Paint, during};
use crate::escape::literal;
use crate::pipeline::entries;
use crate::search::{Gaps, gaps};
use crate::write::sheet::Sheet;

/// A paragraph for each mode. Modes with the same gaps share one.
pub fn uncovered(model: &Model, limit: Limit, paint: Paint) -> Result<String> {
    let mut paragraphs: Vec<(Vec<String>, String)> = Vec::new();
    for of_mode in
        during("looking for gaps", || gaps(model, limit))?.chunk_by(|a, b| a.mode == b.mode)
    {
        let mode = &model.modes[of_mode[0].mode];
        let contexts = entries(mode.automaton.minimal().entries());
        let texts: Vec<String> = of_mode.iter().map(|gaps| describe(model, gaps)).collect();
        for (at, (gaps, text)) in of_mode.iter().zip(&texts).enumerate() {
            let name = match contexts.get(&gaps.entry) {
                Some(_) if at > 0 && *text == texts[0] => continue,
                Some(context) => format!("{} after {context}", mode.name),
                None => mode.name.to_string(),
            };
            match paragraphs.iter_mut().find(|(_, other)| other == text) {
                Some((names, _)) => names.push(name),
                None => paragraphs.push((vec![name], text.clone())),
            }
        }
    }
    let paragraph = |(names, text): (Vec<String>, String)| {
        let title = paint.bold(&format!("{}, in {}", model.name, names.join(", ")));
        let body: String = text.lines().map(|line| format!("  {line}\n")).collect();
        format!("{title}\n{body}\n")
    };
    Ok(paragraphs.into_iter().map(paragraph).collect())
}

fn describe(model: &Model, gaps: &Gaps) -> String {
    let name = |rule: usize| {
        let rule = &model.rules[rule];
        let token = if rule.variant.is_some() { &rule.name } else { "_" };
        format!("{token} (line {})", rule.place.first.start().line)
    };
    let mut text = String::new();
    let leads = ["no token starts with", "an empty rule leaves the mode before"];
    for (lead, set) in leads.into_iter().zip([&gaps.characters, &gaps.left_to_empty_rules]) {
        text.extend((!set.is_empty()).then(|| format!("{lead} {}\n", spell(set, model.encoding))));
    }
    if text.is_empty() {
        text += "any character starts a token\n";
    }
    if gaps.unfinished.is_empty() {
        return text + "no token can be left unfinished\n";
    }
    let mut sheet = Sheet::new(["unfinished", "example", "gives"]);
    let mut rows = Vec::from_iter(&gaps.unfinished);
    rows.sort_by_key(|(_, unfinished)| unfinished.instead.is_some());
    for (&rule, unfinished) in rows {
        let gives = unfinished.instead.as_ref().map_or("an error".to_owned(), |(other, start)| {
            format!("{} for {}", name(*other), literal(start, model.encoding))
        });
        sheet.push([name(rule), literal(&unfinished.example, model.encoding), gives]);
    }
    text += &sheet.text(Paint(false));
    text
}
