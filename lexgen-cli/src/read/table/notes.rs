//! Tells the prose under a table, and the comments in it, from its rows.

use std::collections::HashSet;

use super::split::{Cell, Row};
use crate::conventions::{COMMENT_SIGNS, DEAD, NOTHING, means};
use crate::escape::quoted;
use crate::read::marks::{marked, signed};
use crate::read::names::{members, set_key};
use crate::read::reading::Reading;

/// Removes the rows that no move names and that name no state, and what follows `#` at a row's end.
pub(super) fn drop_notes(header: &Row, body: &mut Vec<Row>, reading: &mut Reading) {
    for row in body.iter_mut() {
        let mut beyond = row.cells.iter().skip(header.cells.len());
        if let Some(at) = beyond.position(begins_a_comment) {
            row.cells.truncate(header.cells.len() + at);
            row.trim();
        }
    }
    body.retain(|row| !row.cells.is_empty());
    if !body.last().is_some_and(has_words) && !body.iter().any(stands_apart) {
        return;
    }
    let names: HashSet<String> = body.iter().map(|row| key(row.text(0))).collect();
    let is_move = |cell: &&Cell| {
        means(DEAD, &cell.text)
            || NOTHING.contains(&&*cell.text)
            || keys(cell).any(|key| names.contains(&key))
    };
    // In a state's row most cells are moves; in a sentence, a word or two may happen to be names.
    let has_moves = |row: &Row| {
        let cells = || row.cells[1..].iter().filter(|cell| !cell.text.is_empty());
        2 * cells().filter(is_move).count() >= cells().count()
    };
    let last =
        body.iter().rposition(|row| !stands_apart(row) && (!has_words(row) || has_moves(row)));
    let end = last.map_or(body.len(), |last| last + 1);
    let of_states = body[..end].iter().filter(|row| !stands_apart(row));
    let named: HashSet<String> = of_states.flat_map(|row| &row.cells[1..]).flat_map(keys).collect();
    let first_start = body.iter().position(|row| marked(row.text(0), |_| false).marks.start);
    for (at, row) in std::mem::take(body).into_iter().enumerate() {
        if (at >= end || stands_apart(&row))
            && first_start != Some(at)
            && !named.contains(&key(row.text(0)))
        {
            let words: Vec<&str> = row.cells.iter().map(|cell| cell.text.as_str()).collect();
            reading.warn(
                row.line,
                format!("{} is read as a note, not a state", quoted(&words.join(" "))),
            );
        } else {
            body.push(row);
        }
    }
}

fn key(name: &str) -> String {
    set_key(marked(name, |_| false).name)
}

/// Those of the states that a cell may name.
fn keys(cell: &Cell) -> impl Iterator<Item = String> {
    members(&cell.text).chain([cell.text.as_str()]).map(key)
}

fn begins_a_comment(cell: &Cell) -> bool {
    cell.text.split(' ').next().is_some_and(|first| COMMENT_SIGNS.contains(&first))
}

/// Whether a row is a comment, or several words in one cell.
fn stands_apart(row: &Row) -> bool {
    let is_phrase = || signed(row.text(0)).name.contains(' ') && !row.text(0).contains(['{', '[']);
    begins_a_comment(&row.cells[0]) || (row.cells.len() == 1 && is_phrase())
}

fn has_words(row: &Row) -> bool {
    let mut words = row.cells.iter().flat_map(|cell| cell.text.split_whitespace());
    words.any(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 2)
}
