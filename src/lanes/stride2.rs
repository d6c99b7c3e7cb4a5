//! Moves the lanes over a small table that is composed with itself, to take two columns a step.
//!
//! A step costs the same accesses to memory however far it goes, so this halves the time. But the
//! table grows by the number of columns, which is too much for a lexer with many keywords.

use alloc::vec::Vec;

use super::marks::MARK_BITS;
use super::simd::Kernel;
use super::stride1::{Buffers, LANES, STEPS};

/// What the second cache can be expected to hold. Only a small part is in frequent use.
const MOST_CELLS: usize = 1 << 17;

pub(super) struct Stride2 {
    /// The number of columns.
    width: u8,
    /// By state, first column and second column: where the next state's cells start in the high
    /// half, and the two marks in the low half.
    cells: Vec<u64>,
}

impl Stride2 {
    pub(super) fn most_rows(width: usize) -> usize {
        if width < 128 { MOST_CELLS / (width * width) } else { 0 }
    }

    /// From the cells of a table with `width` columns.
    pub(super) fn new(single: &[u32], width: usize) -> Self {
        let row = |cell: u32| (cell >> MARK_BITS) as usize;
        let mut cells = Vec::with_capacity(single.len() * width);
        for &first in single {
            cells.extend(single[row(first)..][..width].iter().map(|&second| {
                ((row(second) * width) as u64) << 32 | u64::from(second << 16 | first & 0xFFFF)
            }));
        }
        Self { width: width as u8, cells }
    }

    /// Reads `steps` columns in each lane, or up to three more. A lane starts in row 0.
    #[inline(never)]
    pub(super) fn advance(
        &self,
        kernel: &dyn Kernel,
        rows: &mut [usize; LANES],
        buffers: &mut Buffers,
        steps: usize,
    ) {
        kernel.pair(buffers.columns.as_flattened_mut().as_chunks_mut().0, self.width);
        let (cells, mut now) = (&self.cells[..], *rows);
        for step in 0..steps.div_ceil(4).min(STEPS / 4) {
            for (lane, row) in now.iter_mut().enumerate() {
                let two = u32::from_le_bytes(buffers.columns[lane].as_chunks().0[step]);
                for (half, pair) in [two & 0xFFFF, two >> 16].into_iter().enumerate() {
                    let cell = cells[*row + pair as usize];
                    buffers.marks[lane].as_chunks_mut().0[2 * step + half] =
                        [cell as u16, (cell >> 16) as u16];
                    *row = (cell >> 32) as usize;
                }
            }
        }
        *rows = now;
    }
}
