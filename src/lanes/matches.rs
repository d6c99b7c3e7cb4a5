//! What speculation makes of a block: a list of matches.

use alloc::boxed::Box;
use alloc::vec;

use super::marks::LOST;
use crate::code::Found;

/// A power of two, so that an index needs no check.
const CAPACITY: usize = 1 << 15;

/// The most bytes of a block. Each may be a match, and lanes overlap, so it is below the capacity.
pub(crate) const BLOCK: usize = CAPACITY - 2048;

/// An index whose code is always [`LOST`].
pub(super) const NOWHERE: usize = CAPACITY - 1;

/// The matches of one lane after those of another, as codes, starts and ends.
///
/// A lane may have started anywhere, but what it says is true: *if* a scan in `mode` starts at the
/// end of a match that is not [`LOST`], then the next match that is not skipped is the next in the
/// list, unless that is lost. Each lane starts with a lost match, and the list ends with one.
pub(crate) struct Matches {
    /// What the offsets are counted from.
    pub(crate) base: usize,
    /// The end of the block.
    pub(super) end: usize,
    pub(super) mode: u32,
    pub(super) count: usize,
    arrays: Box<[u16; 3 * CAPACITY]>,
}

impl Matches {
    /// The memory comes zeroed from the allocator, so only what is used of it is ever touched.
    pub(super) fn new() -> Self {
        let arrays = vec![0; 3 * CAPACITY].try_into().expect("the length is the array's");
        let mut matches = Self { base: 0, end: 0, mode: 0, count: 0, arrays };
        matches.arrays[NOWHERE] = LOST;
        matches
    }

    pub(super) fn restart(&mut self, block: &core::ops::Range<usize>, mode: u32) {
        (self.base, self.end, self.mode, self.count) = (block.start, block.end, mode, 0);
        self.arrays[0] = LOST;
    }

    /// Lets `write` add to the codes, starts and ends. It returns how many it has added.
    #[inline]
    pub(super) fn extend(&mut self, write: impl FnOnce([&mut [u16]; 3]) -> usize) {
        let [codes, starts, ends] = self.arrays.as_chunks_mut::<CAPACITY>().0 else { return };
        self.count += write([codes, starts, ends].map(|array| &mut array[self.count..NOWHERE]));
        self.arrays[self.count] = LOST;
    }

    /// The codes, starts and ends, with what is left of earlier blocks after them.
    #[inline(always)]
    pub(crate) fn arrays(&self) -> [&[u16; CAPACITY]; 3] {
        let arrays = self.arrays.as_chunks().0;
        [&arrays[0], &arrays[1], &arrays[2]]
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Found {
        let ([codes, starts, ends], index) = (self.arrays(), index % CAPACITY);
        Found {
            code: codes[index].into(),
            start: self.base + usize::from(starts[index]),
            end: self.base + usize::from(ends[index]),
        }
    }

    /// The first match from `index` on that ends at `at` or later, and says what comes next.
    pub(super) fn anchor(&self, index: usize, at: usize) -> Option<usize> {
        let wanted = u16::try_from(at.saturating_sub(self.base)).ok()?;
        let [codes, _, ends] = self.arrays();
        (index..self.count).find(|&i| ends[i] >= wanted && codes[i] != LOST && codes[i + 1] != LOST)
    }
}
