//! Packs a set of bytes for the kernels, so that generated files can give it by its ranges.

use core::ops::RangeInclusive;

/// The bytes that pass one of up to five tests. `b` passes `(or, range)` if `b | or` is in the range.
pub const fn any_of(tests: &[(u8, RangeInclusive<u8>)]) -> u128 {
    let (mut set, mut at) = ((tests.len() as u128) << 120, 0);
    while at < tests.len() {
        let (or, range) = &tests[at];
        set |= (u32::from_le_bytes([*or, *range.start(), *range.end(), 0]) as u128) << (24 * at);
        at += 1;
    }
    set
}

/// The bytes that pass none of the tests.
pub const fn none_of(tests: &[(u8, RangeInclusive<u8>)]) -> u128 {
    any_of(tests) | 1 << 127
}
