//! The classes of characters that a set of patterns can tell apart.

use rustc_hash::FxHashSet;

use crate::limit::Budget;
use crate::{CharSet, Limit, Pattern, Symbol, TooLarge};

/// A partition of characters into classes, each of which is one [`Symbol`].
///
/// Symbols are numbered in the order of their lowest characters. A character that is in none of
/// the given sets has no symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    /// Where each interval starts. The first is 0, and each ends where the next starts.
    starts: Vec<u32>,
    /// The symbol of each interval.
    symbols: Vec<Option<Symbol>>,
    classes: Vec<CharSet>,
}

impl Alphabet {
    /// The coarsest partition in which each of `sets` is a union of classes.
    pub fn new<'a>(
        sets: impl IntoIterator<Item = &'a CharSet>,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        let mut budget = Budget::new(limit);
        let mut seen = FxHashSet::default();
        let sets: Vec<&CharSet> = sets.into_iter().filter(|set| seen.insert(*set)).collect();
        let mut starts = vec![0];
        for &(low, high) in sets.iter().flat_map(|set| set.ranges()) {
            starts.push(low);
            starts.push(high + 1);
        }
        starts.sort();
        starts.dedup();

        // Each set splits the groups that it meets. Group 0 is what no set has met.
        let mut group_of = vec![0; starts.len()];
        let mut last_split = vec![(usize::MAX, 0)];
        for (number, set) in sets.iter().enumerate() {
            for &(low, high) in set.ranges() {
                let first = starts.partition_point(|&start| start < low);
                let mut interval = first;
                while starts[interval] <= high {
                    let group = group_of[interval];
                    if last_split[group].0 != number {
                        last_split[group] = (number, last_split.len());
                        last_split.push((usize::MAX, 0));
                    }
                    group_of[interval] = last_split[group].1;
                    interval += 1;
                }
                budget.spend(interval - first)?;
            }
        }

        let mut symbol_of_group = vec![None; last_split.len()];
        let mut ranges: Vec<Vec<(u32, u32)>> = Vec::new();
        let mut symbols = vec![None; starts.len()];
        for (interval, &group) in group_of.iter().enumerate().filter(|(_, group)| **group != 0) {
            let symbol = *symbol_of_group[group].get_or_insert_with(|| {
                ranges.push(Vec::new());
                Symbol::new(ranges.len() - 1)
            });
            ranges[symbol.index()].push((starts[interval], starts[interval + 1] - 1));
            symbols[interval] = Some(symbol);
        }
        Ok(Self { starts, symbols, classes: ranges.into_iter().map(CharSet::new).collect() })
    }

    /// The alphabet of some patterns.
    pub fn of<'a>(
        patterns: impl IntoIterator<Item = &'a Pattern>,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        Self::new(Pattern::sets(patterns), limit)
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    /// Every symbol, in order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.len()).map(Symbol::new)
    }

    /// The characters that `symbol` stands for.
    pub fn class(&self, symbol: Symbol) -> &CharSet {
        &self.classes[symbol.index()]
    }

    /// The symbol of a character.
    pub fn symbol_of(&self, member: u32) -> Option<Symbol> {
        self.symbols[self.interval_of(member)]
    }

    /// The symbols of the characters in `set`, in order.
    pub fn symbols_of(&self, set: &CharSet) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for &(low, high) in set.ranges() {
            let intervals = self.interval_of(low)..=self.interval_of(high);
            symbols.extend(self.symbols[intervals].iter().flatten());
        }
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    fn interval_of(&self, member: u32) -> usize {
        self.starts.partition_point(|&start| start <= member) - 1
    }
}
