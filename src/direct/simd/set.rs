//! How a set of bytes is given to the kernels.
//!
//! A set comes in two forms. `table` has a nonzero entry for each member. `SET` packs it as up to
//! five tests, three bytes each from the low end: a byte `b` passes the test `(or, low, high)` if
//! `b | or` lies in `low..=high`. The top byte of `SET` is the number of tests, plus `0x80` if the
//! members are the bytes that pass none, rather than any.

/// One test of a packed set, if it has so many.
#[inline(always)]
pub(super) const fn test(set: u128, number: u32) -> Option<(u8, u8, u8)> {
    let bits = (set >> (24 * number)) as u32;
    if number < (set >> 120) as u32 & 0x7F {
        Some((bits as u8, (bits >> 8) as u8, (bits >> 16) as u8))
    } else {
        None
    }
}

#[inline(always)]
pub(super) const fn is_negated(set: u128) -> bool {
    set >> 127 == 1
}
