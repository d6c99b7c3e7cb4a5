//! From a character to its symbol in the DFA's alphabet.

use super::numbers::Numbers;

#[derive(Debug)]
pub struct Classes {
    /// The symbols of the first 256 characters, or of the bytes.
    pub low: &'static [u8; 256],
    /// For each block of 64 characters from 0 on, its number in `blocks`, in two bytes. Characters
    /// past its end are found in `ranges`.
    pub index: &'static [u8],
    /// The symbols of each distinct block, in two bytes each.
    pub blocks: &'static [u8],
    /// Pairs of a first character and the symbol from there on, in order.
    pub ranges: Numbers,
}

/// The length of the character that starts with `lead`, which is not ASCII.
#[inline(always)]
pub fn width(lead: u8) -> usize {
    2 + (lead >= 0xE0) as usize + (lead >= 0xF0) as usize
}

/// The character of UTF-8 that starts with `lead`, which is not ASCII, and its length. `byte` gives
/// its other bytes, from 1 on.
#[inline(always)]
pub(crate) fn decode(lead: u8, byte: impl Fn(usize) -> u8) -> (u32, usize) {
    let (lead, second) = (lead as u32, byte(1) as u32 & 0x3F);
    if lead < 0xE0 {
        return ((lead & 0x1F) << 6 | second, 2);
    }
    let last_two = second << 6 | byte(2) as u32 & 0x3F;
    if lead < 0xF0 {
        return ((lead & 0x0F) << 12 | last_two, 3);
    }
    ((lead & 0x07) << 18 | last_two << 6 | byte(3) as u32 & 0x3F, 4)
}

/// The offset of the first character from `at` on that is not in a set, or is above U+FFFF.
#[inline(never)]
pub fn skip_characters(bytes: &[u8], mut at: usize, bits: &[u8; 8192]) -> usize {
    let length = bytes.len();
    while at < length {
        let lead = bytes[at] as usize;
        // The block of 64 characters, and the place in it.
        let (block, last, width) = if lead < 0x80 {
            (lead >> 6, lead, 1)
        } else if lead < 0xE0 && at + 1 < length {
            (lead & 0x1F, bytes[at + 1] as usize, 2)
        } else if lead < 0xF0 && at + 2 < length {
            ((lead & 0x0F) << 6 | bytes[at + 1] as usize & 0x3F, bytes[at + 2] as usize, 3)
        } else {
            break;
        };
        if bits[block << 3 | last >> 3 & 7] >> (last & 7) & 1 == 0 {
            break;
        }
        at += width;
    }
    at
}

impl Classes {
    /// The symbol and the length of the character at `at`, which is not ASCII.
    #[inline]
    pub fn wide(&self, bytes: &[u8], at: usize) -> (u32, usize) {
        let (c, length) = decode(bytes[at], |index| bytes[at + index]);
        let entry = c as usize >> 6 << 1;
        if entry + 1 >= self.index.len() {
            return (self.search(c), length);
        }
        let block = self.index[entry] as usize | (self.index[entry + 1] as usize) << 8;
        let cell = block << 7 | (c as usize & 63) << 1;
        ((self.blocks[cell + 1] as u32) << 8 | self.blocks[cell] as u32, length)
    }

    #[inline(never)]
    fn search(&self, c: u32) -> u32 {
        let (mut low, mut high) = (0, self.ranges.count() / 2);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.ranges.get(2 * middle) <= c { low = middle } else { high = middle }
        }
        self.ranges.get(2 * low + 1)
    }
}
