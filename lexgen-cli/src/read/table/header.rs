//! Finds a table's header among its titles, and puts each cell under its heading.

use std::collections::HashSet;

use super::arrange::{put_names_first, transpose_if_needed};
use super::notes::drop_notes;
use super::split::{Cell, Row};
use crate::conventions::is_corner;
use crate::escape::quoted;
use crate::read::marks::{marked, signed};
use crate::read::reading::{Problem, Reading};

/// The header, and the rows under it, with the names in the first column.
pub(super) fn split_off(
    mut rows: Vec<Row>,
    is_aligned: bool,
    reading: &mut Reading,
) -> Result<(Row, Vec<Row>), Problem> {
    if !is_aligned {
        transpose_if_needed(&mut rows, reading);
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
    drop_notes(&header, &mut body, reading);
    if is_aligned {
        align(&mut header, &mut body)?;
    }
    Ok((header, body))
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
