//! Chooses between guessing and the plain lexer, by how the last stretch of input went.

/// The longest pause after guesses that failed, in bytes. On an input where all fail, about one
/// block in sixty is then guessed in vain.
const LONGEST_PAUSE: usize = 4 << 20;

/// What a stretch of input was like.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) bytes: usize,
    pub(super) tokens: usize,
    /// The tokens that came from trails.
    pub(super) copied: usize,
    /// How often the lexer had to take over. Each time costs about as much as a token.
    pub(super) stops: usize,
}

impl Tally {
    /// The work that trails spared the lexer, in tokens.
    #[inline]
    pub(super) fn saved(&self) -> usize {
        self.copied.saturating_sub(self.stops)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// Whether tokens were so short that lanes would pay, if they guessed right.
    pub(super) is_dense: bool,
    /// The bytes to pass before the next guess.
    pub(super) pause: usize,
    /// The length of the last pause, if no guess has paid since.
    penalty: usize,
}

impl Pace {
    pub(super) const NEW: Self = Self { is_dense: false, pause: 0, penalty: 0 };

    /// Learns from any stretch. Lanes pay below `break_even` bytes for each token.
    #[inline]
    pub(super) fn observe(&mut self, tally: &Tally, break_even: usize) {
        self.is_dense = tally.tokens.saturating_mul(break_even) > tally.bytes;
        self.pause = self.pause.saturating_sub(tally.bytes);
    }

    /// Learns whether a guess paid. One that did not is followed by a pause, twice the last.
    #[inline]
    pub(super) fn judge(&mut self, paid: bool, bytes: usize) {
        self.penalty = if paid { 0 } else { (2 * self.penalty).max(bytes / 2).min(LONGEST_PAUSE) };
        self.pause = self.penalty;
    }
}
