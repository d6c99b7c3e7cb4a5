//! Composes one mode's DFA with its own restart.
//!
//! Where the DFA has no move, the composed automaton leaves a mark that says what matched, and
//! takes the move with which the next token begins. It therefore never stops and never goes back,
//! and a lane needs no branch.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::columns::Column;
use super::marks::{LOST, NO_MARK, mark_of};
use super::stride1::cell;
use crate::code::NO_RULE;
use crate::tables::dfa::{Accept, Tables};

/// A state of the DFA, and the one in which the next token would start. The second depends on the
/// last character, if the mode has assertions that look behind.
type Pair = (u32, u32);

pub(super) struct Composer<'a> {
    tables: &'static Tables,
    /// By symbol, the state in which a token after it starts.
    entries: Vec<u32>,
    /// By symbol, the state to guess if no token starts with it.
    recovery_states: Vec<u32>,
    columns: &'a [Column],
    /// By row, its pair.
    pairs: Vec<Pair>,
    /// By state of the DFA, the second half of the first pair that has it, and where that pair's
    /// row starts. Most states are in only one.
    first_rows: Vec<Option<(u32, usize)>>,
    other_rows: BTreeMap<Pair, usize>,
}

impl<'a> Composer<'a> {
    pub(super) fn new(tables: &'static Tables, mode: u32, columns: &'a [Column]) -> Self {
        let entries: Vec<u32> = tables.contexts.iter().map(|&c| tables.entry(mode, c)).collect();
        let newline = tables.symbol(b"\n", 0).0;
        let entry = entries[newline as usize];
        let mut composer = Self {
            tables,
            recovery_states: recovery_states(tables, entry, newline),
            entries,
            columns,
            pairs: Vec::new(),
            first_rows: vec![None; tables.state_count()],
            other_rows: BTreeMap::new(),
        };
        // The dead state loses the first match, whose start and context a lane does not know.
        composer.row((0, entry));
        composer
    }

    /// The cells of all rows, unless there are more than `most_rows`, or too many for a cell.
    pub(super) fn cells(mut self, most_rows: usize) -> Option<Vec<u32>> {
        let (tables, mut cells, mut by_symbol) = (self.tables, Vec::new(), Vec::new());
        let mut restarts: Option<(u32, Vec<u32>)> = None;
        while let Some(&(state, entry)) = self.pairs.get(cells.len() / self.columns.len()) {
            if self.pairs.len() > most_rows {
                return None;
            }
            let (row, moves, accept) = (cells.len(), tables.moves(state), tables.accept(state));
            restarts.take_if(|(known, _)| *known != entry);
            let from_entry = || {
                (0..tables.symbol_count as u32).map(|symbol| tables.next(entry, symbol)).collect()
            };
            let (_, restarts) = restarts.get_or_insert_with(|| (entry, from_entry()));
            by_symbol.clear();
            for (symbol, &restart) in restarts.iter().enumerate() {
                let (next, mark) = match (moves.next(symbol as u32), restart) {
                    (0, 0) => (self.recovery_states[symbol], LOST),
                    (0, _) => (restart, self.ending(accept, symbol as u32)),
                    (next, _) => (next, NO_MARK),
                };
                by_symbol.push(cell(self.row((next, self.entries[symbol])), mark)?);
            }
            let (later_byte, unknown) = (cell(row, NO_MARK)?, cell(0, LOST)?);
            cells.extend(self.columns.iter().map(|&column| match column {
                Column::Symbol(symbol) => by_symbol[symbol as usize],
                Column::LaterByte => later_byte,
                Column::Unknown => unknown,
            }));
        }
        Some(cells)
    }

    /// The mark for a scan that cannot take `symbol`. It is lost if it has to go back, or to look
    /// further ahead than that one symbol.
    fn ending(&self, accept: Accept, symbol: u32) -> u16 {
        let code = match accept {
            Accept::Nothing => NO_RULE,
            Accept::Code(code) => code,
            Accept::Ask(question) => match self.tables.next(question, symbol) {
                answer if self.tables.is_settled(answer) => self.tables.verdict(answer),
                _ => NO_RULE,
            },
        };
        mark_of(self.tables, code)
    }

    /// Where the row of `pair` starts.
    fn row(&mut self, pair: Pair) -> usize {
        let fresh = self.pairs.len() * self.columns.len();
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
