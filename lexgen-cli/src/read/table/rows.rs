//! Reads the rows of a transition table: first the states, then their moves.

use std::collections::HashSet;

use lexgen_core::{Encoding, StateId};

use super::columns::{Column, columns, flag};
use super::declared::Declarations;
use super::split::Row;
use crate::automaton::Automaton;
use crate::conventions::{DEAD, NOTHING, means};
use crate::escape::{quoted, quoted_list};
use crate::read::cells::unescape;
use crate::read::marks::{Marked, Marks, marked, said};
use crate::read::names::members;
use crate::read::reading::{Problem, Reading};
use crate::read::sketch::{Format, Sketch};

pub(super) const TABLE: Format = Format {
    is_table: true,
    no_start: "no state is the start: put `->` before its name",
    how_to_accept: "`*` marks one that does",
};

pub(super) const NO_MOVES: &str =
    "this is not a transition table: no cell under this header names a state";

pub(super) fn interpret(
    header: &Row,
    body: &[Row],
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Result<Automaton, Problem> {
    let mut sketch = Sketch::new(reading);
    if header.text(0) == "state/byte" {
        sketch.draft.encoding = Encoding::Bytes;
    }
    let mut heads = heads(body, sketch.reading);
    for (row, head) in body.iter().zip(&heads) {
        add_state(row, head.name, body, &mut sketch)
            .map_err(|cause| Problem::at(row.line, cause))?;
    }
    let states: Vec<StateId> = sketch.draft.states().collect();
    for ((row, head), &state) in body.iter().zip(&heads).zip(&states) {
        // Some tables repeat a state's marks wherever they name it.
        sketch.names.add(row.text(0), state);
        sketch.mark(state, Marks { accept: false, ..head.marks });
    }
    let lost = body.iter().find(|row| row.text(0).starts_with('?'));
    if let Some(row) = lost.filter(|_| sketch.draft.lacks_start(sketch.reading)) {
        let hint = "a `?` may be an arrow that the file's encoding lost";
        return Err(Problem::at(row.line, format!("{}; {hint}", TABLE.no_start)));
    }
    let has_accept = heads.iter().any(|head| head.marks.accept);
    let columns = columns(header, body, has_accept, &mut sketch)
        .map_err(|cause| Problem::at(header.line, cause))?;

    for ((row, head), &from) in body.iter().zip(&mut heads).zip(&states) {
        let mut token = String::new();
        for (at, cell) in row.cells.iter().enumerate().skip(1) {
            let (cell, fail) = (cell.text.as_str(), |cause| Problem::at(row.line, cause));
            match columns.get(at - 1).copied().unwrap_or(Column::Blank) {
                Column::Moves(label) => {
                    let targets = sketch.names.targets(cell).map_err(|name| {
                        fail(format!(
                            "the state {} has no row{}",
                            quoted(name),
                            sketch.names.hint(name)
                        ))
                    })?;
                    targets.guess.iter().for_each(|guess| sketch.reading.warn(row.line, guess));
                    targets
                        .states
                        .into_iter()
                        .try_for_each(|to| sketch.edge(from, label, to))
                        .map_err(fail)?;
                }
                _ if NOTHING.contains(&cell) => {}
                Column::Flags(marks) => match flag(cell) {
                    Some(true) => head.marks |= marks,
                    Some(false) => {}
                    None => return Err(fail(format!("{} is neither yes nor no", quoted(cell)))),
                },
                Column::Remarks => head.marks |= said(cell),
                Column::Token => token = unescape(cell),
                Column::Note => {}
                Column::Blank => {
                    return Err(fail(format!(
                        "{} is in column {}, which has no symbol in the header on line {}; a set with commas may need braces",
                        quoted(cell),
                        at + 1,
                        header.line,
                    )));
                }
            }
        }
        sketch.mark(from, Marks { accept: false, ..head.marks });
        if head.marks.accept {
            sketch.draft.accept(from, &token);
        }
    }
    let has_symbols = columns.iter().any(|column| matches!(column, Column::Moves(_)));
    if !sketch.has_edges() && !(has_symbols && sketch.reading.warnings.is_empty()) {
        return Err(Problem::at(header.line, NO_MOVES));
    }
    declarations.apply(&mut sketch, header.line);
    sketch.finish(&TABLE, Some(body.first().unwrap_or(header).line))
}

/// The name and the marks in each row's first cell.
fn heads<'a>(body: &'a [Row], reading: &mut Reading) -> Vec<Marked<'a>> {
    let cells = body.iter().flat_map(|row| &row.cells[1..]).map(|cell| cell.text.as_str());
    let named: HashSet<&str> =
        cells.collect::<HashSet<_>>().into_iter().flat_map(members).collect();
    let mut heads: Vec<Marked<'_>> =
        body.iter().map(|row| marked(row.text(0), |name| named.contains(name))).collect();

    // A row `-1` is the dead state's, unless it is the first and the only one with a start's mark.
    let starts = heads.iter().filter(|head| head.marks.start).count();
    for (at, (row, head)) in body.iter().zip(&mut heads).enumerate() {
        let name = row.text(0);
        let is_dead = NOTHING.contains(&name)
            || (means(DEAD, name) && name.ends_with('1') && named.contains(name));
        if is_dead && head.marks.start && (at > 0 || starts > 1) {
            *head = Marked { marks: Marks::default(), name };
        }
    }

    // Brackets are a circle around an accepting state, if some names have them and nothing else says.
    let circled = |head: &Marked<'a>| {
        let inside = |open, close| head.name.strip_prefix(open)?.strip_suffix(close);
        inside('(', ')').or(inside('[', ']')).filter(|name| !name.is_empty() && !name.contains(','))
    };
    let is_plain = |head: &Marked<'_>| !head.name.starts_with(['(', '[']);
    if !heads.iter().any(|head| head.marks.accept)
        && heads.iter().any(is_plain)
        && reading.accept.is_none()
    {
        let names: HashSet<&str> = heads.iter().map(|head| head.name).collect();
        let (mut guessed, mut line) = (Vec::new(), None);
        for (row, head) in body.iter().zip(&mut heads) {
            // Moves that name it with its brackets show them to be part of the name.
            if let Some(name) =
                circled(head).filter(|name| !names.contains(name) && !named.contains(head.name))
            {
                guessed.push(head.name.to_owned());
                (head.marks.accept, head.name, line) = (true, name, line.or(Some(row.line)));
            }
        }
        if line.is_some() {
            reading.warn(
                line,
                format!(
                    "the brackets of {} are read as the mark of an accepting state",
                    quoted_list(&guessed)
                ),
            );
        }
    }
    heads
}

fn add_state(row: &Row, name: &str, body: &[Row], sketch: &mut Sketch<'_>) -> Result<(), String> {
    if name.is_empty() {
        return Err("this row has no state's name in its first cell".to_owned());
    }
    // `{q0, q1}` and `q0,q1` are `{q0,q1}`. Escapes stay in the key, so that `∅` never means a state
    // written `\u2205`.
    let key = name
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace(", ", ",")
        .replace("{ ", "{")
        .replace(" }", "}");
    let is_bare_set = key.contains(',') && !key.starts_with(['{', '[', '(']);
    let state = sketch.draft.state(unescape(&if is_bare_set {
        format!("{{{key}}}")
    } else {
        key.clone()
    }))?;
    match sketch.names.add(&key, state).map(|other| body[other.index()].line) {
        Some(line) if line != row.line => {
            Err(format!("the state {} already has a row, on line {line}", quoted(name)))
        }
        Some(_) => Err(format!("the state {} is there twice", quoted(name))),
        None => Ok(()),
    }
}
