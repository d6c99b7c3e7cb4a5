//! Sixteen elements a step, each half packed by a shuffle that is looked up by its mask.

use core::arch::x86_64::*;
use std::is_x86_feature_detected;

use super::kernel::{GROUP, Kernel, prefetch};
use super::shuffles::{SHUFFLES, WIDTH};
use crate::lanes::marks::{NO_MARK, SKIP};

struct Avx2;

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(&Avx2)
}

impl Kernel for Avx2 {
    fn name(&self) -> &'static str {
        "AVX2"
    }

    fn break_even(&self) -> usize {
        12
    }

    fn translate(&self, table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { translate(table, bytes, to) }
    }

    fn compact(
        &self,
        marks: &[[u16; GROUP]],
        first: u16,
        offsets: &mut [u16],
        kept: &mut [u16],
    ) -> usize {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { compact(marks, first, offsets, kept) }
    }

    fn filter(&self, offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { filter(offsets, marks, matches) }
    }
}

#[target_feature(enable = "avx2")]
fn translate(table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
    let (low, high) = table.split_at(128);
    let (low, mut is_ascii) = (differences(low), true);
    let halves = to.as_flattened_mut().as_chunks_mut::<32>().0.iter_mut();
    for (to, from) in halves.zip(bytes.as_flattened().as_chunks::<32>().0) {
        prefetch(from);
        // SAFETY: the chunk has the 32 bytes that the unaligned load reads.
        let bytes = unsafe { _mm256_loadu_si256(from.as_ptr().cast()) };
        let mut entries = look_up(&low, bytes);
        if _mm256_movemask_epi8(bytes) != 0 {
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            entries = _mm256_xor_si256(entries, look_up(&differences(high), flipped));
            is_ascii = false;
        }
        // SAFETY: the chunk has the 32 bytes that the unaligned store writes.
        unsafe { _mm256_storeu_si256(to.as_mut_ptr().cast(), entries) };
    }
    is_ascii
}

/// A table of 128 bytes as rows of 16, each combined by exclusive or with the one before.
#[inline]
#[target_feature(enable = "avx2")]
fn differences(table: &[u8]) -> [__m256i; 8] {
    let (mut rows, mut before) = ([_mm256_setzero_si256(); 8], _mm256_setzero_si256());
    for (difference, row) in rows.iter_mut().zip(table.as_chunks::<16>().0) {
        // SAFETY: the chunk has the 16 bytes that the unaligned load reads.
        let row = _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(row.as_ptr().cast()) });
        (*difference, before) = (_mm256_xor_si256(row, before), row);
    }
    rows
}

/// The table's entry for each byte below 128, and 0 for the others. A shuffle gives 0 for a
/// negative index, so a byte gets the differences up to its own row, which add up to that row.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up(differences: &[__m256i; 8], mut bytes: __m256i) -> __m256i {
    let mut entries = _mm256_setzero_si256();
    for &difference in differences {
        entries = _mm256_xor_si256(entries, _mm256_shuffle_epi8(difference, bytes));
        bytes = _mm256_subs_epi8(bytes, _mm256_set1_epi8(16));
    }
    entries
}

#[target_feature(enable = "avx2,popcnt")]
fn compact(marks: &[[u16; GROUP]], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let steps: [u16; 2 * WIDTH] = core::array::from_fn(|step| step as u16);
    let (mut here, mut count) = (_mm256_add_epi16(load(&steps), splat(first)), 0);
    for group in marks {
        // One check of the bounds serves the whole group.
        let (offsets, kept) = (&mut offsets[count..][..GROUP], &mut kept[count..][..GROUP]);
        let mut found = 0;
        for marks in group.as_chunks::<{ 2 * WIDTH }>().0 {
            let marks = _mm256_and_si256(load(marks), splat(NO_MARK));
            let packing = Packing::without(marks, NO_MARK);
            packing.store(here, offsets, found);
            found = packing.store(marks, kept, found);
            here = _mm256_add_epi16(here, splat(2 * WIDTH as u16));
        }
        count += found;
    }
    count
}

#[target_feature(enable = "avx2,popcnt")]
fn filter(offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
    let ([codes, starts, ends], mut count) = (matches, 0);
    for (first, group) in (0..).step_by(GROUP).zip(marks) {
        let (offsets, codes) = (&offsets[first..][..GROUP + 1], &mut codes[count..][..GROUP]);
        let (starts, ends) = (&mut starts[count..][..GROUP], &mut ends[count..][..GROUP]);
        let mut found = 0;
        for at in [0, 16, 32, 48] {
            let marks = load(&group[at..]);
            let packing = Packing::without(marks, SKIP);
            packing.store(load(&offsets[at..]), starts, found);
            packing.store(load(&offsets[at + 1..]), ends, found);
            found = packing.store(marks, codes, found);
        }
        count += found;
    }
    count
}

/// How to keep some of sixteen elements.
struct Packing {
    shuffle: __m256i,
    /// Of each half.
    counts: [usize; 2],
}

impl Packing {
    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    fn without(marks: __m256i, dropped: u16) -> Self {
        let equal = _mm256_cmpeq_epi16(marks, splat(dropped));
        let bits = _mm256_movemask_epi8(_mm256_packs_epi16(equal, _mm256_setzero_si256())) as u32;
        let (low, high) = (bits as u8, (bits >> 16) as u8);
        let shuffle = |mask| SHUFFLES[usize::from(mask)].as_ptr().cast();
        // SAFETY: each entry has the 16 bytes that an unaligned load reads.
        let shuffle = unsafe { _mm256_loadu2_m128i(shuffle(high), shuffle(low)) };
        Self { shuffle, counts: [low.count_zeros() as usize, high.count_zeros() as usize] }
    }

    /// Writes the elements that are kept from `at` on, and returns where they end.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn store(&self, vector: __m256i, to: &mut [u16], mut at: usize) -> usize {
        let packed = _mm256_shuffle_epi8(vector, self.shuffle);
        let halves = [_mm256_castsi256_si128(packed), _mm256_extracti128_si256::<1>(packed)];
        for (half, count) in halves.into_iter().zip(self.counts) {
            // SAFETY: the slice has the 16 bytes that the unaligned store writes.
            unsafe { _mm_storeu_si128(to[at..at + WIDTH].as_mut_ptr().cast(), half) };
            at += count;
        }
        at
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: u16) -> __m256i {
    _mm256_set1_epi16(value as i16)
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(from: &[u16]) -> __m256i {
    // SAFETY: the slice has the 32 bytes that the unaligned load reads.
    unsafe { _mm256_loadu_si256(from[..2 * WIDTH].as_ptr().cast()) }
}
