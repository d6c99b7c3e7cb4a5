//! The table that lanes run on, in whichever form suits its size.

use super::columns::Columns;
use super::compose::Composer;
use super::simd::Kernel;
use super::stride1::{Buffers, LANES, Rows, Stride1};
use super::stride2::Stride2;
use crate::tables::dfa::Tables;

pub(super) struct Table {
    pub(super) columns: Columns,
    /// A row for each state. A lane starts in the first.
    cells: Cells,
}

enum Cells {
    Stride1(Stride1),
    Stride2(Stride2),
}

/// Lanes in progress.
pub(super) enum Run<'a> {
    Stride1(Rows<'a>),
    Stride2(&'a Stride2, [usize; LANES]),
}

impl Table {
    /// Composes the table, unless it is too large.
    pub(super) fn new(tables: &'static Tables, mode: u32) -> Option<Self> {
        Self::with_stride2(tables, mode).or_else(|| Self::with_stride1(tables, mode))
    }

    pub(super) fn with_stride1(tables: &'static Tables, mode: u32) -> Option<Self> {
        [true, false].into_iter().find_map(|is_direct| {
            let columns = Columns::new(tables, is_direct);
            let cells = Composer::new(tables, mode, &columns.meanings).cells(usize::MAX)?;
            Some(Self { columns, cells: Cells::Stride1(Stride1::new(cells)) })
        })
    }

    pub(super) fn with_stride2(tables: &'static Tables, mode: u32) -> Option<Self> {
        let columns = Columns::new(tables, false);
        let width = columns.meanings.len();
        let cells =
            Composer::new(tables, mode, &columns.meanings).cells(Stride2::most_rows(width))?;
        Some(Self { columns, cells: Cells::Stride2(Stride2::new(&cells, width)) })
    }

    /// The length of input that repays composing a table. Lanes save about as much on 12 bytes as it
    /// takes to work out one move, and on 4 as it takes to write a cell to new memory.
    pub(super) fn cost(tables: &Tables) -> usize {
        let (states, width) = (tables.state_count(), tables.symbol_count + 2);
        let row = if states <= Stride2::most_rows(width) { width * width } else { 128 };
        32_768 + states.saturating_mul(12 * width + 4 * row).min(16 * Stride1::MOST_CELLS)
    }

    pub(super) fn start(&self) -> Run<'_> {
        match &self.cells {
            Cells::Stride1(cells) => Run::Stride1(cells.start()),
            Cells::Stride2(cells) => Run::Stride2(cells, [0; LANES]),
        }
    }
}

impl Run<'_> {
    /// Writes a mark for each of the first `steps` columns of each lane.
    pub(super) fn advance(&mut self, kernel: &dyn Kernel, buffers: &mut Buffers, steps: usize) {
        match self {
            Self::Stride1(rows) => rows.advance(buffers, steps),
            Self::Stride2(cells, rows) => cells.advance(kernel, rows, buffers, steps),
        }
    }
}
