//! `report`: which kind of report a source gets, and the text that a lexer's is to show.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::printer::{Printer, to_draw};
use crate::args::{Format, Given, Sources};
use crate::report::{self, Text};
use crate::source::Source;

pub fn report(mut sources: Sources, draw: Option<usize>, out: &mut Printer) -> Result<()> {
    let to_draw = to_draw(draw)?;
    if out.implied == Some(Format::Svg) {
        let [pipeline] = sources.pipelines()?;
        return out.print(&report::picture(&pipeline, to_draw)?);
    }
    let mut path = None;
    if let [Given::File(lexer), Given::File(text)] = &sources.given[..] {
        let is_twice = lexer == "-" && text == "-";
        ensure!(!is_twice, "standard input can be the lexer or the text, not both");
        path = Some(PathBuf::from(text));
        sources.given.pop();
    }
    let page = match (sources.load(Some(1))?.remove(0), path) {
        (Source::Plain(pipeline), None) => report::of_automaton(&pipeline, to_draw)?,
        (Source::Plain(_), Some(_)) => {
            bail!("this command takes one source, not 2; only a lexer may be followed by a text")
        }
        (Source::Lexers(file, modes), path) => {
            let text = path.as_deref().map(Text::read).transpose()?;
            report::of_lexers(&file, &modes, text.as_ref(), to_draw)?
        }
    };
    out.print(&page)
}
