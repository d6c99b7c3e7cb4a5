//! From an automaton to a regex, by state elimination (Brzozowski and McCluskey).
//!
//! The state removed next is the one that adds least to the total length (Delgado and Morais).

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::expression::{Expressions, Id};
use super::spell;
use crate::limit::Budget;
use crate::pattern::regex::NEST_LIMIT;
use crate::{CharSet, Encoding, Limit, Nfa};

/// A regex would have more items than the [`Limit`] has states, or would nest too deeply to be
/// read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegexTooLong {
    /// The limit that applied.
    pub limit: Limit,
    /// Whether it was the nesting, which no limit changes.
    pub too_deep: bool,
}

impl fmt::Display for RegexTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.limit.states();
        if self.too_deep {
            write!(f, "the regex would be too large: its groups would nest too deeply to be read")
        } else {
            write!(f, "the regex would be too large: over {items} symbols, or more work than that")
        }
    }
}

impl std::error::Error for RegexTooLong {}

/// A regex for the words that `nfa` accepts, in which symbol `n` stands for `classes[n]`.
///
/// The empty string is written `()` and the empty language `[a&&b]`. For [`Encoding::Bytes`] the
/// regex begins with `(?-u)`. It is simplified, but need not be the shortest there is.
///
/// # Panics
/// If a symbol has no class.
pub fn to_regex(
    nfa: &Nfa,
    classes: &[CharSet],
    encoding: Encoding,
    limit: Limit,
) -> Result<String, RegexTooLong> {
    let mut graph = Graph::new(nfa, classes);
    let mut budget = Budget::new(limit);
    let mut weights: Vec<usize> = (0..nfa.len()).map(|state| graph.weight(state)).collect();
    let mut queue: BTreeSet<(usize, usize)> = weights.iter().copied().zip(0..).collect();
    while let Some((_, state)) = queue.pop_first() {
        let neighbours = graph.eliminate(state, &mut budget, limit)?;
        for neighbour in neighbours.into_iter().filter(|&other| other < nfa.len()) {
            queue.remove(&(weights[neighbour], neighbour));
            weights[neighbour] = graph.weight(neighbour);
            queue.insert((weights[neighbour], neighbour));
        }
    }
    let regex = match graph.outgoing[nfa.len()].get(&(nfa.len() + 1)) {
        Some(&id) => graph.expressions.write(id, encoding),
        None => spell(&CharSet::default(), encoding),
    };
    Ok(if encoding == Encoding::Bytes { format!("(?-u){regex}") } else { regex })
}

/// An automaton whose edges are expressions. After the NFA's states come a new start and a new end.
struct Graph {
    expressions: Expressions,
    outgoing: Vec<BTreeMap<usize, Id>>,
    incoming: Vec<BTreeMap<usize, Id>>,
}

impl Graph {
    fn new(nfa: &Nfa, classes: &[CharSet]) -> Self {
        let (start, end) = (nfa.len(), nfa.len() + 1);
        let none = vec![BTreeMap::new(); end + 1];
        let mut graph =
            Self { expressions: Expressions::new(), outgoing: none.clone(), incoming: none };
        nfa.starts().iter().for_each(|to| _ = graph.add(start, to.index(), Expressions::EMPTY));
        let mut sets = BTreeMap::new();
        for state in nfa.states() {
            for edge in nfa.moves(state) {
                let set = *sets.entry(&edge.symbols).or_insert_with(|| {
                    let ranges = edge.symbols.iter().flat_map(|s| classes[s.index()].ranges());
                    let set = CharSet::new(ranges.copied());
                    (!set.is_empty()).then(|| graph.expressions.set(set))
                });
                set.map(|set| graph.add(state.index(), edge.to.index(), set));
            }
            let free = nfa.epsilon(state).iter().map(|to| to.index());
            for to in free.chain(nfa.accept(state).map(|_| end)) {
                graph.add(state.index(), to, Expressions::EMPTY);
            }
        }
        // A useless part of the automaton must not count against the limit.
        let (reached, reaching) = (reach(&graph.outgoing, start), reach(&graph.incoming, end));
        for state in (0..=end).filter(|&state| !(reached[state] && reaching[state])) {
            graph.detach(state);
        }
        graph
    }

    fn add(&mut self, from: usize, to: usize, id: Id) -> Id {
        let id = self.outgoing[from].get(&to).map_or(id, |&old| self.expressions.choice(old, id));
        self.outgoing[from].insert(to, id);
        self.incoming[to].insert(from, id);
        id
    }

    /// Removes the edges of `state`, and returns those from and those to other states.
    fn detach(&mut self, state: usize) -> [BTreeMap<usize, Id>; 2] {
        let targets = std::mem::take(&mut self.outgoing[state]);
        targets.keys().for_each(|&to| _ = self.incoming[to].remove(&state));
        let sources = std::mem::take(&mut self.incoming[state]);
        sources.keys().for_each(|&from| _ = self.outgoing[from].remove(&state));
        [sources, targets.into_iter().filter(|&(to, _)| to != state).collect()]
    }

    /// What eliminating `state` would add to the total length; among equals, the shorter first,
    /// so that a long chain is joined in halves.
    fn weight(&self, state: usize) -> usize {
        /// A state with more edges than this is left for last, without adding them up.
        const BUSY: usize = 64;
        let degree = self.incoming[state].len() + self.outgoing[state].len();
        if degree > BUSY {
            return usize::MAX / 2 + degree;
        }
        let size = |id: &Id| self.expressions.measure(*id).size;
        let [(sources, before), (targets, after)] = [&self.incoming, &self.outgoing].map(|edges| {
            let others = edges[state].iter().filter(|(other, _)| **other != state);
            others.fold((0, 0), |(count, sum), (_, id)| (count + 1, sum + size(id)))
        });
        let cycle = self.outgoing[state].get(&state).map_or(0, size);
        let total = before * targets + after * sources + cycle * sources * targets;
        let present = before + after + cycle;
        // A state in the middle of a chain goes before any that joins or forks.
        let added = total.saturating_sub(present) + usize::from(degree > 2);
        added.saturating_mul(64).saturating_add((present + 1).ilog2() as usize)
    }

    /// Replaces each path through `state` by an edge. Returns its neighbours.
    fn eliminate(
        &mut self,
        state: usize,
        budget: &mut Budget,
        limit: Limit,
    ) -> Result<Vec<usize>, RegexTooLong> {
        let cycle = self.outgoing[state].get(&state).copied().unwrap_or(Expressions::EMPTY);
        let cycle = self.expressions.repeat(cycle, '*');
        let [sources, targets] = self.detach(state);
        for (&from, &before) in &sources {
            let before = self.expressions.sequence(before, cycle);
            for (&to, &after) in &targets {
                let path = self.expressions.sequence(before, after);
                let edge = self.add(from, to, path);
                let edge = self.expressions.measure(edge);
                let spent = budget.spend(4 * std::mem::take(&mut self.expressions.work));
                // The margin is for the brackets of a class, and for a count.
                let too_deep = edge.depth + 16 > NEST_LIMIT as usize;
                if too_deep || edge.size > limit.states() || spent.is_err() {
                    return Err(RegexTooLong { limit, too_deep });
                }
            }
        }
        Ok(sources.into_keys().chain(targets.into_keys()).collect())
    }
}

fn reach(edges: &[BTreeMap<usize, Id>], from: usize) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut worklist = vec![from];
    while let Some(state) = worklist.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            worklist.extend(edges[state].keys());
        }
    }
    seen
}
