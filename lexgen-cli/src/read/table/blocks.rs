//! The parts of a document that may be a table.

use std::borrow::Cow;

use super::split::{self, BARS, Separator, is_rule};
use crate::conventions::is_corner;
use crate::read::marks::marked;
use crate::read::markup::plain;

pub(super) struct Block<'a> {
    pub(super) line: usize,
    pub(super) text: Cow<'a, str>,
    /// Known where a language of markup sets the block apart.
    pub(super) separator: Option<Separator>,
}

/// How much a block looks like a transition table, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likelihood {
    /// A row has the mark of a start state.
    Marked,
    /// A heading says `state`, or the like.
    Headed,
    Possible,
}

impl<'a> Block<'a> {
    pub(super) fn new(line: usize, text: impl Into<Cow<'a, str>>) -> Self {
        Self { line, text: text.into(), separator: None }
    }

    fn parted_by(self, separator: Separator) -> Self {
        Self { separator: Some(separator), ..self }
    }

    /// Whether it has headings or sentences, and does not begin as a table does.
    pub(super) fn is_prose(&self) -> bool {
        let is_word = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic);
        let is_sentence =
            |line: &str| line.starts_with('#') || line.split(' ').filter(is_word).count() > 4;
        let mut lines = self.text.lines().filter(|line| !line.trim().is_empty()).take(3);
        let has_corner = lines.any(|line| {
            let first =
                line.trim_start_matches(' ').split([' ', '\t', ',', ';']).next().unwrap_or(line);
            is_corner(first) && first.chars().all(char::is_alphabetic)
        });
        !has_corner && self.text.lines().take(200).any(is_sentence)
    }

    pub(super) fn likelihood(&self) -> Option<Likelihood> {
        let end = self.text.match_indices('\n').nth(200).map_or(self.text.len(), |(at, _)| at);
        let text = &self.text[..end];
        let separator = self.separator.unwrap_or_else(|| split::separator(text));
        let rows = split::rows(text, 1, separator).ok()?;
        let first_cell = |row: &split::Row| {
            let cell = row.cells.iter().find(|cell| !cell.text.is_empty());
            cell.filter(|_| row.cells.len() > 1).map(|cell| plain(&cell.text))
        };
        let heads: Vec<String> = rows.iter().filter_map(first_cell).collect();
        let is_headed =
            heads.iter().take(2).any(|head| is_corner(head) && head.contains(char::is_alphabetic))
                || rows
                    .first()?
                    .cells
                    .get(usize::from(separator == Separator::Bar))
                    .is_some_and(|corner| corner.text.is_empty());
        // In prose, `-` begins an item and `>` a quotation.
        let is_prose = |head: &str| {
            self.separator.is_none()
                && !is_headed
                && (head.starts_with("- ") || head.starts_with('>'))
        };
        let starts = |head: &String| {
            let head_marks = marked(head, |_| false);
            head_marks.marks.start && !head_marks.name.is_empty() && !is_prose(head)
        };
        Some(match heads.get(1..).filter(|body| !body.is_empty())? {
            body if body.iter().any(starts) => Likelihood::Marked,
            _ if is_headed => Likelihood::Headed,
            _ => Likelihood::Possible,
        })
    }
}

/// Each line with its number and the place where it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, usize, &str)> {
    let mut end = 0;
    (1..).zip(text.split_inclusive('\n')).map(move |(number, line)| {
        end += line.len();
        (number, end - line.len(), line.trim_end_matches('\n'))
    })
}

/// The first line's number and the text of each code fence.
pub(in crate::read) fn fences(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_fence =
        |line: &str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
    let mut marks = lines(text).filter(move |(_, _, line)| is_fence(line));
    std::iter::from_fn(move || {
        let (number, start, line) = marks.next()?;
        let end = marks.next().map_or(text.len(), |(_, end, _)| end);
        Some((number + 1, text.get(start + line.len() + 1..end)?))
    })
}

/// The tables of Markdown, LaTeX and HTML, the drawn boxes, and the code fences, in order.
pub(super) fn set_apart(text: &str) -> Vec<Block<'_>> {
    let mut blocks = barred(text);
    let unbarred = fences(text).filter(|(_, fenced)| split::separator(fenced) != Separator::Bar);
    blocks.extend(unbarred.map(|(line, fenced)| Block::new(line, fenced)));
    for (open, close) in
        [(r"\begin{tabular}", r"\end{tabular}"), (r"\begin{array}", r"\end{array}")]
    {
        blocks.extend(between(text, open, close).map(|(line, inside)| from_latex(line, inside)));
    }
    blocks
        .extend(between(text, "<table", "</table>").map(|(line, inside)| from_html(line, inside)));
    blocks.sort_by_key(|block| block.line);
    blocks
}

