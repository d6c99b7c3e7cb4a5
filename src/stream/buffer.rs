//! The part of a stream's input that is still needed.

use alloc::string::String;
use alloc::vec::Vec;

/// A `String`, or a `Vec<u8>` for a lexer of bytes.
pub trait Buffer<I: ?Sized>: Default + Send + Sync {
    fn view(&self) -> &I;

    /// Drops the first `count` bytes, which end at a boundary.
    fn discard(&mut self, count: usize);

    /// Appends the longest valid prefix of `bytes`. Returns its length, and that of the invalid
    /// bytes after it, which is 0 if there are none or they may be the start of a character.
    fn append(&mut self, bytes: &[u8]) -> (usize, usize);
}

impl Buffer<str> for String {
    #[inline(always)]
    fn view(&self) -> &str {
        self
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }

    fn append(&mut self, bytes: &[u8]) -> (usize, usize) {
        // A chunk often ends inside a character. Leaving the last one for a second pass keeps
        // that from being an error, after which all the rest would be validated again.
        let tail = bytes.len().saturating_sub(3);
        let last =
            bytes[tail..].iter().rposition(|byte| byte & 0xC0 != 0x80).map_or(0, |at| tail + at);
        let mut appended = 0;
        for part in [&bytes[..last], &bytes[last..]] {
            match core::str::from_utf8(part) {
                Ok(text) => self.push_str(text),
                Err(error) => {
                    let (valid, rest) = part.split_at(error.valid_up_to());
                    self.push_str(core::str::from_utf8(valid).unwrap_or_default());
                    let cut_short =
                        if appended + part.len() < bytes.len() { rest.len() } else { 0 };
                    return (appended + valid.len(), error.error_len().unwrap_or(cut_short));
                }
            }
            appended += part.len();
        }
        (appended, 0)
    }
}

impl Buffer<[u8]> for Vec<u8> {
    #[inline(always)]
    fn view(&self) -> &[u8] {
        self
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }

    fn append(&mut self, bytes: &[u8]) -> (usize, usize) {
        self.extend_from_slice(bytes);
        (bytes.len(), 0)
    }
}
