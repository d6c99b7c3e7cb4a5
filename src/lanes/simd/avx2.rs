//! Sixteen elements a step, each half packed by a shuffle that is looked up by its mask.

use core::arch::x86_64::*;
use std::is_x86_feature_detected;

use super::kernel::{AHEAD, GROUP, Kernel, prefetch};
use super::shuffles::{SHUFFLES, WIDTH};
use crate::lanes::marks::{NO_MARK, SKIP};

/// It may be used only once [`detect`] has found it.
pub(super) struct Avx2;

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(&Avx2)
}

impl Kernel for Avx2 {
    fn name(&self) -> &'static str {
        "AVX2"
    }

    fn copy(&self, bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { copy(bytes, to) }
    }

    fn translate(&self, table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { translate(table, bytes, to) }
    }

    fn pair(&self, columns: &mut [[u8; GROUP]], width: u8) {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { pair(columns, width) }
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
fn copy(bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
    let mut any = _mm256_setzero_si256();
    for (to, from) in to.iter_mut().zip(bytes) {
        prefetch(from, AHEAD);
        *to = *from;
        for half in from.as_chunks::<32>().0 {
            // SAFETY: the chunk has the 32 bytes that the unaligned load reads.
            any = _mm256_or_si256(any, unsafe { _mm256_loadu_si256(half.as_ptr().cast()) });
        }
    }
    _mm256_movemask_epi8(any) == 0
}

#[target_feature(enable = "avx2")]
fn translate(table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
    let (low, high) = table.split_at(128);
    let (low, mut is_ascii) = (differences(low), true);
    let halves = to.as_flattened_mut().as_chunks_mut::<32>().0.iter_mut();
    for (to, from) in halves.zip(bytes.as_flattened().as_chunks::<32>().0) {
        prefetch(from, AHEAD);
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

#[target_feature(enable = "avx2")]
fn pair(columns: &mut [[u8; GROUP]], width: u8) {
    let factors = splat(u16::from_le_bytes([width, 1]));
    for half in columns.as_flattened_mut().as_chunks_mut::<32>().0 {
        let half = half.as_mut_ptr().cast();
        // SAFETY: the chunk has the 32 bytes that the unaligned load and store touch.
        unsafe {
            _mm256_storeu_si256(half, _mm256_maddubs_epi16(_mm256_loadu_si256(half), factors))
        };
    }
}

#[target_feature(enable = "avx2,popcnt")]
fn compact(marks: &[[u16; GROUP]], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let steps: [u16; 2 * WIDTH] = core::array::from_fn(|step| step as u16);
    let (mut here, mut count) = (_mm256_add_epi16(load(&steps), splat(first)), 0);
    let room = offsets.len().min(kept.len()).saturating_sub(GROUP - 1);
    for group in marks {
        assert!(count < room);
        prefetch(offsets, 2 * count + AHEAD / 2);
        prefetch(kept, 2 * count + AHEAD / 2);
        for marks in group.as_chunks::<{ 2 * WIDTH }>().0 {
            let marks = _mm256_and_si256(load(marks), splat(NO_MARK));
            let keep = _mm256_cmpgt_epi16(splat(NO_MARK), marks);
            // SAFETY: there was room for the whole group.
            count = unsafe { append(keep, [(here, offsets), (marks, kept)], count) };
            here = _mm256_add_epi16(here, splat(2 * WIDTH as u16));
        }
    }
    count
}

#[target_feature(enable = "avx2,popcnt")]
fn filter(offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
    let ([codes, starts, ends], mut count) = (matches, 0);
    let room = codes.len().min(starts.len()).min(ends.len()).saturating_sub(GROUP - 1);
    for (first, group) in (0..).step_by(GROUP).zip(marks) {
        assert!(count < room);
        let offsets = &offsets[first..][..GROUP + 1];
        // Where nothing is skipped, as in compact data, that tends to stay so.
        if !group.iter().fold(false, |any, &mark| any | (mark == SKIP)) {
            codes[count..][..GROUP].copy_from_slice(group);
            starts[count..][..GROUP].copy_from_slice(&offsets[..GROUP]);
            ends[count..][..GROUP].copy_from_slice(&offsets[1..]);
            count += GROUP;
            continue;
        }
        for at in [0, 16, 32, 48] {
            let [marks, before, after] =
                [&group[at..], &offsets[at..], &offsets[at + 1..]].map(|from| load(from));
            let keep = _mm256_xor_si256(_mm256_cmpeq_epi16(marks, splat(SKIP)), splat(!0));
            // SAFETY: there was room for the whole group.
            count =
                unsafe { append(keep, [(marks, codes), (before, starts), (after, ends)], count) };
        }
    }
    count
}

/// Writes the elements of each vector for which `keep` is set to its slice, from `at` on, and
/// returns where they end.
///
/// # Safety
/// Each slice must have sixteen elements from `at` on.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn append<const N: usize>(
    keep: __m256i,
    vectors: [(__m256i, &mut [u16]); N],
    at: usize,
) -> usize {
    // Each half's bits go where they make the offset of its shuffle, in bytes.
    let spread = _mm_setr_epi8(-1, -1, -1, -1, 1, 3, 5, 7, 9, 11, 13, 15, -1, -1, -1, -1);
    let bits = _mm256_movemask_epi8(_mm256_shuffle_epi8(keep, _mm256_broadcastsi128_si256(spread)));
    let (low, high) = (bits as u16 as usize, bits as u32 as usize >> 16);
    let middle = at + low.count_ones() as usize;
    // SAFETY: each offset is 16 times a number below 256, and so that of a shuffle. Each store is
    // of eight elements, at most eight after `at`.
    unsafe {
        let shuffles = SHUFFLES.as_ptr().cast::<__m128i>();
        let shuffle = _mm256_loadu2_m128i(shuffles.byte_add(high), shuffles.byte_add(low));
        for (vector, to) in vectors {
            let (packed, to) = (_mm256_shuffle_epi8(vector, shuffle), to.as_mut_ptr());
            _mm_storeu_si128(to.add(at).cast(), _mm256_castsi256_si128(packed));
            _mm_storeu_si128(to.add(middle).cast(), _mm256_extracti128_si256::<1>(packed));
        }
    }
    middle + high.count_ones() as usize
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
