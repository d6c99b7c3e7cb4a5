//! Eight elements a step, packed by a shuffle that is looked up by their mask.

use core::arch::aarch64::*;

use super::kernel::{GROUP, Kernel};
use super::shuffles::{SHUFFLES, WIDTH};
use crate::lanes::marks::{NO_MARK, SKIP};

pub(super) struct Neon;

impl Kernel for Neon {
    fn name(&self) -> &'static str {
        "NEON"
    }

    fn translate(&self, table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        // SAFETY: the module is built only where NEON is enabled.
        unsafe { translate(table, bytes, to) }
    }

    fn compact(
        &self,
        marks: &[[u16; GROUP]],
        first: u16,
        offsets: &mut [u16],
        kept: &mut [u16],
    ) -> usize {
        // SAFETY: the module is built only where NEON is enabled.
        unsafe { compact(marks, first, offsets, kept) }
    }

    fn filter(&self, offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
        // SAFETY: the module is built only where NEON is enabled.
        unsafe { filter(offsets, marks, matches) }
    }
}

#[target_feature(enable = "neon")]
fn translate(table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
    // SAFETY: the array has the 64 bytes that the load reads.
    let quarter = |n: usize| unsafe { vld1q_u8_x4(table.as_chunks::<64>().0[n].as_ptr()) };
    let (quarters, mut any) = ([0, 1, 2, 3].map(quarter), vdupq_n_u8(0));
    let parts = to.as_flattened_mut().as_chunks_mut::<16>().0.iter_mut();
    for (to, from) in parts.zip(bytes.as_flattened().as_chunks::<16>().0) {
        // SAFETY: the chunk has the 16 bytes that the load reads.
        let mut bytes = unsafe { vld1q_u8(from.as_ptr()) };
        any = vorrq_u8(any, bytes);
        // A look-up leaves an element as it is where the index is 64 or more.
        let mut entries = vdupq_n_u8(0);
        for quarter in quarters {
            entries = vqtbx4q_u8(entries, quarter, bytes);
            bytes = vsubq_u8(bytes, vdupq_n_u8(64));
        }
        // SAFETY: the chunk has the 16 bytes that the store writes.
        unsafe { vst1q_u8(to.as_mut_ptr(), entries) };
    }
    vmaxvq_u8(any) < 0x80
}

#[target_feature(enable = "neon")]
fn compact(marks: &[[u16; GROUP]], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let (mut here, mut count) = (vaddq_u16(load(&[0, 1, 2, 3, 4, 5, 6, 7]), vdupq_n_u16(first)), 0);
    for marks in marks.as_flattened().as_chunks::<WIDTH>().0 {
        let marks = vandq_u16(load(marks), vdupq_n_u16(NO_MARK));
        let (shuffle, found) = packing(marks, NO_MARK);
        store(&mut offsets[count..], here, shuffle);
        store(&mut kept[count..], marks, shuffle);
        count += found;
        here = vaddq_u16(here, vdupq_n_u16(WIDTH as u16));
    }
    count
}

#[target_feature(enable = "neon")]
fn filter(offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
    let ([codes, starts, ends], mut count) = (matches, 0);
    for (at, marks) in (0..).step_by(WIDTH).zip(marks.as_flattened().as_chunks::<WIDTH>().0) {
        let marks = load(marks);
        let (shuffle, found) = packing(marks, SKIP);
        store(&mut codes[count..], marks, shuffle);
        store(&mut starts[count..], load(&offsets[at..]), shuffle);
        store(&mut ends[count..], load(&offsets[at + 1..]), shuffle);
        count += found;
    }
    count
}

/// The shuffle that keeps all marks but `dropped`, and their number.
#[inline]
#[target_feature(enable = "neon")]
fn packing(marks: uint16x8_t, dropped: u16) -> (uint8x16_t, usize) {
    // The sum has a bit for each other mark in its low byte, and their number in its high one.
    let weights = load(&[0x101, 0x102, 0x104, 0x108, 0x110, 0x120, 0x140, 0x180]);
    let sum = usize::from(vaddvq_u16(vbicq_u16(weights, vceqq_u16(marks, vdupq_n_u16(dropped)))));
    (vreinterpretq_u8_u16(load(&SHUFFLES[sum & 0xFF])), sum >> 8)
}

#[inline]
#[target_feature(enable = "neon")]
fn load(from: &[u16]) -> uint16x8_t {
    // SAFETY: the slice has the eight elements that the load reads.
    unsafe { vld1q_u16(from[..WIDTH].as_ptr()) }
}

#[inline]
#[target_feature(enable = "neon")]
fn store(to: &mut [u16], vector: uint16x8_t, shuffle: uint8x16_t) {
    let packed = vreinterpretq_u16_u8(vqtbl1q_u8(vreinterpretq_u8_u16(vector), shuffle));
    // SAFETY: the slice has the eight elements that the store writes.
    unsafe { vst1q_u16(to[..WIDTH].as_mut_ptr(), packed) }
}
