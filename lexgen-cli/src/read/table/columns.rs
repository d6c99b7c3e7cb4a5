//! What each column of a table holds, going by its heading and its cells.

use std::collections::BTreeSet;

use super::split::Row;
use crate::conventions::{DERIVED_WORDS, NO, NOTHING, YES, fold};
use crate::escape::quoted;
use crate::read::label::heading;
use crate::read::marks::{Marks, said, signed};
use crate::read::markup::plain;
use crate::read::sketch::{LabelId, Sketch};

#[derive(Clone, Copy)]
pub(super) enum Column {
    Moves(LabelId),
    /// Yes or no, for whether a state has these marks.
    Flags(Marks),
    /// Marks in words, perhaps among other remarks.
    Remarks,
    Token,
    /// Something for people to read, such as `(subset)`.
    Note,
    /// It has no heading.
    Blank,
}

/// Whether a cell says yes or no, if it says either.
pub(super) fn flag(cell: &str) -> Option<bool> {
    let word =
        cell.split([' ', '(']).find(|word| !fold(word).is_empty()).unwrap_or(cell).to_lowercase();
    if NOTHING.contains(&cell)
        || NO.contains(&&*word)
        || ["non", "not", "reject"].iter().any(|no| word.starts_with(no))
    {
        Some(false)
    } else {
        (YES.contains(&&*word) || said(cell).any() || signed(cell).name.is_empty()).then_some(true)
    }
}

/// The columns after the names. The states must be in the sketch already.
pub(super) fn columns(
    header: &Row,
    body: &[Row],
    has_accept: bool,
    sketch: &mut Sketch<'_>,
) -> Result<Vec<Column>, String> {
    /// The rows that are evidence enough of what a column holds.
    const SAMPLE: usize = 1000;
    let width = body.iter().map(|row| row.cells.len()).min().unwrap_or(0).max(header.cells.len());
    let (mut columns, mut seen) = (Vec::new(), BTreeSet::new());
    for at in 1..width {
        let text = header.text(at);
        let text = &if text.contains('$')
            || text.contains('`')
            || text.starts_with(r"\var")
            || text.starts_with(r"\eps")
        {
            plain(text)
        } else {
            text.to_owned()
        };
        let cells: Vec<&str> = body
            .iter()
            .take(SAMPLE)
            .map(|row| row.text(at))
            .filter(|cell| !NOTHING.contains(cell))
            .collect();
        let moves = cells.iter().filter(|cell| sketch.names.targets(cell).is_ok()).count();
        let are_flags = !cells.is_empty() && cells.iter().all(|cell| flag(cell).is_some());
        let are_marks = moves < cells.len() && cells.iter().any(|cell| said(cell).any());
        let is_mostly_moves = 2 * moves >= cells.len() && !(are_flags && moves < cells.len());
        let label = heading(text, sketch.draft.encoding);
        let is_word = !label.as_ref().is_ok_and(|label| !label.has_word());
        let is_derived = text
            .split(|c: char| !c.is_alphabetic())
            .any(|word| DERIVED_WORDS.contains(&&*fold(word)));
        let in_parentheses = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let note =
            in_parentheses.filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
        let (marks, name) = (said(text), quoted(text));
        let is_marked_already = (marks.accept && has_accept)
            || (marks.start && !sketch.draft.lacks_start(sketch.reading));
        let mut guess = |column, message: String| {
            sketch.reading.warn(header.line, message);
            column
        };
        columns.push(match note {
            Some("token") => Column::Token,
            _ if marks.start != marks.accept && are_flags && !is_mostly_moves => Column::Flags(marks),
            _ if marks.start != marks.accept && are_flags && is_word && !is_marked_already => {
                guess(Column::Flags(marks), format!("the column {name} is read as marks, not as moves; a symbol is written `<{}>`", fold(text)))
            }
            Some(_) => Column::Note,
            _ if text.is_empty() && are_marks => Column::Remarks,
            _ if text.is_empty() && are_flags && at + 1 == width && cells.iter().all(|cell| ["0", "1"].contains(cell)) && moves < cells.len() => {
                guess(Column::Flags(Marks::ACCEPT), "the last column has no heading, so 1 in it is read as accepting".to_owned())
            }
            _ if text.is_empty() => Column::Blank,
            _ if is_word && fold(text) == "token" && !is_mostly_moves => Column::Token,
            _ if is_word && are_marks && !is_mostly_moves => {
                guess(Column::Remarks, format!("the column {name} is read as notes, of which those such as `start` and `final` are marks"))
            }
            _ if is_derived || (is_word && !is_mostly_moves && !text.starts_with(['[', '\\'])) => {
                guess(Column::Note, format!("the column {name} is read as notes, not as moves"))
            }
            _ => {
                let label = label?;
                if text == "?" {
                    guess(Column::Blank, "`?` is read as a symbol; if it was an ε that the file's encoding lost, write `eps`".to_owned());
                }
                if !seen.insert(label.reads.clone()) {
                    return Err(format!("the header has a second column for {name}"));
                }
                Column::Moves(sketch.add_label(label, Some(header.line)))
            }
        });
    }
    Ok(columns)
}
