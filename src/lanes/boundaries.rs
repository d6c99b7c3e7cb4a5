//! The marks of one lane, without those where no match ends.

use alloc::vec::Vec;

use super::marks::{LOST, SKIP};
use super::matches::Matches;
use super::simd::{GROUP, Kernel};

#[derive(Default)]
pub(super) struct Boundaries {
    /// The vectors are longer than this, since kernels write a whole group at a time.
    count: usize,
    /// From the start of the block.
    offsets: Vec<u16>,
    marks: Vec<u16>,
}

impl Boundaries {
    /// Starts a lane of `length` bytes at `offset`.
    pub(super) fn restart(&mut self, offset: u16, length: usize) {
        let room = 1 + length + 2 * GROUP;
        if self.marks.len() < room {
            self.offsets.resize(room, 0);
            self.marks.resize(room, 0);
        }
        (self.offsets[0], self.marks[0], self.count) = (offset, LOST, 1);
    }

    /// Adds the boundaries among the marks of the lane's next bytes, which start at `first`.
    pub(super) fn extend(&mut self, kernel: &dyn Kernel, marks: &[[u16; GROUP]], first: u16) {
        let (offsets, kept) = (&mut self.offsets[self.count..], &mut self.marks[self.count..]);
        self.count += kernel.compact(marks, first, offsets, kept);
    }

    /// Appends the matches between the boundaries, but for the skipped ones.
    pub(super) fn finish(&mut self, kernel: &dyn Kernel, matches: &mut Matches) {
        let padded = 1 + (self.count - 1).next_multiple_of(GROUP);
        self.marks[self.count..padded].fill(SKIP);
        let marks = self.marks[1..padded].as_chunks().0;
        matches.extend(|room| kernel.filter(&self.offsets[..padded], marks, room));
    }
}
