//! Finds a table's header and its column of names among titles, margins and notes.

use std::collections::HashSet;

use super::split::{Cell, Row};
use crate::conventions::{CORNER_WORDS, DEAD, NOTHING, means};
use crate::escape::quoted;
use crate::read::marks::{marked, signed};
use crate::read::names::{members, set_key};
use crate::read::reading::{Problem, Reading};

/// The header, and the rows under it, with the names in the first column.
pub(super) fn split_off(
    mut rows: Vec<Row>,
    is_aligned: bool,
    reading: &mut Reading,
) -> Result<(Row, Vec<Row>), Problem> {
    if !is_aligned {
        transpose_if_states_head_columns(&mut rows, reading);
        put_names_first(&mut rows);
    }
    let at = find_header(&rows).ok_or_else(|| {
        Problem::new("this is not a transition table: no line has a header such as `state  a  b`")
    })?;
    let mut body = rows.split_off(at + 1);
    let mut header = rows.swap_remove(at);
    let texts = |row: &Row| row.cells.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>();
    // A header that is printed again on each page.
    body.retain(|row| {
        row.text(0) != header.text(0)
            || !is_corner(row.text(0))
            || texts(row) != texts(&header)
            || row.text(0).len() == 1
    });
    drop_notes(&mut body, reading);
    if is_aligned {
        align(&mut header, &mut body)?;
    }
    Ok((header, body))
}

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
        && !means(DEAD, cell)
        && !NOTHING.contains(&cell)
}

