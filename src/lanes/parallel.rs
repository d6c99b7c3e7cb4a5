//! Speculates on other threads.
//!
//! The caller's thread is the only one with a lexer. It follows the blocks in order, and reads some
//! itself when the next is not ready. Workers see nothing but the bytes, so no user's type has to be
//! `Send`. Nobody waits for work: a worker that is too far ahead returns to the pool, and a block
//! whose worker is late is lexed without it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cache::{Local, Mode};
use super::cursor::{Place, Source, Stats};
use super::engine::Engine;
use super::loan::Loan;
use super::matches::{BLOCK, Matches};
use super::scan_ahead::scan_ahead;
use super::simd;
use super::speculation::line_start;
use super::table::Table;
use crate::lex::Lex;
use crate::tables::dfa::Tables;

/// On fewer blocks than this, waking a thread costs more than it saves.
const FEWEST_BLOCKS: usize = 5;

/// More workers than this would be faster than one thread can follow.
const MOST_WORKERS: usize = 7;

/// How many blocks the workers may be ahead, for each thread.
const LEAD: usize = 4;

/// How far a block moves back to start at a line.
const LOOK_BACK: usize = 512;

/// After so many blocks in a row that did not pay, the workers pause.
const PATIENCE: usize = 2;

/// The first pause, in blocks. Each is four times the last, until a block pays.
const SHORTEST_PAUSE: usize = 32;

/// The most bytes for each token at which workers take lanes, and not the direct code.
const DENSE: usize = 13;

/// What the threads share.
struct Job {
    /// Where the input starts, where the first block does, and the length of each.
    origin: usize,
    from: usize,
    block: usize,
    blocks: usize,
    /// [`scan_ahead`] for the token type, which other threads need not know.
    scan_ahead: fn(&[u8], usize, &mut Matches),
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    /// The first block that nobody has taken, and the first that nobody may take yet.
    next: usize,
    limit: usize,
    mode: u32,
    table: Option<&'static Table>,
    /// Whether lanes are faster than the direct code.
    is_dense: bool,
    workers: usize,
    ready: Vec<(usize, Matches)>,
    spares: Vec<Matches>,
}

/// The caller's side.
struct Workers {
    job: Arc<Job>,
    input: Loan,
    tables: &'static Tables,
    is_forced: bool,
    most: usize,
    /// The blocks that have not paid, since the last that did or the last pause.
    failures: usize,
    pause: usize,
    /// The bytes and the matches of recent blocks, in which the past fades.
    recent: (usize, usize),
}

/// Calls `lex` with a source of the blocks from `from` on, which is `engine` if threads would not
/// help.
pub(crate) fn with_workers<'src, T: Lex<'src>>(
    engine: &mut Engine,
    bytes: &[u8],
    (origin, from): (usize, usize),
    lex: &mut dyn FnMut(&mut dyn Source),
) {
    let (block, is_forced) = (engine.forced.unwrap_or(BLOCK), engine.forced.is_some());
    let blocks = (bytes.len() - from).div_ceil(block);
    let most = if blocks < FEWEST_BLOCKS { 0 } else { rayon::current_num_threads() - 1 };
    if most == 0 {
        return lex(engine);
    }
    let spares = Local::with(|local| Vec::from_iter(core::iter::from_fn(|| local.take_spare())));
    let queue = Mutex::new(Queue { spares: spares.unwrap_or_default(), ..Queue::default() });
    let job = Arc::new(Job { origin, from, block, blocks, scan_ahead: scan_ahead::<T>, queue });
    Loan::during(bytes, |input| {
        let (job, tables, most) = (job.clone(), engine.tables, most.min(MOST_WORKERS));
        let (failures, pause, recent) = (0, SHORTEST_PAUSE, (0, 0));
        lex(&mut Workers { job, input, tables, is_forced, most, failures, pause, recent });
    });
    let mut queue = job.lock();
    queue.pass(blocks);
    Local::with(|local| queue.spares.drain(..).for_each(|spare| local.keep_spare(spare)));
}

