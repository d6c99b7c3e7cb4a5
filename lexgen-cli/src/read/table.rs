//! Reads transition tables, as people type and save them.

use std::collections::HashMap;

use lexgen_core::{Encoding, StateId};

use super::cells::{self, Column, head, is_nothing, unescape};
use super::draft::Draft;
use super::reading::{Problem, Reading, VERSION};
use super::split::{self, Cell, Row, Separator};
use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::escape::quoted;

/// Reads a transition table.
pub fn table(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let version = first_line
        .strip_prefix("lexgen table ")
        .map(|rest| rest.split(|c: char| !c.is_ascii_digit()));
    if let Some(Ok(version @ 2..)) = version.and_then(|mut digits| digits.next()).map(str::parse) {
        const { assert!(VERSION == 1) };
        return Err(Problem::later_version(version));
    }
    let separator = split::separator(text);
    read(text, separator, reading).or_else(|problem| {
        // Names with spaces in them make CSV look like aligned columns.
        let others = [Separator::Comma, Separator::Semicolon].into_iter();
        let mut others = others.filter(|_| separator == Separator::Spaces);
        others.find_map(|other| read(text, other, reading).ok()).ok_or(problem)
    })
}

fn read(text: &str, separator: Separator, reading: &mut Reading) -> Result<Automaton, Problem> {
    let mut rows = split::rows(text, separator)?;
    if separator != Separator::Spaces {
        drop_margins(&mut rows);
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
        row.cells[0].text != header.cells[0].text
            || !is_corner(row)
            || texts(row) != texts(&header)
            || row.cells[0].text.len() == 1
    });
    if separator == Separator::Spaces {
        align(&mut header, &mut body)?;
    }
    let mut warnings = Vec::new();
    let automaton = interpret(&header, &body, Draft::new(reading.limit), &mut warnings)?;
    reading.warnings.append(&mut warnings);
    Ok(automaton)
}

/// Removes empty columns on the left, and joins a column that holds only marks to the names.
fn drop_margins(rows: &mut [Row]) {
    let wide = |row: &&mut Row| row.cells.len() > 1;
    let indent = |row: &mut Row| row.cells.iter().take_while(|cell| cell.text.is_empty()).count();
    let margin = rows.iter_mut().filter(wide).map(indent).min().unwrap_or(0);
    rows.iter_mut().filter(wide).for_each(|row| _ = row.cells.drain(..margin));
    if rows.iter_mut().filter(wide).all(|row| head(&row.cells[0].text).name.is_empty()) {
        for row in rows.iter_mut().filter(wide) {
            let marks = row.cells.remove(0).text;
            row.cells[0].text.insert_str(0, &marks);
        }
    }
}

/// Moves the column that has the start mark to the left.
fn put_names_first(rows: &mut [Row]) {
    let starts = |cell: &Cell| head(&cell.text).start && !head(&cell.text).name.is_empty();
    let column = rows.iter().skip(1).filter_map(|row| row.cells.iter().position(starts)).min();
    if let Some(column @ 1..) = column {
        for row in rows.iter_mut().filter(|row| row.cells.len() > 1) {
            row.cells.resize(row.cells.len().max(column + 1), Cell::default());
            row.cells[..=column].rotate_right(1);
            while row.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        }
    }
}

fn is_corner(row: &Row) -> bool {
    let text = row.cells[0].text.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.all(|word| {
        ["state", "states", "present", "current", "input", "inputs", "byte", "δ", "delta", "q", "σ"]
            .contains(&word)
    })
}

