//! From lines to cells: tabs, commas, semicolons, Markdown bars, or spaces.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::read::draft::MOST_CELLS;
use crate::read::marks::{said, signed};
use crate::read::reading::Problem;

pub(super) const BARS: [char; 3] = ['|', '│', '┃'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Bar,
    Semicolon,
    Comma,
    Spaces,
    /// Two spaces or more.
    Gaps,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// Trimmed.
    pub(super) text: String,
    /// The screen columns that it covers, if spaces part the cells.
    pub(super) span: Range<usize>,
    /// Whether markup set it in bold or italic type, or underlined it.
    pub(super) is_bold: bool,
}

/// A line that has something in it. Its last cell is not empty.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<Cell>,
}

impl Row {
    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// Makes the last cell one that is not empty, if there is one.
    pub(super) fn trim(&mut self) {
        while self.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
    }
}

/// The separator that most lines have right after their first cell.
pub(super) fn separator(text: &str) -> Separator {
    use Separator::{Bar, Comma, Semicolon, Spaces, Tab};
    let vote = |line: &str| {
        let line = signed(line.trim_matches(' ').trim_start_matches('"')).name;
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
    for line in text.lines().filter(|line| !line.is_empty() && !is_rule(line)).take(1000) {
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
pub(super) fn is_rule(line: &str) -> bool {
    let drawn = |c: char| "-=+|: \t".contains(c) || ('\u{2500}'..='\u{257F}').contains(&c);
    let long =
        ["--", "==", "──", "━━", "══", "|-", ":-", "-|"].iter().any(|run| line.contains(run));
    let short = || {
        line.starts_with('|')
            && line.trim_end().trim_matches('|').split('|').all(|cell| cell.trim() == "-")
    };
    (long && line.chars().all(drawn))
        || short()
        || line.starts_with("```")
        || line.starts_with("~~~")
}

pub(super) fn rows(
    text: &str,
    first_line: usize,
    separator: Separator,
) -> Result<Vec<Row>, Problem> {
    let (mut rows, mut count) = (Vec::new(), 0);
    for (line, text) in (first_line..).zip(text.lines()).filter(|(_, text)| !is_rule(text)) {
        let text = text.replace(['\u{200B}', '\u{FEFF}'], "");
        let mut cells = Vec::new();
        let mut add = |cell: Cell| {
            count += 1;
            if count <= MOST_CELLS {
                cells.push(cell);
            }
        };
        let mut add_text =
            |text: &str| add(Cell { text: text.trim().to_owned(), ..Cell::default() });
        match separator {
            Separator::Tab => delimited(&text, '\t', &mut add_text),
            Separator::Semicolon => delimited(&text, ';', &mut add_text),
            Separator::Comma => delimited(&text, ',', &mut add_text),
            Separator::Bar => barred(&text, &mut add_text),
            Separator::Spaces | Separator::Gaps => spaced(&text, separator, &mut add),
        }
        if count > MOST_CELLS {
            return Err(Problem::at(line, format!("the table has over {MOST_CELLS} cells")));
        }
        let mut row = Row { line, cells };
        row.trim();
        if !row.cells.is_empty() {
            rows.push(row);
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
                    .strip_prefix(['{', '['])
                    .filter(|set| delimiter != '\t' && !set.starts_with(delimiter));
                let close =
                    set.and_then(|set| set.find(['{', '}', '[', ']'])).map(|at| open + 1 + at);
                let skip = close.filter(|&at| line[at..].starts_with(['}', ']'])).unwrap_or(0);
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

/// Words, except that one space does not part `{q0, q1}`, `-> q0`, `q0 (start)`, `INPUT 0` or
/// `Present State`.
fn spaced(line: &str, separator: Separator, add: &mut impl FnMut(Cell)) {
    let (mut cell, mut column, mut first) = (Cell::default(), 0, true);
    let mut in_set = false;
    for (at, c) in line.char_indices() {
        if !c.is_whitespace() {
            if column > cell.span.end && !cell.text.is_empty() {
                let gap = column - cell.span.end;
                let is = |word: &str| cell.text.eq_ignore_ascii_case(word);
                let joined = (first && cell.text.len() < 9 && signed(&cell.text).name.is_empty())
                    || gap == 1
                        && (in_set
                            || separator == Separator::Gaps
                            || is("input")
                            || (cell.text.len() > 1 && cell.text.ends_with(',')))
                    || gap == 1
                        && first
                        && (c == '*' && line[at + 1..].starts_with(' ')
                            || is_remark(&line[at..])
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
                || ("{[".contains(c)
                    && closes(&line[at + c.len_utf8()..])
                    && cell.text.len() < 9
                    && signed(&cell.text).name.is_empty()))
                && !"}]".contains(c);
            cell.text.push(c);
        }
        column += c.width().unwrap_or(1);
        if !c.is_whitespace() {
            cell.span.end = column;
        }
    }
    add(cell);
}

/// Whether a set that has just been opened is closed on its line, before another opens.
fn closes(rest: &str) -> bool {
    rest.chars().find(|c| "{}[]".contains(*c)).is_some_and(|c| "}]".contains(c))
}

/// Whether the text begins with marks in brackets, such as `(start)`.
fn is_remark(text: &str) -> bool {
    let remark = text.strip_prefix(['(', '[']).and_then(|rest| rest.split_once([')', ']']));
    remark.is_some_and(|(remark, _)| remark.len() > 2 && said(remark).any())
}

/// A row of Markdown or of a drawn box. A backslash makes a bar part of a cell.
fn barred(line: &str, add: &mut impl FnMut(&str)) {
    let mut cell = String::new();
    let mut chars = line.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.next_if(|next| c == '\\' && (*next == '\\' || BARS.contains(next))) {
            Some('\\') => cell.push_str(r"\\"),
            Some(bar) => cell.push(bar),
            None if BARS.contains(&c) => add(&std::mem::take(&mut cell)),
            None => cell.push(c),
        }
    }
    add(&cell);
}
