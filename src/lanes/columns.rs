//! From bytes to the columns of a table, one for each byte.
//!
//! In text, a character's first byte gets the column of its symbol. There are two more columns: one
//! for its later bytes, and one for the symbols that a byte has no room for.

use alloc::vec;
use alloc::vec::Vec;

use super::simd::{GROUP, Kernel, bits};
use crate::tables::dfa::Tables;

/// In [`Columns::prefixes`]: the character has to be decoded.
const RARE: u32 = u32::MAX;

/// The bits that tell one start of a character from another, in its first two bytes.
const PREFIX: usize = 0x3F3F;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Symbol(u32),
    /// It changes nothing.
    LaterByte,
    /// It loses the match.
    Unknown,
}

pub(super) struct Columns {
    tables: &'static Tables,
    pub(super) meanings: Vec<Column>,
    /// Whether each ASCII byte is its own column.
    is_direct: bool,
    by_byte: [u8; 256],
    /// For characters that are not ASCII.
    by_symbol: Vec<u8>,
    /// By [`PREFIX`], an index into `leaves`. It is empty if `by_byte` is enough: for bytes, or if
    /// all that is not ASCII is one symbol.
    prefixes: Vec<u32>,
    /// Runs of 64 columns, by the low six bits of the next byte. Where that belongs to another
    /// character, the run is all the same column, so the two lengths need no branch.
    leaves: Vec<u8>,
}

impl Columns {
    /// With as few columns as can be, or else with one for each ASCII byte, which saves looking
    /// them up.
    pub(super) fn new(tables: &'static Tables, is_direct: bool) -> Self {
        let classes = &tables.classes;
        let mut this = Self {
            tables,
            meanings: Vec::new(),
            is_direct,
            by_byte: [0; 256],
            by_symbol: Vec::new(),
            prefixes: Vec::new(),
            leaves: Vec::new(),
        };
        let mut known = vec![None; tables.symbol_count];
        for byte in 0..if tables.is_text { 0x80 } else { 0x100 } {
            let symbol = classes.low[byte];
            let known = &mut known[usize::from(symbol)];
            known.take_if(|_| is_direct);
            this.by_byte[byte] =
                *known.get_or_insert_with(|| this.add(Column::Symbol(symbol.into())));
        }
        if !tables.is_text {
            return this;
        }

        let (later_byte, unknown) = (this.add(Column::LaterByte), this.add(Column::Unknown));
        // Each symbol that has no column yet is only of characters outside ASCII.
        this.by_symbol = Vec::from_iter((0..).zip(known).map(|(symbol, known)| match known {
            None if this.meanings.len() < 256 => this.add(Column::Symbol(symbol)),
            _ => known.unwrap_or(unknown),
        }));
        this.by_byte[0x80..0xC0].fill(later_byte);
        this.by_byte[0xC0..].fill(this.by_symbol[usize::from(classes.low[0x80])]);
        if !classes.index.is_empty() || classes.ranges.count() > 2 {
            this.index_characters();
        }
        this
    }

    fn add(&mut self, meaning: Column) -> u8 {
        self.meanings.push(meaning);
        (self.meanings.len() - 1) as u8
    }

    fn index_characters(&mut self) {
        let (classes, width) = (&self.tables.classes, self.meanings.len() as u32);
        let number = |bytes: &[u8; 2]| u16::from_le_bytes(*bytes);
        let uniform = (0..width).flat_map(|column| [column as u8; 64]);
        let blocks = classes.blocks.as_chunks().0.iter().map(number);
        self.leaves =
            uniform.chain(blocks.map(|symbol| self.by_symbol[usize::from(symbol)])).collect();
        self.prefixes = vec![0; PREFIX + 1];
        for (lead, second) in (0..64).flat_map(|lead| (0..64).map(move |second| (lead, second))) {
            let bytes = [0xC0 | lead as u8, 0x80 | second as u8];
            let block = classes.index.as_chunks().0.get((lead & 0xF) << 6 | second);
            self.prefixes[second << 8 | lead] = match (bytes[0], block) {
                (0xC2..0xE0, _) => 64 * u32::from(self.decode(&bytes, 0)),
                (0xE0..0xF0, Some(block)) => 64 * (width + u32::from(number(block))),
                _ => RARE,
            };
        }
    }

    /// Fills `columns` for the start of `bytes`, which reach to the input's end.
    #[inline]
    pub(super) fn read(&self, kernel: &dyn Kernel, bytes: &[u8], columns: &mut [u8]) {
        let (groups, tail) = bytes[..columns.len()].as_chunks();
        let (whole, last) = columns.as_chunks_mut();
        let is_ascii = (self.is_direct && (kernel.copy(groups, whole) || !self.tables.is_text))
            || kernel.translate(&self.by_byte, groups, whole);
        for (column, &byte) in last.iter_mut().zip(tail) {
            *column = self.by_byte[usize::from(byte)];
        }
        if !(self.prefixes.is_empty() || is_ascii && tail.is_empty()) {
            self.classify_characters(bytes, columns);
        }
    }

    /// Corrects the column of each first byte of a character outside ASCII.
    #[inline(never)]
    fn classify_characters(&self, bytes: &[u8], columns: &mut [u8]) {
        let Some(prefixes) = self.prefixes.first_chunk::<{ PREFIX + 1 }>() else { return };
        for (first, columns) in (0..).step_by(GROUP).zip(columns.chunks_mut(GROUP)) {
            let (Some(window), Some(columns)) =
                (bytes[first..].first_chunk::<{ GROUP + 3 }>(), columns.first_chunk_mut::<GROUP>())
            else {
                for (at, column) in (first..).zip(columns).filter(|&(at, _)| bytes[at] >= 0xC0) {
                    *column = self.decode(bytes, at);
                }
                continue;
            };
            let mut leads = bits(&window.as_chunks().0[0], |byte| byte >= 0xC0);
            while leads != 0 {
                let at = leads.trailing_zeros() as usize;
                let word = u32::from_le_bytes(window[at..].as_chunks().0[0]) as usize;
                let leaf = self.leaves.get(prefixes[word & PREFIX] as usize | word >> 16 & 0x3F);
                columns[at] = leaf.copied().unwrap_or_else(|| self.decode(bytes, first + at));
                leads &= leads - 1;
            }
        }
    }

    #[cold]
    fn decode(&self, bytes: &[u8], at: usize) -> u8 {
        self.by_symbol[self.tables.symbol(bytes, at).0 as usize]
    }
}
