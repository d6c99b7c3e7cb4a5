//! What a guess leaves behind: the boundaries that it passed, each with a mark.

use alloc::vec::Vec;

use crate::support::Tables;

pub(super) const MARK_BITS: u32 = 12;

/// A plain skipped rule matched. Lower marks are the kinds of plain tokens.
pub(super) const SKIP: u16 = NO_MARK - 3;
/// A rule matched that the lexer has to run.
pub(super) const RULE: u16 = NO_MARK - 2;
/// Nothing is known of the match that ends here, nor of the next one.
pub(super) const LOST: u16 = NO_MARK - 1;
/// No match ends here. Lists of boundaries leave these out.
pub(super) const NO_MARK: u16 = (1 << MARK_BITS) - 1;

/// How far past the end of their data the kernels may read and write.
pub(super) const SLACK: usize = 64;

#[inline]
pub(super) fn mark_of(tables: &Tables, code: u32) -> u16 {
    if code < tables.kinds.min(SKIP.into()) {
        code as u16
    } else if code == tables.skip {
        SKIP
    } else {
        RULE
    }
}

/// Boundaries in order, within 64 KiB of `base`.
///
/// A list of boundaries may have started anywhere, but what it says is true: *if* a scan starts at one of its
/// boundaries that is not [`LOST`], in the list of boundaries's mode, then the next boundary and its mark are
/// that scan's match.
#[derive(Default)]
pub(super) struct Boundaries {
    pub(super) base: usize,
    /// The number of boundaries. The vectors are longer, by [`SLACK`] at least.
    pub(super) count: usize,
    pub(super) offsets: Vec<u16>,
    pub(super) marks: Vec<u16>,
}

impl Boundaries {
    #[inline]
    pub(super) fn restart(&mut self, base: usize) {
        (self.base, self.count) = (base, 0);
    }

    #[inline]
    pub(super) fn reserve(&mut self, more: usize) {
        let length = self.count + more + SLACK;
        if self.marks.len() < length {
            self.offsets.resize(length, 0);
            self.marks.resize(length, 0);
        }
    }

    #[cfg(feature = "rayon")]
    #[inline]
    pub(super) fn extend(&mut self, offsets: &[u16], marks: &[u16]) {
        self.reserve(marks.len());
        self.offsets[self.count..][..offsets.len()].copy_from_slice(offsets);
        self.marks[self.count..][..marks.len()].copy_from_slice(marks);
        self.count += marks.len();
    }

    /// The first boundary from the one at `index` on that is at `at` or later and can be joined,
    /// and its offset in the input.
    #[inline]
    pub(super) fn join(&self, index: usize, at: usize) -> Option<(usize, usize)> {
        let wanted = u16::try_from(at.saturating_sub(self.base)).ok()?;
        let (offsets, marks) = (&self.offsets[..self.count], &self.marks[..self.count]);
        let index = (index..self.count).find(|&i| offsets[i] >= wanted && marks[i] != LOST)?;
        Some((index, self.base + usize::from(offsets[index])))
    }
}
