//! The arrays of `Tokens`, and the two ways to add to them: from the lexer, and from lanes.

use alloc::vec::Vec;

use super::kinds::kind_of;
use crate::code::Found;
use crate::error::Error;
use crate::lanes::cursor::{Cursor, Source, is_plain};
use crate::lanes::marks::LOST;
use crate::lanes::simd::{AHEAD, prefetch};
use crate::lex::{Act, Lex};
use crate::lexer::Lexer;

/// How many tokens are copied at once. The compiler makes vector instructions of that.
const BATCH: usize = 16;

pub(super) struct Arrays<K, E> {
    /// The number of tokens. The three vectors have one length, which is at least this: writing
    /// to room that is already there takes one check, where three `push`es take three.
    pub(super) count: usize,
    pub(super) kinds: Vec<K>,
    pub(super) starts: Vec<u32>,
    pub(super) ends: Vec<u32>,
    pub(super) errors: Vec<Error<E>>,
}

impl<K, E> Arrays<K, E> {
    pub(super) const fn new() -> Self {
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
    fn grow(&mut self, filler: K) {
        // The vectors double their capacity, but only a little of it is touched ahead of its use.
        let length = self.count + self.count.clamp(2 * BATCH, 4096);
        self.kinds.resize(length, filler);
        self.starts.resize(length, 0);
        self.ends.resize(length, 0);
    }

    /// Takes items from the lexer until it has reached the offset `until`, and one at least.
    /// Returns whether there may be more. This is the only copy of the direct code.
    #[inline(never)]
    pub(super) fn take<'src, T, S>(&mut self, lexer: &mut Lexer<'src, T, S>, until: usize) -> bool
    where
        T: Act<'src, S, Kind = K, Error = E>,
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
            self.grow(filler);
        }
    }

    /// Takes all that is left, from the blocks of `source` where it can.
    #[inline(never)]
    pub(super) fn follow<'src, T, S>(
        &mut self,
        lexer: &mut Lexer<'src, T, S>,
        source: &mut dyn Source,
    ) where
        T: Act<'src, S, Kind = K, Error = E>,
    {
        let mut cursor = Cursor::NEW;
        loop {
            let until = if T::KINDS.is_empty() { usize::MAX } else { cursor.resume(lexer, source) };
            if until == 0 {
                self.take_matches(lexer, &mut cursor);
            } else if !self.take(lexer, until) {
                return cursor.close(source);
            }
        }
    }

    /// Takes matches from the cursor up to one that is lost.
    #[inline(always)]
    fn take_matches<'src, T, S>(&mut self, lexer: &mut Lexer<'src, T, S>, cursor: &mut Cursor)
    where
        T: Act<'src, S, Kind = K, Error = E>,
    {
        loop {
            if self.kinds.len() < self.count + 2 * BATCH {
                self.grow(T::KINDS[0]);
            }
            let copied = self.copy_plain::<T>(cursor);
            cursor.advance(copied);
            self.count += copied;

            let [starts, ends] =
                [&mut self.starts, &mut self.ends].map(|to| &mut to[self.count..][..BATCH]);
            let kinds = &mut self.kinds[self.count..][..BATCH];
            for index in 0..BATCH {
                let span;
                (kinds[index], span) = loop {
                    match cursor.peek() {
                        Some(Found { code, start, end }) if is_plain::<T>(code) => {
                            cursor.advance(1);
                            break (kind_of::<T>(code as u16), start..end);
                        }
                        Some(found) if found.code != LOST.into() => {
                            if let Some((token, span)) = cursor.run_rule(lexer, found) {
                                break (token.kind(), span);
                            }
                        }
                        _ => return self.count += index,
                    }
                };
                (starts[index], ends[index]) = (span.start as u32, span.end as u32);
            }
            self.count += BATCH;
        }
    }

    /// Writes the batches of plain tokens that come next, while that leaves room for one more.
    /// Returns the number of tokens.
    #[inline(always)]
    fn copy_plain<'src, T>(&mut self, cursor: &Cursor) -> usize
    where
        T: Lex<'src, Kind = K, Error = E>,
    {
        let Some((matches, next)) = cursor.rest() else { return 0 };
        let (base, room) = (matches.base as u32, self.count..self.kinds.len() - BATCH);
        let [codes, starts, ends] =
            matches.arrays().map(|array| array[next..].as_chunks::<BATCH>().0);
        let kinds = self.kinds[room.clone()].as_chunks_mut::<BATCH>().0;
        let [to_starts, to_ends] = [&mut self.starts, &mut self.ends]
            .map(|array| array[room.clone()].as_chunks_mut::<BATCH>().0);
        let batches = kinds.len().min(codes.len());
        for batch in 0..batches {
            // Signed numbers have the instructions for this on every processor.
            let most = codes[batch].iter().fold(0, |most, &code| most.max(code as i16));
            if !is_plain::<T>(most as u32) {
                return batch * BATCH;
            }
            prefetch(&to_starts[batch], 2 * AHEAD);
            prefetch(&to_ends[batch], 2 * AHEAD);
            kinds[batch] = codes[batch].map(kind_of::<T>);
            to_starts[batch] = starts[batch].map(|start| base + u32::from(start));
            to_ends[batch] = ends[batch].map(|end| base + u32::from(end));
        }
        batches * BATCH
    }
}
