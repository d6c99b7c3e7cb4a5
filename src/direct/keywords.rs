//! Finds a keyword: a filter turns most other words away, and a perfect hash does the rest.
//! `lexgen-codegen`'s `plan::hash` builds the table, with the same hash.

use super::simd::block;
use crate::code::NO_RULE;

/// The keywords of one mode. A key is a word's first 16 bytes, padded with zeros, and its length.
#[derive(Clone, Copy)]
pub struct Keywords {
    /// Whether any keyword is longer than 8 bytes.
    pub long: bool,
    /// Whether any keyword is caseless. The hash then ignores bit 5 of every byte.
    pub caseless: bool,
    pub multiplier: u64,
    /// By first byte and then by last, a bit for the length (modulo 8) of each keyword that has it.
    pub filter: &'static [u8; 512],
    /// By bucket, two bytes to combine with the hash so that no two keys share a slot. There is a
    /// power of two of buckets, and of slots.
    pub displacements: &'static [u8],
    /// By slot, the key's bytes.
    pub keys: &'static [u8],
    /// By slot, the bits of the key that matter, if any keyword is caseless.
    pub masks: &'static [u8],
    /// By slot, the length and then the code, in two bytes each.
    pub entries: &'static [u8],
}

/// The 16 bytes from `16 - n` on keep the first `n` bytes of a key.
static PREFIX: [u8; 32] = *b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

const CASE_BITS: u64 = 0x2020_2020_2020_2020;

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u64 {
    // Without optimisation, each method of a slice is a call that checks its arguments.
    if cfg!(debug_assertions) {
        return short(bytes, at) as u64
            | (short(bytes, at + 2) as u64) << 16
            | (short(bytes, at + 4) as u64) << 32
            | (short(bytes, at + 6) as u64) << 48;
    }
    block(bytes, at).map_or(0, |&block| u64::from_le_bytes(block))
}

#[inline(always)]
fn short(bytes: &[u8], at: usize) -> usize {
    (bytes[at + 1] as usize) << 8 | bytes[at] as usize
}

/// The key of a word too near the end of the input to be loaded from its start.
#[inline(never)]
fn key_near_end(bytes: &[u8], start: usize, end: usize) -> (u64, u64) {
    let key = match bytes.last_chunk() {
        Some(&last) => {
            u128::from_le_bytes(last) << (8 * (bytes.len() - end)) >> (8 * (16 - (end - start)))
        }
        None => bytes[start..end].iter().rfold(0, |key, &byte| key << 8 | byte as u128),
    };
    (key as u64, (key >> 64) as u64)
}

impl Keywords {
    /// Whether the word's length goes with its first byte, and with its last, in some keyword.
    #[inline(always)]
    pub fn may_hold(&self, bytes: &[u8], start: usize, end: usize) -> bool {
        let both = self.filter[bytes[start] as usize] & self.filter[256 + bytes[end - 1] as usize];
        both >> ((end - start) % 8) & 1 == 1
    }

    /// The code of the keyword at `start..end`, or [`NO_RULE`] if that is not one.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> u32 {
        let length = end - start;
        let (low, high) = match block::<16>(bytes, start) {
            Some(chunk) => {
                let mask = 16 - if length < 16 { length } else { 16 };
                (word(chunk, 0) & word(&PREFIX, mask), word(chunk, 8) & word(&PREFIX, mask + 8))
            }
            None => key_near_end(bytes, start, end),
        };
        let high = if self.long { high } else { 0 };
        let case_bits = if self.caseless { CASE_BITS } else { 0 };
        let mixed = (low | case_bits) ^ (high | case_bits).rotate_left(29);
        let hash = mixed.wrapping_add(length as u64).wrapping_mul(self.multiplier);
        let bucket = (hash >> 32) as usize & (self.displacements.len() / 2 - 1);
        let slot = ((hash >> 48) as usize ^ short(self.displacements, 2 * bucket))
            & (self.entries.len() / 4 - 1);

        let mut low = low ^ word(self.keys, 16 * slot);
        let mut high = if self.long { high ^ word(self.keys, 16 * slot + 8) } else { 0 };
        if self.caseless {
            low &= word(self.masks, 16 * slot);
            high &= word(self.masks, 16 * slot + 8);
        }
        let difference = low | high | (length ^ short(self.entries, 4 * slot)) as u64;
        if difference == 0 { short(self.entries, 4 * slot + 2) as u32 } else { NO_RULE }
    }
}
