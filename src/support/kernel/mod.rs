//! Skips a run of bytes that belong to a set, many at a time.
//!
//! A set comes in two forms. `table` has a nonzero entry for each member. `SET` packs it as up to
//! five tests, three bytes each from the low end: a byte `b` passes the test `(or, low, high)` if
//! `b | or` lies in `low..=high`. The top byte of `SET` is the number of tests, plus `0x80` if the
//! members are the bytes that pass none, rather than any.

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable::{WIDTH, run_length};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2::{WIDTH, run_length};

/// One test of a packed set, if it has so many.
#[inline(always)]
const fn test(set: u128, number: u32) -> Option<(u8, u8, u8)> {
    let bits = (set >> (24 * number)) as u32;
    if number < (set >> 120) as u32 & 0x7F {
        Some((bits as u8, (bits >> 8) as u8, (bits >> 16) as u8))
    } else {
        None
    }
}

#[inline(always)]
const fn is_negated(set: u128) -> bool {
    set >> 127 == 1
}

/// The offset of the first byte from `at` on that is not in the set, or the length of `bytes`.
#[inline(always)]
pub fn skip<const SET: u128>(bytes: &[u8], at: usize, table: &[u8; 256]) -> usize {
    // Without optimisation every vector operation is a call, and a plain loop is far quicker.
    if cfg!(debug_assertions) {
        return skip_by_table(bytes, at, table);
    }
    // Most runs end in their first block, so only that much is inlined.
    if let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk)
        && let Some(length) = run_length::<SET>(block)
    {
        return at + length;
    }
    skip_far::<SET>(bytes, at, table)
}

#[inline(never)]
fn skip_far<const SET: u128>(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match run_length::<SET>(block) {
            Some(length) => return at + length,
            None => at += WIDTH,
        }
    }
    skip_by_table(bytes, at, table)
}

/// Like [`skip`], a byte at a time.
#[inline(always)]
pub fn skip_by_table(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    let length = bytes.len();
    while at < length && table[bytes[at] as usize] != 0 {
        at += 1;
    }
    at
}
