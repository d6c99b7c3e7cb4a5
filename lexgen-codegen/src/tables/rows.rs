//! Stores each state's moves as a shared row and two exceptions.
//!
//! A state within a keyword moves as the identifier's state does, but for its next letter. So
//! thousands of keywords need a few rows, and not one for each of their letters.

use rustc_hash::FxHashMap;

const EXCEPTIONS: usize = 2;

/// The recent rows that a new one is compared with.
const TRIED: usize = 4;

pub(super) struct Rows {
    pub(super) cells: Vec<u32>,
    width: usize,
    known: FxHashMap<Vec<u32>, u32>,
    /// Most recently useful first.
    recent: Vec<u32>,
}

impl Rows {
    /// Row 0 is the dead state's.
    pub(super) fn new(width: usize) -> Self {
        Self {
            cells: vec![0; width],
            width,
            known: FxHashMap::from_iter([(vec![0; width], 0)]),
            recent: vec![0],
        }
    }

    /// The number of a row, and two pairs of a symbol and a state that make it `row`.
    pub(super) fn add(&mut self, row: &[u32]) -> [u32; 1 + 2 * EXCEPTIONS] {
        let found = self
            .recent
            .iter()
            .enumerate()
            .find_map(|(rank, &base)| Some((rank, self.against(base, row)?)));
        if let Some((rank, record)) = found {
            self.recent[..=rank].rotate_right(1);
            return record;
        }
        // If a few targets occur once each, the row without them is likely to serve others too.
        let (common, rare) = targets(row);
        let mut base = row.to_vec();
        if rare.len() <= EXCEPTIONS {
            rare.into_iter().for_each(|symbol| base[symbol] = common);
        }
        let number = *self.known.entry(base).or_insert_with_key(|base| {
            self.cells.extend(base);
            (self.cells.len() / self.width - 1) as u32
        });
        self.recent.insert(0, number);
        self.recent.truncate(TRIED);
        self.against(number, row).expect("the row was made to fit")
    }

    fn against(&self, base: u32, row: &[u32]) -> Option<[u32; 1 + 2 * EXCEPTIONS]> {
        let cells = &self.cells[base as usize * self.width..];
        // An exception that is not needed repeats the first cell.
        let mut record = [base, 0, row[0], 0, row[0]];
        let (mut symbol, mut used) = (0, 0);
        while symbol < row.len() {
            if cells[symbol] != row[symbol] {
                if used == EXCEPTIONS {
                    return None;
                }
                (record[1 + 2 * used], record[2 + 2 * used]) = (symbol as u32, row[symbol]);
                used += 1;
            }
            symbol += 1;
        }
        Some(record)
    }
}

/// The commonest live target if it is common, or else the dead state; and the symbols that lead
/// to neither.
fn targets(row: &[u32]) -> (u32, Vec<usize>) {
    let mut live: Vec<u32> = row.iter().copied().filter(|&to| to != 0).collect();
    live.sort_unstable();
    let common =
        live.chunk_by(u32::eq).max_by_key(|run| run.len()).filter(|run| run.len() > EXCEPTIONS);
    let common = common.map_or(0, |run| run[0]);
    (common, (0..row.len()).filter(|&symbol| row[symbol] != 0 && row[symbol] != common).collect())
}
