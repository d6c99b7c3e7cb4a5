//! `diff`: a shortest input that two lexers lex differently, and what could not be compared.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use lexgen_codegen::internals::{Command, Model, Rule, Variant};
use serde::Serialize;

use super::printer::Printer;
use crate::args::{Diff, ListFormat};
use crate::console::{self, during};
use crate::escape::{as_string, literal, markdown, visible};
use crate::input::read_text;
use crate::rust::{Interpreter, RustFile, mode_named};
use crate::search::difference;
use crate::write::sheet::Sheet;

#[derive(Default, Serialize)]
struct Answer {
    equal: bool,
    witness: Option<String>,
    old: Vec<Found>,
    new: Vec<Found>,
    not_compared: Vec<String>,
}

#[derive(Serialize)]
struct Found {
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    start: usize,
    end: usize,
}

/// One of the two lexers.
struct Side<'a> {
    name: &'static str,
    model: &'a Model,
    start: usize,
}

pub fn diff(args: &Diff, out: &mut Printer) -> Result<bool> {
    let (format, [old, new]) = (out.list_format(&args.listing)?, open(args)?);
    let side = |name, model| {
        anyhow::Ok(Side { name, model, start: mode_named(model, args.search.mode.as_deref())? })
    };
    let sides = [side("old", old.model()?)?, side("new", new.model()?)?];
    let (models, encoding) = (sides.each_ref().map(|side| side.model), sides[0].model.encoding);
    ensure!(encoding == models[1].encoding, "one lexer reads bytes and the other `str`");
    let starts = sides.each_ref().map(|side| side.start);
    let input =
        during("comparing", || difference(models, starts, args.valid, args.search.limit()))?;

    let mut answer =
        Answer { equal: input.is_none(), not_compared: not_compared(&sides), ..Answer::default() };
    if let Some(input) = &input {
        answer.witness = Some(as_string(input, encoding));
        (answer.old, answer.new) = (sides[0].lex(input)?, sides[1].lex(input)?);
    }
    if format == ListFormat::Json {
        return out.json(&answer).map(|()| answer.equal);
    }

    let is_markdown = format == ListFormat::Markdown;
    let escaped = |text: String| if is_markdown { markdown(&text) } else { text };
    let verdict =
        out.out.paint().verdict(answer.equal, if answer.equal { "equal" } else { "not equal" });
    let detail = match &input {
        Some(input) => format!("{} is lexed differently", literal(input, encoding)),
        None if args.valid => {
            "the same tokens for every input that is valid for the old".to_owned()
        }
        None => "the same tokens and errors for every input".to_owned(),
    };
    out.print(&format!("{verdict}: {}\n", escaped(detail)))?;
    if let Some(input) = &input {
        let mut sheet = Sheet::new(["lexer", "span", "token", "text"]);
        for (side, items) in sides.iter().zip([&answer.old, &answer.new]) {
            for Found { token, error, start, end } in items {
                let error = error.as_ref().map(|error| format!("  {}", visible(error)));
                let text = literal(&input[*start..*end], encoding) + &error.unwrap_or_default();
                let token = token.clone().unwrap_or_else(|| "error".to_owned());
                sheet.push([side.name.to_owned(), format!("{start}..{end}"), token, text]);
            }
            if items.is_empty() {
                sheet.push([side.name, "", "(none)", ""].map(str::to_owned));
            }
        }
        out.print("\n")?;
        out.sheet(&sheet, is_markdown)?;
    }
    if !answer.not_compared.is_empty() {
        out.print("\nnot compared:\n")?;
        for what in answer.not_compared {
            out.print(&format!("- {}\n", escaped(visible(&what))))?;
        }
    }
    if answer.old.iter().any(|item| item.error.is_some()) {
        out.out.flush()?;
        console::note("`--valid` compares only the inputs that the old lexes without an error");
    }
    Ok(answer.equal)
}

fn open(args: &Diff) -> Result<[RustFile; 2]> {
    let names = match &args.lexer[..] {
        [] => [None; 2],
        [both] => [Some(both.as_str()); 2],
        [old, new] => [Some(old.as_str()), Some(new.as_str())],
        _ => bail!("`--lexer` is given once, or once for each of the two lexers"),
    };
    let file = |path: &Path, text, lexer| {
        let file = RustFile::new(path, text, lexer)?;
        file.insist().map(|()| file)
    };
    // Standard input can be read only once, and may hold both lexers.
    let old = read_text(&args.old)?;
    let new = if args.new == args.old { old.clone() } else { read_text(&args.new)? };
    Ok([file(&args.old, old, names[0])?, file(&args.new, new, names[1])?])
}

