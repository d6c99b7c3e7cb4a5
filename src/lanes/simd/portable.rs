//! For any processor. No branch depends on a single element.

use super::batch::{BATCH, Batch};
use crate::lanes::boundaries::{NO_MARK, SKIP};

#[inline]
pub(super) fn translate(columns: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
    for (column, &byte) in text.iter_mut().zip(bytes) {
        *column = columns[usize::from(byte)];
    }
    bytes.iter().fold(0, |bits, byte| bits | byte) < 0x80
}

#[inline]
pub(super) fn compact(marks: &[u16], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    let mut count = 0;
    for (number, group) in marks.as_chunks::<64>().0.iter().enumerate() {
        let mut bits = bits(group, |mark| mark & NO_MARK != NO_MARK);
        let (first, end) = (first + 64 * number as u16, count + bits.count_ones() as usize);
        for (offset, kept) in offsets[count..end].iter_mut().zip(&mut kept[count..end]) {
            let at = bits.trailing_zeros() as usize % 64;
            (*offset, *kept) = (first + at as u16, group[at] & NO_MARK);
            bits &= bits - 1;
        }
        count = end;
    }
    count
}

/// A bit for each element that passes the test.
#[inline(always)]
pub(in crate::lanes) fn bits<T: Copy>(group: &[T; 64], test: impl Fn(T) -> bool) -> u64 {
    let mut flags = [0; 64];
    for (flag, &element) in flags.iter_mut().zip(group) {
        *flag = u8::from(test(element));
    }
    // The product has the low bit of each byte in its own top byte.
    let pack = |word| u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, &word| bits << 8 | pack(word))
}

/// Every element is written, and the cursor moves on only past those that are kept.
#[inline]
pub(super) fn filter(
    base: u32,
    offsets: &[u16],
    marks: &[u16],
    count: usize,
    batch: Batch<'_>,
) -> (usize, usize) {
    let (mut start, mut tokens) = (base + u32::from(offsets[0]), 0);
    for (passed, (&offset, &mark)) in offsets[1..].iter().zip(&marks[..count]).enumerate() {
        if mark > SKIP {
            return (passed, tokens);
        }
        let (end, slot) = (base + u32::from(offset), tokens % BATCH);
        (batch.codes[slot], batch.starts[slot], batch.ends[slot]) = (mark, start, end);
        tokens += usize::from(mark < SKIP);
        start = end;
    }
    (count, tokens)
}
