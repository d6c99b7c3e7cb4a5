//! The output, and the two ways to add to it: from the lexer, and from a list of boundaries.

use alloc::vec::Vec;

use super::boundaries::{Boundaries, SLACK};
use super::kinds::to_kinds;
use super::policy::Stats;
use super::simd::{BATCH, Batch, Kernel};
use super::speculation::Speculation;
use crate::{Error, Lex, Lexer};

pub(crate) struct Arrays<K, E> {
    /// The number of tokens. The three vectors have one length, which is at least this: writing
    /// to room that is already there takes one check, where three `push`es take three.
    pub(crate) count: usize,
    pub(crate) kinds: Vec<K>,
    pub(crate) starts: Vec<u32>,
    pub(crate) ends: Vec<u32>,
    pub(crate) errors: Vec<Error<E>>,
}

impl<K, E> Arrays<K, E> {
    pub(crate) const fn new() -> Self {
        Self {
            count: 0,
            kinds: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            errors: Vec::new(),
        }
    }
}

impl<K: Copy, E> Arrays<K, E> {
    #[cold]
    fn grow(&mut self, room: usize, filler: K) {
        // The vectors double their capacity, but only a little of it is touched ahead of its use.
        let length = self.count + room + self.count.clamp(32, 4096);
        self.kinds.resize(length, filler);
        self.starts.resize(length, 0);
        self.ends.resize(length, 0);
    }

    /// Takes items from the lexer until it has reached the offset `until`, and one at least.
    /// Returns whether there may be more. This is the only copy of the direct code.
    #[inline(never)]
    pub(crate) fn take<'src, T>(&mut self, lexer: &mut Lexer<'src, T>, until: usize) -> bool
    where
        T: Lex<'src, Kind = K, Error = E>,
    {
        let Some(&filler) = T::KINDS.first() else {
            self.errors.extend(lexer.filter_map(Result::err));
            return false;
        };
        loop {
            let (mut count, room) = (self.count, self.kinds.len());
            let (kinds, starts, ends) =
                (&mut self.kinds[..room], &mut self.starts[..room], &mut self.ends[..room]);
            while count < room {
                match lexer.next() {
                    Some(Ok((token, span))) => {
                        (kinds[count], starts[count], ends[count]) =
                            (token.kind(), span.start as u32, span.end as u32);
                        count += 1;
                    }
                    Some(Err(error)) => self.errors.push(error),
                    None => {
                        self.count = count;
                        return false;
                    }
                }
                if lexer.at >= until {
                    self.count = count;
                    return true;
                }
            }
            self.count = count;
            self.grow(1, filler);
        }
    }

    /// Goes on to the end of the block that `guess` is about, or a little further.
    pub(super) fn follow<'src, T>(
        &mut self,
        lexer: &mut Lexer<'src, T>,
        guess: &Speculation,
        kernel: Kernel,
    ) -> Stats
    where
        T: Lex<'src, Kind = K, Error = E>,
    {
        let (at, count, mut stats) = (lexer.at, self.count, Stats::default());
        for found in &guess.lanes {
            self.follow_lane(lexer, (found, guess.mode), kernel, &mut stats);
        }
        if lexer.at < guess.end {
            self.take(lexer, guess.end);
        }
        Stats { bytes: lexer.at - at, tokens: self.count - count, ..stats }
    }

    /// Copies the plain tokens of a list of boundaries that was made in `mode` wherever the lexer stands on it,
    /// and runs the lexer everywhere else.
    fn follow_lane<'src, T>(
        &mut self,
        lexer: &mut Lexer<'src, T>,
        (found, mode): (&Boundaries, u32),
        kernel: Kernel,
        stats: &mut Stats,
    ) where
        T: Lex<'src, Kind = K, Error = E>,
    {
        let Some(&filler) = T::KINDS.first() else { return };
        let (mut next, mut codes) = (0, [0; BATCH + SLACK]);
        while let Some((index, mut until)) = found.join(next, lexer.at) {
            next = index;
            let context = &lexer.context;
            let modes = &context.modes;
            if until == lexer.at
                && modes.current == mode
                && modes.kept.is_none()
                && !context.has_queued()
            {
                let mut passed = BATCH;
                while passed == BATCH {
                    if self.kinds.len() < self.count + BATCH + SLACK {
                        self.grow(BATCH + SLACK, filler);
                    }
                    let (starts, ends) =
                        (room(&mut self.starts, self.count), room(&mut self.ends, self.count));
                    let tokens;
                    (passed, tokens) =
                        kernel.filter(found, next, Batch { codes: &mut codes, starts, ends });
                    to_kinds::<T>(&codes[..tokens], &mut self.kinds[self.count..]);
                    self.count += tokens;
                    stats.copied += tokens;
                    next += passed;
                }
                // Unlike `seek`, this keeps the memo, without which time would not be linear.
                until = found.base + usize::from(found.offsets[next]);
                lexer.at = until;
                if next + 1 == found.count {
                    return;
                }
            }
            stats.stops += 1;
            if !self.take(lexer, until) {
                return;
            }
        }
    }
}

#[inline]
fn room(offsets: &mut [u32], count: usize) -> &mut [u32; BATCH + SLACK] {
    offsets[count..].first_chunk_mut().expect("the arrays have grown")
}
