//! A set of characters as a small graph over UTF-8 bytes, for lexers of bytes.

use std::collections::BTreeMap;

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use rustc_hash::FxHashMap;

use crate::CharSet;

type Edges = Vec<(CharSet, usize)>;

/// The minimal acyclic automaton of a set's encodings. Node 0 is the end and the last node is the
/// start; edges lead to lower numbers.
#[derive(Debug)]
pub(crate) struct Utf8Graph {
    pub(crate) nodes: Vec<Edges>,
}

/// One character of a set, as bytes.
pub(crate) enum Encoded {
    /// A set for each byte in turn.
    Sequence(Vec<CharSet>),
    Graph(Utf8Graph),
}

pub(crate) fn encode(set: CharSet) -> Encoded {
    if set.ranges().last().is_none_or(|&(_, high)| high < 0x80) {
        return Encoded::Sequence(vec![set]);
    }
    let sequences: Vec<Utf8Sequence> = set
        .ranges()
        .iter()
        .filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)))
        .flat_map(|(low, high)| Utf8Sequences::new(low, high))
        .collect();
    if let [only] = &sequences[..] {
        let bytes = only.into_iter().map(|r| CharSet::new([(r.start.into(), r.end.into())]));
        return Encoded::Sequence(bytes.collect());
    }
    let mut graph = Utf8Graph { nodes: vec![Vec::new()] };
    graph.add(&sequences, 0, &mut FxHashMap::default());
    Encoded::Graph(graph)
}

impl Utf8Graph {
    pub(crate) fn sets(&self) -> impl Iterator<Item = &CharSet> {
        self.nodes.iter().flatten().map(|(set, _)| set)
    }

    /// Adds the node for `sequences`, which agree on their first `depth` bytes (at most four).
    fn add(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        known: &mut FxHashMap<Edges, usize>,
    ) -> usize {
        if sequences[0].len() == depth {
            return 0;
        }
        let mut ranges_to: BTreeMap<usize, Vec<(u32, u32)>> = BTreeMap::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let target = self.add(group, depth + 1, known);
            ranges_to.entry(target).or_default().push((range.start.into(), range.end.into()));
        }
        let edges = ranges_to.into_iter().map(|(to, ranges)| (CharSet::new(ranges), to)).collect();
        *known.entry(edges).or_insert_with_key(|edges| {
            self.nodes.push(edges.clone());
            self.nodes.len() - 1
        })
    }
}
