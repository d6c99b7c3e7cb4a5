//! From the usual syntax to a textbook's regex.

use super::pieces::{EMPTY_LANGUAGE, is_lone_u, pieces, translate};
use crate::conventions::{NOT_REGULAR_SIGNS, SIGMA};

/// A regex that `to_regex` wrote, in the textbook's notation.
pub fn to_textbook(regex: &str) -> String {
    let mut text = String::new();
    // Where each open group starts in `text`, and where the last whole item does.
    let (mut groups, mut item) = (Vec::new(), 0);
    let pieces = pieces(regex);
    let has_lone_u = is_lone_u(&pieces);
    let is_sign = |piece: &str| {
        translate(piece).is_some()
            || [SIGMA, NOT_REGULAR_SIGNS].concat().contains(&piece)
            || (piece == "U" && has_lone_u)
    };
    for piece in pieces {
        let listed = piece.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let mut start = text.len();
        match (piece, listed) {
            ("|", _) => text.push('+'),
            ("+", _) => text.push_str("^+"),
            ("?", _) if text.ends_with('(') => text.push('?'),
            ("?", _) if text[item..].starts_with('(') && !text[item..].starts_with("(?") => {
                text.insert_str(start - 1, "+ε");
            }
            ("?", _) => {
                text.insert(item, '(');
                text.push_str("+ε)");
            }
            (".", _) if !text.ends_with("(?s:") => text.push_str(r"[^\n]"),
            (EMPTY_LANGUAGE, _) => text.push('∅'),
            (_, Some(listed)) if listed.chars().all(|c| c.is_ascii_alphanumeric()) => {
                text += &format!(
                    "({})",
                    listed.chars().map(String::from).collect::<Vec<_>>().join("+")
                );
            }
            // The letters `eps`, or the superscripts `²³`, are kept apart.
            _ if is_sign(piece) => {
                for c in piece.chars() {
                    start = text.len();
                    text += &format!("[{c}]");
                }
            }
            _ => text.push_str(piece),
        }
        groups.extend((piece == "(").then_some(start));
        item = if piece == ")" { groups.pop().unwrap_or(0) } else { start };
    }
    if regex == "()" { "ε".to_owned() } else { text }
}
