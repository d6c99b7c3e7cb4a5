//! How lexgen spells a name or a symbol in a cell of a table, and reads that back.
//!
//! Both directions are here so that they stay inverses.

use std::fmt::Write;

use lexgen_core::Encoding;

use crate::alphabet::{InputSymbol, spelled};
use crate::conventions::{NOTHING, SIGMA, is_epsilon};
use crate::escape::is_invisible;

/// The signs beyond ASCII that are escaped in a name. The format is fixed, and so are they.
const RESERVED: &str = "–—→⟶⇒➔∗＊│┃";

/// A name as a cell. A set such as `{p,r}` stands as it is.
pub fn name_cell(name: &str) -> String {
    let inside = |open, close| name.strip_prefix(open)?.strip_suffix(close);
    let is_plain = |member: &str| !member.is_empty() && escaped_name(member) == member;
    let is_set =
        inside('{', '}').or(inside('[', ']')).is_some_and(|list| list.split(',').all(is_plain));
    if is_set { name.to_owned() } else { escaped_name(name) }
}

/// A name in which what would be a mark, a separator or the start of a formula is escaped.
pub fn escaped_name(name: &str) -> String {
    let mut cell = String::new();
    let mut before = None;
    for c in name.chars() {
        let plain = match c {
            '-' => before.is_some_and(char::is_alphanumeric),
            _ if c.is_ascii() => {
                c.is_ascii_alphanumeric()
                    || "_.?!/:()#$%&^~".contains(c)
                    || (c == '\'' && before.is_some())
            }
            _ => !(RESERVED.contains(c) || c.is_whitespace() || is_invisible(c)),
        };
        match c {
            _ if plain && !NOTHING.contains(&name) => cell.push(c),
            '=' | '+' | '-' | '@' | '<' | '>' | '\\' | '\'' => cell.extend(['\\', c]),
            _ if c.is_ascii() => _ = write!(cell, r"\x{:02X}", c as u32),
            _ => _ = write!(cell, r"\u{:04X}", c as u32),
        }
        before = Some(c);
    }
    cell
}

/// Undoes [`escaped_name`]. A backslash that begins no escape is itself.
pub(super) fn unescape(cell: &str) -> String {
    let mut name = String::new();
    let mut rest = cell;
    while let Some((before, after)) = rest.split_once('\\') {
        let coded = |prefix, count| {
            let (digits, rest) = after.strip_prefix(prefix)?.split_at_checked(count)?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        };
        let literal =
            after.chars().next().filter(char::is_ascii_punctuation).map(|c| (c, &after[1..]));
        let (c, after) = coded('x', 2).or(coded('u', 4)).or(literal).unwrap_or(('\\', after));
        name.push_str(before);
        name.push(c);
        rest = after;
    }
    name + rest
}

/// A symbol as the head of a column.
pub fn header_cell(input: &InputSymbol, encoding: Encoding) -> String {
    let is_reserved = |cell: &str| is_epsilon(cell) || SIGMA.contains(&cell);
    match input {
        InputSymbol::Named(name)
            if name.chars().all(char::is_alphanumeric)
                && !is_reserved(name)
                && !name.eq_ignore_ascii_case("input") =>
        {
            name.clone()
        }
        InputSymbol::Named(name) => format!("<{}>", escaped_name(name)),
        InputSymbol::Chars(set) => {
            match spelled(set, encoding)
                .replace('│', r"\u{2502}")
                .replace('┃', r"\u{2503}")
                .as_str()
            {
                "." => r"[^\n]".to_owned(),
                "(?s:.)" => r"[\s\S]".to_owned(),
                "-" => r"\-".to_owned(),
                only @ ("=" | "@" | "," | ";" | "\"" | "'") => format!("[{only}]"),
                only if is_reserved(only) => format!("[{only}]"),
                text => text.to_owned(),
            }
        }
    }
}

/// Undoes [`header_cell`].
pub(super) fn header_symbol(cell: &str, encoding: Encoding) -> Option<InputSymbol> {
    if let Ok(only) = cell.parse() {
        Some(InputSymbol::single(only))
    } else if cell.starts_with(['[', '\\']) {
        InputSymbol::class(cell, encoding).ok()
    } else {
        let bracketed =
            cell.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).map(unescape);
        let name =
            bracketed.or(cell.chars().all(char::is_alphanumeric).then(|| cell.to_owned()))?;
        (name.chars().count() > 1).then_some(InputSymbol::Named(name))
    }
}
