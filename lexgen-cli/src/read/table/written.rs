//! Reads a table that is exactly as some version of lexgen writes it.
//!
//! Nothing is guessed here, and no convention of people's applies. That is how such a table keeps
//! its meaning with a state called `dead`, `(r)` or `$q$`, or a symbol called `accepting`.

use std::borrow::Cow;
use std::collections::HashSet;

use lexgen_core::{Encoding, Limit};

use crate::conventions::EPSILON;
use crate::escape::markdown;
use crate::read::cells::{escaped_name, header_symbol, name_cell, unescape};
use crate::read::draft::{Draft, MOST_CELLS};
use crate::read::names::{Names, members};

enum Column {
    /// The symbol's number in the draft, or none for ε.
    Moves(Option<usize>),
    Token,
    Note,
}

pub(super) fn written(text: &str, limit: Limit) -> Option<Draft> {
    let is_markdown = text.starts_with("| state");
    let cells = |line| {
        if is_markdown {
            markdown_cells(line)
        } else {
            Some(str::split_whitespace(line).map(Cow::from).collect())
        }
    };
    let mut lines = text.lines().filter(|line| !line.is_empty());
    let header: Vec<Cow<'_, str>> = cells(lines.next()?)?;
    let is_padded = if is_markdown {
        lines.next()?.starts_with("| -----")
    } else {
        text.strip_prefix(&**header.first()?)?.starts_with("  ")
    };
    let mut draft = Draft::new(limit);
    draft.encoding = match &*header[0] {
        "state" if is_padded => Encoding::Chars,
        "state/byte" if is_padded => Encoding::Bytes,
        _ => return None,
    };
    if header.len() < 2 || header.len().saturating_mul(lines.clone().count()) > MOST_CELLS {
        return None;
    }
    let mut seen = HashSet::new();
    let mut column = |cell: &Cow<'_, str>| {
        let input = match &**cell {
            "(token)" => return Some(Column::Token),
            "(after)" | "(pair)" | "(subset)" => return Some(Column::Note),
            "ε" => None,
            cell if EPSILON.contains(&&*cell.to_lowercase()) => return None,
            cell => Some(draft.input(header_symbol(cell, draft.encoding)?).ok()?),
        };
        seen.insert(input).then_some(Column::Moves(input))
    };
    let columns: Vec<Column> = header[1..].iter().map(&mut column).collect::<Option<_>>()?;
    let token_at = columns.iter().position(|column| matches!(column, Column::Token));

    let (mut names, mut has_start) = (Names::default(), false);
    for line in lines.clone() {
        let row = cells(line).filter(|row| row.len() == header.len())?;
        let unstarted = row[0].strip_prefix('→');
        let unstarred = unstarted.unwrap_or(&row[0]).strip_prefix('*');
        let cell = unstarred.or(unstarted).unwrap_or(&row[0]);
        let name = unescape(cell);
        let is_as_written =
            !cell.is_empty() && (escaped_name(&name) == cell || name_cell(&name) == cell);
        let state = draft
            .state(name)
            .ok()
            .filter(|&state| is_as_written && names.add(cell, state).is_none())?;
        if unstarted.is_some() {
            draft.start(state);
            has_start = true;
        }
        if unstarred.is_some() {
            let token = token_at.map(|at| &*row[at + 1]).filter(|&token| token != "∅");
            draft.accept(state, &token.map(unescape).unwrap_or_default());
        }
    }
    for (from, line) in draft.states().zip(lines) {
        for (column, cell) in
            columns.iter().zip(&cells(line)?[1..]).filter(|(_, cell)| *cell != "∅")
        {
            let &Column::Moves(input) = column else { continue };
            if let Some(to) = names.exact(cell) {
                draft.add_move(from, input, to);
            } else if cell.starts_with('{') && names.find(cell).is_none() {
                for member in members(cell) {
                    draft.add_move(from, input, names.exact(member)?);
                }
            } else {
                return None;
            }
        }
    }
    has_start.then_some(draft)
}

/// The cells of a row in which all that Markdown could take for markup is escaped.
fn markdown_cells(line: &str) -> Option<Vec<Cow<'_, str>>> {
    let cell = |cell: &str| {
        let (mut text, mut chars) = (String::new(), cell.trim().chars());
        while let Some(c) = chars.next() {
            text.push(if c == '\\' { chars.next()? } else { c });
        }
        (markdown(&text) == cell.trim() && !text.contains(' ')).then_some(Cow::from(text))
    };
    line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ").map(cell).collect()
}
