//! Sets of bytes, and the few comparisons that test for one.

/// The most tests that the runtime's kernels take.
const MOST_TESTS: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl ByteSet {
    pub(crate) const NOT_ASCII: Self = Self([0, u128::MAX]);

    pub(crate) fn insert(&mut self, byte: u8) {
        self.0[byte as usize >> 7] |= 1 << (byte & 0x7F);
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[byte as usize >> 7] >> (byte & 0x7F) & 1 == 1
    }

    pub(crate) fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(crate) fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        self.ranges().into_iter().flat_map(|(low, high)| low..=high)
    }

    /// The inclusive ranges, in order.
    pub(crate) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (half, mut bits) in self.0.into_iter().enumerate() {
            while bits != 0 {
                let byte = (half as u32 * 128 + bits.trailing_zeros()) as u8;
                bits &= bits - 1;
                match ranges.last_mut() {
                    Some((_, high)) if *high + 1 == byte => *high = byte,
                    _ => ranges.push((byte, byte)),
                }
            }
        }
        ranges
    }

    /// The set in the form that the runtime's `support::kernel` describes, if it has one.
    pub(crate) fn packed(self) -> Option<u128> {
        let cost = |tests: &[(u8, u8, u8)]| -> usize {
            tests
                .iter()
                .map(|&(or, low, high)| 2 + usize::from(or != 0) + usize::from(low != high))
                .sum()
        };
        let forms = [(self.complement().tests(), 0x80), (self.tests(), 0)];
        let usable = forms
            .into_iter()
            .filter(|(tests, _)| tests.len() <= MOST_TESTS && tests != &[(0, 0, 0xFF)]);
        let (tests, negated) = usable.min_by_key(|(tests, _)| cost(tests))?;
        let bits =
            |&(or, low, high): &(u8, u8, u8)| u128::from(u32::from_le_bytes([or, low, high, 0]));
        let packed = tests.iter().rev().fold(0, |packed, test| packed << 24 | bits(test));
        Some(packed | (tests.len() as u128 | negated) << 120)
    }

    /// The tests of a packed set, and whether its members are the bytes that pass none.
    #[cfg(feature = "files")]
    pub(crate) fn unpacked(packed: u128) -> (Vec<(u8, u8, u8)>, bool) {
        let bytes = packed.to_le_bytes();
        let tests = bytes.chunks(3).take(usize::from(bytes[15] & 0x7F));
        (tests.map(|test| (test[0], test[1], test[2])).collect(), bytes[15] >= 0x80)
    }

    /// Tests `(or, low, high)` that between them pass exactly the members. Two ranges that differ
    /// in one bit, as `A-Z` and `a-z` do, make one test.
    fn tests(self) -> Vec<(u8, u8, u8)> {
        let mut ranges = self.ranges();
        let mut tests = Vec::new();
        while let Some((low, high)) = ranges.pop() {
            let twin = ranges.iter().position(|&(other_low, other_high)| {
                let bit = low ^ other_low;
                bit.is_power_of_two() && high ^ other_high == bit && low ^ high < bit
            });
            tests.push((twin.map_or(0, |twin| low ^ ranges.remove(twin).0), low, high));
        }
        tests
    }
}
