//! From bytes to the *columns* that a composed table reads, one for each byte.
//!
//! The first columns are the DFA's symbols. In text, a character's first byte gets its symbol, and
//! there are two more columns: one for its later bytes, which change nothing, and one for the
//! symbols that a byte has no room for, which lose the match.

use alloc::vec::Vec;

use super::simd::{Kernel, bits};
use crate::support::Tables;

/// In [`Columns::pairs`]: the character has to be decoded.
const RARE: u32 = u32::MAX;

pub(super) struct Columns {
    tables: &'static Tables,
    /// The number of symbols that have a column.
    pub(super) symbol_count: usize,
    columns: [u8; 256],
    /// By the low six bits of each of a character's first two bytes, an index into `leaves`.
    /// It is empty if `columns` is enough: for bytes, or if all that is not ASCII is one symbol.
    pairs: Vec<u32>,
    /// Runs of 64 columns, by the low six bits of the next byte. Where that belongs to another
    /// character, the run is all the same column, so the two lengths need no branch.
    leaves: Vec<u8>,
}

impl Columns {
    #[inline]
    pub(super) fn new(tables: &'static Tables) -> Self {
        let (classes, symbol_count) = (&tables.classes, tables.symbol_count);
        let (pairs, leaves) = (Vec::new(), Vec::new());
        let mut columns = Self { tables, symbol_count, columns: *classes.low, pairs, leaves };
        if tables.is_text {
            columns.symbol_count = symbol_count.min(254);
            columns.columns[0x80..0xC0].fill(columns.symbol_count as u8);
            columns.columns[0xC0..].fill(classes.low[0x80]);
            if !classes.index.is_empty() || classes.ranges.count() > 2 {
                columns.index_characters();
            }
        }
        columns
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.symbol_count + if self.tables.is_text { 2 } else { 0 }
    }

    #[inline]
    fn column(&self, symbol: u32) -> u8 {
        if (symbol as usize) < self.symbol_count {
            symbol as u8
        } else {
            self.symbol_count as u8 + 1
        }
    }

    #[inline]
    fn index_characters(&mut self) {
        let classes = &self.tables.classes;
        let number = |bytes: &[u8; 2]| u32::from(u16::from_le_bytes(*bytes));
        let uniform = (0..self.count()).flat_map(|column| [column as u8; 64]);
        let blocks = classes.blocks.as_chunks().0.iter().map(|symbol| self.column(number(symbol)));
        self.leaves = uniform.chain(blocks).collect();
        let pairs = (0..1 << 12).map(|pair: usize| {
            let bytes = [0xC0 | (pair >> 6) as u8, 0x80 | pair as u8 & 0x3F];
            match (bytes[0], classes.index.as_chunks().0.get(pair & 0x3FF)) {
                (0xC2..0xE0, _) => 64 * u32::from(self.column(classes.wide(&bytes, 0).0)),
                (0xE0..0xF0, Some(block)) => 64 * (self.count() as u32 + number(block)),
                _ => RARE,
            }
        });
        self.pairs = pairs.collect();
    }

    /// Fills `text` with the columns of the start of `bytes`, which reach to the input's end.
    #[inline]
    pub(super) fn read(&self, kernel: Kernel, bytes: &[u8], text: &mut [u8]) {
        let part = &bytes[..text.len()];
        if kernel.translate(&self.columns, part, text) || self.pairs.is_empty() {
            return;
        }
        let pairs: &[u32; 1 << 12] = self.pairs.first_chunk().expect("every pair has an entry");
        for (first, text) in (0..).step_by(64).zip(text.chunks_mut(64)) {
            let (Some(window), Some(text)) =
                (bytes[first..].first_chunk::<66>(), text.first_chunk_mut::<64>())
            else {
                for (at, column) in (first..).zip(text).filter(|&(at, _)| bytes[at] >= 0xC0) {
                    *column = self.decode(bytes, at);
                }
                continue;
            };
            let mut leads = bits(&window.as_chunks().0[0], |byte| byte >= 0xC0);
            while leads != 0 {
                let at = leads.trailing_zeros() as usize;
                let [lead, second, third] = [0, 1, 2].map(|n| usize::from(window[at + n] & 0x3F));
                let leaf = self.leaves.get(pairs[lead << 6 | second] as usize | third);
                text[at] = leaf.copied().unwrap_or_else(|| self.decode(bytes, first + at));
                leads &= leads - 1;
            }
        }
    }

    #[inline]
    fn decode(&self, bytes: &[u8], at: usize) -> u8 {
        self.column(self.tables.symbol(bytes, at).0)
    }
}
