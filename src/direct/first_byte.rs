//! Reads the tables that tell, from its first byte, what sort of token starts.

/// The entry of the byte at `at` in a table of first bytes, or 255 at the end of the input.
#[inline(always)]
pub fn sort(bytes: &[u8], at: usize, first: &[u8; 256]) -> u8 {
    if at < bytes.len() { first[bytes[at] as usize] } else { 255 }
}

/// Whether the byte after `at` trips no guard of the one at `at`.
#[inline(always)]
pub fn is_clear(bytes: &[u8], at: usize, guards: &[u8; 256], trips: &[u8; 256]) -> bool {
    at + 1 >= bytes.len() || guards[bytes[at] as usize] & trips[bytes[at + 1] as usize] == 0
}

/// Whether the byte before `at` is in a set, in an input that starts at `origin`.
#[inline(always)]
pub fn follows(bytes: &[u8], at: usize, origin: usize, set: &[u8; 256]) -> bool {
    at > origin && set[bytes[at - 1] as usize] != 0
}
