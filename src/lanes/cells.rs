//! The walk over a composed table. Without its bounds checks it is a fifth faster on a busy core.

use alloc::vec::Vec;

use crate::lanes::boundaries::MARK_BITS;

/// The most steps of one call: so few that the columns and marks of all lanes stay in the first
/// cache, beside the table.
pub(in crate::lanes) const STEPS: usize = 320;

/// A cell: the index at which the next state's row starts, if that fits, and a mark.
#[inline]
pub(in crate::lanes) fn cell(row: usize, mark: u16) -> Option<u32> {
    (row < Cells::LIMIT).then_some((row as u32) << MARK_BITS | u32::from(mark))
}

/// Invariant: from index 0, and from the row of any cell, there are 256 cells or more.
pub(in crate::lanes) struct Cells(Vec<u32>);

/// Cursors in progress. Invariant: each row is 0 or comes from one of the cells.
pub(in crate::lanes) struct Cursors<'a, const LANES: usize> {
    cells: &'a Cells,
    rows: [usize; LANES],
}

impl Cells {
    pub(in crate::lanes) const LIMIT: usize = 1 << (u32::BITS - MARK_BITS);

    #[inline]
    pub(in crate::lanes) fn new(mut cells: Vec<u32>) -> Self {
        let last_row = cells.iter().max().map_or(0, |cell| cell >> MARK_BITS);
        cells.resize(cells.len().max(last_row as usize + 256), 0);
        Self(cells)
    }

    #[inline]
    pub(in crate::lanes) fn start<const LANES: usize>(&self) -> Cursors<'_, LANES> {
        Cursors { cells: self, rows: [0; LANES] }
    }
}

impl<const LANES: usize> Cursors<'_, LANES> {
    /// Takes `steps` steps in each lane, and writes the low half of each cell that it passes.
    /// It is a function of its own so that every lane gets a register.
    #[inline(never)]
    pub(in crate::lanes) fn advance(
        &mut self,
        texts: &[[u8; STEPS]; LANES],
        marks: &mut [[u16; STEPS]; LANES],
        steps: usize,
    ) {
        let (cells, mut rows) = (&self.cells.0[..], self.rows);
        for step in 0..steps.min(STEPS) {
            for lane in 0..LANES {
                #[cfg(feature = "forbid_unsafe")]
                let cell = cells[rows[lane] + usize::from(texts[lane][step])];
                #[cfg(not(feature = "forbid_unsafe"))]
                // SAFETY: by the two invariants, 256 cells start at the row, and a column is less.
                let cell =
                    unsafe { *cells.get_unchecked(rows[lane] + usize::from(texts[lane][step])) };
                marks[lane][step] = cell as u16;
                rows[lane] = (cell >> MARK_BITS) as usize;
            }
        }
        self.rows = rows;
    }
}
