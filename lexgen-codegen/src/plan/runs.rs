//! Lowers symbols to bytes, and skips in one go what stays in a state.
//!
//! # Reason
//! A loop that takes a byte at a time mispredicts its exit, once for each identifier, number,
//! string and comment. A vector compare finds the end of 16 bytes without a branch. Where every
//! character outside ASCII stays too, as in a string, none of them needs decoding.

use lexgen_core::Symbol;

use super::nodes::{Graph, State};
use super::{ByteSet, Node, Run, Step, Wide};

/// The node of each state. Those that nothing leads to are left for the layout to drop.
pub(super) fn lower(graph: &Graph) -> Vec<Node> {
    graph.states.iter().enumerate().map(|(number, state)| node(graph, number, state)).collect()
}

fn node(graph: &Graph, number: usize, state: &State) -> Node {
    let stay = Step::Go { node: number, save: None };
    let unseen = if number == 0 { graph.blanks } else { ByteSet::default() };

    let mut arms: Vec<(ByteSet, Step)> = Vec::new();
    for (step, &bytes) in state.steps.iter().zip(&graph.bytes) {
        if *step != state.at_end && bytes.union(unseen) != unseen {
            match arms.iter_mut().find(|(_, other)| other == step) {
                Some((all, _)) => *all = all.union(bytes),
                None => arms.push((bytes, step.clone())),
            }
        }
    }
    let mut staying = arms
        .iter()
        .position(|(_, step)| *step == stay)
        .map_or(ByteSet::default(), |arm| arms.remove(arm).0);

    let mut wide_arms: Vec<(Vec<Symbol>, Step)> = Vec::new();
    for &symbol in graph.wide.iter().filter(|_| !unseen.contains(0x80)) {
        match wide_arms.iter_mut().find(|(_, other)| other == state.wide_step(symbol)) {
            Some((symbols, _)) => symbols.push(symbol),
            None => wide_arms.push((vec![symbol], state.wide_step(symbol).clone())),
        }
    }
    let stays_wide = wide_arms
        .iter()
        .position(|(_, step)| *step == stay)
        .map(|arm| wide_arms.remove(arm))
        .is_some();
    let commonest = (0..wide_arms.len()).max_by_key(|&arm| wide_arms[arm].0.len());
    let wide = commonest.map(|arm| {
        let symbols = (0..state.steps.len()).map(Symbol::new);
        let run = stays_wide
            .then(|| symbols.filter(|&symbol| *state.wide_step(symbol) == stay).collect());
        let (_, otherwise) = wide_arms.remove(arm);
        Wide { run, arms: wide_arms, otherwise }
    });
    if stays_wide && wide.is_none() {
        staying = staying.union(ByteSet::NOT_ASCII);
    }
    let wide = wide.filter(|wide| {
        wide.run.is_some() || !wide.arms.is_empty() || wide.otherwise != state.at_end
    });

    // A run of one byte, such as the stars that close a comment, is too short for a vector.
    let is_long = staying.len() > 1 || staying.contains(b' ');
    let run = (staying.len() > 0)
        .then(|| Run { bytes: staying, packed: staying.packed().filter(|_| is_long) });
    Node { run, arms, wide, otherwise: state.at_end.clone() }
}
