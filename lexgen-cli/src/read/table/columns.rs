//! What each column of a table holds, going by its heading and its cells.

use std::collections::BTreeSet;

use super::heading::heading;
use super::split::Row;
use crate::conventions::{CLOSURE_HEADINGS, NO, NOTE_WORDS, NOTHING, SET_WORDS, YES, fold};
use crate::escape::quoted;
use crate::read::marks::{Marks, said, signed};
use crate::read::markup::plain;
use crate::read::names::Names;
use crate::read::sketch::Sketch;
use crate::read::symbols::LabelId;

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
    let is_denial = ["non", "not", "reject"].iter().any(|no| word.starts_with(no));
    if NOTHING.contains(&cell) || NO.contains(&&*word) || is_denial {
        Some(false)
    } else {
        (YES.contains(&&*word) || said(cell).any() || signed(cell).name.is_empty()).then_some(true)
    }
}

/// What the cells of a column look like, where they are not empty.
struct Cells {
    are_moves: bool,
    are_flags: bool,
    are_bits: bool,
    have_marks: bool,
}

impl Cells {
    fn of(body: &[Row], column: usize, names: &Names) -> Self {
        /// The rows that are evidence enough.
        const SAMPLE: usize = 1000;
        let cells = body.iter().take(SAMPLE).map(|row| row.text(column));
        let cells: Vec<&str> = cells.filter(|cell| !NOTHING.contains(cell)).collect();
        let others = cells.iter().filter(|cell| names.targets(cell).is_err()).count();
        let are_flags = !cells.is_empty() && cells.iter().all(|cell| flag(cell).is_some());
        Self {
            // A few that name no state are mistakes, which are reported.
            are_moves: 2 * others <= cells.len() && !(are_flags && others > 0),
            are_flags,
            are_bits: are_flags && cells.iter().all(|cell| ["0", "1"].contains(cell)),
            have_marks: others > 0 && cells.iter().any(|cell| said(cell).any()),
        }
    }
}

/// The columns after the names. The states must be in the sketch already, and `given` says which
/// marks their names have.
pub(super) fn columns(
    header: &Row,
    body: &[Row],
    given: Marks,
    sketch: &mut Sketch<'_>,
) -> Result<Vec<Column>, String> {
    let width = body.iter().map(|row| row.cells.len()).min().unwrap_or(0).max(header.cells.len());
    let (mut columns, mut seen) = (Vec::new(), BTreeSet::new());
    for at in 1..width {
        let text = header.text(at);
        let has_markup = text.contains(['$', '`']) || text.ends_with("psilon");
        let text = &if has_markup && !text.starts_with(['[', '<']) {
            plain(text)
        } else {
            text.to_owned()
        };
        let (cells, label) =
            (Cells::of(body, at, &sketch.names), heading(text, sketch.draft.encoding));
        let is_word =
            !label.as_ref().is_ok_and(|label| !label.has_word()) && !text.starts_with(['[', '\\']);
        let (column, guess) = match other_than_moves(text, is_word, &cells, given) {
            Some(other) => other,
            None => {
                let label = label?;
                if !seen.insert(label.reads.clone()) {
                    return Err(format!("the header has a second column for {}", quoted(text)));
                }
                let lost = "a symbol; if it was an ε that the file's encoding lost, write `eps`";
                (
                    Column::Moves(sketch.add_label(label, Some(header.line))),
                    (text == "?").then_some(lost),
                )
            }
        };
        if let Some(guess) = guess {
            let name = if text.is_empty() { (at + 1).to_string() } else { quoted(text) };
            sketch.reading.warn(header.line, format!("the column {name} is read as {guess}"));
        }
        columns.push(column);
    }
    Ok(columns)
}

/// What a column is, if it holds no moves; and how to say so, if that is a guess.
fn other_than_moves(
    heading: &str,
    is_word: bool,
    cells: &Cells,
    given: Marks,
) -> Option<(Column, Option<&'static str>)> {
    let in_parentheses = heading.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let note =
        in_parentheses.filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
    let marks = said(heading);
    let is_flags = marks.start != marks.accept && cells.are_flags;
    let is_given = (marks.start && given.start) || (marks.accept && given.accept);
    let says = |words: &[&str]| {
        heading.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&&*fold(word)))
    };
    let has_sets = says(SET_WORDS) || CLOSURE_HEADINGS.contains(&heading);
    let is_text = is_word && !cells.are_moves;
    Some(match heading {
        _ if note == Some("token") || (is_text && fold(heading) == "token") => {
            (Column::Token, None)
        }
        _ if is_flags && !cells.are_moves => (Column::Flags(marks), None),
        _ if is_flags && is_word && !is_given => {
            (Column::Flags(marks), Some("marks, not as moves; a symbol is written `<name>`"))
        }
        _ if note.is_some() => (Column::Note, None),
        "" if cells.have_marks => (Column::Remarks, None),
        "" if cells.are_bits && !cells.are_moves && !given.accept => (
            Column::Flags(Marks::ACCEPT),
            Some("1 for a state that accepts, since it has no heading"),
        ),
        "" => (Column::Blank, None),
        _ if is_text && cells.have_marks && !has_sets => {
            (Column::Remarks, Some("notes, of which those such as `start` and `final` are marks"))
        }
        _ if is_text || has_sets || says(NOTE_WORDS) => (Column::Note, Some("notes, not as moves")),
        _ => return None,
    })
}
