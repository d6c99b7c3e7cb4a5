//! Reads the rows of a transition table: first the states, then their moves.

use lexgen_core::{Encoding, StateId};

use super::columns::{Column, columns, flag};
use super::declared::Declarations;
use super::heads::{accept_those_that_stand_out, heads};
use super::split::Row;
use crate::automaton::Automaton;
use crate::conventions::NOTHING;
use crate::escape::quoted;
use crate::read::cells::unescape;
use crate::read::marks::{Marks, said};
use crate::read::reading::{Problem, Reading};
use crate::read::sketch::{Format, Sketch};
use crate::read::symbols::LabelId;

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
    let mut heads = heads(body);
    let is_said = heads.iter().any(|head| head.marks.accept)
        || header.cells.iter().any(|cell| cell.text.len() > 1 && said(&cell.text).accept);
    if !is_said && sketch.reading.accept.is_none() && !declarations.has_accepting() {
        accept_those_that_stand_out(body, &mut heads, sketch.reading);
    }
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
    let mut given = Marks::default();
    heads.iter().for_each(|head| given |= head.marks);
    let columns = columns(header, body, given, &mut sketch)
        .map_err(|cause| Problem::at(header.line, cause))?;

    for ((row, head), &from) in body.iter().zip(&mut heads).zip(&states) {
        let mut token = String::new();
        for (at, cell) in row.cells.iter().enumerate().skip(1) {
            let (cell, fail) = (cell.text.as_str(), |cause| Problem::at(row.line, cause));
            match columns.get(at - 1).copied().unwrap_or(Column::Blank) {
                Column::Moves(label) => {
                    add_moves(from, label, cell, row.line, &mut sketch).map_err(fail)?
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
                    let place = format!(
                        "column {}, which has no symbol in the header on line {}",
                        at + 1,
                        header.line
                    );
                    return Err(fail(format!(
                        "{} is in {place}; a set with commas may need braces",
                        quoted(cell)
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
    // With no move at all, only a table that needed no guess is believed.
    let is_sure = has_symbols && sketch.reading.warnings.is_empty();
    if !sketch.has_edges() && !is_sure {
        return Err(Problem::at(header.line, NO_MOVES));
    }
    declarations.apply(&mut sketch, header.line);
    sketch.finish(&TABLE, Some(body.first().unwrap_or(header).line))
}

fn add_moves(
    from: StateId,
    label: LabelId,
    cell: &str,
    line: usize,
    sketch: &mut Sketch<'_>,
) -> Result<(), String> {
    let targets = sketch.names.targets(cell).map_err(|name| {
        format!("the state {} has no row{}", quoted(name), sketch.names.hint(name, "one for"))
    })?;
    targets.guess.iter().for_each(|guess| sketch.reading.warn(line, guess));
    targets.states.into_iter().try_for_each(|to| sketch.edge(from, label, to))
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
