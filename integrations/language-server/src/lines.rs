//! A text that knows where its lines start, and so turns offsets into positions and back.
//!
//! The protocol counts lines and UTF-16 units from 0, and ends a line at LF, CRLF or CR. A
//! `lexgen::LineIndex` would have to read the whole text again after each edit.

use std::ops::Range;

use lsp_types::Position;

pub struct Lines {
    text: String,
    /// The first is 0.
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(text: String) -> Self {
        let starts = [0].into_iter().chain(starts_in(&text, 0..text.len())).collect();
        Self { text, starts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn replace(&mut self, span: Range<usize>, new: &str) {
        self.text.replace_range(span.clone(), new);
        // A CR before the edit may gain or lose its LF.
        let from = span.start.saturating_sub(1);
        let (first, past) = (self.line_of(from) + 1, self.line_of(span.end) + 1);
        for start in &mut self.starts[past..] {
            *start = *start - span.len() + new.len();
        }
        self.starts.splice(first..past, starts_in(&self.text, from..span.start + new.len()));
    }

    /// The bytes of a range, or of the whole text.
    pub fn span(&self, range: Option<lsp_types::Range>) -> Range<usize> {
        range.map_or(0..self.text.len(), |range| self.offset(range.start)..self.offset(range.end))
    }

    /// A function from an offset to its position. It counts on from the last offset where it can,
    /// so that a long line is read once.
    pub fn positions(&self) -> impl FnMut(usize) -> Position {
        let (mut last, mut column) = (0, 0);
        move |offset| {
            let line = self.line_of(offset);
            if !(self.starts[line] + 1..=offset).contains(&last) {
                (last, column) = (self.starts[line], 0);
            }
            (last, column) = (offset, column + self.text[last..offset].encode_utf16().count());
            Position::new(line as u32, column as u32)
        }
    }

    /// The parts of a span between its line breaks, unless they are empty.
    pub fn parts(&self, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut next = span.start;
        self.text[span].split(['\r', '\n']).filter_map(move |part| {
            let start = next;
            next += part.len() + 1;
            (!part.is_empty()).then_some(start..start + part.len())
        })
    }

    /// A position past the end of its line means that end, and likewise past the end of the text.
    fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut units = 0;
        let end = self.text[start..].find(|c: char| {
            units += c.len_utf16();
            units > position.character as usize || matches!(c, '\r' | '\n')
        });
        end.map_or(self.text.len(), |end| start + end)
    }

    fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }
}

/// The starts of the lines that follow a break whose last byte is in `span`.
fn starts_in(text: &str, span: Range<usize>) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let is_break = |at: usize| match bytes[at] {
        b'\r' => bytes.get(at + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    };
    span.filter(move |&at| is_break(at)).map(|at| at + 1)
}
