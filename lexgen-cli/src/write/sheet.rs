//! Rows of text cells, printed as aligned columns, Markdown or HTML.

use unicode_width::UnicodeWidthStr;

pub use crate::console::Paint;
use crate::escape;

/// A longer cell pushes the rest of its row along, and does not widen the whole column.
const WIDEST_COLUMN: usize = 64;

/// The first row is the header. No cell has a control character.
pub struct Sheet {
    rows: Vec<Vec<String>>,
    /// The columns from this one on hold numbers, and stand to the right.
    pub numbers_from: usize,
}

impl Sheet {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()], numbers_from: usize::MAX }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    /// Columns two spaces apart.
    pub fn text(&self, paint: Paint) -> String {
        let mut text = String::new();
        for (number, cells) in self.padded(&self.rows, 0).enumerate() {
            let line = cells.join("  ");
            text +=
                &if number == 0 { paint.bold(line.trim_end()) } else { line.trim_end().to_owned() };
            text.push('\n');
        }
        text
    }

    pub fn markdown(&self) -> String {
        let escaped =
            |row: &Vec<String>| row.iter().map(|cell| escape::markdown(cell.trim())).collect();
        let rows: Vec<Vec<String>> = self.rows.iter().map(escaped).collect();
        let mut text = String::new();
        for (number, cells) in self.padded(&rows, 3).enumerate() {
            text += &format!("| {} |\n", cells.join(" | "));
            if number == 0 {
                let rule = |(at, cell): (usize, &String)| {
                    "-".repeat(cell.width() - 1) + if at >= self.numbers_from { ":" } else { "-" }
                };
                text += &format!(
                    "| {} |\n",
                    cells.iter().enumerate().map(rule).collect::<Vec<_>>().join(" | ")
                );
            }
        }
        text
    }

    /// A `<table>`, which says so if the sheet has left out some rows.
    pub fn html(&self, left_out: usize) -> String {
        let mut html = String::from("<div class=\"scroll\"><table>\n");
        for (number, row) in self.rows.iter().enumerate() {
            let tag = if number == 0 { "th" } else { "td" };
            html += "<tr>";
            for (at, cell) in row.iter().enumerate() {
                let class = if at >= self.numbers_from { " class=\"number\"" } else { "" };
                html += &format!("<{tag}{class}>{}</{tag}>", escape::xml(cell));
            }
            html += "</tr>\n";
        }
        html += "</table></div>\n";
        if left_out > 0 {
            html += &format!("<p>… and {left_out} more rows.</p>\n");
        }
        html
    }

    fn padded(&self, rows: &[Vec<String>], least: usize) -> impl Iterator<Item = Vec<String>> {
        let width = |at: usize| {
            let widths = rows.iter().filter_map(|row| row.get(at)).map(|cell| cell.width());
            widths.max().unwrap_or(0).clamp(least, WIDEST_COLUMN)
        };
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        rows.iter().map(move |row| {
            let pad = |(at, cell): (usize, &String)| {
                let gap = " ".repeat(widths[at].saturating_sub(cell.width()));
                if at >= self.numbers_from { gap + cell } else { cell.clone() + &gap }
            };
            row.iter().enumerate().map(pad).collect()
        })
    }
}
