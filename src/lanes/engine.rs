//! Goes through an input stretch by stretch, each by lanes or by the plain lexer.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::arrays::Arrays;
use super::cells::Cells;
use super::policy::{Policy, Stats};
use super::simd::Kernel;
use super::speculation::Speculation;
use super::stride2::Stride2;
use super::table::Table;
use crate::input::Sealed;
use crate::support::Tables;
use crate::{Lex, Lexer};

/// The bytes that one guess covers. Its lists of boundaries stay in the second cache.
pub(crate) const BLOCK: usize = 60_000;

/// On less than this, starting and joining the lanes costs more than they save.
const SHORTEST_BLOCK: usize = 2048;

/// The bytes that the plain lexer reads before the choice is made again.
const STRETCH: usize = 8192;

/// The length of input that repays composing a table. Lanes save about as much on 16 bytes as it
/// takes to work out one cell, and the alphabet costs like a small table.
#[inline]
fn cost(tables: &Tables) -> usize {
    let cells = tables.state_count().saturating_mul(tables.symbol_count).min(Cells::LIMIT);
    let takes_pairs = Stride2::fit(tables.state_count(), tables.symbol_count + 2);
    16 * (4096 + if takes_pairs { cells * tables.symbol_count } else { cells })
}

/// A mode's table.
enum Slot {
    /// Not composed, after so many bytes on which it would have been of use.
    Wanted(usize),
    Ready(Box<Table>),
    TooLarge,
}

/// What lanes keep from one input to the next. A short input touches none of it.
pub(crate) struct Engine {
    /// By mode.
    slots: Vec<Slot>,
    /// Guesses to use again. They are boxed because threads pass them to each other.
    #[allow(clippy::vec_box)]
    pub(super) spare: Vec<Box<Speculation>>,
    pub(super) policy: Policy,
    /// For tests: guess every block, of this length, whether that pays or not.
    pub(super) forced: Option<usize>,
}

impl Engine {
    pub(crate) const fn new(forced: Option<usize>) -> Self {
        Self { slots: Vec::new(), spare: Vec::new(), policy: Policy::NEW, forced }
    }

    /// Whether `left` bytes are enough for [`Engine::step`].
    #[inline]
    pub(crate) fn wants(&self, left: usize) -> bool {
        left >= self.forced.map_or(SHORTEST_BLOCK, |_| 1)
    }

    /// Lexes the next stretch.
    pub(crate) fn step<'src, T: Lex<'src>>(
        &mut self,
        lexer: &mut Lexer<'src, T>,
        arrays: &mut Arrays<T::Kind, T::Error>,
    ) {
        let (bytes, at, mode) = (lexer.input().raw(), lexer.at, lexer.context.modes.current);
        let (kernel, left) = (Kernel::best(), bytes.len() - at);
        let break_even = kernel.break_even();
        let is_wanted =
            self.forced.is_some() || self.policy.is_dense(break_even) && self.policy.pause == 0;
        if is_wanted {
            self.prepare(T::tables(), mode, left);
        }
        let (true, Some(Slot::Ready(table))) = (is_wanted, self.slots.get(mode as usize)) else {
            let count = arrays.count;
            arrays.take(lexer, at + left.min(STRETCH));
            let (bytes, tokens) = (lexer.at - at, arrays.count - count);
            return self.policy.observe(&Stats { bytes, tokens, ..Stats::default() });
        };
        let mut guess = self.spare.pop().unwrap_or_default();
        (guess.mode, guess.end) = (mode, at + left.min(self.forced.unwrap_or(BLOCK)));
        guess.run(table, kernel, bytes, at..guess.end);
        let stats = arrays.follow(lexer, &guess, kernel);
        self.spare.push(guess);
        self.policy.observe(&stats);
        // Where nearly all was guessed right, a loss is the density's fault and needs no pause.
        let saved = stats.saved();
        self.policy
            .judge(saved * break_even > stats.bytes || saved > stats.tokens / 4 * 3, stats.bytes);
    }

    /// The table of a mode, if the bytes so far and the `left` ones repay composing it.
    #[inline]
    pub(super) fn prepare(
        &mut self,
        tables: &'static Tables,
        mode: u32,
        left: usize,
    ) -> Option<&Table> {
        // Without optimisation, lanes are slower than the direct code.
        if cfg!(debug_assertions) && self.forced.is_none() {
            return None;
        }
        if self.slots.len() <= mode as usize {
            self.slots.resize_with(mode as usize + 1, || Slot::Wanted(0));
        }
        let slot = &mut self.slots[mode as usize];
        if let Slot::Wanted(past) = *slot {
            *slot = if self.forced.is_some() || past.saturating_add(left) >= cost(tables) {
                Table::new(tables, mode)
                    .map_or(Slot::TooLarge, |table| Slot::Ready(Box::new(table)))
            } else {
                Slot::Wanted(past + left.min(STRETCH))
            };
        }
        if let Slot::Ready(table) = slot { Some(table) } else { None }
    }
}
