//! The tables that give a character's symbol.

use lexgen_core::Alphabet;
use rustc_hash::FxHashMap;

/// With no more ranges than this outside ASCII, a search is about as quick as an index.
const SEARCHED_RANGES: usize = 4;

/// The index covers the Basic Multilingual Plane; rarer characters are searched for.
const INDEXED: u32 = 0x1_0000;

pub(super) struct Classes {
    pub(super) low: [u8; 256],
    pub(super) index: Vec<u32>,
    pub(super) blocks: Vec<u32>,
    pub(super) ranges: Vec<u32>,
}

impl Classes {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        // Symbols are numbered by their lowest characters, so those of 256 characters fit a byte.
        let symbol_of = |c: u32| alphabet.symbol_of(c).map_or(0, |symbol| symbol.index() as u32);
        let low = std::array::from_fn(|c| symbol_of(c as u32) as u8);

        // Where each run of one symbol starts. Surrogates, which never occur, join the run before.
        let mut starts: Vec<(u32, u32)> = alphabet
            .symbols()
            .flat_map(|symbol| {
                alphabet.class(symbol).ranges().iter().map(move |r| (r.0, symbol.index() as u32))
            })
            .collect();
        starts.sort();
        starts.dedup_by_key(|&mut (_, symbol)| symbol);
        let from = |c: u32| &starts[starts.partition_point(|&(start, _)| start <= c) - 1..];

        let (mut index, mut blocks) = (Vec::new(), Vec::new());
        let is_indexed = from(0x80).len() > SEARCHED_RANGES;
        let mut known: FxHashMap<Vec<(u32, u32)>, u32> = FxHashMap::default();
        let mut run = 0;
        for first in (0..if is_indexed { INDEXED } else { 0 }).step_by(64) {
            while starts.get(run + 1).is_some_and(|&(start, _)| start <= first) {
                run += 1;
            }
            let within = starts[run..].iter().take_while(|&&(start, _)| start < first + 64);
            let runs =
                within.map(|&(start, symbol)| (start.saturating_sub(first), symbol)).collect();
            index.push(*known.entry(runs).or_insert_with_key(|runs: &Vec<(u32, u32)>| {
                let base = blocks.len();
                for (number, &(_, symbol)) in runs.iter().enumerate() {
                    blocks.resize(
                        base + runs.get(number + 1).map_or(64, |next| next.0 as usize),
                        symbol,
                    );
                }
                base as u32 / 64
            }));
        }
        let searched = from(if is_indexed { INDEXED } else { 0x80 });
        Self {
            low,
            index,
            blocks,
            ranges: searched.iter().flat_map(|&(start, symbol)| [start, symbol]).collect(),
        }
    }
}
