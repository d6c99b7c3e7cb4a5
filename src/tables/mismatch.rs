//! A place where no rule matches, and the error that it becomes.

use core::ops::Range;

use super::classes::decode;
use super::dfa::{Tables, Text};
use crate::error::Error;

/// No rule matched.
#[derive(Clone, Copy, Debug)]
pub struct Mismatch {
    /// The end of the first character.
    pub end: usize,
    /// Where the scan stopped.
    pub scan_end: usize,
    found: Option<char>,
    /// The state in which the scan stopped, or 0 if it never began.
    pub state: u32,
}

impl Mismatch {
    /// No token starts with the character at `start`, whose first byte is `first`. This cannot
    /// panic, so the compiler drops whatever the caller does not read.
    #[inline(always)]
    pub fn at_once(bytes: &[u8], start: usize, first: u8, is_text: bool) -> Self {
        let (found, length) = match first {
            0x80.. if is_text => {
                let (c, length) = decode(first, |index| bytes.get(start + index).map_or(0, |&b| b));
                (char::from_u32(c), length)
            }
            _ => (Some(first.into()), 1),
        };
        Self { end: start + length, scan_end: start, found, state: 0 }
    }

    /// The direct code has read `span` and found no match. It does not say in which state.
    pub fn retrace(tables: &Tables, text: Text<'_>, span: Range<usize>, mode: u32) -> Self {
        let Text { bytes, origin, .. } = text;
        let mut state = tables.entry(mode, tables.context(bytes, span.start, origin));
        let mut at = span.start;
        while at < span.end {
            let (symbol, length) = tables.symbol(bytes, at);
            (state, at) = (tables.next(state, symbol), at + length);
        }
        Self::stopped(tables, bytes, span.start..at, if span.is_empty() { 0 } else { state })
    }

    /// A scan has read `span` and stopped in `state`, which is 0 if it never began.
    #[inline(never)]
    pub(super) fn stopped(tables: &Tables, bytes: &[u8], span: Range<usize>, state: u32) -> Self {
        let character = |at: usize| Some(Self::at_once(bytes, at, *bytes.get(at)?, tables.is_text));
        let end = character(span.start).map_or(span.start, |first| first.end);
        Self {
            end,
            scan_end: span.end,
            found: character(span.end).and_then(|last| last.found),
            state,
        }
    }

    /// The error for a scan from `start`, in a text whose absolute offset is `base`.
    #[inline(always)]
    pub fn error<E>(self, start: usize, base: usize, tables: &'static Tables) -> Error<E> {
        let (span, scan_end) = (base + start..base + self.end, base + self.scan_end);
        Error::no_match(span, scan_end, self.found, self.state, tables)
    }
}