/// Turns a table with a row for each symbol into one with a row for each state.
fn transpose_if_states_head_columns(rows: &mut Vec<Row>, reading: &mut Reading) {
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

/// Moves the column of names to the left: the one headed `state`, or else with the start's mark.
fn put_names_first(rows: &mut [Row]) {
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

/// Whether a cell is empty, or says what the top left cell of a table says.
pub(super) fn is_corner(cell: &str) -> bool {
    let text = cell.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.all(|word| CORNER_WORDS.contains(&word))
}

/// The header is above the first start state. Titles may be above it, and other states below.
fn find_header(rows: &[Row]) -> Option<usize> {
    let is_start = |row: &Row| marked(row.text(0), |_| false).marks.start;
    let end = (1..rows.len()).find(|&at| is_start(&rows[at]) && rows[at - 1].cells.len() > 1);
    let end = end.unwrap_or(rows.len());
    let width = rows[end..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    // A row whose first cell a move names is a state's, unless no row above it could be the header.
    let named: HashSet<&str> =
        rows.iter().flat_map(|row| &row.cells[1..]).map(|cell| cell.text.as_str()).collect();
    let wide = || (0..end).filter(|&at| rows[at].cells.len() > 1);
    let is_state = |at: usize| {
        at > 0
            && rows[at - 1].cells.len() >= rows[at].cells.len()
            && !rows[at].text(0).is_empty()
            && named.contains(signed(rows[at].text(0)).name)
    };
    let first_state = wide().find(|&at| is_state(at)).unwrap_or(end);
    let above = || wide().take_while(|&at| at < first_state);
    // Without a word to go by, a header is a line of single characters. `q` may also be a state.
    let single = |cells: &[Cell]| cells.iter().all(|cell| cell.text.chars().count() == 1);
    let corner =
        |row: &Row| is_corner(row.text(0)) && (row.cells.len() >= width || single(&row.cells[1..]));
    let signs: [&dyn Fn(&Row) -> bool; 5] = [
        &|row| corner(row) && row.text(0) != "q",
        &|row| {
            let missing = usize::from(single(&row.cells[..1]));
            corner(row) || (single(&row.cells[1..]) && row.cells.len() + missing >= width)
        },
        &|row| row.cells.len() == width,
        &|row| is_corner(row.text(0)),
        &|_| true,
    ];
    let at = signs.iter().find_map(|sign| above().find(|&at| sign(&rows[at])))?;
    // In a header of two lines, the second has the symbols.
    let is_second = |row: &Row| {
        let (corner, mut headings) = (row.text(0), row.cells[1..].iter());
        let says_state = corner.len() > 4 && is_corner(corner) && !named.contains(corner);
        (corner.is_empty() || says_state)
            && row.cells.len() > 1
            && headings.all(|cell| !cell.text.is_empty())
    };
    Some(at + usize::from(rows[..end].get(at + 1).is_some_and(is_second)))
}

/// Removes the lines of prose, such as a legend: no move names them, and they name no state.
fn drop_notes(body: &mut Vec<Row>, reading: &mut Reading) {
    let name = |row: &Row| set_key(marked(row.text(0), |_| false).name);
    let is_wordy = |row: &Row| {
        let words = row.cells.iter().flat_map(|cell| cell.text.split_whitespace());
        words.filter(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 2).count()
    };
    let is_alone = |row: &Row| {
        row.cells.len() == 1
            && signed(row.text(0)).name.contains(' ')
            && !row.text(0).contains(['{', '['])
    };
    let last_of_states = body.iter().rposition(|row| is_wordy(row) == 0 && !is_alone(row));
    if last_of_states == body.len().checked_sub(1) && !body.iter().any(is_alone) {
        return;
    }
    let names: HashSet<String> = body.iter().map(name).collect();
    let keys = |cell: &Cell| {
        members(&cell.text)
            .chain([cell.text.as_str()])
            .map(|name| set_key(marked(name, |_| false).name))
            .collect::<Vec<_>>()
    };
    let is_move = |cell: &Cell| {
        !cell.text.is_empty()
            && (means(DEAD, &cell.text)
                || NOTHING.contains(&&*cell.text)
                || keys(cell).iter().any(|key| names.contains(key)))
    };
    // In a state's row most cells are moves; in a sentence, a word or two may happen to be names.
    let is_state = |row: &Row| {
        2 * row.cells[1..].iter().filter(|cell| is_move(cell)).count()
            >= row.cells[1..].iter().filter(|cell| !cell.text.is_empty()).count()
    };
    let last = body
        .iter()
        .rposition(|row| !is_alone(row) && (is_wordy(row) == 0 || is_state(row)))
        .unwrap_or(body.len());
    let named: HashSet<String> =
        body.iter().take(last + 1).flat_map(|row| &row.cells[1..]).flat_map(keys).collect();
    let is_start = |row: &Row| marked(row.text(0), |_| false).marks.start;
    let first_start = body.iter().position(is_start);
    let mut at = 0;
    body.retain(|row| {
        let is_note =
            (at > last || is_alone(row)) && first_start != Some(at) && !named.contains(&name(row));
        at += 1;
        if is_note {
            let words: Vec<&str> = row.cells.iter().map(|cell| cell.text.as_str()).collect();
            reading.warn(
                row.line,
                format!("{} is read as a note, not a state", quoted(&words.join(" "))),
            );
        }
        !is_note
    });
}

/// Where spaces part the cells, a row with blanks has its cells placed by where they stand.
fn align(header: &mut Row, body: &mut [Row]) -> Result<(), Problem> {
    let names_end = body.iter().map(|row| row.cells[0].span.end).min().unwrap_or(0);
    let widest = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let indented = header.cells[0].span.start >= names_end;
    if (!is_corner(header.text(0)) || header.cells[0].text.len() == 1)
        && widest == header.cells.len() + 1
        || indented && !is_corner(header.text(0))
    {
        header.cells.insert(0, Cell::default());
    }
    for row in body.iter_mut().filter(|row| row.cells.len() < header.cells.len()) {
        for cell in row.cells.split_off(1) {
            let first = header.cells.partition_point(|above| above.span.end <= cell.span.start);
            let end = header.cells.partition_point(|above| above.span.start < cell.span.end);
            if end != first + 1 || first < row.cells.len() {
                let cell = quoted(&cell.text);
                let message = format!(
                    "this row has too few cells, and {cell} stands under no one symbol; write `-` in each empty cell"
                );
                return Err(Problem::at(row.line, message));
            }
            row.cells.resize(first, Cell::default());
            row.cells.push(cell);
        }
    }
    Ok(())
}
