//! For any processor. No branch depends on a single element.

use super::kernel::{GROUP, Kernel};
use crate::lanes::marks::{NO_MARK, SKIP};

pub(super) struct Portable;

impl Kernel for Portable {
    fn name(&self) -> &'static str {
        "portable"
    }

    fn translate(&self, table: &[u8; 256], bytes: &[[u8; GROUP]], to: &mut [[u8; GROUP]]) -> bool {
        for (entry, &byte) in to.as_flattened_mut().iter_mut().zip(bytes.as_flattened()) {
            *entry = table[usize::from(byte)];
        }
        bytes.as_flattened().is_ascii()
    }

    fn compact(
        &self,
        marks: &[[u16; GROUP]],
        first: u16,
        offsets: &mut [u16],
        kept: &mut [u16],
    ) -> usize {
        let mut count = 0;
        for (number, group) in marks.iter().enumerate() {
            let mut bits = bits(group, |mark| mark & NO_MARK != NO_MARK);
            let (first, end) =
                (first + (GROUP * number) as u16, count + bits.count_ones() as usize);
            for (offset, kept) in offsets[count..end].iter_mut().zip(&mut kept[count..end]) {
                let at = bits.trailing_zeros() as usize % GROUP;
                (*offset, *kept) = (first + at as u16, group[at] & NO_MARK);
                bits &= bits - 1;
            }
            count = end;
        }
        count
    }

    /// Every element is written, and the count moves on only past those that are kept.
    fn filter(&self, offsets: &[u16], marks: &[[u16; GROUP]], matches: [&mut [u16]; 3]) -> usize {
        let ([codes, starts, ends], mut count) = (matches, 0);
        for (span, &mark) in offsets.windows(2).zip(marks.as_flattened()) {
            (codes[count], starts[count], ends[count]) = (mark, span[0], span[1]);
            count += usize::from(mark != SKIP);
        }
        count
    }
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
