//! From lines to cells: tabs, commas, semicolons, Markdown bars, or spaces.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::cells::head;
use super::reading::Problem;

const BARS: [char; 3] = ['|', '│', '┃'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Bar,
    Semicolon,
    Comma,
    Spaces,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// Trimmed.
    pub(super) text: String,
    /// The screen columns that it covers, if spaces part the cells.
    pub(super) span: Range<usize>,
}

/// A line that has something in it. Its last cell is not empty.
#[derive(Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<Cell>,
}

/// The separator that most lines have right after their first cell.
pub(super) fn separator(text: &str) -> Separator {
    use Separator::{Bar, Comma, Semicolon, Spaces, Tab};
    let vote = |line: &str| {
        let line = head(line.trim_matches(' ').trim_start_matches('"')).name;
        let mut inside = false;
        let outside_braces = |c: char| {
            inside = (inside || c == '{') && c != '}';
            !inside && (BARS.contains(&c) || "\t;,".contains(c))
        };
        let (first, rest) = line.split_at(line.find(outside_braces).unwrap_or(line.len()));
        let first = first.trim_end();
        match rest.chars().next() {
            Some('\t') => Some(Tab),
            Some(c) if BARS.contains(&c) && !first.contains("  ") => Some(Bar),
            _ if first.contains(' ') && !first.starts_with('{') => Some(Spaces),
            Some(';') => Some(Semicolon),
            Some(',') => Some(Comma),
            _ => first.contains("} ").then_some(Spaces),
        }
    };
    let mut votes = [Spaces, Comma, Semicolon, Bar, Tab].map(|separator| (separator, 0));
    for line in text.lines().filter(|line| !is_rule(line)).take(1000) {
        let choice = if line.trim_end_matches(' ').contains('\t') && !line.contains(BARS) {
            Some(Tab)
        } else {
            vote(line)
        };
        // A title is likely to have spaces, so they count for less.
        let weight = if choice == Some(Spaces) { 2 } else { 3 };
        votes.iter_mut().filter(|vote| Some(vote.0) == choice).for_each(|vote| vote.1 += weight);
    }
    votes.into_iter().max_by_key(|vote| vote.1).map_or(Tab, |vote| vote.0)
}

/// Whether a line is only drawn: `|---|:-:|`, `+===+`, a code fence.
fn is_rule(line: &str) -> bool {
    let drawn = |c: char| "-=+|: \t".contains(c) || ('\u{2500}'..='\u{257F}').contains(&c);
    let long =
        ["--", "==", "──", "━━", "══", "|-", ":-", "-|"].iter().any(|run| line.contains(run));
    (long && line.chars().all(drawn)) || line.starts_with("```")
}

pub(super) fn rows(text: &str, separator: Separator) -> Result<Vec<Row>, Problem> {
    /// A cell takes some 50 bytes of memory, and may take one in the file.
    const MOST_CELLS: usize = 10_000_000;
    let (mut rows, mut count) = (Vec::new(), 0);
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !is_rule(text)) {
        let text = text.replace(['\u{200B}', '\u{FEFF}'], "");
        let mut cells = Vec::new();
        let mut add = |cell: Cell| {
            count += 1;
            if count <= MOST_CELLS {
                cells.push(cell);
            }
        };
        let mut add_text = |text: &str| add(Cell { text: text.trim().to_owned(), span: 0..0 });
        match separator {
            Separator::Tab => delimited(&text, '\t', &mut add_text),
            Separator::Semicolon => delimited(&text, ';', &mut add_text),
            Separator::Comma => delimited(&text, ',', &mut add_text),
            Separator::Bar => barred(&text, &mut add_text),
            Separator::Spaces => spaced(&text, &mut add),
        }
        if count > MOST_CELLS {
            return Err(Problem::at(line, format!("the table has over {MOST_CELLS} cells")));
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |at| at + 1));
        if !cells.is_empty() {
            rows.push(Row { line, cells });
        }
    }
    Ok(rows)
}

