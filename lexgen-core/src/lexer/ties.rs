//! Rules of one priority that match the same text, which logos does not allow.

use std::collections::BTreeMap;

use super::mode::Mode;
use crate::Symbol;

impl Mode {
    /// Each pair of rules that a text is tied between, with a shortest such text. `priorities` is
    /// by rule, and does not rise.
    #[doc(hidden)]
    pub fn ties(&self, priorities: &[usize]) -> BTreeMap<(usize, usize), Vec<Symbol>> {
        let (dfa, mut ties, mut parents) = (&self.subsets.dfa, BTreeMap::new(), Vec::new());
        for state in dfa.states().filter(|&state| dfa.accept(state).is_some()) {
            let members = self.subsets.members(state);
            let candidates: Vec<_> = self.union.candidates_in(&members).collect();
            for (at, (rule, open)) in candidates.iter().enumerate() {
                // The first rule that is sure to match wherever this one does.
                let covers = |rival: &&&(_, Vec<_>)| rival.1.is_empty() || rival.1 == *open;
                let first = candidates[..at].iter().find(covers);
                // Or else one that matches only in some of those places.
                let rival = first.or(candidates[..at].last().filter(|_| open.is_empty()));
                let Some(&&(rival, _)) = rival else { continue };
                if rival != *rule && priorities[rival] == priorities[*rule] {
                    let example = || self.shortest_word(state, &mut parents);
                    ties.entry((rival, *rule)).or_insert_with(example);
                }
            }
        }
        ties
    }
}
