//! Arrays of numbers in as few bytes as they need.

/// An array of numbers, each in `width` bytes with the low byte first. It is generated as one
/// byte string, which costs the compiler far less than an array expression.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    pub width: usize,
    pub bytes: &'static [u8],
}

impl Numbers {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let (bytes, at) = (self.bytes, index * self.width);
        match self.width {
            1 => bytes[at] as u32,
            2 => (bytes[at + 1] as u32) << 8 | bytes[at] as u32,
            _ => u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]),
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.bytes.len() / self.width
    }
}
