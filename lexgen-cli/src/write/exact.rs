//! What a diagram must say beside a label that is cut short or could be misread.

use std::collections::HashMap;

use crate::automaton::Automaton;
use crate::draw::Diagram;
use crate::read::exact_label;

/// By edge of the diagram, a label that reads back as its symbols, unless the one shown does.
pub(super) fn exact_labels(automaton: &Automaton, diagram: &Diagram) -> Vec<Option<String>> {
    let mut known = HashMap::new();
    let mut labels = Vec::new();
    for edges in diagram.edges.chunk_by(|a, b| a.from == b.from) {
        let from = diagram.nodes[edges[0].from].state;
        let (mut moves, epsilon) =
            from.map(|from| (automaton.edges(from), automaton.epsilon(from))).unwrap_or_default();
        labels.extend(edges.iter().map(|edge| {
            let to = diagram.nodes[edge.to].state?;
            let reads = (epsilon.binary_search(&to).is_ok(), moves.remove(&to).unwrap_or_default());
            let exact = |(epsilon, symbols): &(bool, Vec<_>)| {
                exact_label(&automaton.alphabet, *epsilon, symbols, &edge.short_label())
            };
            known.entry(reads).or_insert_with_key(exact).clone()
        }));
    }
    labels
}