/// The header is above the first start state. Titles may be above it, and other states below.
fn find_header(rows: &[Row]) -> Option<usize> {
    let starts = |row: &Row| head(&row.cells[0].text).start;
    let end = (1..rows.len()).find(|&at| starts(&rows[at]) && rows[at - 1].cells.len() > 1);
    let end = end.unwrap_or(rows.len());
    let width = rows[end..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let above = || (0..end).filter(|&at| rows[at].cells.len() > 1);
    // Without a word to go by, a header is a line of single characters. `q` may also be a state.
    let single = |cells: &[Cell]| cells.iter().all(|cell| cell.text.chars().count() == 1);
    let corner =
        |row: &Row| is_corner(row) && (row.cells.len() >= width || single(&row.cells[1..]));
    let signs: [&dyn Fn(&Row) -> bool; 5] = [
        &|row| corner(row) && row.cells[0].text != "q",
        &|row| {
            let missing = usize::from(single(&row.cells[..1]));
            corner(row) || (single(&row.cells[1..]) && row.cells.len() + missing >= width)
        },
        &|row| row.cells.len() == width,
        &is_corner,
        &|_| true,
    ];
    let at = signs.iter().find_map(|sign| above().find(|&at| sign(&rows[at])))?;
    // In a header of two lines, the second has the symbols.
    let second = rows[..end].get(at + 1).filter(|row| row.cells[0].text.is_empty());
    Some(
        at + usize::from(
            second.is_some_and(|row| row.cells[1..].iter().all(|cell| !cell.text.is_empty())),
        ),
    )
}

/// Where spaces part the cells, a row with blanks has its cells placed by where they stand.
fn align(header: &mut Row, body: &mut [Row]) -> Result<(), Problem> {
    let names_end = body.iter().map(|row| row.cells[0].span.end).min().unwrap_or(0);
    let widest = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let indented = header.cells[0].span.start >= names_end;
    if (!is_corner(header) || header.cells[0].text.len() == 1) && widest == header.cells.len() + 1
        || indented && !is_corner(header)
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

/// A column, with its symbol's number in the draft.
type Columns = Vec<Option<(Column, Option<usize>)>>;

fn columns(
    header: &Row,
    draft: &mut Draft,
    warnings: &mut Vec<Problem>,
) -> Result<Columns, String> {
    if header.cells[0].text == "state/byte" {
        draft.encoding = Encoding::Bytes;
    }
    let mut seen = HashMap::new();
    let mut columns = Vec::new();
    for Cell { text, .. } in &header.cells[1..] {
        if text.is_empty() {
            columns.push(None);
            continue;
        }
        if text == "?" {
            let message = "`?` is read as a symbol; if it was an ε that the file's encoding lost, write `eps`";
            warnings.push(Problem::at(header.line, message));
        }
        let column = cells::column(text, draft.encoding)?;
        let input = match &column {
            Column::Input(input) => Some(draft.input(input.clone())?),
            _ => None,
        };
        if (input.is_some() || column == Column::Epsilon) && seen.insert(input, ()).is_some() {
            return Err(format!("the header has a second column for {}", quoted(text)));
        }
        columns.push(Some((column, input)));
    }
    Ok(columns)
}

/// `{q0, q1}` is `{q0,q1}`. Escapes stay, so that `∅` never means a state written `\u2205`.
fn key(cell: &str) -> String {
    let spaced = cell.split_whitespace().collect::<Vec<_>>().join(" ");
    spaced.replace(", ", ",")
}

fn interpret(
    header: &Row,
    body: &[Row],
    mut draft: Draft,
    warnings: &mut Vec<Problem>,
) -> Result<Automaton, Problem> {
    let columns = columns(header, &mut draft, warnings).map_err(|e| Problem::at(header.line, e))?;
    let token_at = columns.iter().position(|column| matches!(column, Some((Column::Token, _))));
    let mut states: HashMap<String, (StateId, usize)> = HashMap::new();
    let mut rows = Vec::new();
    let mut accepts = false;
    for row in body {
        let fail = |message: String| Problem::at(row.line, message);
        let head = head(&row.cells[0].text);
        if row.cells.len() == 1
            && head.name.contains(' ')
            && !head.start
            && !head.name.starts_with(['{', '['])
        {
            warnings.push(fail(format!(
                "{} is read as a note, not a state",
                quoted(&row.cells[0].text)
            )));
            continue;
        }
        if head.name.is_empty() {
            return Err(fail("this row has no state's name in its first cell".to_owned()));
        }
        let state = draft.state(unescape(&key(head.name))).map_err(fail)?;
        if let Some((_, line)) = states.insert(key(head.name), (state, row.line)) {
            return Err(fail(format!(
                "the state {} already has a row, on line {line}",
                quoted(head.name)
            )));
        }
        if head.start {
            draft.start(state);
        }
        if head.accept {
            let token = token_at
                .and_then(|at| row.cells.get(at + 1))
                .filter(|cell| !is_nothing(&cell.text));
            draft.accept(state, &token.map(|cell| unescape(&cell.text)).unwrap_or_default());
            accepts = true;
        }
        rows.push((state, row));
    }
    if !draft.has_start() {
        let lost = body.iter().find(|row| row.cells[0].text.starts_with('?'));
        let hint = if lost.is_some() {
            "; a `?` may be an arrow that the file's encoding lost"
        } else {
            ""
        };
        let message = format!("no state is the start: put `->` before its name{hint}");
        return Err(Problem::at(lost.or(body.first()).unwrap_or(header).line, message));
    }
    for (from, row) in rows {
        for (at, cell) in row.cells[1..].iter().enumerate() {
            let fail = |message: String| Problem::at(row.line, message);
            match columns.get(at).and_then(Option::as_ref) {
                Some((Column::Note | Column::Token, _)) => {}
                Some(&(ref column, input)) => {
                    let hint = match column {
                        Column::Input(InputSymbol::Named(_)) => {
                            "; a column of notes needs parentheses around its heading"
                        }
                        _ => "",
                    };
                    let targets =
                        targets(&cell.text, &states).map_err(|cause| fail(cause + hint))?;
                    targets.into_iter().for_each(|to| draft.add_move(from, input, to));
                }
                None if is_nothing(&cell.text) => {}
                None => {
                    return Err(fail(format!(
                        "{} is in column {}, which has no symbol in the header on line {}; a set with commas may need braces",
                        quoted(&cell.text),
                        at + 2,
                        header.line,
                    )));
                }
            }
        }
    }
    if !accepts {
        warnings.push(Problem::new("no state accepts; `*` marks one that does"));
    }
    draft.finish()
}

fn targets(cell: &str, states: &HashMap<String, (StateId, usize)>) -> Result<Vec<StateId>, String> {
    let find = |name: &str| states.get(&key(name)).map(|&(state, _)| state);
    // The table of a subset construction names its states by sets, `∅` among them.
    if let Some(state) = find(cell) {
        return Ok(vec![state]);
    }
    let members = cells::members(cell).filter(|name| find(name).is_some() || !is_nothing(name));
    let member = |name: &str| {
        // Some tables repeat a state's marks wherever they name it, and a data frame writes 1 as 1.0.
        let bare = || find(head(name).name).or_else(|| find(name.strip_suffix(".0")?));
        find(name).or_else(bare).ok_or_else(|| {
            let alike = states.keys().filter(|known| known.eq_ignore_ascii_case(name)).min();
            let hint = alike.map(|known| format!("; there is one for {}", quoted(known)));
            format!("the state {} has no row{}", quoted(name), hint.unwrap_or_default())
        })
    };
    members.map(member).collect()
}
