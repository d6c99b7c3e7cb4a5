//! Spots a regex in the usual syntax that was meant otherwise.

use super::pieces::{is_repetition, pieces, translate};
use crate::conventions::SIGMA;
use crate::escape::quoted;

/// Why a regex in the usual syntax may not mean what its author thinks.
pub fn doubts(regex: &str) -> Vec<String> {
    let pieces = pieces(regex);
    let mut doubts = Vec::new();
    let is_simple = !regex.contains(['[', '\\', '?', '.', '{']);
    let (has_bar, mut depth) = (regex.contains('|'), 0);
    let textbook = (0..pieces.len()).find_map(|at| {
        let (piece, next) = (pieces[at], pieces.get(at + 1).copied().unwrap_or(")"));
        let before = at.checked_sub(1).map_or("(", |before| pieces[before]);
        depth += i32::from(piece == "(") - i32::from(piece == ")");
        let is_infix = !["(", "|"].contains(&before) && ![")", "|"].contains(&next);
        let reading = match piece {
            "+" if is_simple
                && is_infix
                && !has_bar
                && (depth > 0 || [" ", "*"].contains(&before)) =>
            {
                "one or more, not as choice"
            }
            " " if is_simple && (before == "|" || next == "|") => "a character",
            _ if piece.starts_with('^') && (before == "(" || before == "|") => return None,
            _ if piece.is_ascii() && !piece.starts_with(['^', '\\']) => return None,
            _ if translate(piece).is_none() && !SIGMA.contains(&piece) => return None,
            _ if piece.starts_with(['^', '\\']) => "the usual syntax has it",
            _ => "a character",
        };
        Some(format!(
            "{} is read as {reading}; for a textbook's notation, add `--textbook`",
            quoted(piece)
        ))
    });
    doubts.extend(textbook);
    let is_lazy = |pair: &&[&str]| is_repetition(pair[0]) && pair[1] == "?";
    doubts.extend(pieces.windows(2).find(is_lazy).map(|pair| {
        format!(
            "{} is lazy, so a word is accepted only if the match could end no sooner; \
             for an optional repetition, write `(a*)?`",
            quoted(&pair.concat())
        )
    }));
    doubts
}
