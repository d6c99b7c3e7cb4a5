//! Runs the table over several parts of a block at once.
//!
//! Each step of one lane waits for the load of the step before. Lanes that take turns fill that
//! time with each other's work.

use super::boundaries::Boundaries;
use super::marks::NO_MARK;
use super::matches::Matches;
use super::simd::{AHEAD, GROUP, Kernel, prefetch};
use super::stride1::{Buffers, LANES, STEPS};
use super::table::Table;

/// How far a lane moves back to start at a line, where a token most likely starts too.
const LOOK_BACK: usize = 96;

/// How far a lane goes into the next one, so that they have a match in common.
const OVERLAP: usize = 24;

/// The start of the line that `at` is in, if that is within `reach`.
pub(super) fn line_start(bytes: &[u8], at: usize, reach: usize) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let words = bytes[at - reach..at].as_rchunks().1.iter().rev();
    words.zip((0..).step_by(8)).find_map(|(&word, back)| {
        // The lowest byte of the number is the nearest, and its test is exact.
        let word = u64::from_be_bytes(word) ^ (ONES * u64::from(b'\n'));
        let zeros = word.wrapping_sub(ONES) & !word & ONES << 7;
        (zeros != 0).then(|| at - back - zeros.trailing_zeros() as usize / 8)
    })
}

#[derive(Default)]
pub(super) struct Scratch {
    buffers: Buffers,
    lanes: [Boundaries; LANES],
}

impl Scratch {
    /// Lists the matches of the block that `matches` has been restarted for.
    pub(super) fn speculate(
        &mut self,
        table: &Table,
        kernel: &dyn Kernel,
        bytes: &[u8],
        matches: &mut Matches,
    ) {
        let Self { buffers, lanes } = self;
        let (base, end) = (matches.base, matches.end);
        let share = (end - base).div_ceil(LANES);
        for line in (0..AHEAD.min(share + LOOK_BACK)).step_by(64) {
            let first = |lane: usize| (base + lane * share + line).saturating_sub(LOOK_BACK);
            (0..LANES).for_each(|lane| prefetch(bytes, first(lane)));
        }
        let starts: [usize; LANES] = core::array::from_fn(|lane| {
            let start = (base + lane * share).min(end);
            line_start(bytes, start, LOOK_BACK.min(share / 4).min(start - base)).unwrap_or(start)
        });
        let gaps =
            starts.iter().zip(starts[1..].iter().chain([&end])).map(|(this, next)| next - this);
        let length = gaps.max().unwrap_or(0) + OVERLAP.min(share / 2);
        for (lane, start) in lanes.iter_mut().zip(starts) {
            lane.restart((start - base) as u16, length);
        }

        let mut run = table.start();
        for done in (0..length).step_by(STEPS) {
            let steps = STEPS.min(length - done);
            let padded = steps.next_multiple_of(GROUP);
            let rest = |start: usize| bytes.get(start + done..).unwrap_or_default();
            for (columns, start) in buffers.columns.iter_mut().zip(starts) {
                let (within, beyond) =
                    columns[..padded].split_at_mut(padded.min(rest(start).len()));
                table.columns.read(kernel, rest(start), within);
                if !beyond.is_empty() {
                    beyond.fill(0);
                }
            }
            run.advance(kernel, buffers, steps);
            for ((marks, lane), start) in buffers.marks.iter_mut().zip(&mut *lanes).zip(starts) {
                let real = steps.min(rest(start).len());
                if real < padded {
                    marks[real..padded].fill(NO_MARK);
                }
                lane.extend(kernel, marks[..padded].as_chunks().0, (start + done - base) as u16);
            }
        }
        lanes.iter_mut().for_each(|lane| lane.finish(kernel, matches));
    }
}