/// CSV, except that a set in braces needs no quotes, and a cell cannot span lines.
fn delimited(line: &str, delimiter: char, add: &mut impl FnMut(&str)) {
    let mut rest = Some(line);
    while let Some(line) = rest {
        let line = line.trim_start_matches(' ');
        let ends_cell = |after: &str| {
            after.trim_start_matches(' ').chars().next().is_none_or(|c| c == delimiter)
        };
        let (cell, after) = match unquote(line).filter(|(_, after)| ends_cell(after)) {
            Some(quoted) => quoted,
            None => {
                let open = line.len() - line.trim_start_matches(|c| "→->*".contains(c)).len();
                let set = line[open..]
                    .strip_prefix('{')
                    .filter(|set| delimiter != '\t' && !set.starts_with(delimiter));
                let close = set.and_then(|set| set.find(['{', '}'])).map(|at| open + 1 + at);
                let skip = close.filter(|&at| line[at..].starts_with('}')).unwrap_or(0);
                let end = line[skip..].find(delimiter).map_or(line.len(), |at| skip + at);
                (line[..end].to_owned(), &line[end..])
            }
        };
        add(&cell);
        rest = after.trim_start_matches(' ').strip_prefix(delimiter);
    }
}

/// The text of a quoted cell, and what follows it.
fn unquote(line: &str) -> Option<(String, &str)> {
    let (mut text, mut rest) = (String::new(), line.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        text.push_str(part);
        let Some(after) = after.strip_prefix('"') else { return Some((text, after)) };
        text.push('"');
        rest = after;
    }
}

/// A row of Markdown, without its escapes, bold type and code marks.
fn barred(line: &str, add: &mut impl FnMut(&str)) {
    let mut cell = String::new();
    let mut chars = line.chars().chain(['|']).peekable();
    let mut escaped = false;
    while let Some(c) = chars.next() {
        if let Some(literal) =
            chars.next_if(|next| c == '\\' && (next.is_ascii_punctuation() || BARS.contains(next)))
        {
            escaped |= literal == '`' || literal == '*';
            cell.push(literal);
        } else if BARS.contains(&c) {
            let text = cell.trim();
            let inside = |mark| text.strip_prefix(mark)?.strip_suffix(mark).filter(|_| !escaped);
            add(inside("**").or(inside("`")).unwrap_or(text));
            cell.clear();
            escaped = false;
        } else {
            cell.push(c);
        }
    }
}

/// Words, except that one space does not part `{q0, q1}`, `-> q0`, `INPUT 0` or `Present State`.
fn spaced(line: &str, add: &mut impl FnMut(Cell)) {
    let (mut cell, mut column, mut first) = (Cell::default(), 0, true);
    let mut in_set = false;
    for (at, c) in line.char_indices() {
        if !c.is_whitespace() {
            if column > cell.span.end && !cell.text.is_empty() {
                let gap = column - cell.span.end;
                let is = |word: &str| cell.text.eq_ignore_ascii_case(word);
                let joined = (first && cell.text.len() < 9 && head(&cell.text).name.is_empty())
                    || gap == 1
                        && (in_set
                            || is("input")
                            || (cell.text.len() > 1 && cell.text.ends_with(',')))
                    || gap == 1
                        && first
                        && (c == '*' && line[at + 1..].starts_with(' ')
                            || is("present")
                            || is("current"));
                if joined {
                    cell.text.push(' ');
                } else {
                    add(std::mem::take(&mut cell));
                    (first, in_set) = (false, false);
                }
            }
            if cell.text.is_empty() {
                cell.span.start = column;
            }
            in_set = (in_set
                || (c == '{' && cell.text.len() < 9 && head(&cell.text).name.is_empty()))
                && c != '}';
            cell.text.push(c);
        }
        column += c.width().unwrap_or(1);
        if !c.is_whitespace() {
            cell.span.end = column;
        }
    }
    add(cell);
}
