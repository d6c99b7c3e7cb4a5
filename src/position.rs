//! Lines and columns, which are worked out only when they are asked for.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use crate::input::BYTE_ORDER_MARK;

/// What a column counts. A tab is one of any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// UTF-8 bytes.
    Bytes,
    /// Characters, as `char`s.
    Chars,
    /// UTF-16 code units.
    Utf16,
    /// UTF-16 code units as the Language Server Protocol counts them, with one for a leading
    /// byte-order mark.
    Lsp,
}

impl Unit {
    /// Each character is counted at its first byte, so a text may be cut anywhere.
    fn count(self, bytes: &[u8]) -> usize {
        let starts = || bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match self {
            Self::Bytes => bytes.len(),
            Self::Chars => starts(),
            Self::Utf16 | Self::Lsp => {
                starts() + bytes.iter().filter(|&&byte| byte >= 0xF0).count()
            }
        }
    }
}

/// A line and a column, both counted from 1. It displays as `3:8`.
///
/// Lines end at LF, CRLF or CR. A leading byte-order mark takes no column, except in [`Unit::Lsp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column, in the [`Unit`] that was asked for.
    pub column: usize,
}

impl Position {
    /// The position of a byte offset in `text`, found by reading all that comes before it. For
    /// many offsets, a `LineIndex` is quicker. An offset past the end means the end.
    ///
    /// ```
    /// use lexgen::{Position, Unit};
    ///
    /// assert_eq!(Position::of("a\r\n🦀b", 7, Unit::Utf16).to_string(), "2:3");
    /// ```
    pub fn of(text: &(impl AsRef<[u8]> + ?Sized), offset: usize, unit: Unit) -> Self {
        let text = text.as_ref();
        let offset = offset.min(text.len());
        let origin = origin(text).min(offset);
        Self::START.after(text, origin..offset, unit).with_mark(origin > 0, unit)
    }

    /// Counts a byte-order mark that lies before the position, if the unit does.
    fn with_mark(self, is_marked: bool, unit: Unit) -> Self {
        let is_counted = is_marked && unit == Unit::Lsp && self.line == 1;
        Self { column: self.column + usize::from(is_counted), ..self }
    }

    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The position after `range` of `text`, if this is the position before it.
    pub(crate) fn after(mut self, text: &[u8], range: core::ops::Range<usize>, unit: Unit) -> Self {
        let mut line_start = range.start;
        for at in range.clone().filter(|&at| ends_line(text, at)) {
            (self.line, self.column, line_start) = (self.line + 1, 1, at + 1);
        }
        self.column += unit.count(&text[line_start..range.end]);
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

fn origin(text: &[u8]) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Whether the byte at `at` is the last of a line.
fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// Finds the [`Position`] of any offset in a text in constant time, however long its lines are.
///
/// ```
/// use lexgen::{LineIndex, Unit};
///
/// let index = LineIndex::new("let\n  größe = $");
/// assert_eq!(index.position(16, Unit::Chars).to_string(), "2:11");
/// assert_eq!(index.position(16, Unit::Bytes).column, 13);
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct LineIndex<'src> {
    /// Without a byte-order mark, whose length is `origin`.
    text: &'src [u8],
    origin: usize,
    /// For every `STRIDE`th offset, its position in each unit.
    marks: Vec<[Position; 3]>,
}

#[cfg(feature = "alloc")]
impl<'src> LineIndex<'src> {
    const STRIDE: usize = 256;

    /// Reads `text` once.
    pub fn new(text: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
        let origin = origin(text.as_ref());
        let text = &text.as_ref()[origin..];
        let mut marks = alloc::vec![[Position::START; 3]];
        for mark in 0..text.len() / Self::STRIDE {
            let range = mark * Self::STRIDE..(mark + 1) * Self::STRIDE;
            let after = |unit| marks[mark][unit as usize].after(text, range.clone(), unit);
            marks.push([Unit::Bytes, Unit::Chars, Unit::Utf16].map(after));
        }
        Self { text, origin, marks }
    }

    /// The position of a byte offset. An offset past the end means the end.
    pub fn position(&self, offset: usize, unit: Unit) -> Position {
        let is_marked = self.origin.min(offset) > 0;
        let offset = offset.saturating_sub(self.origin).min(self.text.len());
        let mark = offset / Self::STRIDE;
        let before = self.marks[mark][(unit as usize).min(Unit::Utf16 as usize)];
        before.after(self.text, mark * Self::STRIDE..offset, unit).with_mark(is_marked, unit)
    }
}
