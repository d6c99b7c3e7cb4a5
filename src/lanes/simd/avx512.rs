//! Thirty-two elements a step, with the instruction that compresses a vector by a mask.

use core::arch::x86_64::{
    __m512i, _mm512_add_epi16, _mm512_add_epi32, _mm512_and_si512, _mm512_castsi512_si256,
    _mm512_cmpgt_epu16_mask, _mm512_cmplt_epu16_mask, _mm512_cvtepu16_epi32,
    _mm512_extracti64x4_epi64, _mm512_loadu_si512, _mm512_mask_blend_epi8,
    _mm512_mask_compress_epi16, _mm512_movepi8_mask, _mm512_permutex2var_epi8, _mm512_set1_epi16,
    _mm512_set1_epi32, _mm512_storeu_si512,
};
use std::is_x86_feature_detected;

use super::batch::{Batch, prefetch};
use crate::lanes::boundaries::{NO_MARK, SKIP};

const WIDTH: usize = 32;

/// Proof that the processor has the features.
#[derive(Clone, Copy, Debug)]
pub(in crate::lanes) struct Avx512(());

impl Avx512 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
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
#[target_feature(enable = "avx512bw,avx512vbmi")]
fn translate(columns: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
    // SAFETY: the array has the 64 bytes that the unaligned load reads.
    let load = |from: &[u8; 64]| unsafe { _mm512_loadu_si512(from.as_ptr().cast()) };
    let [first, second, third, fourth] = [0, 1, 2, 3].map(|n| load(&columns.as_chunks().0[n]));
    let mut any_high = 0;
    for (to, from) in text.as_chunks_mut::<64>().0.iter_mut().zip(bytes.as_chunks().0) {
        prefetch(from);
        let bytes = load(from);
        let high = _mm512_movepi8_mask(bytes);
        let columns = _mm512_mask_blend_epi8(
            high,
            _mm512_permutex2var_epi8(first, bytes, second),
            _mm512_permutex2var_epi8(third, bytes, fourth),
        );
        // SAFETY: the chunk has the 64 bytes that the unaligned store writes.
        unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), columns) };
        any_high |= high;
    }
    any_high == 0
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn compact(marks: &[u16], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let steps: [u16; WIDTH] = core::array::from_fn(|step| step as u16);
    let (mut here, mut count) = (_mm512_add_epi16(load(&steps), splat(first)), 0);
    for group in marks.as_chunks::<WIDTH>().0 {
        let group = _mm512_and_si512(load(group), splat(NO_MARK));
        let keep = _mm512_cmplt_epu16_mask(group, splat(NO_MARK));
        prefetch(&offsets[count..]);
        prefetch(&kept[count..]);
        store(&mut offsets[count..], compress(keep, here));
        store(&mut kept[count..], compress(keep, group));
        count += keep.count_ones() as usize;
        here = _mm512_add_epi16(here, splat(WIDTH as u16));
    }
    count
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn filter(
    base: u32,
    offsets: &[u16],
    marks: &[u16],
    count: usize,
    batch: Batch<'_>,
) -> (usize, usize) {
    let (base, mut passed, mut tokens) = (_mm512_set1_epi32(base as i32), 0, 0);
    loop {
        let group = load(&marks[passed..]);
        let stops = u64::from(_mm512_cmpgt_epu16_mask(group, splat(SKIP)))
            | 1 << (count - passed).min(WIDTH);
        let keep = _mm512_cmplt_epu16_mask(group, splat(SKIP)) & (!stops & (stops - 1)) as u32;
        store(&mut batch.codes[tokens..], compress(keep, group));
        widen(&mut batch.starts[tokens..], compress(keep, load(&offsets[passed..])), base);
        widen(&mut batch.ends[tokens..], compress(keep, load(&offsets[passed + 1..])), base);
        tokens += keep.count_ones() as usize;
        if stops as u32 != 0 {
            return (passed + stops.trailing_zeros() as usize, tokens);
        }
        passed += WIDTH;
    }
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2")]
fn compress(keep: u32, vector: __m512i) -> __m512i {
    // The form that zeroes the rest waits for its destination on some processors.
    _mm512_mask_compress_epi16(vector, keep, vector)
}

/// Stores `base` plus each of the 32 offsets.
#[inline]
#[target_feature(enable = "avx512bw")]
fn widen(to: &mut [u32], offsets: __m512i, base: __m512i) {
    let halves = [_mm512_castsi512_si256(offsets), _mm512_extracti64x4_epi64::<1>(offsets)];
    for (to, half) in to[..WIDTH].chunks_exact_mut(WIDTH / 2).zip(halves) {
        prefetch(to);
        let sums = _mm512_add_epi32(_mm512_cvtepu16_epi32(half), base);
        // SAFETY: the chunk has the 64 bytes that the unaligned store writes.
        unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), sums) }
    }
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn splat(value: u16) -> __m512i {
    _mm512_set1_epi16(value as i16)
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn load(from: &[u16]) -> __m512i {
    // SAFETY: the slice has the 64 bytes that the unaligned load reads.
    unsafe { _mm512_loadu_si512(from[..WIDTH].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn store(to: &mut [u16], vector: __m512i) {
    // SAFETY: the slice has the 64 bytes that the unaligned store writes.
    unsafe { _mm512_storeu_si512(to[..WIDTH].as_mut_ptr().cast(), vector) }
}
