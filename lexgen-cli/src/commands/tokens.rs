//! `tokens`: what a lexer makes of a file, without compiling it.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use lexgen::{LineIndex, Position, Unit};
use serde::Serialize;

use super::printer::Printer;
use crate::args::{Lexers, ListFormat, Listing};
use crate::console::{self, Out};
use crate::escape::{markdown, visible};
use crate::input::{name_of, read_bytes};
use crate::rust::{Interpreter, Item, RustFile};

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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    captures: Vec<Capture<'a>>,
}

#[derive(Serialize)]
struct Capture<'a> {
    name: &'a str,
    start: usize,
    end: usize,
    text: Cow<'a, str>,
}

/// As a literal of Rust.
fn literal(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| format!("b\"{}\"", bytes.escape_ascii()), |text| format!("{text:?}"))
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
    let (format, file) = (out.list_format(listing)?, RustFile::open(lexers)?);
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
        let captures = interpreter.captures().into_iter();
        if format == ListFormat::Json {
            let captures = captures
                .map(|(name, Range { start, end })| Capture {
                    name,
                    start,
                    end,
                    text: String::from_utf8_lossy(&input[start..end]),
                })
                .collect();
            let text = &String::from_utf8_lossy(bytes);
            let found = Found {
                token,
                error,
                start: span.start,
                end: span.end,
                line,
                column,
                text,
                captures,
            };
            return serde_json::to_string(&found);
        }
        let captures = captures.map(|(name, span)| format!("  {name}={}", literal(&input[span])));
        let text = literal(bytes) + &captures.collect::<String>();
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