/// The runs of lines with bars. After a blank line, a run goes on only with one more such row.
fn barred(text: &str) -> Vec<Block<'_>> {
    let unquoted = |line| {
        let inside = str::trim_start_matches(line, ['>', ' ']);
        if inside.starts_with(BARS) { inside } else { line }
    };
    let mut lines = (1..)
        .zip(text.lines().map(unquoted))
        .filter(|(_, line)| !line.trim().is_empty())
        .peekable();
    let is_drawn = |line: &str| is_rule(line) && !line.starts_with(['`', '~']);
    // Each run's first and last line, its text, and the bars in its last row.
    let mut runs: Vec<(usize, usize, String, usize)> = Vec::new();
    let mut is_open = false;
    while let Some((number, line)) = lines.next() {
        let bars = line.matches(BARS).count();
        let heads_a_table =
            lines.peek().is_some_and(|&(next, line)| next == number + 1 && is_drawn(line));
        match runs.last_mut().filter(|_| is_open) {
            _ if bars == 0 && !is_drawn(line) => is_open = false,
            Some((_, last, text, width))
                if number == *last + 1 || (bars == *width && !heads_a_table) =>
            {
                text.extend(["\n".repeat(number - *last).as_str(), line]);
                (*last, *width) = (number, bars);
            }
            _ => {
                runs.push((number, number, line.to_owned(), bars));
                is_open = true;
            }
        }
    }
    runs.retain(|(first, last, text, _)| first < last && split::separator(text) == Separator::Bar);
    runs.into_iter()
        .map(|(line, _, text, _)| Block::new(line, text).parted_by(Separator::Bar))
        .collect()
}

/// The line and the text of each part between `open` and `close`.
fn between<'a>(
    text: &'a str,
    open: &'a str,
    close: &'a str,
) -> impl Iterator<Item = (usize, &'a str)> {
    let mut parts = text.split(open);
    let mut line = 1 + parts.next().unwrap_or_default().matches('\n').count();
    parts.filter_map(move |part| {
        line += part.matches('\n').count();
        Some((line - part.matches('\n').count(), part.split_once(close)?.0))
    })
}

/// Rows of cells as lines with tabs, each on the line where its source begins if that is free.
fn tabbed<'a>(
    line: usize,
    rows: impl Iterator<Item = &'a str>,
    cells: impl Fn(&str) -> Vec<String>,
) -> Block<'static> {
    let (mut text, mut written, mut passed) = (String::new(), 0, 0);
    for row in rows {
        let begins = passed + row[..row.len() - row.trim_start().len()].matches('\n').count();
        passed += row.matches('\n').count();
        text += &"\n".repeat(begins.saturating_sub(written));
        written = written.max(begins) + 1;
        let cells: Vec<String> =
            cells(row).iter().map(|cell| cell.replace(['\n', '\t'], " ")).collect();
        text += &(cells.join("\t") + "\n");
    }
    Block::new(line, text).parted_by(Separator::Tab)
}

fn from_latex(line: usize, inside: &str) -> Block<'static> {
    // The columns' layout comes first, in braces that may nest.
    let mut depth = 0;
    let layout = inside.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == '}' && depth == 0
    });
    let rows = inside[layout.map_or(0, |end| end + 1)..].split(r"\\");
    tabbed(line, rows, |row| {
        let mut row = row.replace(r"\&", r"\x26");
        for rule in [r"\hline", r"\toprule", r"\midrule", r"\bottomrule"] {
            row = row.replace(rule, "");
        }
        let after_rule =
            row.trim_start().strip_prefix(r"\cline").and_then(|rest| rest.split_once('}'));
        let cell = |cell: &str| format!(r"\({} \)", cell.replace('$', "").trim());
        after_rule.map_or(&*row, |(_, rest)| rest).split('&').map(cell).collect()
    })
}

fn from_html(line: usize, inside: &str) -> Block<'static> {
    tabbed(line, inside.split("<tr"), |row| {
        let cell = |part: &str| {
            let (tag, content) =
                part.split_once('>').filter(|(tag, _)| tag.starts_with(['d', 'h']))?;
            (!tag.starts_with("head"))
                .then(|| content.split("</t").next().unwrap_or_default().trim().to_owned())
        };
        row.split("<t").skip(1).filter_map(cell).collect()
    })
}

/// The runs of lines between blank ones, if there are several.
pub(super) fn paragraphs(text: &str) -> Vec<Block<'_>> {
    let mut spans: Vec<(usize, usize, usize)> = Vec::new();
    for (number, start, line) in
        lines(text).filter(|(_, _, line)| !line.trim_matches([' ', '\t', ',', ';']).is_empty())
    {
        match spans.last_mut().filter(|(_, _, end)| end + 1 == start) {
            Some((_, _, end)) => *end = start + line.len(),
            None => spans.push((number, start, start + line.len())),
        }
    }
    let several = spans.len() > 1;
    spans
        .into_iter()
        .filter(|_| several)
        .map(|(line, start, end)| Block::new(line, &text[start..end]))
        .collect()
}
