//! Chooses between speculation and the plain lexer, by how the last blocks went.

use super::matches::BLOCK;

/// The first block, and the first after a pause: so short that a failure costs little.
const PROBE: usize = 4096;

/// In bytes. Where speculation never pays, one byte in 500 is then read in vain.
const LONGEST_PAUSE: usize = 2 << 20;

/// How much of the past gains may be lost again before a pause. One long comment should not stop
/// the lanes, since the direct code would lose more on what follows.
const MOST_CREDIT: isize = 2 * BLOCK as isize;

/// How a block was followed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stats {
    pub(super) bytes: usize,
    /// The matches that the lexer did not have to scan, and their bytes.
    pub(super) matches: usize,
    pub(super) covered: usize,
    /// Those of them that were not plain tokens.
    pub(super) rules: usize,
    /// How often the cursor had to look for a place to join.
    pub(super) stops: usize,
}

impl Stats {
    pub(super) const NEW: Self = Self { bytes: 0, matches: 0, covered: 0, rules: 0, stops: 0 };

    /// The work that the lexer was spared, in tokens. A rule still costs the jump to it, which is
    /// most of a scan, and a stop costs several tokens.
    pub(super) fn saved(&self) -> isize {
        self.matches as isize - self.rules as isize - 3 * self.stops as isize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    /// The length of the next block.
    pub(super) block: usize,
    credit: isize,
    /// The bytes to pass before the next block.
    pause: usize,
    /// The length of the last pause, which fades with each block that pays.
    backoff: usize,
}

impl Policy {
    pub(super) const NEW: Self = Self { block: PROBE, credit: 0, pause: 0, backoff: 0 };

    /// Learns what a block gained or lost, in the time that lanes take for one byte.
    pub(super) fn learn(&mut self, gain: isize) {
        self.credit = (self.credit + gain).min(MOST_CREDIT);
        if self.credit < 0 {
            let pause = (2 * self.backoff).clamp(PROBE, LONGEST_PAUSE);
            *self = Self { pause, backoff: pause, ..Self::NEW };
        } else if gain > 0 {
            self.block = (PROBE + self.credit as usize).min(BLOCK);
            self.backoff /= 2;
        }
    }

    /// How many of the next `left` bytes are to be passed without speculation.
    pub(super) fn take_pause(&mut self, left: usize) -> usize {
        let pause = self.pause.min(left);
        self.pause -= pause;
        pause
    }
}
