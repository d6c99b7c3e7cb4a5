//! The buffers that all kernels write.

use crate::lanes::boundaries::SLACK;

/// The most boundaries that one call of `Kernel::filter` reads.
pub(in crate::lanes) const BATCH: usize = 512;

/// Asks for the memory that a cursor will reach two strides on, which may lie past the slice.
///
/// The processor is slow to notice so many short streams. A list of boundaries's memory was also last read by
/// another core, if there are threads.
#[cfg(all(target_arch = "x86_64", feature = "std", not(feature = "forbid_unsafe")))]
#[inline]
#[target_feature(enable = "sse")]
pub(super) fn prefetch<T>(cursor: &[T]) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    _mm_prefetch::<_MM_HINT_T0>(
        cursor.as_ptr().cast::<i8>().wrapping_add(2 * crate::lanes::cells::STEPS),
    );
}

/// Where `Kernel::filter` writes tokens.
pub(in crate::lanes) struct Batch<'a> {
    pub(in crate::lanes) codes: &'a mut [u16; BATCH + SLACK],
    pub(in crate::lanes) starts: &'a mut [u32; BATCH + SLACK],
    pub(in crate::lanes) ends: &'a mut [u32; BATCH + SLACK],
}
