//! Sixteen bytes a step, with the instructions that every 64-bit ARM processor has.

use core::arch::aarch64::{
    uint8x16_t, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

use super::set::test;

pub(super) const WIDTH: usize = 16;
pub(super) const BITS_PER_BYTE: usize = 4;
pub(super) const ALL: u64 = 0x8888_8888_8888_8888;

/// The mask of the bytes that pass any of the set's tests.
#[inline(always)]
pub(super) fn passing<const SET: u128>(block: &[u8; WIDTH]) -> u64 {
    // SAFETY: the module is built only where NEON is enabled, and the load reads exactly the 16
    // bytes of `block`.
    let passing = unsafe {
        let bytes = vld1q_u8(block.as_ptr());
        let first =
            vorrq_u8(passes(bytes, const { test(SET, 0) }), passes(bytes, const { test(SET, 1) }));
        let second =
            vorrq_u8(passes(bytes, const { test(SET, 2) }), passes(bytes, const { test(SET, 3) }));
        let any = vorrq_u8(vorrq_u8(first, second), passes(bytes, const { test(SET, 4) }));
        // No instruction takes one bit of each byte, but this narrowing shift takes four.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(any))))
    };
    passing & ALL
}

#[inline(always)]
fn passes(bytes: uint8x16_t, test: Option<(u8, u8, u8)>) -> uint8x16_t {
    // SAFETY: the module is built only where NEON is enabled, and nothing here touches memory.
    unsafe {
        let Some((or, low, high)) = test else { return vdupq_n_u8(0) };
        let above_low = vsubq_u8(vorrq_u8(bytes, vdupq_n_u8(or)), vdupq_n_u8(low));
        vcleq_u8(above_low, vdupq_n_u8(high - low))
    }
}
