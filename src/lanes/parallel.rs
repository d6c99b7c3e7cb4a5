//! Guesses on other threads.
//!
//! The caller's thread is the only one with a lexer. It follows the guesses in order, and makes
//! some itself when the next is not ready. Helpers see nothing but the bytes, so no user's type has
//! to be `Send`. Nobody waits for work: a helper that is too far ahead returns to the pool, and a
//! block whose helper is late is lexed without it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::arrays::Arrays;
use super::boundaries::{Boundaries, LOST, RULE, SKIP, mark_of};
use super::engine::{BLOCK, Engine};
use super::simd::Kernel;
use super::speculation::{Speculation, line_start};
use super::table::Table;
use crate::input::Sealed;
use crate::support::{LOOKED_UP, NO_RULE, REACH};
use crate::{Lex, Lexer};

/// On fewer blocks than this, waking a thread costs more than it saves.
const FEWEST_BLOCKS: usize = 4;

/// More helpers than this would guess faster than one thread can follow.
const MOST_HELPERS: usize = 7;

/// How many blocks the guesses may be ahead, for each thread.
const LEAD: usize = 4;

/// How far a block moves back to start at a line.
const LOOK_BACK: usize = 1024;

/// After so many guesses in a row that did not pay, the helpers are sent home.
const PATIENCE: usize = 2;

/// What the threads share and do not change.
struct Job<'a> {
    bytes: &'a [u8],
    origin: usize,
    mode: u32,
    /// Where the first block starts, and the length of each.
    from: usize,
    block: usize,
    blocks: usize,
    lead: usize,
    table: Option<&'a Table>,
    kernel: Kernel,
    /// [`scan`] for the token type, which other threads need not know.
    scan: fn(&Job<'_>, usize, &mut Boundaries),
}

#[derive(Default)]
struct Queue {
    /// The block that the lexer is in.
    head: usize,
    /// The first block that nobody has taken.
    next: usize,
    is_dense: bool,
    helpers: usize,
    ready: Vec<(usize, Box<Speculation>)>,
    #[allow(clippy::vec_box)]
    spare: Vec<Box<Speculation>>,
}

/// Lexes on with helpers for as long as they are of use. It does nothing if they would not be.
pub(crate) fn run<'src, T: Lex<'src>>(
    engine: &mut Engine,
    lexer: &mut Lexer<'src, T>,
    arrays: &mut Arrays<T::Kind, T::Error>,
) {
    let (bytes, from, mode) = (lexer.input().raw(), lexer.at, lexer.context.modes.current);
    let (block, is_forced) = (engine.forced.unwrap_or(BLOCK), engine.forced.is_some());
    let blocks = (bytes.len() - from).div_ceil(block);
    if blocks < FEWEST_BLOCKS || engine.policy.pause > 0 && !is_forced {
        return;
    }
    let helpers = (rayon::current_num_threads() - 1).min(MOST_HELPERS);
    if helpers == 0 {
        return;
    }
    let (mut policy, spare) = (engine.policy, core::mem::take(&mut engine.spare));
    let table = engine.prepare(T::tables(), mode, bytes.len() - from);
    let (origin, lead, kernel) = (lexer.origin, LEAD * (helpers + 1), Kernel::best());
    let job =
        Job { bytes, origin, mode, from, block, blocks, lead, table, kernel, scan: scan::<T> };
    let shared = Mutex::new(Queue { spare, ..Queue::default() });
    let break_even = kernel.break_even();

    rayon::in_place_scope(|scope| {
        let (mut failures, mut followed) = (0, None);
        while lexer.at < bytes.len() && failures < PATIENCE {
            let head = (lexer.at - from) / block;
            let mut queue = lock(&shared);
            queue.spare.extend(followed.take());
            queue.advance(
                head,
                if is_forced { head.is_multiple_of(2) } else { policy.is_dense(break_even) },
            );
            if queue.helpers < helpers && queue.next + 1 < blocks.min(head + lead / 2 + 1) {
                queue.helpers += 1;
                scope.spawn(|_| job.help(&shared));
            }
            let Some(guess) = job.obtain(head, &shared, queue) else {
                arrays.take(lexer, job.end(head));
                continue;
            };
            let stats = arrays.follow(lexer, &guess, kernel);
            followed = Some(guess);
            policy.observe(&stats);
            if is_forced || 2 * stats.saved() > stats.tokens {
                failures = 0;
                policy.judge(true, stats.bytes);
            } else {
                failures += 1;
            }
        }
        if failures == PATIENCE {
            policy.judge(false, lead * block);
        }
        let mut queue = lock(&shared);
        queue.spare.extend(followed);
        queue.next = blocks;
    });
    let mut queue = lock(&shared);
    queue.advance(blocks, false);
    (engine.policy, engine.spare) = (policy, core::mem::take(&mut queue.spare));
}

