//! Skips a run of bytes that belong to a set, many at a time.
//!
//! A kernel turns a block of bytes into a mask with some bit set for each byte that is wanted.
//!
//! There are no wider kernels: most runs end within 16 bytes, and a function for other target
//! features cannot be inlined.
#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[cfg(not(feature = "forbid_unsafe"))]
mod neon;
#[allow(dead_code)]
mod portable;
mod set;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
mod sse2;
#[cfg(test)]
mod tests;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[cfg(not(feature = "forbid_unsafe"))]
use neon::{ALL, BITS_PER_BYTE, WIDTH, passing};
#[cfg(any(
    feature = "forbid_unsafe",
    not(any(
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "x86_64", target_feature = "sse2"),
    ))
))]
use portable::{ALL, BITS_PER_BYTE, WIDTH, passing};
use set::is_negated;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
use sse2::{ALL, BITS_PER_BYTE, WIDTH, passing};

/// The blocks that a long run takes in one step. Their masks fit one `u64`.
const BLOCKS: usize = 64 / (WIDTH * BITS_PER_BYTE);

/// The `N` bytes from `at` on, if there are so many. Safe code compiles to more.
#[inline(always)]
pub(crate) fn block<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    if at > isize::MAX as usize || at + N > bytes.len() {
        return None;
    }
    #[cfg(feature = "forbid_unsafe")]
    let block = bytes[at..at + N].first_chunk()?;
    #[cfg(not(feature = "forbid_unsafe"))]
    // SAFETY: `at + N <= bytes.len()` by the test above, and bytes need no alignment.
    let block = unsafe { &*bytes.as_ptr().add(at).cast() };
    Some(block)
}

/// One block of several. Its place is a constant, so nothing is left of the check.
#[inline(always)]
fn part(blocks: &[u8], at: usize) -> &[u8; WIDTH] {
    blocks[at..].first_chunk().expect("a block within the blocks")
}

/// The mask of the bytes that are in the set.
#[inline(always)]
fn members<const SET: u128>(block: &[u8; WIDTH]) -> u64 {
    if is_negated(SET) { passing::<SET>(block) ^ ALL } else { passing::<SET>(block) }
}

/// The mask of the bytes that are not.
#[inline(always)]
fn others<const SET: u128>(block: &[u8; WIDTH]) -> u64 {
    members::<SET>(block) ^ ALL
}

#[inline(always)]
fn first(mask: u64) -> usize {
    mask.trailing_zeros() as usize / BITS_PER_BYTE
}

/// The offset of the first byte from `at` on that is not in the set, or the length of `bytes`.
#[inline(always)]
pub fn skip<const SET: u128>(bytes: &[u8], at: usize, table: &[u8; 256]) -> usize {
    // Without optimisation every vector operation is a call, and a plain loop is far quicker.
    if cfg!(debug_assertions) {
        skip_by_table(bytes, at, table)
    } else {
        skip_by_blocks::<SET>(bytes, at, table)
    }
}

/// Most runs end in their first block, so only that much is inlined.
#[inline(always)]
fn skip_by_blocks<const SET: u128>(bytes: &[u8], at: usize, table: &[u8; 256]) -> usize {
    let Some(block) = block(bytes, at) else { return skip_near_end::<SET>(bytes, at, table) };
    let stops = others::<SET>(block);
    if stops == 0 {
        return skip_far::<SET>(bytes, at + WIDTH, table);
    }
    let end = at + first(stops);
    #[cfg(not(feature = "forbid_unsafe"))]
    // SAFETY: a mask has bits only for the bytes of its block, which lies within `bytes`.
    unsafe {
        core::hint::assert_unchecked(end < bytes.len())
    };
    end
}

/// Takes several blocks a step, so that the number of steps is easier to predict.
#[inline(never)]
fn skip_far<const SET: u128>(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while let Some(blocks) = block::<{ BLOCKS * WIDTH }>(bytes, at) {
        let stops = join(|block| others::<SET>(part(blocks, block * WIDTH)));
        if stops != 0 {
            return at + first(stops);
        }
        at += BLOCKS * WIDTH;
    }
    skip_near_end::<SET>(bytes, at, table)
}

#[inline(always)]
fn join(mask: impl Fn(usize) -> u64) -> u64 {
    (0..BLOCKS).fold(0, |all, block| all | mask(block) << (block * WIDTH * BITS_PER_BYTE))
}

/// A block that would pass the end of the input is moved back, and its mask forward.
#[inline(never)]
fn skip_near_end<const SET: u128>(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    let Some(last) = bytes.len().checked_sub(WIDTH) else {
        return skip_in_short::<SET>(bytes, at, table);
    };
    while at < bytes.len() {
        let from = at.min(last);
        let stops = block(bytes, from).map_or(0, others::<SET>) >> ((at - from) * BITS_PER_BYTE);
        if stops != 0 {
            return at + first(stops);
        }
        at = from + WIDTH;
    }
    at
}

/// An input that is shorter than a block, but no shorter than half, is read as two halves that overlap.
#[inline(always)]
fn skip_in_short<const SET: u128>(bytes: &[u8], at: usize, table: &[u8; 256]) -> usize {
    const HALF: usize = WIDTH / 2;
    let (Some(low), Some(high)) = (bytes.first_chunk::<HALF>(), bytes.last_chunk::<HALF>()) else {
        return skip_by_table(bytes, at, table);
    };
    let mut block = [0; WIDTH];
    block[..HALF].copy_from_slice(low);
    block[HALF..].copy_from_slice(high);
    let (stops, half) = (others::<SET>(&block), HALF * BITS_PER_BYTE);
    let (low, high) = (stops & ((1 << half) - 1), stops >> half | 1 << half);
    // The end of the input is one more stop, which the high half carries past its last byte.
    let stops = low | high << ((bytes.len() - HALF) * BITS_PER_BYTE);
    at + first(stops >> (at * BITS_PER_BYTE))
}

/// Like [`skip`] for the set in `table`, but it may also pass a byte of `FIRST` that no byte of
/// `SECOND` follows. `PASSED` is the set together with `FIRST`.
#[inline(always)]
pub fn skip_to_closer<const PASSED: u128, const FIRST: u128, const SECOND: u128>(
    bytes: &[u8],
    at: usize,
    table: &[u8; 256],
) -> usize {
    if cfg!(debug_assertions) {
        skip_by_table(bytes, at, table)
    } else {
        closer_by_blocks::<PASSED, FIRST, SECOND>(bytes, at, table)
    }
}

#[inline(never)]
fn closer_by_blocks<const PASSED: u128, const FIRST: u128, const SECOND: u128>(
    bytes: &[u8],
    mut at: usize,
    table: &[u8; 256],
) -> usize {
    while let Some(blocks) = block::<{ BLOCKS * WIDTH + 1 }>(bytes, at) {
        let stops = join(|block| {
            let (here, next) = (part(blocks, block * WIDTH), part(blocks, block * WIDTH + 1));
            others::<PASSED>(here) | (members::<FIRST>(here) & members::<SECOND>(next))
        });
        if stops != 0 {
            return at + first(stops);
        }
        at += BLOCKS * WIDTH;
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
