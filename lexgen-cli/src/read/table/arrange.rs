//! Arranges the cells of a table so that each row begins with a state's name.

use std::collections::HashSet;

use super::split::{Cell, Row};
use crate::conventions::{NOTHING, is_corner};
use crate::read::marks::{is_negative, marked, signed};
use crate::read::names::members;
use crate::read::reading::Reading;

/// Removes empty columns on the left, and joins a column that holds only marks to the names.
pub(super) fn drop_margins(rows: &mut [Row]) {
    let wide = |row: &&mut Row| row.cells.len() > 1;
    let indent = |row: &mut Row| row.cells.iter().take_while(|cell| cell.text.is_empty()).count();
    let margin = rows.iter_mut().filter(wide).map(indent).min().unwrap_or(0);
    rows.iter_mut().filter(wide).for_each(|row| _ = row.cells.drain(..margin));
    if rows.iter_mut().filter(wide).all(|row| signed(&row.cells[0].text).name.is_empty()) {
        for row in rows.iter_mut().filter(wide) {
            let marks = row.cells.remove(0).text;
            row.cells[0].text.insert_str(0, &marks);
        }
    }
}

/// Whether a cell is a name with the mark of a start state. `-1` is more likely no move.
fn starts(cell: &str) -> bool {
    let cell_marks = marked(cell, |_| false);
    cell_marks.marks.start
        && !cell_marks.name.is_empty()
        && !is_negative(cell)
        && !NOTHING.contains(&cell)
}

/// Turns a table with a row for each symbol into one with a row for each state.
pub(super) fn transpose_if_needed(rows: &mut Vec<Row>, reading: &mut Reading) {
    let Some((first, others)) = rows.split_first().filter(|(_, others)| !others.is_empty()) else {
        return;
    };
    let heads = || first.cells.iter().skip(1).map(|cell| cell.text.as_str());
    let names: HashSet<&str> = heads().map(|head| marked(head, |_| false).name).collect();
    let holds_states = |row: &Row| {
        row.cells.iter().skip(1).any(|cell| members(&cell.text).any(|name| names.contains(name)))
    };
    let is_small = first.cells.len() * rows.len() < 1 << 20;
    if is_small
        && heads().any(starts)
        && !others.iter().any(|row| starts(row.text(0)))
        && others.iter().any(holds_states)
    {
        let width =
            rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).min(first.cells.len() + 1);
        let line = first.line;
        let column = |at| Row {
            line,
            cells: rows.iter().map(|row| row.cells.get(at).cloned().unwrap_or_default()).collect(),
        };
        *rows = (0..width).map(column).collect();
        rows.iter_mut().for_each(Row::trim);
        rows.retain(|row| !row.cells.is_empty());
        reading.warn(
            line,
            "this line has the start state, so the table is read with a column for each state",
        );
    }
}

/// Moves the column of names to the left: the one with the start's mark, or else headed `state`.
pub(super) fn put_names_first(rows: &mut [Row]) {
    let first = rows
        .iter()
        .find(|row| row.cells.len() > 1)
        .filter(|row| !is_corner(row.text(0)) || row.text(0).is_empty());
    let says_state = |cell: &Cell| {
        cell.text.len() > 4 && is_corner(&cell.text) && cell.text.to_lowercase().contains("state")
    };
    let headed = first.and_then(|row| row.cells.iter().position(says_state));
    let marked = rows
        .iter()
        .skip(1)
        .filter_map(|row| row.cells.iter().position(|cell| starts(&cell.text)))
        .min();
    let has_names = |&column: &usize| {
        rows.iter().skip(2).all(|row| row.cells.len() < 2 || !row.text(column).is_empty())
    };
    let starts_first = rows
        .iter()
        .any(|row| signed(row.text(0)).marks.start && !signed(row.text(0)).name.is_empty());
    if let Some(column @ 1..) = marked.or(headed.filter(has_names)).filter(|_| !starts_first) {
        for row in rows.iter_mut().filter(|row| row.cells.len() > 1) {
            // A row that stops short of its name has none, which is reported later.
            if row.cells.len() > column {
                row.cells[..=column].rotate_right(1)
            } else {
                row.cells.insert(0, Cell::default())
            }
            row.trim();
        }
    }
}
