//! The inner loops: bytes become columns, columns become marks, marks become a list of boundaries, and a list of boundaries
//! becomes tokens. All but the second are written for each sort of processor.

#[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx512;
mod batch;
mod portable;

pub(super) use batch::{BATCH, Batch};
pub(super) use portable::bits;

use super::boundaries::{Boundaries, SLACK};

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
    Avx512(avx512::Avx512),
}

impl Kernel {
    /// The kernels that this processor can run, from the fastest down.
    #[inline]
    pub(super) fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            avx2::Avx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ]
        .into_iter()
        .flatten()
    }

    /// The most bytes for each token at which lanes beat the direct code, whose time goes by
    /// tokens where theirs goes by bytes.
    #[inline]
    pub(super) fn break_even(self) -> usize {
        match self {
            Self::Portable => 2,
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx2(_) => 10,
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx512(_) => 12,
        }
    }

    #[inline]
    pub(super) fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// Looks each of `bytes` up in `columns`. Returns whether all are ASCII.
    #[inline]
    pub(super) fn translate(self, columns: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
        match self {
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx2(kernel) if bytes.len().is_multiple_of(SLACK) => {
                kernel.translate(columns, bytes, text)
            }
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx512(kernel) if bytes.len().is_multiple_of(SLACK) => {
                kernel.translate(columns, bytes, text)
            }
            _ => portable::translate(columns, bytes, text),
        }
    }

    /// Appends the boundaries among `marks`, whose first is at the offset `first`, to a list of boundaries.
    /// The number of marks is a multiple of [`SLACK`], and their high bits mean nothing.
    #[inline]
    pub(super) fn compact(self, marks: &[u16], first: u16, found: &mut Boundaries) {
        found.reserve(marks.len());
        let (offsets, kept) = (&mut found.offsets[found.count..], &mut found.marks[found.count..]);
        found.count += match self {
            Self::Portable => portable::compact(marks, first, offsets, kept),
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx2(kernel) => kernel.compact(marks, first, offsets, kept),
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx512(kernel) => kernel.compact(marks, first, offsets, kept),
        };
    }

    /// Writes the plain tokens after the boundary at `index`, up to the first match that is neither
    /// plain nor skipped. Returns the number of boundaries passed, and that of tokens.
    #[inline]
    pub(super) fn filter(
        self,
        found: &Boundaries,
        index: usize,
        batch: Batch<'_>,
    ) -> (usize, usize) {
        let count = BATCH.min(found.count - index - 1);
        let (offsets, marks) = (&found.offsets[index..], &found.marks[index + 1..]);
        let base = found.base as u32;
        match self {
            Self::Portable => portable::filter(base, offsets, marks, count, batch),
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx2(kernel) => kernel.filter(base, offsets, marks, count, batch),
            #[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
            Self::Avx512(kernel) => kernel.filter(base, offsets, marks, count, batch),
        }
    }
}
