//! Checks a stream's chunks as they arrive, and moves their text into the buffer.

use alloc::vec::Vec;

use super::buffer::Buffer;

/// Decoding stops at invalid bytes until the lexer has reached them, so however many there are,
/// each takes one byte of memory.
#[derive(Default)]
pub(super) struct Decoder {
    /// From `taken` on, what has arrived and is not in the buffer: the start of a character that
    /// the last chunk cut, or invalid bytes and all after them.
    backlog: Vec<u8>,
    taken: usize,
    /// How many bytes at the start of the backlog are known to be invalid.
    invalid: usize,
    /// The absolute offset of the buffer's end.
    pub(super) end: usize,
    pub(super) finished: bool,
}

impl Decoder {
    pub(super) fn backlog(&self) -> &[u8] {
        &self.backlog[self.taken..]
    }

    /// Whether no text can follow the buffer's: the input ends there, or is invalid.
    pub(super) fn is_closed(&self) -> bool {
        self.finished || self.invalid > 0
    }

    pub(super) fn push<I: ?Sized>(&mut self, buffer: &mut impl Buffer<I>, mut chunk: &[u8]) {
        while let (0, [_, ..], [byte, rest @ ..]) = (self.invalid, self.backlog(), chunk) {
            self.backlog.push(*byte);
            self.decode(buffer);
            chunk = rest;
        }
        if self.backlog().is_empty() {
            let valid;
            (valid, self.invalid) = buffer.append(chunk);
            self.end += valid;
            chunk = &chunk[valid..];
        }
        if self.taken >= self.backlog.len() / 2 {
            self.backlog.drain(..core::mem::take(&mut self.taken));
        }
        self.backlog.extend_from_slice(chunk);
    }

    pub(super) fn finish<I: ?Sized>(&mut self, buffer: &mut impl Buffer<I>) {
        self.finished = true;
        self.decode(buffer);
    }

    /// Returns the invalid bytes after the buffer, if there are any, and decodes on. In the buffer
    /// they are `?`, so that offsets hold.
    pub(super) fn pass_invalid<I: ?Sized>(
        &mut self,
        buffer: &mut impl Buffer<I>,
    ) -> Option<Vec<u8>> {
        let bytes =
            Some(&self.backlog()[..self.invalid]).filter(|bytes| !bytes.is_empty())?.to_vec();
        self.taken += bytes.len();
        self.end += buffer.append(&b"???"[..bytes.len()]).0;
        self.decode(buffer);
        Some(bytes)
    }

    fn decode<I: ?Sized>(&mut self, buffer: &mut impl Buffer<I>) {
        let (valid, invalid) = buffer.append(self.backlog());
        (self.taken, self.end) = (self.taken + valid, self.end + valid);
        self.invalid = if invalid == 0 && self.finished { self.backlog().len() } else { invalid };
    }
}
