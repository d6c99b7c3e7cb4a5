//! Sixteen bytes a step, with the instructions that every x86-64 processor has.

use core::arch::x86_64::{
    __m128i, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
    _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
};

use super::set::test;

pub(super) const WIDTH: usize = 16;
pub(super) const BITS_PER_BYTE: usize = 1;
pub(super) const ALL: u64 = 0xFFFF;

/// The mask of the bytes that pass any of the set's tests.
#[inline(always)]
pub(super) fn passing<const SET: u128>(block: &[u8; WIDTH]) -> u64 {
    // SAFETY: the module is built only where SSE2 is enabled, and the unaligned load reads exactly
    // the 16 bytes of `block`.
    let passing = unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let first = _mm_or_si128(
            passes(bytes, const { test(SET, 0) }),
            passes(bytes, const { test(SET, 1) }),
        );
        let second = _mm_or_si128(
            passes(bytes, const { test(SET, 2) }),
            passes(bytes, const { test(SET, 3) }),
        );
        _mm_movemask_epi8(_mm_or_si128(
            _mm_or_si128(first, second),
            passes(bytes, const { test(SET, 4) }),
        ))
    };
    passing as u64
}

#[inline(always)]
fn passes(bytes: __m128i, test: Option<(u8, u8, u8)>) -> __m128i {
    // SAFETY: the module is built only where SSE2 is enabled, and nothing here touches memory.
    unsafe {
        let Some((or, low, high)) = test else { return _mm_setzero_si128() };
        let bytes = _mm_or_si128(bytes, _mm_set1_epi8(or as i8));
        if low == high {
            return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8));
        }
        // SSE2 compares only signed bytes, so the range is moved to end at 127. The generator
        // never gives a range of all 256 bytes, for which the bound would wrap.
        let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x7F_u8.wrapping_sub(high) as i8));
        _mm_cmpgt_epi8(moved, _mm_set1_epi8(0x7E_u8.wrapping_sub(high - low) as i8))
    }
}
