//! Eight bytes a step, in an ordinary register.

use super::set::test;

pub(super) const WIDTH: usize = 8;
pub(super) const BITS_PER_BYTE: usize = 8;
pub(super) const ALL: u64 = 0x80 * ONES;

const ONES: u64 = 0x0101_0101_0101_0101;

/// The mask of the bytes that pass any of the set's tests.
#[inline(always)]
pub(super) fn passing<const SET: u128>(block: &[u8; WIDTH]) -> u64 {
    let bytes = u64::from_le_bytes(*block);
    let passing = passes(bytes, const { test(SET, 0) })
        | passes(bytes, const { test(SET, 1) })
        | passes(bytes, const { test(SET, 2) })
        | passes(bytes, const { test(SET, 3) })
        | passes(bytes, const { test(SET, 4) });
    passing & ALL
}

/// Sets the top bit of each byte that passes. The other bits mean nothing.
#[inline(always)]
fn passes(bytes: u64, test: Option<(u8, u8, u8)>) -> u64 {
    let Some((or, low, high)) = test else { return 0 };
    let bytes = bytes | (or as u64 * ONES);
    at_least(bytes, low) & if high == u8::MAX { ALL } else { !at_least(bytes, high + 1) }
}

/// Sets the top bit of each byte that is `bound` or more. Only the low seven bits of each byte
/// are subtracted, from a byte whose top bit is set, so nothing borrows from its neighbour.
#[inline(always)]
fn at_least(bytes: u64, bound: u8) -> u64 {
    let low_bits_reach = (bytes | ALL) - (bound & 0x7F) as u64 * ONES;
    if bound < 0x80 { bytes | low_bits_reach } else { bytes & low_bits_reach }
}
