//! Chooses between guessing and the plain lexer, by how the last stretch of input went.

/// The longest pause after guesses that failed, in bytes. On an input where all fail, about one
/// block in sixty is then guessed in vain.
const LONGEST_PAUSE: usize = 4 << 20;

/// About how many bytes the density is taken over. One long comment should not stop the lanes:
/// they lose little there, and the direct code loses much on what follows.
const MEMORY: usize = 1 << 19;

/// What a stretch of input was like.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stats {
    pub(super) bytes: usize,
    pub(super) tokens: usize,
    /// The tokens that came from lists of boundaries.
    pub(super) copied: usize,
    /// How often the lexer had to take over. Each time costs about as much as a token.
    pub(super) stops: usize,
}

impl Stats {
    /// The work that lists of boundaries spared the lexer, in tokens.
    #[inline]
    pub(super) fn saved(&self) -> usize {
        self.copied.saturating_sub(self.stops)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    /// Sums over the recent input, in which the past fades.
    bytes: usize,
    tokens: usize,
    /// The bytes to pass before the next guess.
    pub(super) pause: usize,
    /// The length of the last pause, if no guess has paid since.
    penalty: usize,
}

impl Policy {
    pub(super) const NEW: Self = Self { bytes: 0, tokens: 0, pause: 0, penalty: 0 };

    /// Whether lanes would pay if they guessed right, as they do below `break_even` bytes a token.
    #[inline]
    pub(super) fn is_dense(&self, break_even: usize) -> bool {
        self.tokens.saturating_mul(break_even) > self.bytes
    }

    /// Learns from any stretch.
    #[inline]
    pub(super) fn observe(&mut self, stats: &Stats) {
        self.bytes = self.bytes.saturating_add(stats.bytes);
        self.tokens = self.tokens.saturating_add(stats.tokens);
        while self.bytes > MEMORY {
            (self.bytes, self.tokens) = (self.bytes / 2, self.tokens / 2);
        }
        self.pause = self.pause.saturating_sub(stats.bytes);
    }

    /// Learns whether a guess paid. One that did not is followed by a pause, twice the last.
    #[inline]
    pub(super) fn judge(&mut self, paid: bool, bytes: usize) {
        self.penalty = if paid { 0 } else { (2 * self.penalty).max(bytes / 2).min(LONGEST_PAUSE) };
        self.pause = self.penalty;
    }
}
