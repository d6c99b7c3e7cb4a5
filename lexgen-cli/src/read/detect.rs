//! Which reader a text needs.

use super::dot::{dot, is_dot};
use super::jflap::jflap;
use super::json::json;
use super::mermaid::{is_mermaid, mermaid};
use super::reading::{Problem, Reading};
use super::table::{fences, has_table, table};
use crate::automaton::Automaton;

pub type Reader = fn(&str, &mut Reading) -> Result<Automaton, Problem>;

/// The reader for a file with this extension, in lower case, and this text. There is none for Rust.
pub fn reader_for(extension: &str, text: &str) -> Option<Reader> {
    match extension {
        "rs" => None,
        _ if text.trim_start().starts_with("```") => Some(document),
        "jff" => Some(jflap),
        "json" => Some(json),
        "dot" | "gv" => Some(dot),
        "mmd" => Some(mermaid),
        "md" => by_content(text).or(Some(document)),
        _ => by_content(text).or((!is_rust(text)).then_some(document)),
    }
}

fn is_rust(text: &str) -> bool {
    (text.contains("lexer!") || text.contains("Logos")) && text.contains("enum ")
}

fn by_content(text: &str) -> Option<Reader> {
    let start = text.trim_start();
    let object = start.strip_prefix('[').unwrap_or(start).trim_start().strip_prefix('{');
    let is_xml = ["<?xml", "<structure", "<svg"].iter().any(|tag| start.starts_with(tag));
    if is_xml || (start.starts_with("<!--") && start.contains("<structure")) {
        Some(jflap)
    } else if object.is_some_and(|rest| rest.trim_start().starts_with('"')) {
        Some(json)
    } else if is_dot(start) {
        Some(dot)
    } else {
        is_mermaid(start).then_some(mermaid)
    }
}

/// The table in a text, or failing that the first automaton of another format in a code fence.
fn document(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    let fenced = |(line, inside): (usize, &str), reading: &mut Reading| {
        let reader = by_content(inside)?;
        Some(reading.attempt(|reading| reader(&("\n".repeat(line - 1) + inside), reading)))
    };
    let mut diagrams =
        fences(text).filter(|(_, inside)| by_content(inside).is_some()).take(20).peekable();
    let Some(&first) = diagrams.peek() else { return table(text, reading) };
    let of_table = match has_table(text).then(|| table(text, reading)) {
        Some(Ok(automaton)) => return Ok(automaton),
        Some(Err(problem)) => Some(problem),
        None => None,
    };
    let Some((line, automaton)) =
        diagrams.find_map(|fence| Some((fence.0, fenced(fence, reading)?.ok()?)))
    else {
        return of_table
            .map(Err)
            .or_else(|| fenced(first, reading))
            .unwrap_or_else(|| table(text, reading));
    };
    if let Some(Problem { line: Some(other), message }) = of_table {
        reading.warn(
            line,
            format!("this is read and not the table, since on line {other}, {message}"),
        );
    } else if diagrams.next().is_some() {
        reading.warn(line, "this is read, and not the code fences after it");
    }
    Ok(automaton)
}
