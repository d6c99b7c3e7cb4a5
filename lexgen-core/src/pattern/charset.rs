//! Sets of characters, as intervals.

/// A set of characters or, in a lexer of bytes, of bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet {
    /// Inclusive, sorted, neither overlapping nor adjacent, and free of surrogates.
    ranges: Vec<(u32, u32)>,
}

impl CharSet {
    /// The union of inclusive ranges, in any order. Values that are not characters are left out.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut parts = Vec::new();
        for (low, high) in ranges {
            for part in [(low, high.min(0xD7FF)), (low.max(0xE000), high.min(0x10_FFFF))] {
                if part.0 <= part.1 {
                    parts.push(part);
                }
            }
        }
        parts.sort_unstable();
        parts.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges: parts }
    }

    /// The set of one character.
    pub fn single(member: char) -> Self {
        Self { ranges: vec![(member.into(), member.into())] }
    }

    /// The set of every character.
    pub fn any() -> Self {
        Self::new([(0, char::MAX.into())])
    }

    /// The inclusive ranges, in order and apart from each other.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.ranges.iter().map(|&(low, high)| (high - low) as usize + 1).sum()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `member` is in the set.
    pub fn contains(&self, member: u32) -> bool {
        let at = self.ranges.partition_point(|&(_, high)| high < member);
        self.ranges.get(at).is_some_and(|&(low, _)| low <= member)
    }

    /// The members of either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The characters that are not in the set.
    pub fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = 0;
        for &(low, high) in &self.ranges {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, char::MAX.into()));
        Self::new(gaps)
    }

    /// A member to show in an example: a letter, a digit or another visible one if there is any.
    pub fn example(&self) -> Option<u32> {
        let preferred = [(0x61, 0x7A), (0x30, 0x39), (0x41, 0x5A), (0x21, 0x7E), (0x20, 0x20)];
        preferred.into_iter().chain([(0xC0, u32::MAX), (0, u32::MAX)]).find_map(|(from, to)| {
            let range = self.ranges.iter().find(|&&(low, high)| low <= to && from <= high)?;
            Some(range.0.max(from))
        })
    }
}
