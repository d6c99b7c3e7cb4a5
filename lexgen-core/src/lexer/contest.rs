//! Whether a match wins, worked out symbol by symbol over the input that follows it.
//!
//! It wins if its look-ahead gives it the verdict, and the scan finds no longer match.

use std::collections::BTreeSet;

use super::look_ahead::Accept;
use super::mode::Mode;
use crate::{StateId, Symbol};

/// A match, and the longer ones that may yet beat it. Its scan runs in the DFA of subsets.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Contest {
    pub(super) own: Accept,
    scan: Option<StateId>,
    /// The open look-aheads of longer matches.
    pub(super) longer: Vec<StateId>,
}

impl Contest {
    /// The contest of a match that ends in `state`, if one does.
    pub(super) fn new(mode: &Mode, state: StateId) -> Option<Self> {
        let own = mode.meaning(mode.subsets.dfa.accept(state)?);
        Some(Self { own, scan: Some(state), longer: Vec::new() })
    }

    /// The contest after one more symbol. If the match is lost, the error has the longer one's rule.
    pub(super) fn step(&self, mode: &Mode, symbol: Symbol) -> Result<Self, Option<usize>> {
        let dfa = &mode.subsets.dfa;
        let step = |accept| match accept {
            Accept::Rule(_) => Some(accept),
            Accept::Ask(state) => mode.decisions.next(state, symbol).map(|to| mode.verdict(to)),
        };
        let own = step(self.own).ok_or(None)?;
        let scan = self.scan.and_then(|state| dfa.next(state, symbol));
        let newest = scan.and_then(|state| dfa.accept(state)).map(|label| mode.meaning(label));
        let mut longer = BTreeSet::new();
        for accept in self.longer.iter().filter_map(|&s| step(Accept::Ask(s))).chain(newest) {
            match accept {
                Accept::Ask(state) => longer.insert(state),
                Accept::Rule(winner) => return Err(Some(winner)),
            };
        }
        Ok(Self { own, scan, longer: longer.into_iter().collect() })
    }

    /// If the input ends here: the rule of the match, and that of a longer one.
    pub(super) fn at_end(&self, mode: &Mode) -> (Option<usize>, Option<usize>) {
        let longer = self.longer.iter().find_map(|&state| mode.winner_at_end(Accept::Ask(state)));
        (mode.winner_at_end(self.own), longer)
    }
}
