//! The inner loops: bytes become letters, letters become marks, marks become a trail, and a trail
//! becomes tokens. All but the second are written for each sort of processor.

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[allow(unsafe_code)]
mod avx512;
#[allow(unsafe_code)]
mod kinds;
mod portable;
#[allow(unsafe_code)]
mod walk;

pub(super) use kinds::to_kinds;
pub(super) use portable::bits;
pub(super) use walk::{Cells, STRIDE, cell};

use super::trail::{SLACK, Trail};

/// The most boundaries that one call of [`Kernel::sift`] reads.
pub(super) const BATCH: usize = 512;

/// Asks for the memory that a cursor will reach two strides on, which may lie past the slice.
///
/// The processor is slow to notice so many short streams. A trail's memory was also last read by
/// another core, if there are threads.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[inline]
#[target_feature(enable = "sse")]
fn prefetch<T>(cursor: &[T]) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    _mm_prefetch::<_MM_HINT_T0>(cursor.as_ptr().cast::<i8>().wrapping_add(2 * STRIDE));
}

/// Where [`Kernel::sift`] writes tokens.
pub(super) struct Batch<'a> {
    pub(super) codes: &'a mut [u16; BATCH + SLACK],
    pub(super) starts: &'a mut [u32; BATCH + SLACK],
    pub(super) ends: &'a mut [u32; BATCH + SLACK],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    Avx512(avx512::Avx512),
}

impl Kernel {
    /// The kernels that this processor can run, from the fastest down.
    #[inline]
    pub(super) fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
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
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx2(_) => 10,
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx512(_) => 12,
        }
    }

    #[inline]
    pub(super) fn best() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// Looks each of `bytes` up in `letters`. Returns whether all are ASCII.
    #[inline]
    pub(super) fn translate(self, letters: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
        match self {
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx2(kernel) if bytes.len().is_multiple_of(SLACK) => {
                kernel.translate(letters, bytes, text)
            }
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx512(kernel) if bytes.len().is_multiple_of(SLACK) => {
                kernel.translate(letters, bytes, text)
            }
            _ => portable::translate(letters, bytes, text),
        }
    }

    /// Appends the boundaries among `marks`, whose first is at the offset `first`, to a trail.
    /// The number of marks is a multiple of [`SLACK`], and their high bits mean nothing.
    #[inline]
    pub(super) fn gather(self, marks: &[u16], first: u16, trail: &mut Trail) {
        trail.reserve(marks.len());
        let (offsets, kept) = (&mut trail.offsets[trail.count..], &mut trail.marks[trail.count..]);
        trail.count += match self {
            Self::Portable => portable::gather(marks, first, offsets, kept),
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx2(kernel) => kernel.gather(marks, first, offsets, kept),
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx512(kernel) => kernel.gather(marks, first, offsets, kept),
        };
    }

    /// Writes the plain tokens after the boundary at `index`, up to the first match that is neither
    /// plain nor skipped. Returns the number of boundaries passed, and that of tokens.
    #[inline]
    pub(super) fn sift(self, trail: &Trail, index: usize, batch: Batch<'_>) -> (usize, usize) {
        let count = BATCH.min(trail.count - index - 1);
        let (offsets, marks) = (&trail.offsets[index..], &trail.marks[index + 1..]);
        let base = trail.base as u32;
        match self {
            Self::Portable => portable::sift(base, offsets, marks, count, batch),
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx2(kernel) => kernel.sift(base, offsets, marks, count, batch),
            #[cfg(all(target_arch = "x86_64", feature = "std"))]
            Self::Avx512(kernel) => kernel.sift(base, offsets, marks, count, batch),
        }
    }
}
