//! Whether each rule of a mode can ever give a token.

use std::collections::{BTreeSet, VecDeque};

use super::{Accept, Mode};
use crate::dfa::reachable::Numbering;
use crate::{StateId, Symbol};

/// The steps to spend on looking for a text on which a rule with a look-ahead wins. Past them,
/// the rule gets the benefit of the doubt.
const SEARCH_STEPS: usize = 200_000;

/// What becomes of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It wins on some text.
    Wins,
    /// It matches the empty string, so a lexer could not move on.
    MatchesEmpty,
    /// It matches no text.
    MatchesNothing,
    /// Wherever it matches, an earlier rule or a longer match wins.
    #[non_exhaustive]
    Hidden {
        /// The indices of the rules that win instead, in order.
        by: Vec<usize>,
        /// A shortest text that it matches.
        example: Vec<Symbol>,
    },
}

impl Mode {
    /// The fate of each rule.
    pub fn fates(&self) -> Vec<Fate> {
        let dfa = &self.subsets.dfa;
        let mut fates: Vec<Option<Fate>> = vec![None; self.union.first_states.len()];
        // A rule that wins if the input ends with it needs no search.
        for accept in dfa.accept.iter().flatten().map(|&label| self.meaning(label)) {
            if let Some(rule) = self.winner_at_end(accept) {
                fates[rule] = Some(Fate::Wins);
            }
        }
        for &entry in &dfa.entries {
            for &(rule, _) in self.union.candidates_in(&self.subsets.members(entry)) {
                fates[rule] = Some(Fate::MatchesEmpty);
            }
        }

        let mut matched_in = vec![Vec::new(); fates.len()];
        if fates.contains(&None) {
            for state in dfa.states().filter(|&state| dfa.accept(state).is_some()) {
                for &(rule, _) in self.union.candidates_in(&self.subsets.members(state)) {
                    matched_in[rule].push(state);
                }
            }
        }
        let mut parents = Vec::new();
        let fate = |(rule, known): (usize, Option<Fate>)| {
            known.unwrap_or_else(|| {
                let Some(&first) = matched_in[rule].first() else { return Fate::MatchesNothing };
                let Some(by) = self.rivals(rule, &matched_in[rule]) else { return Fate::Wins };
                Fate::Hidden { by, example: self.shortest_word(first, &mut parents) }
            })
        };
        fates.into_iter().enumerate().map(fate).collect()
    }

    fn winner_at_end(&self, accept: Accept) -> Option<usize> {
        match accept {
            Accept::Rule(rule) => Some(rule),
            Accept::Ask(state) => self.decisions.accept(state).map(|label| label.index()),
        }
    }

    /// The rules that win where `rule` matches in `states`, unless it can win itself.
    ///
    /// It wins if some rest of the input makes it the verdict and gives no longer match. A node of
    /// the search is the look-ahead of this match, the scan that goes on, and the scan's look-aheads.
    fn rivals(&self, rule: usize, states: &[StateId]) -> Option<Vec<usize>> {
        let dfa = &self.subsets.dfa;
        let accept = |state| dfa.accept(state).map(|label| self.meaning(label));
        let step = |look_ahead, symbol| match look_ahead {
            Accept::Rule(_) => Some(look_ahead),
            Accept::Ask(state) => self.decisions.next(state, symbol).map(|to| self.verdict(to)),
        };
        let mut nodes: Numbering<(Accept, Option<StateId>, Vec<StateId>)> = Numbering::new();
        for &state in states {
            nodes.number((accept(state)?, Some(state), Vec::new()));
        }
        let mut rivals = BTreeSet::new();
        let (mut next, mut steps) = (0, 0);
        while let Some((look_ahead, scan, longer)) = nodes.keys.get(next).cloned() {
            next += 1;
            let mut longer_winners =
                longer.iter().filter_map(|&s| self.winner_at_end(Accept::Ask(s)));
            match self.winner_at_end(look_ahead) {
                Some(winner) if winner == rule => rivals.insert(longer_winners.next()?),
                Some(winner) if winner < rule => rivals.insert(winner),
                _ => false,
            };
            if matches!(look_ahead, Accept::Rule(winner) if winner != rule) {
                continue;
            }
            steps += dfa.symbol_count() * (1 + longer.len());
            if steps > SEARCH_STEPS {
                return None;
            }
            'symbols: for symbol in (0..dfa.symbol_count()).map(Symbol::new) {
                let Some(look_ahead) = step(look_ahead, symbol) else { continue };
                let scan = scan.and_then(|state| dfa.next(state, symbol));
                let stepped = longer.iter().filter_map(|&state| step(Accept::Ask(state), symbol));
                let mut open = BTreeSet::new();
                for longer in stepped.chain(scan.and_then(accept)) {
                    match longer {
                        Accept::Ask(state) => open.insert(state),
                        Accept::Rule(winner) => {
                            rivals.insert(winner);
                            continue 'symbols;
                        }
                    };
                }
                nodes.number((look_ahead, scan, open.into_iter().collect()));
            }
        }
        rivals.remove(&rule);
        Some(rivals.into_iter().collect())
    }

    /// A shortest word that leads to `state`. `parents` is filled on the first call.
    pub(super) fn shortest_word(
        &self,
        state: StateId,
        parents: &mut Vec<Option<(StateId, Symbol)>>,
    ) -> Vec<Symbol> {
        let dfa = &self.subsets.dfa;
        if parents.is_empty() {
            parents.resize(dfa.len(), None);
            // States were numbered breadth first, so the first move into one is on a shortest path.
            for from in dfa.states() {
                for (symbol, to) in dfa.successors(from).enumerate() {
                    if let Some(to) = to.filter(|to| !dfa.entries.contains(to)) {
                        parents[to.index()].get_or_insert((from, Symbol::new(symbol)));
                    }
                }
            }
        }
        let mut word = VecDeque::new();
        let mut state = state;
        while let Some((from, symbol)) = parents[state.index()] {
            word.push_front(symbol);
            state = from;
        }
        word.into()
    }
}
