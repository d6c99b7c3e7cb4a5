//! Prints a result in the format that was asked for.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use serde::Serialize;

use crate::args::{Format, ListFormat, Listing, Shape};
use crate::automaton::Automaton;
use crate::console::{self, Out};
use crate::draw::{Diagram, svg};
use crate::write::{self, sheet::Sheet};

/// The most cells in a table or in JSON, which is also the most that a table may have to be read.
const MOST_CELLS: usize = 10_000_000;

/// The states that a picture shows.
pub fn to_draw(asked: Option<usize>) -> Result<usize> {
    const MOST: usize = 500;
    let count = asked.unwrap_or(60);
    ensure!(count <= MOST, "at most {MOST} states can be drawn; `--format dot` has no such limit");
    Ok(count)
}

pub struct Printer {
    pub out: Out,
    /// The format that the output file's extension stands for.
    pub implied: Option<Format>,
}

impl Printer {
    pub fn new(output: Option<PathBuf>) -> Result<Self> {
        let extension = output.as_ref().and_then(|path| path.extension()?.to_str());
        let implied = match extension.unwrap_or_default().to_lowercase().as_str() {
            "gv" => Some(Format::Dot),
            "mmd" => Some(Format::Mermaid),
            "rs" => Some(Format::Rust),
            "md" => Some(Format::Markdown),
            binary @ ("png" | "jpg" | "jpeg" | "gif" | "webp" | "pdf") => {
                bail!("lexgen writes no .{binary} files; for a picture, use .svg or .dot")
            }
            other => Format::from_str(other, true).ok(),
        };
        Ok(Self { out: Out::new(output), implied })
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        self.out.print(text)
    }

    pub fn list_format(&self, listing: &Listing) -> Result<ListFormat> {
        Ok(match (listing.format, self.implied) {
            (Some(format), _) => format,
            (None, None | Some(Format::Table | Format::Rust)) => ListFormat::Table,
            (None, Some(Format::Json)) => ListFormat::Json,
            (None, Some(Format::Markdown)) => ListFormat::Markdown,
            (None, Some(_)) => {
                bail!("this command prints no automaton: only a table, JSON or Markdown")
            }
        })
    }

    pub fn sheet(&mut self, sheet: &Sheet, markdown: bool) -> Result<()> {
        self.print(&if markdown { sheet.markdown() } else { sheet.text(self.out.paint()) })
    }

    pub fn json(&mut self, value: &impl Serialize) -> Result<()> {
        self.print(&(serde_json::to_string(value)? + "\n"))
    }

    /// A JSON list, with one line for each item.
    pub fn json_list(&mut self, items: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
        self.print("[")?;
        for (number, item) in items.into_iter().enumerate() {
            self.print(if number > 0 { ",\n  " } else { "\n  " })?;
            self.print(&serde_json::to_string(&item)?)?;
        }
        self.print("\n]\n")
    }

    pub fn format(&self, shape: &Shape) -> Format {
        shape.format.or(self.implied).unwrap_or(Format::Table)
    }

    pub fn steps(&mut self, steps: &str, shape: &Shape) -> Result<()> {
        match self.format(shape) {
            Format::Table => self.print(&format!("{steps}\n")),
            // Names are printed with their backquotes escaped, so none can close the fence.
            Format::Markdown => self.print(&format!("```text\n{steps}```\n\n")),
            _ => bail!(
                "`--steps` goes with a table or Markdown; `lexgen report` has steps and pictures"
            ),
        }
    }

    pub fn automaton(&mut self, automaton: &Automaton, shape: &Shape) -> Result<()> {
        let (format, paint) = (self.format(shape), self.out.paint());
        let (states, symbols) = (automaton.nfa.len(), automaton.alphabet.list.len());
        ensure!(
            !matches!(format, Format::Table | Format::Markdown | Format::Json | Format::Rust)
                || states * (symbols + 5) <= MOST_CELLS,
            "{states} states on {symbols} symbols make over {MOST_CELLS} cells; `lexgen stats` counts them"
        );
        let (text, note) = console::during("writing", || {
            let picture = |most, draw: fn(&Automaton, &Diagram) -> String| {
                let diagram = Diagram::new(automaton, most);
                let shown = states - diagram.hidden;
                let note = format!("{shown} of {states} states are drawn; `--draw` changes that");
                (draw(automaton, &diagram), (diagram.hidden > 0).then_some(note))
            };
            anyhow::Ok(match format {
                Format::Table => (write::table(automaton, states).text(paint), None),
                Format::Markdown => (write::table(automaton, states).markdown(), None),
                Format::Json => (write::json(automaton), None),
                Format::Rust => (write::rust(automaton)?, None),
                Format::Jff => write::jflap(automaton)?,
                Format::Dot => picture(shape.draw.unwrap_or(usize::MAX), write::dot),
                Format::Mermaid => picture(to_draw(shape.draw)?, write::mermaid),
                Format::Svg => picture(to_draw(shape.draw)?, |_, diagram| svg(diagram)),
            })
        })?;
        note.inspect(|note| console::warning(note));
        if format == Format::Mermaid {
            write::too_large_for_mermaid(&text).inspect(|warning| console::warning(warning));
        }
        self.print(&text)
    }
}