impl Source for Workers {
    fn finish(&mut self, matches: Matches, stats: &Stats) {
        self.job.lock().spares.push(matches);
        let (bytes, count) = self.recent;
        self.recent = (bytes / 2 + stats.covered, count / 2 + stats.matches);
        // Speculation is half free here, and a stop costs about as much as 32 bytes of it.
        if self.is_forced || stats.covered > stats.bytes / 2 + 32 * stats.stops {
            (self.failures, self.pause) = (0, SHORTEST_PAUSE);
        } else {
            self.failures += 1;
        }
    }

    fn next_block(&mut self, &Place { bytes, at, mode }: &Place<'_>) -> Result<Matches, usize> {
        let (job, left) = (&*self.job, bytes.len() - at);
        if left == 0 || self.failures == PATIENCE {
            job.lock().limit = 0;
            let pause = self.pause.saturating_mul(job.block);
            (self.failures, self.pause) = (0, self.pause.saturating_mul(4));
            return Err(at.saturating_add(pause));
        }
        let (head, lead) = ((at - job.from) / job.block, LEAD * (self.most + 1));
        let table = match self.is_forced {
            true => Mode::find(self.tables, mode).table(usize::MAX, 0),
            false if cfg!(debug_assertions) => None,
            false => Mode::find(self.tables, mode).table(left, job.block),
        };

        let mut queue = job.lock();
        queue.pass(head);
        (queue.limit, queue.mode, queue.table) = (job.blocks.min(head + lead), mode, table);
        queue.is_dense = match self.is_forced {
            true => head.is_multiple_of(2),
            false => self.recent.1 * DENSE >= self.recent.0,
        };
        if queue.workers < self.most && queue.next + 1 < job.blocks.min(head + lead / 2 + 1) {
            queue.workers += 1;
            let (job, input) = (self.job.clone(), self.input.clone());
            rayon::spawn(move || input.read(|bytes| job.help(bytes)));
        }
        loop {
            if let Some(index) = queue.ready.iter().position(|&(block, _)| block == head) {
                return Ok(queue.ready.swap_remove(index).1);
            }
            if queue.next >= queue.limit {
                return Err(job.end(head, bytes));
            }
            queue = job.work(bytes, queue);
        }
    }
}

impl Drop for Workers {
    /// The loan has to wait for the workers, so they are to take no more blocks.
    fn drop(&mut self) {
        self.job.lock().limit = 0;
    }
}

impl Queue {
    /// Moves on to the block `head`. A long token may have passed several.
    fn pass(&mut self, head: usize) {
        self.next = self.next.max(head);
        let passed = self.ready.extract_if(.., |(block, _)| *block < head);
        self.spares.extend(passed.map(|(_, matches)| matches));
    }
}

impl Job {
    /// The queue is sound at every point where a panic could leave it.
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn end(&self, block: usize, bytes: &[u8]) -> usize {
        bytes.len().min((self.from + block * self.block).saturating_add(self.block))
    }

    fn help(&self, bytes: &[u8]) {
        let mut queue = self.lock();
        while queue.next < queue.limit {
            queue = self.work(bytes, queue);
        }
        queue.workers -= 1;
    }

    /// Reads the next block, without the lock.
    fn work<'a>(&'a self, bytes: &[u8], mut queue: MutexGuard<'a, Queue>) -> MutexGuard<'a, Queue> {
        let Queue { next: block, mode, table, is_dense, .. } = *queue;
        let spare = queue.spares.pop();
        queue.next += 1;
        drop(queue);

        let start = self.from + block * self.block;
        let reach = LOOK_BACK.min(start - self.from);
        let line = if block == 0 { Some(start) } else { line_start(bytes, start, reach) };
        let mut matches = spare.unwrap_or_else(Matches::new);
        matches.restart(&(line.unwrap_or(start)..self.end(block, bytes)), mode);
        match table {
            // Only lanes can tell that they have started inside a string.
            Some(table) if is_dense || line.is_none() => {
                Local::with(|local| {
                    local.scratch.speculate(table, simd::best(), bytes, &mut matches)
                });
            }
            _ => (self.scan_ahead)(bytes, self.origin, &mut matches),
        }

        let mut queue = self.lock();
        queue.ready.push((block, matches));
        queue
    }
}
