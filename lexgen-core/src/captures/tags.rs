//! What an NFA alone tells of its tags: which are in the same place in every match, and which may
//! be left out.

use super::automaton::Offset;
use crate::limit::Budget;
use crate::nfa::remove_assertions::Checked;
use crate::{Alphabet, Encoding, StateId, Symbol, TooLarge};

/// Both by tag.
pub(super) struct Tags {
    /// Its place, if that is the same in every match.
    pub(super) fixed: Vec<Option<Offset>>,
    /// Whether a match may leave it unset.
    pub(super) optional: Vec<bool>,
}

/// A number of bytes, or `None` if it varies.
type Length = Option<usize>;

/// By state, its neighbours in one direction, and how much is read on the way to each.
type Graph = Vec<Vec<(StateId, Length)>>;

impl Tags {
    pub(super) fn new(
        nfa: &Checked,
        count: usize,
        alphabet: &Alphabet,
        encoding: Encoding,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        budget.spend(count.saturating_mul(nfa.nfa.len()) / 8)?;
        let (forward, backward) = graphs(nfa, alphabet, encoding);
        let mut tag_of = vec![None; forward.len()];
        let mut states_of = vec![Vec::new(); count];
        let (from_start, to_end) = (distances(&forward, StateId(0)), distances(&backward, nfa.end));
        for (state, &tag) in &nfa.tags {
            tag_of[state.index()] = Some(tag);
            states_of[tag].extend(from_start[state.index()].zip(to_end[state.index()]));
        }
        let is_optional =
            |tag| avoids(&forward, nfa.end, |state| tag_of[state.index()] == Some(tag));
        let optional: Vec<bool> = (0..count).map(is_optional).collect();
        let fixed = |(states, optional): (&Vec<(Length, Length)>, &bool)| {
            if states.is_empty() {
                return Some(Offset::Absent);
            }
            let after_start = common(states.iter().map(|state| state.0)).map(Offset::AfterStart);
            let before_end = common(states.iter().map(|state| state.1)).map(Offset::BeforeEnd);
            after_start.or(before_end).filter(|_| !optional)
        };
        Ok(Self { fixed: states_of.iter().zip(&optional).map(fixed).collect(), optional })
    }
}

fn common(mut lengths: impl Iterator<Item = Length>) -> Length {
    let first = lengths.next()?;
    first.filter(|_| lengths.all(|length| length == first))
}

/// The NFA's edges, forwards and backwards.
fn graphs(checked: &Checked, alphabet: &Alphabet, encoding: Encoding) -> (Graph, Graph) {
    let width = |symbol: Symbol| {
        let ranges = alphabet.class(symbol).ranges();
        let ends = [ranges[0].0, ranges[ranges.len() - 1].1].into_iter();
        let width = |c| {
            if encoding == Encoding::Bytes { Some(1) } else { Some(char::from_u32(c)?.len_utf8()) }
        };
        common(ends.map(width))
    };
    let widths: Vec<Length> = alphabet.symbols().map(width).collect();
    let nfa = &checked.nfa;
    let (mut forward, mut backward) = (vec![Vec::new(); nfa.len()], vec![Vec::new(); nfa.len()]);
    for from in nfa.states() {
        let moves = nfa.moves(from).iter().filter(|edge| !edge.symbols.is_empty());
        let moves =
            moves.map(|edge| (edge.to, common(edge.symbols.iter().map(|s| widths[s.index()]))));
        for (to, length) in moves.chain(nfa.epsilon(from).iter().map(|&to| (to, Some(0)))) {
            forward[from.index()].push((to, length));
            backward[to.index()].push((from, length));
        }
    }
    (forward, backward)
}

/// By state, the length of the paths from `origin`, if there are any.
fn distances(graph: &Graph, origin: StateId) -> Vec<Option<Length>> {
    let mut distances = vec![None; graph.len()];
    let mut worklist = vec![(origin, Some(0))];
    while let Some((state, length)) = worklist.pop() {
        let known = &mut distances[state.index()];
        let length: Length = length.filter(|_| known.is_none_or(|known| known == length));
        if known.replace(length) != Some(length) {
            let onward =
                |&(to, step): &(StateId, Length)| (to, length.zip(step).map(|(a, b)| a + b));
            worklist.extend(graph[state.index()].iter().map(onward));
        }
    }
    distances
}

/// Whether a path leads from the start to `end` through no state that `is_tagged`.
fn avoids(forward: &Graph, end: StateId, is_tagged: impl Fn(StateId) -> bool) -> bool {
    let mut seen = vec![false; forward.len()];
    let mut worklist = vec![StateId(0)];
    while let Some(state) = worklist.pop() {
        if !is_tagged(state) && !std::mem::replace(&mut seen[state.index()], true) {
            worklist.extend(forward[state.index()].iter().map(|&(to, _)| to));
        }
    }
    seen[end.index()]
}
