//! Arrays of numbers in as few bytes as they need.

use crate::direct::simd::block;

/// An array of numbers, each in `width` bytes with the low byte first, and then three bytes more, so
/// that any of them can be loaded as four. It is generated as one byte string, which costs the
/// compiler far less than an array expression.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    pub width: usize,
    pub bytes: &'static [u8],
}

impl Numbers {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let (bytes, at) = (self.bytes, index * self.width);
        // Without optimisation, indexing is the one way to read that takes no call.
        let four = if cfg!(debug_assertions) {
            (bytes[at + 3] as u32) << 24
                | (bytes[at + 2] as u32) << 16
                | (bytes[at + 1] as u32) << 8
                | bytes[at] as u32
        } else {
            block(bytes, at).map_or(0, |&four| u32::from_le_bytes(four))
        };
        four & u32::MAX >> (32 - 8 * self.width)
    }

    #[inline]
    pub fn count(&self) -> usize {
        (self.bytes.len() - 3) / self.width
    }
}
