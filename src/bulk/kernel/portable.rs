//! One element a step. Every element is written, and the cursor moves on only past those that are
//! kept, so no branch depends on them.

use super::{BATCH, Batch};
use crate::bulk::trail::{NO_MARK, SKIP};

#[inline]
pub(super) fn translate(letters: &[u8; 256], bytes: &[u8], text: &mut [u8]) -> bool {
    for (letter, &byte) in text.iter_mut().zip(bytes) {
        *letter = letters[usize::from(byte)];
    }
    bytes.iter().fold(0, |bits, byte| bits | byte) < 0x80
}

#[inline]
pub(super) fn gather(marks: &[u16], first: u16, offsets: &mut [u16], kept: &mut [u16]) -> usize {
    const GROUP: usize = 8;
    let (mut count, mut offset) = (0, first);
    for group in marks.as_chunks::<GROUP>().0 {
        let (offsets, kept) = (&mut offsets[count..][..GROUP], &mut kept[count..][..GROUP]);
        let mut found = 0;
        for &mark in group {
            let mark = mark & NO_MARK;
            (offsets[found], kept[found]) = (offset, mark);
            found += usize::from(mark != NO_MARK);
            offset += 1;
        }
        count += found;
    }
    count
}

#[inline]
pub(super) fn sift(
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
