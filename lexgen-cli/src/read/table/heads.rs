//! The name and the marks in the first cell of each row, where these depend on the other rows.

use std::collections::HashSet;

use super::split::Row;
use crate::conventions::NOTHING;
use crate::escape::quoted_list;
use crate::read::marks::{Marked, Marks, is_negative, marked};
use crate::read::names::members;
use crate::read::reading::Reading;

pub(super) fn heads(body: &[Row]) -> Vec<Marked<'_>> {
    let cells = body.iter().flat_map(|row| &row.cells[1..]).map(|cell| cell.text.as_str());
    let named: HashSet<&str> =
        cells.collect::<HashSet<_>>().into_iter().flat_map(members).collect();
    let mut heads: Vec<_> =
        body.iter().map(|row| marked(row.text(0), |name| named.contains(name))).collect();
    // A row `-1` is the dead state's, unless it is the first and the only one with a start's mark.
    let starts = heads.iter().filter(|head| head.marks.start).count();
    for (at, (row, head)) in body.iter().zip(&mut heads).enumerate() {
        let name = row.text(0);
        let is_dead = NOTHING.contains(&name) || (is_negative(name) && named.contains(name));
        if is_dead && (at > 0 || starts > 1) {
            *head = Marked { marks: Marks::default(), name };
        }
    }
    heads
}

/// Where nothing else says which states accept, some names may stand out: in brackets, as if
/// circled, or in bold type.
pub(super) fn accept_those_that_stand_out(
    body: &[Row],
    heads: &mut [Marked<'_>],
    reading: &mut Reading,
) {
    let names: HashSet<&str> = heads.iter().map(|head| head.name).collect();
    let circled = |name| {
        let inside = |open, close| str::strip_prefix(name, open)?.strip_suffix(close);
        let inside = inside('(', ')').or(inside('[', ']'));
        inside.filter(|name| !name.is_empty() && !name.contains(',') && !names.contains(name))
    };
    let have_plain = heads.iter().any(|head| !head.name.starts_with(['(', '[']));
    let in_brackets = have_plain && heads.iter().any(|head| circled(head.name).is_some());
    // The start is often in bold only because it is marked.
    let in_bold =
        body.iter().zip(&*heads).any(|(row, head)| row.cells[0].is_bold && !head.marks.start)
            && !body.iter().all(|row| row.cells[0].is_bold);
    let (mut guessed, mut line) = (Vec::new(), None);
    for (row, head) in body.iter().zip(heads) {
        let inside = circled(head.name).filter(|_| in_brackets);
        if inside.is_some() || (!in_brackets && in_bold && row.cells[0].is_bold) {
            guessed.push(head.name.to_owned());
            (head.marks.accept, head.name) = (true, inside.unwrap_or(head.name));
            line = line.or(Some(row.line));
        }
    }
    if line.is_some() {
        let (what, verb) = if in_brackets { ("brackets", "are") } else { ("bold type", "is") };
        let names = quoted_list(&guessed);
        reading.warn(
            line,
            format!("the {what} of {names} {verb} read as the mark of an accepting state"),
        );
    }
}
