//! One mode's DFA, composed with its own restart.
//!
//! Where the DFA has no move, the composed automaton leaves a mark that says what matched, and
//! takes the move with which the next token begins. It therefore never stops and never goes back,
//! and a walk over it needs no branch.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::boundaries::{LOST, NO_MARK, mark_of};
use super::cells::{Cells, cell};
use super::columns::Columns;
use super::stride2::Stride2;
use crate::support::{Accept, NO_RULE, Tables};

pub(super) struct Table {
    pub(super) columns: Columns,
    /// A row for each state, with a cell for each column. A walk starts in the first row.
    pub(super) cells: Cells,
    /// The same, two columns a step, if that is small enough.
    pub(super) pairs: Option<Stride2>,
}

impl Table {
    /// Composes the table, unless it is too large.
    #[inline]
    pub(super) fn new(tables: &'static Tables, mode: u32) -> Option<Self> {
        let columns = Columns::new(tables);
        let cells = Composer::new(tables, mode, columns.count()).cells(columns.symbol_count)?;
        let pairs = Stride2::new(&cells, columns.count());
        Some(Self { columns, pairs, cells: Cells::new(cells) })
    }
}

/// A state of the DFA, and the one in which the next token would start. The second depends on the
/// last character, if the mode has assertions that look behind.
type Pair = (u32, u32);

struct Composer {
    tables: &'static Tables,
    /// By symbol, the state in which a token after it starts.
    entries: Vec<u32>,
    /// By symbol, the state to guess if no token starts with it.
    recovery_states: Vec<u32>,
    /// The length of a row.
    width: usize,
    /// By row, its pair.
    pairs: Vec<Pair>,
    /// By state of the DFA, the second half of the first pair that has it, and where that pair's
    /// row starts. Most states are in only one.
    first_rows: Vec<Option<(u32, usize)>>,
    other_rows: BTreeMap<Pair, usize>,
}

impl Composer {
    #[inline]
    fn new(tables: &'static Tables, mode: u32, width: usize) -> Self {
        let entries: Vec<u32> = tables.contexts.iter().map(|&c| tables.entry(mode, c)).collect();
        let newline = tables.symbol(b"\n", 0).0;
        let entry = entries[newline as usize];
        let mut composer = Self {
            tables,
            recovery_states: recovery_states(tables, entry, newline),
            entries,
            width,
            pairs: Vec::new(),
            first_rows: vec![None; tables.state_count()],
            other_rows: BTreeMap::new(),
        };
        // The dead state loses the first match, whose start and context a lane does not know.
        composer.row((0, entry));
        composer
    }

    /// The cells of all rows, whose first `symbols` columns are the DFA's symbols.
    #[inline]
    fn cells(mut self, symbols: usize) -> Option<Vec<u32>> {
        let (tables, mut cells) = (self.tables, Vec::new());
        let mut restarts: Option<(u32, Vec<u32>)> = None;
        while let Some(&(state, entry)) = self.pairs.get(cells.len() / self.width) {
            let (row, accept) = (cells.len(), tables.accept(state));
            restarts.take_if(|(known, _)| *known != entry);
            let moves = || (0..symbols as u32).map(|symbol| tables.next(entry, symbol)).collect();
            let (_, restarts) = restarts.get_or_insert_with(|| (entry, moves()));
            for (symbol, &restart) in restarts.iter().enumerate() {
                let (next, mark) = match (tables.next(state, symbol as u32), restart) {
                    (0, 0) => (self.recovery_states[symbol], LOST),
                    (0, _) => (restart, self.ending(accept, symbol as u32)),
                    (next, _) => (next, NO_MARK),
                };
                cells.push(cell(self.row((next, self.entries[symbol])), mark)?);
            }
            cells.extend([cell(row, NO_MARK)?, cell(0, LOST)?].iter().take(self.width - symbols));
        }
        Some(cells)
    }

    /// The mark for a scan that cannot take `symbol`. It is lost if it has to go back, or to look
    /// further ahead than that one symbol.
    #[inline]
    fn ending(&self, accept: Accept, symbol: u32) -> u16 {
        let code = match accept {
            Accept::Nothing => NO_RULE,
            Accept::Code(code) => code,
            Accept::Ask(question) => match self.tables.next(question, symbol) {
                answer if self.tables.is_settled(answer) => self.tables.verdict(answer),
                _ => NO_RULE,
            },
        };
        if code == NO_RULE { LOST } else { mark_of(self.tables, code) }
    }

    /// Where the row of `pair` starts.
    #[inline]
    fn row(&mut self, pair: Pair) -> usize {
        let fresh = self.pairs.len() * self.width;
        let row = match *self.first_rows[pair.0 as usize].get_or_insert((pair.1, fresh)) {
            (entry, row) if entry == pair.1 => row,
            _ => *self.other_rows.entry(pair).or_insert(fresh),
        };
        if row == fresh {
            self.pairs.push(pair);
        }
        row
    }
}

/// By symbol, a state that loops on it, or else 0.
///
/// A lane that meets a character with which no token starts has most likely begun inside a string
/// or a comment, and has its quotes the wrong way round. In text without line breaks it would
/// stay so for ever. States that end with the line come first, since guessing them wrongly costs
/// little, and then those nearest to the start.
#[inline]
fn recovery_states(tables: &Tables, entry: u32, newline: u32) -> Vec<u32> {
    let spans_lines = |state| tables.next(state, newline) == state;
    let mut recovery_states = vec![0; tables.symbol_count];
    let mut seen = vec![false; tables.state_count()];
    let (mut queue, mut done) = (vec![entry], 0);
    // What opens a string or a comment is short, so the first states of the search are enough.
    while let Some(&state) = queue.get(done).filter(|_| done < 256) {
        for (symbol, recovery) in (0..).zip(&mut recovery_states) {
            let next = tables.next(state, symbol);
            if next == state && (*recovery == 0 || spans_lines(*recovery) && !spans_lines(state)) {
                *recovery = state;
            }
            if next != 0 && !core::mem::replace(&mut seen[next as usize], true) {
                queue.push(next);
            }
        }
        done += 1;
    }
    recovery_states
}
