//! What one cell of a transition table means, and how to write one that means what is wanted.
//!
//! Both directions are here so that they stay inverses.

use std::fmt::Write;

use lexgen_core::{CharSet, Encoding, spell};

use crate::alphabet::InputSymbol;
use crate::escape::{is_invisible, quoted};

/// Longer marks come before their prefixes.
const START_MARKS: [&str; 12] = ["-->", "->", "=>", "–>", "—>", "→", "⟶", "⇒", "➔", ">", "-", "–"];
const ACCEPT_MARKS: [char; 3] = ['*', '∗', '＊'];
const NOTHING: [&str; 13] = ["", "∅", "ϕ", "Φ", "φ", "Ø", "ø", "⌀", "-", "--", "–", "—", "−"];
const EPSILON: [&str; 8] = ["ε", "ϵ", "λ", "ɛ", "eps", "epsilon", "lambda", "𝜀"];

/// The first cell of a row.
pub(super) struct Head<'a> {
    pub(super) start: bool,
    pub(super) accept: bool,
    /// With its escapes.
    pub(super) name: &'a str,
}

pub(super) fn head(cell: &str) -> Head<'_> {
    // A spreadsheet needs an apostrophe before `->q0`, and some save it.
    let marked = |rest: &&str| START_MARKS.iter().any(|mark| rest.starts_with(mark));
    let name = cell.strip_prefix('\'').filter(marked).unwrap_or(cell);
    let mut head = Head { start: false, accept: false, name };
    loop {
        head.name = head.name.trim();
        let unmarked = START_MARKS.iter().find_map(|mark| head.name.strip_prefix(mark));
        if let Some(rest) = unmarked.filter(|_| !head.start) {
            (head.start, head.name) = (true, rest);
        } else if let Some(rest) = (head.name.strip_prefix(ACCEPT_MARKS))
            .or(head.name.strip_suffix(ACCEPT_MARKS))
            .filter(|_| !head.accept)
        {
            (head.accept, head.name) = (true, rest);
        } else {
            return head;
        }
    }
}

pub(super) fn is_nothing(cell: &str) -> bool {
    NOTHING.contains(&cell)
}

/// The members of `q0,q1` or `{q0, q1}`, with their escapes.
pub(super) fn members(cell: &str) -> impl Iterator<Item = &str> {
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    let list = inside('{', '}').or(inside('[', ']')).unwrap_or(cell);
    list.split([',', ';']).map(str::trim).filter(|member| !member.is_empty())
}

/// A name as a cell. What would be a mark, a separator or the start of a formula is escaped.
pub fn name_cell(name: &str) -> String {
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
            _ => {
                let marks = START_MARKS.iter().any(|mark| mark.starts_with(c)) || "│┃".contains(c);
                !(marks || ACCEPT_MARKS.contains(&c) || c.is_whitespace() || is_invisible(c))
            }
        };
        match c {
            _ if plain && !is_nothing(name) => cell.push(c),
            '=' | '+' | '-' | '@' | '<' | '>' | '\\' | '\'' => cell.extend(['\\', c]),
            _ if c.is_ascii() => _ = write!(cell, r"\x{:02X}", c as u32),
            _ => _ = write!(cell, r"\u{:04X}", c as u32),
        }
        before = Some(c);
    }
    cell
}

/// Undoes [`name_cell`]. A backslash that begins no escape is itself.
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

/// What a column holds.
#[derive(Debug, PartialEq)]
pub(super) enum Column {
    Input(InputSymbol),
    Epsilon,
    Token,
    /// Something for people to read, such as `(subset)`.
    Note,
}

pub(super) fn column(cell: &str, encoding: Encoding) -> Result<Column, String> {
    let cell = match cell.split_once(char::is_whitespace) {
        Some((word, symbol)) if word.eq_ignore_ascii_case("input") => {
            symbol.trim_start().strip_prefix("= ").unwrap_or(symbol).trim()
        }
        _ => cell,
    };
    let between = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    let note =
        between('(', ')').filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
    let listed: Option<Vec<char>> = cell.split(',').map(|part| part.trim().parse().ok()).collect();
    let input = match cell.chars().collect::<Vec<_>>()[..] {
        _ if EPSILON.contains(&cell.to_lowercase().as_str()) => return Ok(Column::Epsilon),
        _ if note == Some("token") => return Ok(Column::Token),
        _ if note.is_some() => return Ok(Column::Note),
        [] => return Err("a column has no symbol".to_owned()),
        [only] | ['\'', only, '\''] | ['"', only, '"'] => InputSymbol::single(only),
        [low, '-' | '–', high] if low < high => {
            InputSymbol::Chars(CharSet::new([(low.into(), high.into())]))
        }
        ['[' | '\\', ..] => InputSymbol::class(cell, encoding)
            .map_err(|cause| format!("the symbol {} is not a class: {cause}", quoted(cell)))?,
        _ => match listed {
            Some(chars) => {
                InputSymbol::Chars(CharSet::new(chars.iter().map(|&c| (c.into(), c.into()))))
            }
            None => {
                let name = between('<', '>')
                    .filter(|name| !name.is_empty())
                    .map_or(cell.to_owned(), unescape);
                name.parse().map_or(InputSymbol::Named(name), InputSymbol::single)
            }
        },
    };
    Ok(Column::Input(input))
}

/// A symbol as the head of a column.
pub fn header_cell(input: &InputSymbol, encoding: Encoding) -> String {
    let reads_back = |cell: &str| column(cell, encoding) == Ok(Column::Input(input.clone()));
    match input {
        InputSymbol::Named(name)
            if name.chars().all(char::is_alphanumeric)
                && reads_back(name)
                && !name.eq_ignore_ascii_case("input") =>
        {
            name.clone()
        }
        InputSymbol::Named(name) => format!("<{}>", name_cell(name)),
        InputSymbol::Chars(set) => {
            match spell(set, encoding).replace('│', r"\u{2502}").replace('┃', r"\u{2503}").as_str()
            {
                "." => r"[^\n]".to_owned(),
                "(?s:.)" => r"[\s\S]".to_owned(),
                "-" => r"\-".to_owned(),
                only @ ("=" | "@" | "," | ";" | "\"" | "'") => format!("[{only}]"),
                only if input.as_char().is_some() && !reads_back(only) => format!("[{only}]"),
                text => text.to_owned(),
            }
        }
    }
}
