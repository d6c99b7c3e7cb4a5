//! Reads a list of edges: rows such as `p,a,r`, or lines such as `δ(p, a) = r`.

use std::collections::HashSet;

use lexgen_core::StateId;

use super::declared::Declarations;
use super::split::Row;
use crate::automaton::Automaton;
use crate::conventions::{
    DEAD, FROM_WORDS, NOT_FINITE_WORDS, NOTHING, SYMBOL_WORDS, TO_WORDS, is_corner, is_epsilon,
    means,
};
use crate::escape::quoted;
use crate::read::marks::{Marked, Marks, marked, said};
use crate::read::markup::plain;
use crate::read::names::members;
use crate::read::reading::{Problem, Reading};
use crate::read::sketch::{Format, Sketch};

const EDGES: Format = Format {
    is_table: false,
    no_start: "this is a list of edges, with no start state: put `->` before its name",
    how_to_accept: "`*` before its name marks one that does",
};

/// A line's number, and where from, on what and where to.
type Edge<'a> = (usize, [&'a str; 3]);

/// Where the edges are among some rows.
struct Layout {
    /// The row of the first.
    first: usize,
    /// The columns of where from, on what and where to.
    order: [usize; 3],
    width: usize,
}

/// Reads the rows as edges, if a header says that they are.
pub(super) fn under_header(
    rows: &[Row],
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Option<Result<Automaton, Problem>> {
    let roles = |row: &Row| {
        let find = |words| row.cells.iter().position(|cell| means(words, &cell.text));
        Some([find(FROM_WORDS)?, find(SYMBOL_WORDS)?, find(TO_WORDS)?])
    };
    let (at, order) =
        rows.iter().take(20).enumerate().find_map(|(at, row)| Some((at, roles(row)?)))?;
    let (header, body) = (&rows[at], &rows[at + 1..]);
    // A table of states may have symbols that are called `input` and `next`.
    let names: HashSet<&str> =
        body.iter().map(|row| marked(row.text(order[0]), |_| false).name).collect();
    let is_move =
        |cell: &str| NOTHING.contains(&cell) || members(cell).all(|name| names.contains(name));
    if names.len() == body.len()
        && body.iter().all(|row| is_move(row.text(order[1])))
        && is_corner(header.text(0))
    {
        return None;
    }
    for other in (0..header.cells.len()).filter(|at| !order.contains(at)).map(|at| header.text(at))
    {
        if means(NOT_FINITE_WORDS, other) {
            return Some(Err(Problem::at(
                header.line,
                format!("a finite automaton has no {}", quoted(other)),
            )));
        } else if !other.is_empty() {
            reading.warn(header.line, format!("the column {} is not read", quoted(other)));
        }
    }
    let layout = Layout { first: at + 1, order, width: header.cells.len() };
    Some(in_columns(rows, &layout, declarations, reading))
}

pub(super) fn not_edges() -> Problem {
    Problem::new("this is not a list of edges")
}

/// Reads rows with no header, if they can only be edges.
pub(super) fn headless(
    rows: Vec<Row>,
    _: bool,
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Result<Automaton, Problem> {
    let layout = by_shape(&rows).ok_or_else(not_edges)?;
    let columns = if layout.order[1] == 1 { "from, symbol and to" } else { "from, to and symbol" };
    reading.warn(
        rows[layout.first].line,
        format!("there is no header, so the rows from here are read as edges: {columns}"),
    );
    in_columns(&rows, &layout, declarations, reading)
}

/// Edges have three cells: the first and one other hold states, and the third mostly characters.
fn by_shape(rows: &[Row]) -> Option<Layout> {
    /// The lines before them that may list the states, the symbols and so on.
    const MOST_BEFORE: usize = 8;
    let is_edge =
        |row: &Row| row.cells.len() == 3 && row.cells.iter().all(|cell| !cell.text.is_empty());
    let end = rows.iter().rposition(is_edge)? + 1;
    let first = rows[..end].iter().rposition(|row| !is_edge(row)).map_or(0, |at| at + 1);
    let has_header = rows[..=first]
        .iter()
        .any(|row| row.cells.len() > 1 && is_corner(row.text(0)) && row.text(0) != "q");
    if has_header
        || end < first + 2
        || first > MOST_BEFORE
        || rows[end..].iter().any(|row| row.cells.len() > 2)
    {
        return None;
    }
    let column = |at| rows[first..end].iter().map(move |row| row.text(at));
    let name = |cell| marked(cell, |_| false).name;
    let sources: HashSet<&str> = column(0).map(name).collect();
    let has_states = |at| column(at).flat_map(members).any(|cell| sources.contains(name(cell)));
    let is_symbol =
        |cell: &&str| (cell.chars().count() == 1 || is_epsilon(cell)) && !NOTHING.contains(cell);
    let has_symbols = |at| 2 * column(at).filter(is_symbol).count() > end - first;
    let order = match (has_states(1), has_states(2)) {
        (true, false) if has_symbols(2) => [0, 2, 1],
        (false, true) if has_symbols(1) => [0, 1, 2],
        // Both are digits. In a table of states, no state would have two rows.
        (true, true) if has_symbols(1) && sources.len() + 1 < end - first => [0, 1, 2],
        _ => return None,
    };
    // A list of three states may stand right above the edges.
    let is_list = |row: &&Row| {
        sources.contains(marked(row.text(order[1]), |_| false).name) && row.text(order[1]).len() > 1
    };
    Some(Layout {
        first: first + rows[first..end].iter().take_while(is_list).count(),
        order,
        width: 3,
    })
}

fn in_columns(
    rows: &[Row],
    layout: &Layout,
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Result<Automaton, Problem> {
    let &Layout { first, order, width } = layout;
    let (mut edges, mut loose): (Vec<Edge<'_>>, _) = (Vec::new(), Vec::new());
    for (at, row) in rows.iter().enumerate() {
        let marks = if row.text(0).len() > 3 { said(row.text(0)) } else { Marks::default() };
        let cells = || row.cells.iter().map(|cell| cell.text.as_str());
        if marks.any() && (at < first || row.cells.len() == 2) {
            // A row such as `accept,q2`.
            loose.extend(cells().skip(1).flat_map(members).map(|name| Marked { marks, name }));
        } else if at < first || row.cells.len() == 1 {
            let alone = cells().flat_map(members).map(|name| marked(name, |_| false));
            loose.extend(alone.filter(|alone| alone.marks.any()));
        } else if row.cells.len() > width && order[2] + 1 != width {
            return Err(Problem::at(
                row.line,
                "this edge has more cells than the header; a list with commas needs quotes",
            ));
        } else {
            let mut parts = order.map(|column| row.text(column));
            // Markdown has no way to merge the cells of one state.
            if let Some((_, above)) = edges.last().filter(|_| parts[0].is_empty()) {
                parts[0] = above[0];
            }
            edges.push((row.line, parts));
            edges.extend(cells().skip(width).map(|to| (row.line, [parts[0], parts[1], to])));
        }
    }
    build(&edges, &loose, declarations, reading)
}

/// Reads the lines that are written as edges, if there are any.
pub(super) fn in_lines(
    text: &str,
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Option<Result<Automaton, Problem>> {
    let has_arrow = |line: &str| {
        line.len() < 1000
            && (line.contains(['>', '→', '=']) || line.contains(r"\to") || line.contains("arrow"))
    };
    let unlisted = |line: &str| {
        plain(line.trim().trim_start_matches(['-', '*']).strip_prefix(' ').unwrap_or(line).trim())
    };
    let lines: Vec<(usize, String)> = (1..)
        .zip(text.lines())
        .filter(|(_, line)| has_arrow(line))
        .map(|(number, line)| (number, unlisted(line)))
        .collect();
    let edges: Vec<Edge<'_>> =
        lines.iter().filter_map(|(number, line)| Some((*number, written_edge(line)?))).collect();
    let ((first, _), (last, _)) = (edges.first()?, edges.last()?);
    let read: HashSet<usize> = edges.iter().map(|(line, _)| *line).collect();
    let mut skipped = (1..).zip(text.lines()).filter(|(number, line)| {
        (*first..*last).contains(number) && !read.contains(number) && !line.trim().is_empty()
    });
    let next_to = lines.iter().find(|(number, line)| {
        (number + 1 == *first || *number == last + 1) && line.contains(['>', '→'])
    });
    if let Some((number, line)) =
        skipped.next().or(next_to.map(|(number, line)| (*number, line.as_str())))
    {
        reading.warn(
            number,
            format!(
                "{} is not read: only the lines that are written as edges are",
                quoted(line.trim())
            ),
        );
    }
    Some(build(&edges, &[], declarations, reading))
}

/// The parts of `δ(p, a) = r`, `p, a -> r`, `p --a--> r` or `p -> r : a`.
pub(in crate::read) fn written_edge(line: &str) -> Option<[&str; 3]> {
    const DASHES: [char; 3] = ['-', '–', '—'];
    let line = line.trim_matches([' ', '"', ',', ';']);
    let arrows = ["->", "→", "=>", "⟶", "="].into_iter();
    let (before, after) = arrows
        .filter_map(|arrow| line.rsplit_once(arrow))
        .find(|(before, _)| !before.is_empty())?;
    let (before, after) = (before.trim_end_matches(DASHES).trim(), after.trim());
    let arguments = before
        .strip_suffix(')')
        .and_then(|rest| rest.split_once('('))
        .filter(|(function, _)| function.len() < 7);
    let pair = |text| match str::strip_prefix(text, '{').and_then(|set| set.split_once("},")) {
        Some((set, symbol)) => Some((&text[..set.len() + 2], symbol)),
        None => text.split_once(','),
    };
    let (from, symbol, to) = match (arguments, after.split_once(':').or(after.split_once(" on "))) {
        (Some((_, inside)), _) => pair(inside).map(|(from, symbol)| (from, symbol, after))?,
        _ if !line.contains(['>', '→', '⟶']) => return None,
        (None, Some((to, symbol))) => (before, symbol, to),
        (None, None) => {
            let dash = before.char_indices().skip(1).find(|(_, c)| DASHES.contains(c));
            let between =
                dash.map(|(at, _)| (&before[..at], before[at..].trim_start_matches(DASHES)));
            between.or_else(|| pair(before)).map(|(from, symbol)| (from, symbol, after))?
        }
    };
    let parts = [from, symbol, to].map(str::trim);
    let is_name = |name: &str| {
        let name = marked(name, |_| false).name;
        !name.is_empty() && (!name.contains(' ') || name.contains(','))
    };
    (is_name(parts[0]) && is_name(parts[2]) && !parts[1].is_empty()).then_some(parts)
}

fn build(
    edges: &[Edge<'_>],
    loose: &[Marked<'_>],
    declarations: &Declarations<'_>,
    reading: &mut Reading,
) -> Result<Automaton, Problem> {
    let mut sketch = Sketch::new(reading);
    let targets: HashSet<&str> = edges.iter().map(|(_, [_, _, to])| *to).collect();
    let state = |sketch: &mut Sketch<'_>, cell: &str| -> Result<StateId, String> {
        let Marked { marks, name } = match cell {
            _ if cell.starts_with('-') && means(DEAD, cell) => {
                Marked { marks: Marks::default(), name: cell }
            }
            _ => marked(cell, |name| targets.contains(name) && name.contains(' ')),
        };
        let state = sketch.names.find(name).map_or_else(|| sketch.state(name), Ok)?;
        sketch.mark(state, marks);
        Ok(state)
    };
    let sources = edges.iter().map(|&(line, [from, ..])| {
        state(&mut sketch, from).map_err(|cause| Problem::at(line, cause))
    });
    let sources: Vec<StateId> = sources.collect::<Result<_, _>>()?;
    for (&(line, [_, symbol, to]), from) in edges.iter().zip(sources) {
        let fail = |cause| Problem::at(line, cause);
        let is_set = sketch.names.find(marked(to, |_| false).name).is_none();
        let names: Vec<&str> = if is_set { members(to).collect() } else { vec![to] };
        if symbol.is_empty() && !names.is_empty() {
            sketch.reading.warn(line, "an edge with no symbol is read as an ε-move");
        }
        for name in names.into_iter().filter(|name| !is_set || !NOTHING.contains(name)) {
            let (label, to) = (
                sketch.label(symbol, Some(line)).map_err(fail)?,
                state(&mut sketch, name).map_err(fail)?,
            );
            sketch.edge(from, label, to).map_err(fail)?;
        }
    }
    for Marked { marks, name } in loose {
        sketch.names.find(name).inspect(|&state| sketch.mark(state, *marks));
    }
    let line = edges.first().map(|(line, _)| *line);
    declarations.apply(&mut sketch, line.unwrap_or(1));
    sketch.finish(&EDGES, line)
}
