//! Eight elements a step, packed by a shuffle that is looked up by their mask.

use core::arch::x86_64::{
    __m128i, __m256i, _mm_add_epi16, _mm_and_si128, _mm_cmpeq_epi16, _mm_loadu_si128,
    _mm_max_epu16, _mm_movemask_epi8, _mm_packs_epi16, _mm_set1_epi16, _mm_shuffle_epi8,
    _mm_storeu_si128, _mm256_add_epi32, _mm256_broadcastsi128_si256, _mm256_cvtepu16_epi32,
    _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_set1_epi8, _mm256_set1_epi32,
    _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_storeu_si256, _mm256_subs_epi8,
    _mm256_xor_si256,
};
use std::is_x86_feature_detected;

use super::batch::{Batch, prefetch};
use crate::lanes::boundaries::{NO_MARK, RULE, SKIP};

const WIDTH: usize = 8;

/// By a mask of the elements to drop, the shuffle that moves the others to the front.
static SHUFFLES: [[u16; WIDTH]; 256] = {
    let (mut shuffles, mut mask) = ([[0; WIDTH]; 256], 0);
    while mask < 256 {
        let (mut element, mut kept) = (0, 0);
        while element < WIDTH as u16 {
            if mask >> element & 1 == 0 {
                shuffles[mask][kept] = 0x0100 + 0x0202 * element;
                kept += 1;
            }
            element += 1;
        }
        mask += 1;
    }
    shuffles
};

/// Proof that the processor has the features.
#[derive(Clone, Copy, Debug)]
pub(in crate::lanes) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }

    #[inline]
    pub(super) fn translate(self, columns: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { translate(columns, bytes, text) }
    }

    #[inline]
    pub(super) fn compact(
        self,
        marks: &[u16],
        first: u16,
        offsets: &mut [u16],
        kept: &mut [u16],
    ) -> usize {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { compact(marks, first, offsets, kept) }
    }

    #[inline]
    pub(super) fn filter(
        self,
        base: u32,
        offsets: &[u16],
        marks: &[u16],
        count: usize,
        batch: Batch<'_>,
    ) -> (usize, usize) {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { filter(base, offsets, marks, count, batch) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn translate(columns: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
    let (low, high) = columns.split_at(128);
    let (low, mut is_ascii) = (differences(low), true);
    for (to, from) in text.as_chunks_mut::<32>().0.iter_mut().zip(bytes.as_chunks::<32>().0) {
        prefetch(from);
        // SAFETY: the chunk has the 32 bytes that the unaligned load reads.
        let bytes = unsafe { _mm256_loadu_si256(from.as_ptr().cast()) };
        let mut columns = look_up(&low, bytes);
        if _mm256_movemask_epi8(bytes) != 0 {
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            columns = _mm256_xor_si256(columns, look_up(&differences(high), flipped));
            is_ascii = false;
        }
        // SAFETY: the chunk has the 32 bytes that the unaligned store writes.
        unsafe { _mm256_storeu_si256(to.as_mut_ptr().cast(), columns) };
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

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn compact(marks: &[u16], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    const GROUP: usize = 4 * WIDTH;
    let (mut here, mut count) = (_mm_add_epi16(load(&[0, 1, 2, 3, 4, 5, 6, 7]), splat(first)), 0);
    for group in marks.as_chunks::<GROUP>().0 {
        // One check of the bounds serves four steps.
        let (offsets, kept) = (&mut offsets[count..][..GROUP], &mut kept[count..][..GROUP]);
        prefetch(offsets);
        prefetch(kept);
        let mut found = 0;
        for marks in group.as_chunks::<WIDTH>().0 {
            let marks = _mm_and_si128(load(marks), splat(NO_MARK));
            let dropped = bits(_mm_cmpeq_epi16(marks, splat(NO_MARK)));
            store(&mut offsets[found..], compress(dropped, here));
            store(&mut kept[found..], compress(dropped, marks));
            found += dropped.count_zeros() as usize;
            here = _mm_add_epi16(here, splat(WIDTH as u16));
        }
        count += found;
    }
    count
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn filter(
    base: u32,
    offsets: &[u16],
    marks: &[u16],
    count: usize,
    batch: Batch<'_>,
) -> (usize, usize) {
    let (base, mut passed, mut tokens) = (_mm256_set1_epi32(base as i32), 0, 0);
    loop {
        let group = load(&marks[passed..]);
        let at_least = |bound| bits(_mm_cmpeq_epi16(_mm_max_epu16(group, splat(bound)), group));
        let stops = u32::from(at_least(RULE)) | 1 << (count - passed).min(WIDTH);
        let dropped = at_least(SKIP) | (stops | stops.wrapping_neg()) as u8;
        store(&mut batch.codes[tokens..], compress(dropped, group));
        widen(&mut batch.starts[tokens..], compress(dropped, load(&offsets[passed..])), base);
        widen(&mut batch.ends[tokens..], compress(dropped, load(&offsets[passed + 1..])), base);
        tokens += dropped.count_zeros() as usize;
        if stops as u8 != 0 {
            return (passed + stops.trailing_zeros() as usize, tokens);
        }
        passed += WIDTH;
    }
}

/// A bit for each element of a comparison's result.
#[inline]
#[target_feature(enable = "avx2")]
fn bits(compared: __m128i) -> u8 {
    _mm_movemask_epi8(_mm_packs_epi16(compared, compared)) as u8
}

#[inline]
#[target_feature(enable = "avx2")]
fn compress(dropped: u8, vector: __m128i) -> __m128i {
    _mm_shuffle_epi8(vector, load(&SHUFFLES[usize::from(dropped)]))
}

/// Stores `base` plus each of the eight offsets.
#[inline]
#[target_feature(enable = "avx2")]
fn widen(to: &mut [u32], offsets: __m128i, base: __m256i) {
    prefetch(to);
    let sums = _mm256_add_epi32(_mm256_cvtepu16_epi32(offsets), base);
    // SAFETY: the slice has the 32 bytes that the unaligned store writes.
    unsafe { _mm256_storeu_si256(to[..WIDTH].as_mut_ptr().cast(), sums) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: u16) -> __m128i {
    _mm_set1_epi16(value as i16)
}

#[inline]
fn load(from: &[u16]) -> __m128i {
    // SAFETY: the slice has the 16 bytes that the unaligned load reads.
    unsafe { _mm_loadu_si128(from[..WIDTH].as_ptr().cast()) }
}

#[inline]
fn store(to: &mut [u16], vector: __m128i) {
    // SAFETY: the slice has the 16 bytes that the unaligned store writes.
    unsafe { _mm_storeu_si128(to[..WIDTH].as_mut_ptr().cast(), vector) }
}
