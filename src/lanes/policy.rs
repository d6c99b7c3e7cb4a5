//! Chooses between lanes and the direct code, by timing each on the input itself.
//!
//! No formula can do that. The direct code's time goes by how well its branches are predicted, and
//! it hides the mispredictions of the caller's own branches, which lanes do not. So the two take
//! turns on short stretches until one is clearly ahead, and that one has the input to itself for a
//! run, which grows each time that it wins and shrinks when it loses. The choice changes no item.

/// The bytes of one turn of a trial.
const TURN: usize = 12 << 10;

/// The most that one round adds to the score, since a turn may have been interrupted.
const MOST_POINTS: f32 = 0.9;

/// The score that ends a trial, and the number of rounds that does.
const CLEAR_LEAD: f32 = 1.0;
const MOST_ROUNDS: u32 = 8;

/// In nanoseconds a byte. Lanes are not tried against direct code that is faster than this.
const UNBEATABLE: f32 = 0.25;

/// The bounds of what the winner has to itself, in bytes.
const SHORTEST_RUN: usize = 96 << 10;
const LONGEST_RUN: usize = 2 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    Direct,
    Lanes,
}

/// What to do with the next bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stretch {
    pub(super) way: Way,
    pub(super) most: usize,
    pub(super) is_timed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    /// The last trial's winner, and the bytes that it still has.
    winner: Way,
    run: usize,
    /// How many each way gets if it wins the next trial.
    runs: [usize; 2],
    /// The bytes and nanoseconds of each way in this round. A turn may span several inputs.
    turns: [(usize, f32); 2],
    rounds: u32,
    /// Whether the last loser has had a turn that does not count, to get back into the caches.
    is_warm: bool,
    /// The sum of the rounds' points, which are positive where lanes were faster.
    score: f32,
}

impl Policy {
    pub(super) const NEW: Self = Self {
        winner: Way::Direct,
        run: 0,
        runs: [SHORTEST_RUN, 3 * SHORTEST_RUN],
        turns: [(0, 0.0); 2],
        rounds: 0,
        is_warm: false,
        score: 0.0,
    };

    pub(super) fn next(&self) -> Stretch {
        if self.run > 0 {
            return Stretch { way: self.winner, most: self.run, is_timed: false };
        }
        let way = if self.turns[0].0 < TURN / 2 { Way::Direct } else { Way::Lanes };
        Stretch { way, most: TURN, is_timed: true }
    }

    /// Counts bytes that were not timed.
    pub(super) fn pass(&mut self, bytes: usize) {
        self.run = self.run.saturating_sub(bytes);
    }

    /// Brings the next trial nearer, after a block that lanes can have gained nothing on.
    pub(super) fn doubt(&mut self) {
        self.run /= 4;
    }

    /// A long input gets a trial of its own.
    pub(super) fn start(&mut self, length: usize) {
        if length >= LONGEST_RUN / 2 {
            (self.run, self.score) = (0, 0.0);
        }
    }

    pub(super) fn record(&mut self, way: Way, bytes: usize, nanoseconds: f32) {
        if way != self.winner && !core::mem::replace(&mut self.is_warm, true) {
            return;
        }
        let turn = &mut self.turns[way as usize];
        *turn = (turn.0 + bytes, turn.1 + nanoseconds);
        let [direct, lanes] =
            self.turns.map(|(bytes, time)| (bytes >= TURN / 2).then(|| time / bytes as f32));
        match (direct, lanes) {
            (Some(direct), _) if direct < UNBEATABLE => self.decide(Way::Direct, 0.0),
            (Some(direct), Some(lanes)) => self.end_round(direct / lanes),
            _ => {}
        }
    }

    /// `ratio` is the direct code's time over that of lanes. It is that way round because the first
    /// varies far more with the text, and only its plain mean says which way is faster in all.
    fn end_round(&mut self, ratio: f32) {
        self.score += (ratio - 1.0).min(MOST_POINTS);
        (self.turns, self.rounds) = ([(0, 0.0); 2], self.rounds + 1);
        if self.score.abs() < CLEAR_LEAD && self.rounds < MOST_ROUNDS {
            return;
        }
        // Turns are too short for lanes to be at their best, so they win a tie.
        let winner = if self.score >= 0.0 { Way::Lanes } else { Way::Direct };
        self.decide(winner, self.score.clamp(-CLEAR_LEAD, CLEAR_LEAD) * 0.6);
    }

    /// Ends the trial. The next one starts from `score`. A way that seldom wins gets only a short
    /// run, since the trial may have fallen on a long comment.
    fn decide(&mut self, winner: Way, score: f32) {
        let mut runs = self.runs.map(|run| (run / 3).max(SHORTEST_RUN));
        let run = self.runs[winner as usize];
        runs[winner as usize] = (3 * run).min(LONGEST_RUN);
        *self = Self { winner, run, runs, score, ..Self::NEW };
    }
}
