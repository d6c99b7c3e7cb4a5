//! Cursors the composed table over several parts of a block at once.
//!
//! Each step of one walk waits for the load of the step before. Cursors that take turns fill that
//! time with each other's work.

use core::ops::Range;

use super::boundaries::{Boundaries, NO_MARK, SLACK};
use super::cells::STEPS;
use super::simd::Kernel;
use super::table::Table;

/// Enough to hide a load from the first cache, and few enough to have a register each.
const LANES: usize = 8;

/// How far a lane moves back to start at a line, where a token most likely starts too.
const LOOK_BACK: usize = 96;

/// Lists of boundaries through one block.
#[derive(Default)]
pub(super) struct Speculation {
    pub(super) mode: u32,
    /// The end of the block.
    pub(super) end: usize,
    pub(super) lanes: [Boundaries; LANES],
}

/// The start of the line that `at` is in, if that is within `reach`.
#[inline]
pub(super) fn line_start(bytes: &[u8], at: usize, reach: usize) -> Option<usize> {
    Some(at - bytes[at - reach..at].iter().rev().position(|&byte| byte == b'\n')?)
}

#[repr(align(64))]
struct Buffers {
    texts: [[u8; STEPS]; LANES],
    marks: [[u16; STEPS]; LANES],
}

impl Speculation {
    /// Leaves a list of boundaries for each lane of `block`, which has less than 64 KiB. Lanes overlap a little.
    #[inline]
    pub(super) fn run(&mut self, table: &Table, kernel: Kernel, bytes: &[u8], block: Range<usize>) {
        let share = block.len().div_ceil(LANES);
        let reach = LOOK_BACK.min(share / 8);
        let length = (share + reach).min(block.len());
        for (lane, found) in self.lanes.iter_mut().enumerate() {
            let start = (block.start + lane * share).min(block.end);
            let line = line_start(bytes, start, reach.min(start - block.start));
            found.restart(line.unwrap_or(start).min(block.end - length));
        }

        let mut buffers = Buffers { texts: [[0; STEPS]; LANES], marks: [[0; STEPS]; LANES] };
        let (mut cursors, mut rows) = (table.cells.start(), [0; LANES]);
        for done in (0..length).step_by(STEPS) {
            let steps = STEPS.min(length - done);
            let padded = steps.next_multiple_of(SLACK);
            for (text, found) in buffers.texts.iter_mut().zip(&self.lanes) {
                let rest = &bytes[found.base + done..];
                let (text, beyond) = text[..padded].split_at_mut(padded.min(rest.len()));
                table.columns.read(kernel, rest, text);
                // A step of two columns may read one past the input.
                beyond.iter_mut().take(1).for_each(|column| *column = 0);
            }
            match &table.pairs {
                Some(pairs) => {
                    pairs.advance(&mut rows, &mut buffers.texts, &mut buffers.marks, steps)
                }
                None => cursors.advance(&buffers.texts, &mut buffers.marks, steps),
            }
            for (marks, found) in buffers.marks.iter_mut().zip(&mut self.lanes) {
                marks[steps..padded].fill(NO_MARK);
                kernel.compact(&marks[..padded], done as u16, found);
            }
        }
    }
}