impl Side<'_> {
    fn lex(&self, input: &[u8]) -> Result<Vec<Found>> {
        let interpreter = Interpreter::new(self.model).without_payloads().starting_in(self.start);
        let items = interpreter.lex(input)?.filter(|(outcome, _)| *outcome != Ok("_"));
        let found = items.map(|(outcome, span)| Found {
            token: outcome.as_ref().ok().map(|&name| name.to_owned()),
            error: outcome.err(),
            start: span.start,
            end: span.end,
        });
        Ok(found.collect())
    }

    /// Each rule that has an action, with its token and the action's text.
    fn actions(&self) -> impl Iterator<Item = (&Rule, (&str, String))> {
        self.model.rules.iter().filter_map(|rule| {
            let token = if rule.variant.is_some() { rule.name.as_str() } else { "_" };
            Some((rule, (token, rule.action.as_ref()?.to_string())))
        })
    }

    /// The modes that have rules of their own, and that only an action or the caller can enter.
    fn modes_not_entered(&self) -> Vec<String> {
        let modes = &self.model.modes;
        let (mut entered, mut worklist) = (BTreeSet::from([self.start]), vec![self.start]);
        let mut rules = BTreeSet::new();
        while let Some(mode) = worklist.pop() {
            for &rule in modes[mode].listed.iter().filter(|&&rule| rules.insert(rule)) {
                for &command in &self.model.rules[rule].commands {
                    if let Command::Push(to) | Command::Goto(to) = command {
                        worklist.extend(entered.insert(to).then_some(to));
                    }
                }
            }
        }
        let left = modes.iter().filter(|mode| mode.listed.iter().any(|rule| !rules.contains(rule)));
        left.map(|mode| format!("`{}`", mode.name)).collect()
    }
}

/// What may make the compiled lexers differ where the search sees no difference.
fn not_compared(sides: &[Side<'_>; 2]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut add = |what: &str, list: Vec<String>| {
        lines.extend((!list.is_empty()).then(|| format!("{what}: {}", list.join(", "))));
    };
    let named = |rule: &Rule, token| format!("`{token}` (line {})", rule.place.first.start().line);
    let mut shared = Vec::new();
    for (side, other) in sides.iter().zip(sides.iter().rev()) {
        let others: BTreeSet<_> = other.actions().map(|(_, action)| action).collect();
        let (both, own): (Vec<_>, Vec<_>) = side.actions().partition(|(_, a)| others.contains(a));
        let [both, own] = [both, own].map(|list| list.iter().map(|(r, a)| named(r, a.0)).collect());
        add(&format!("actions that only the {} has", side.name), own);
        shared = both;
    }
    add("actions that both have, word for word", shared);

    let variants = sides[1].model.variants.iter();
    let new: BTreeMap<_, _> = variants.map(|variant| (&variant.name, payload(variant))).collect();
    let changed = sides[0].model.variants.iter().filter_map(|variant| {
        let (name, old, new) = (&variant.name, payload(variant), new.get(&variant.name)?);
        (old != *new).then(|| format!("`{name}{old}` and `{name}{new}`"))
    });
    add("payloads", changed.collect());
    for side in sides {
        let capturing = side.model.rules.iter().filter(|rule| rule.captures.is_some());
        let capturing = capturing.map(|rule| named(rule, &rule.name)).collect();
        add(&format!("captures of the {}", side.name), capturing);
        let what = format!("modes of the {} that no command enters (see `--mode`)", side.name);
        add(&what, side.modes_not_entered());
    }
    lines
}

/// The types of a variant's fields, without the input's lifetime, whose name means nothing.
fn payload(variant: &Variant) -> String {
    let types = variant.fields.iter().map(|field| {
        let words = field.ty.to_string().replace('\'', " '");
        let words = words.split(' ').map(|word| if word.starts_with('\'') { "'_" } else { word });
        words.collect::<String>().replace("&'_", "&")
    });
    let types = types.collect::<Vec<_>>().join(", ");
    if types.is_empty() { types } else { format!("({types})") }
}
