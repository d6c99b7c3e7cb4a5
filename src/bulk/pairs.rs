//! A small table, composed with itself to take two letters a step.
//!
//! A step costs the same three accesses to memory however far it goes, so this halves the walk.
//! But the table grows by the number of letters, which is too much for a lexer with many keywords.

use alloc::vec::Vec;

use super::kernel::STRIDE;
use super::trail::MARK_BITS;

/// What the second cache can be expected to hold. Only a small part is in frequent use.
const MOST_CELLS: usize = 1 << 17;

pub(super) struct Pairs {
    /// The number of letters.
    width: u16,
    /// By state, first letter and second letter: where the next state's cells start in the high
    /// half, and the two marks in the low half.
    cells: Vec<u64>,
}

impl Pairs {
    #[inline]
    pub(super) fn fit(states: usize, width: usize) -> bool {
        width < 256 && states <= MOST_CELLS / (width * width)
    }

    /// From the cells of a table with `width` letters, unless it would be too large.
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
        texts: &mut [[u8; STRIDE]; LANES],
        marks: &mut [[u16; STRIDE]; LANES],
        steps: usize,
    ) {
        for pair in texts.as_flattened_mut().as_chunks_mut().0 {
            let letters = u16::from_le_bytes(*pair);
            *pair =
                (letters & 0xFF).wrapping_mul(self.width).wrapping_add(letters >> 8).to_ne_bytes();
        }
        let (cells, mut now) = (&self.cells[..], *rows);
        for step in 0..steps.min(STRIDE).div_ceil(2) {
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
