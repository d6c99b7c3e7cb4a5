//! A small table, composed with itself to take two columns a step.
//!
//! A step costs the same three accesses to memory however far it goes, so this halves the walk.
//! But the table grows by the number of columns, which is too much for a lexer with many keywords.

use alloc::vec::Vec;

use super::boundaries::MARK_BITS;
use super::cells::STEPS;

/// What the second cache can be expected to hold. Only a small part is in frequent use.
const MOST_CELLS: usize = 1 << 17;

pub(super) struct Stride2 {
    /// The number of columns.
    width: u16,
    /// By state, first column and second column: where the next state's cells start in the high
    /// half, and the two marks in the low half.
    cells: Vec<u64>,
}

impl Stride2 {
    #[inline]
    pub(super) fn fit(states: usize, width: usize) -> bool {
        width < 256 && states <= MOST_CELLS / (width * width)
    }

    /// From the cells of a table with `width` columns, unless it would be too large.
    #[inline]
    pub(super) fn new(single: &[u32], width: usize) -> Option<Self> {
        if !Self::fit(single.len() / width, width) {
            return None;
        }
        let row = |cell: u32| (cell >> MARK_BITS) as usize;
        let mut cells = Vec::with_capacity(single.len() * width);
        for &first in single {
            cells.extend(single[row(first)..][..width].iter().map(|&second| {
                ((row(second) * width) as u64) << 32 | u64::from(second << 16 | first & 0xFFFF)
            }));
        }
        Some(Self { width: width as u16, cells })
    }

    /// Takes `steps` steps in each lane, and one more if that is odd. A walk starts in row 0.
    #[inline(never)]
    pub(super) fn advance<const LANES: usize>(
        &self,
        rows: &mut [usize; LANES],
        texts: &mut [[u8; STEPS]; LANES],
        marks: &mut [[u16; STEPS]; LANES],
        steps: usize,
    ) {
        for pair in texts.as_flattened_mut().as_chunks_mut().0 {
            let columns = u16::from_le_bytes(*pair);
            *pair =
                (columns & 0xFF).wrapping_mul(self.width).wrapping_add(columns >> 8).to_ne_bytes();
        }
        let (cells, mut now) = (&self.cells[..], *rows);
        for step in 0..steps.min(STEPS).div_ceil(2) {
            for lane in 0..LANES {
                let pair = u16::from_ne_bytes(texts[lane].as_chunks().0[step]);
                let cell = cells[now[lane] + usize::from(pair)];
                marks[lane].as_chunks_mut().0[step] = [cell as u16, (cell >> 16) as u16];
                now[lane] = (cell >> 32) as usize;
            }
        }
        *rows = now;
    }
}
