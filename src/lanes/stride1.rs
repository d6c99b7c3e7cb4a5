//! Moves the lanes one column a step. Without its bounds checks it is a fifth faster on a busy core.
#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use alloc::vec::Vec;

use super::marks::MARK_BITS;

/// Enough to hide a load from the first cache, and few enough to have a register each.
pub(super) const LANES: usize = 8;

/// The most steps of one call: so few that the buffers stay in the first cache, beside the table.
pub(super) const STEPS: usize = 320;

/// What each lane reads and writes in one call.
#[repr(C, align(64))]
pub(super) struct Buffers {
    pub(super) columns: [[u8; STEPS]; LANES],
    pub(super) marks: [[u16; STEPS]; LANES],
}

impl Default for Buffers {
    fn default() -> Self {
        Self { columns: [[0; STEPS]; LANES], marks: [[0; STEPS]; LANES] }
    }
}

/// A cell: the index at which the next state's row starts, if that fits, and a mark.
pub(super) fn cell(row: usize, mark: u16) -> Option<u32> {
    (row < Stride1::MOST_CELLS).then_some((row as u32) << MARK_BITS | u32::from(mark))
}

/// Invariant: from index 0, and from the row of any cell, there are 256 cells or more.
pub(super) struct Stride1(Vec<u32>);

/// Lanes in progress. Invariant: each row is 0 or comes from one of the cells.
pub(super) struct Rows<'a> {
    cells: &'a Stride1,
    rows: [usize; LANES],
}

impl Stride1 {
    pub(super) const MOST_CELLS: usize = 1 << (u32::BITS - MARK_BITS);

    pub(super) fn new(mut cells: Vec<u32>) -> Self {
        let last_row = cells.iter().max().map_or(0, |cell| cell >> MARK_BITS);
        cells.resize(cells.len().max(last_row as usize + 256), 0);
        cells.shrink_to_fit();
        Self(cells)
    }

    pub(super) fn start(&self) -> Rows<'_> {
        Rows { cells: self, rows: [0; LANES] }
    }
}

impl Rows<'_> {
    /// Takes `steps` steps in each lane, or one more, and writes the low half of each cell that it
    /// passes. It is a function of its own so that every lane gets a register.
    #[inline(never)]
    pub(super) fn advance(&mut self, buffers: &mut Buffers, steps: usize) {
        let (cells, mut rows) = (&self.cells.0[..], self.rows);
        // Accesses to memory are what limits the speed, so one load serves two steps.
        for step in 0..steps.div_ceil(2).min(STEPS / 2) {
            for (lane, row) in rows.iter_mut().enumerate() {
                let two = u16::from_le_bytes(buffers.columns[lane].as_chunks().0[step]);
                for (half, column) in [two & 0xFF, two >> 8].into_iter().enumerate() {
                    let index = *row + usize::from(column);
                    #[cfg(feature = "forbid_unsafe")]
                    let cell = cells[index];
                    #[cfg(not(feature = "forbid_unsafe"))]
                    // SAFETY: by the invariants, 256 cells start at the row, and a column is less.
                    let cell = unsafe { *cells.get_unchecked(index) };
                    buffers.marks[lane][2 * step + half] = cell as u16;
                    *row = (cell >> MARK_BITS) as usize;
                }
            }
        }
        self.rows = rows;
    }
}
