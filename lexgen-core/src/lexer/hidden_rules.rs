//! Whether each rule of a mode can ever give a token.

use std::collections::{BTreeSet, VecDeque};

use super::contest::Contest;
use super::look_ahead::Accept;
use super::mode::Mode;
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

    /// The rules that win where `rule` matches in `states`, unless it can win itself.
    fn rivals(&self, rule: usize, states: &[StateId]) -> Option<Vec<usize>> {
        let symbols = self.subsets.dfa.symbol_count();
        let mut contests = Numbering::new();
        for &state in states {
            contests.number(Contest::new(self, state)?);
        }
        let mut rivals = BTreeSet::new();
        let (mut next, mut steps) = (0, 0);
        while let Some(contest) = contests.keys.get(next).cloned() {
            next += 1;
            match contest.at_end(self) {
                (Some(winner), longer) if winner == rule => rivals.insert(longer?),
                (Some(winner), _) if winner < rule => rivals.insert(winner),
                _ => false,
            };
            if matches!(contest.own, Accept::Rule(winner) if winner != rule) {
                continue;
            }
            steps += symbols * (1 + contest.longer.len());
            if steps > SEARCH_STEPS {
                return None;
            }
            for symbol in (0..symbols).map(Symbol::new) {
                match contest.step(self, symbol) {
                    Ok(contest) => _ = contests.number(contest),
                    Err(winner) => rivals.extend(winner),
                }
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
