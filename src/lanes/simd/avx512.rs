//! Thirty-two elements a step, with the instruction that compresses a vector by a mask.

use core::arch::x86_64::*;
use std::is_x86_feature_detected;

use super::avx2::Avx2;
use super::kernel::{AHEAD, GROUP, Kernel, prefetch};
use crate::lanes::marks::{NO_MARK, SKIP};

const WIDTH: usize = 32;

/// It leaves the two cheapest loops to the kernel for AVX2.
struct Avx512;

pub(super) fn detect() -> Option<&'static dyn Kernel> {
    let found = is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
        && super::avx2::detect().is_some();
    found.then_some(&Avx512)
}

impl Kernel for Avx512 {
    fn name(&self) -> &'static str {
        "AVX-512"
    }

    fn copy(&self, bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        Avx2.copy(bytes, to)
    }

    fn pair(&self, columns: &mut [[u8; GROUP]], width: u8) {
        Avx2.pair(columns, width);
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

#[target_feature(enable = "avx512bw,avx512vbmi")]
fn translate(table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
    // SAFETY: the array has the 64 bytes that the unaligned load reads.
    let load = |from: &[u8; 64]| unsafe { _mm512_loadu_si512(from.as_ptr().cast()) };
    let [first, second, third, fourth] = [0, 1, 2, 3].map(|n| load(&table.as_chunks().0[n]));
    let mut any_high = 0;
    for (to, from) in to.iter_mut().zip(bytes) {
        prefetch(from, AHEAD);
        let bytes = load(from);
        let high = _mm512_movepi8_mask(bytes);
        let entries = _mm512_mask_blend_epi8(
            high,
            _mm512_permutex2var_epi8(first, bytes, second),
            _mm512_permutex2var_epi8(third, bytes, fourth),
        );
        // SAFETY: the chunk has the 64 bytes that the unaligned store writes.
        unsafe { _mm512_storeu_si512(to.as_mut_ptr().cast(), entries) };
        any_high |= high;
    }
    any_high == 0
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn compact(marks: &[[u16; GROUP]], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let steps: [u16; WIDTH] = core::array::from_fn(|step| step as u16);
    let (mut here, mut count) = (_mm512_add_epi16(load(&steps), splat(first)), 0);
    for group in marks.as_flattened().as_chunks::<WIDTH>().0 {
        let group = _mm512_and_si512(load(group), splat(NO_MARK));
        let keep = _mm512_cmplt_epu16_mask(group, splat(NO_MARK));
        prefetch(offsets, 2 * count + AHEAD / 2);
        prefetch(kept, 2 * count + AHEAD / 2);
        store(&mut offsets[count..], compress(keep, here));
        store(&mut kept[count..], compress(keep, group));
        count += keep.count_ones() as usize;
        here = _mm512_add_epi16(here, splat(WIDTH as u16));
    }
    count
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn filter(offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
    let ([codes, starts, ends], mut count) = (matches, 0);
    for (at, group) in (0..).step_by(WIDTH).zip(marks.as_flattened().as_chunks::<WIDTH>().0) {
        let group = load(group);
        let keep = _mm512_cmpneq_epu16_mask(group, splat(SKIP));
        store(&mut codes[count..], compress(keep, group));
        store(&mut starts[count..], compress(keep, load(&offsets[at..])));
        store(&mut ends[count..], compress(keep, load(&offsets[at + 1..])));
        count += keep.count_ones() as usize;
    }
    count
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2")]
fn compress(keep: u32, vector: __m512i) -> __m512i {
    // The form that zeroes the rest waits for its destination on some processors.
    _mm512_mask_compress_epi16(vector, keep, vector)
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
