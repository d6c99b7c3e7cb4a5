//! `check`, `generate` and `tokens`.

use std::io;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use lexgen::{LineIndex, Position, Unit};
use lexgen_codegen::internals::{Level, format, with_large_stack};
use serde::Serialize;

use super::Printer;
use crate::args::{Lexers, ListFormat, Listing};
use crate::console::{self, Out, Paint};
use crate::escape::{markdown, visible};
use crate::rust::{Interpreter, Item, RustFile};
use crate::source::{name_of, read_bytes};

fn open(lexers: &Lexers) -> Result<RustFile> {
    RustFile::open(&lexers.source, lexers.lexer.as_deref())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn check(lexers: &Lexers, out: &mut Printer) -> Result<bool> {
    let (file, paint) = (open(lexers)?, out.out.paint());
    let (errors, warnings) = (file.count(Level::Error), file.count(Level::Warning));
    let summary = format!("{}, {}", counted(errors, "error"), counted(warnings, "warning"));
    out.print(&format!(
        "{}{}: {}\n",
        file.rendered(paint),
        file.name,
        paint.verdict(errors == 0, &summary)
    ))?;
    Ok(errors == 0)
}

pub fn generate(lexers: &Lexers, out: &mut Printer) -> Result<()> {
    let code = with_large_stack(|| {
        let file = open(lexers)?;
        file.insist()?;
        console::during("generating", || format(&file.models)).map_err(|diagnostic| {
            console::say(file.render(&diagnostic, Paint::of(&io::stderr())).trim_end());
            anyhow!("no code is generated for {}", file.name)
        })
    })??;
    out.print(&code)
}

#[derive(Serialize)]
struct Found<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    text: &'a str,
}

pub fn tokens(
    lexers: &Lexers,
    path: &Path,
    skipped: bool,
    listing: &Listing,
    out: &mut Printer,
) -> Result<bool> {
    ensure!(
        path.as_os_str() != "-" || lexers.source != Path::new("-"),
        "standard input can be the lexer or the text, not both"
    );
    let (format, file) = (out.list_format(listing)?, open(lexers)?);
    file.insist()?;
    let model = file.model()?;
    let (interpreter, input) = (Interpreter::new(model), read_bytes(path, 1 << 30)?);
    let items = interpreter.lex(&input).map_err(|error| {
        let place = Position::of(&input, error.valid_up_to(), Unit::Chars);
        anyhow!("{}:{place}: this is not UTF-8, and the lexer reads `str`", name_of(path))
    })?;

    // Rows are printed as they come, so the columns' widths are settled beforehand.
    let (index, paint) = (LineIndex::new(&input), out.out.paint());
    let place_width = index.position(input.len(), Unit::Bytes).line.to_string().len() + 4;
    let name_width =
        model.variants.iter().map(|v| v.name.to_string().chars().count()).fold(5, usize::max);
    let row = |(outcome, span): &Item<'_>| {
        let Position { line, column, .. } = index.position(span.start, Unit::Chars);
        let (bytes, place) = (&input[span.clone()], format!("{line}:{column}"));
        let (token, error) =
            (outcome.as_ref().ok().copied(), outcome.as_ref().err().map(String::as_str));
        if format == ListFormat::Json {
            let text = &String::from_utf8_lossy(bytes);
            let found =
                Found { token, error, start: span.start, end: span.end, line, column, text };
            return serde_json::to_string(&found);
        }
        let text = str::from_utf8(bytes)
            .map_or_else(|_| format!("b\"{}\"", bytes.escape_ascii()), |text| format!("{text:?}"));
        let text = text + &error.map(|error| format!("  {}", visible(error))).unwrap_or_default();
        Ok(match (format, token) {
            (ListFormat::Markdown, _) => format!(
                "| {place} | {} | {} |\n",
                markdown(token.unwrap_or("error")),
                markdown(&text)
            ),
            (_, Some(name)) => format!("{place:place_width$}  {name:name_width$}  {text}\n"),
            (_, None) => format!(
                "{place:place_width$}  {}  {text}\n",
                paint.verdict(false, &format!("{:name_width$}", "error"))
            ),
        })
    };
    let (head, [first, later], foot) = match format {
        ListFormat::Table => ("", ["", ""], ""),
        ListFormat::Json => ("[", ["\n  ", ",\n  "], "\n]\n"),
        ListFormat::Markdown => ("| place | token | text |\n| --- | --- | --- |\n", ["", ""], ""),
    };
    out.print(head)?;
    let mut clean = true;
    for (number, item) in items.filter(|(outcome, _)| skipped || *outcome != Ok("_")).enumerate() {
        clean &= item.0.is_ok();
        if !matches!(out.out, Out::Closed) {
            out.print(if number == 0 { first } else { later })?;
            out.print(&row(&item)?)?;
        }
    }
    out.print(foot)?;
    out.out.flush()?;
    let left_out = interpreter.left_out();
    if !left_out.is_empty() && !matches!(out.out, Out::Closed) {
        console::note(&format!(
            "not run, so the compiled lexer may give other tokens: {}",
            left_out.join(", ")
        ));
    }
    Ok(clean)
}