/// The queue is sound at every point where a panic could leave it, and rayon passes the panic on.
#[inline]
fn lock(queue: &Mutex<Queue>) -> MutexGuard<'_, Queue> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Queue {
    /// Moves on to the block `head`. A long token may have passed several.
    #[inline]
    fn advance(&mut self, head: usize, is_dense: bool) {
        (self.head, self.next, self.is_dense) = (head, self.next.max(head), is_dense);
        let passed = self.ready.extract_if(.., |(block, _)| *block < head);
        self.spare.extend(passed.map(|(_, guess)| guess));
    }
}

impl Job<'_> {
    #[inline]
    fn end(&self, block: usize) -> usize {
        self.bytes.len().min((self.from + block * self.block).saturating_add(self.block))
    }

    #[inline]
    fn help(&self, shared: &Mutex<Queue>) {
        let mut queue = lock(shared);
        while self.has_work(&queue) {
            queue = self.work(shared, queue);
        }
        queue.helpers -= 1;
    }

    /// The guess for the block `head`, unless that is late and there is nothing else to do.
    #[inline]
    fn obtain<'a>(
        &self,
        head: usize,
        shared: &'a Mutex<Queue>,
        mut queue: MutexGuard<'a, Queue>,
    ) -> Option<Box<Speculation>> {
        loop {
            if let Some(index) = queue.ready.iter().position(|&(block, _)| block == head) {
                return Some(queue.ready.swap_remove(index).1);
            }
            if !self.has_work(&queue) {
                return None;
            }
            queue = self.work(shared, queue);
        }
    }

    #[inline]
    fn has_work(&self, queue: &Queue) -> bool {
        queue.next < self.blocks.min(queue.head + self.lead)
    }

    /// Guesses the next block, without the lock.
    #[inline]
    fn work<'a>(
        &self,
        shared: &'a Mutex<Queue>,
        mut queue: MutexGuard<'a, Queue>,
    ) -> MutexGuard<'a, Queue> {
        let (block, is_dense, spare) = (queue.next, queue.is_dense, queue.spare.pop());
        queue.next += 1;
        drop(queue);

        let (mut guess, start) = (spare.unwrap_or_default(), self.from + block * self.block);
        (guess.mode, guess.end) = (self.mode, self.end(block));
        let reach = LOOK_BACK.min(start - self.from);
        let line = if block == 0 { Some(start) } else { line_start(self.bytes, start, reach) };
        let start = line.unwrap_or(start);
        match self.table {
            // Only lanes can tell that they have started inside a string.
            Some(table) if is_dense || line.is_none() => {
                guess.run(table, self.kernel, self.bytes, start..guess.end);
            }
            _ => {
                guess.lanes.iter_mut().for_each(|found| found.restart(start));
                (self.scan)(self, guess.end, &mut guess.lanes[0]);
            }
        }

        let mut queue = lock(shared);
        queue.ready.push((block, guess));
        queue
    }
}

/// Leaves a list of boundaries as far as `until` by the direct code, which is faster than lanes on long tokens.
/// It only finds matches, and runs no rule.
fn scan<'src, T: Lex<'src>>(job: &Job<'_>, until: usize, found: &mut Boundaries) {
    /// A scan that fails may have read all of `bytes`, so there may be only a few.
    const MOST_GAVE_UPS: usize = 16;
    /// The direct code decides a match on no more than `REACH` bytes beyond it, give or take a
    /// character. A match that ends before this margin is thus the same in the whole input.
    const MARGIN: usize = 4 * REACH;

    let is_boundary = |&at: &usize| {
        !<T::Input as Sealed>::IS_TEXT || job.bytes.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
    };
    let limit = job.bytes.len().min(until.saturating_add(2 * MARGIN));
    let bytes = &job.bytes[..(0..=limit).rfind(is_boundary).unwrap_or(0)];
    let trusted = if limit == job.bytes.len() { limit } else { limit - MARGIN };
    let mut start = (found.base..until).find(is_boundary);
    // Boundaries wait here, where writing one takes no check and meets no other core.
    let (mut offsets, mut marks) = ([0; 256], [0; 256]);
    let (base, mode, origin) = (found.base, job.mode, job.origin);
    for _ in 0..MOST_GAVE_UPS {
        let Some(mut at) = start else { return };
        found.extend(&[(at - base) as u16; 2], &[LOST, RULE]);
        let mut is_stuck = false;
        while at < until && !is_stuck {
            let mut count = 0;
            while count < marks.len() - 1 && at < until {
                let found = T::scan(bytes, at, mode, origin);
                if found.code & !LOOKED_UP >= NO_RULE
                    || found.end == found.start
                    || found.end > trusted
                {
                    (at, is_stuck) = (found.start, true);
                    break;
                }
                (offsets[count], marks[count]) = ((found.start - base) as u16, SKIP);
                count += usize::from(found.start != at);
                offsets[count] = (found.end - base) as u16;
                marks[count] = mark_of(T::tables(), found.code & !LOOKED_UP);
                (at, count) = (found.end, count + 1);
            }
            found.extend(&offsets[..count], &marks[..count]);
        }
        start = (at..until).find(|&at| bytes[at] == b'\n').map(|newline| newline + 1);
    }
}
