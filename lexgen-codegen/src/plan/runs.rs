//! Lowers symbols to bytes, and skips in one go what stays in a state.
//!
//! # Reason
//! A loop that takes a byte at a time mispredicts its exit, once for each identifier, number,
//! string and comment. A vector compare finds the end of 16 bytes without a branch. Where every
//! character outside ASCII stays too, as in a string, none of them needs decoding.

use lexgen_core::{Alphabet, Symbol};

use super::nodes::{Graph, State};
use super::{ByteSet, Node, Run, Step, Wide};

/// A set of up to this many bytes, such as blanks or a number's suffixes, mostly has an empty run.
const PEEKED_BYTES: usize = 8;

impl Run {
    pub(super) fn new(bytes: ByteSet) -> Self {
        // A run of one byte, such as the stars that close a comment, is too short for a vector.
        let is_long = bytes.len() > 1 || bytes.contains(b' ');
        Self {
            bytes,
            packed: bytes.packed().filter(|_| is_long),
            peeks: bytes.len() <= PEEKED_BYTES,
            is_cut: false,
            closer: None,
        }
    }
}

/// The node of each state. Those that nothing leads to are left for the layout to drop.
pub(super) fn lower(graph: &Graph, alphabet: &Alphabet) -> Vec<Node> {
    graph
        .states
        .iter()
        .enumerate()
        .map(|(number, state)| node(graph, alphabet, number, state))
        .collect()
}

fn node(graph: &Graph, alphabet: &Alphabet, number: usize, state: &State) -> Node {
    let stay = Step::Go { node: number, save: None };
    let unseen = if number == 0 { graph.unseen } else { ByteSet::default() };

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
    let mut wide_run = None;
    match &wide_arms[..] {
        [(_, step)] if *step == stay => {
            staying = staying.union(ByteSet::NOT_ASCII);
            wide_arms.clear();
        }
        arms if arms.iter().any(|(_, step)| *step == stay) => {
            let symbols = alphabet.symbols().filter(|&symbol| *state.wide_step(symbol) == stay);
            let mut bits = bitmap(symbols.flat_map(|symbol| alphabet.class(symbol).ranges()));
            // A symbol's ASCII members stay even if its others are left to the tables.
            staying.iter().for_each(|byte| bits[usize::from(byte) / 8] |= 1 << (byte % 8));
            wide_run = Some(bits);
        }
        _ => {}
    }
    let commonest = (0..wide_arms.len()).max_by_key(|&arm| wide_arms[arm].0.len());
    let wide = commonest.map(|arm| Wide { otherwise: wide_arms.remove(arm).1, arms: wide_arms });
    Node {
        run: (staying.len() > 0).then(|| Run::new(staying)),
        wide_run,
        word: graph.word.filter(|_| number == 0).map(|node| Step::Go { node, save: None }),
        arms,
        wide: wide.filter(|wide| !wide.arms.is_empty() || wide.otherwise != state.at_end),
        otherwise: state.at_end.clone(),
    }
}

/// A bit for each character up to U+FFFF.
fn bitmap<'a>(ranges: impl Iterator<Item = &'a (u32, u32)>) -> Vec<u8> {
    let mut bits = vec![0_u8; 0x1_0000 / 8];
    for &(low, high) in ranges.filter(|range| range.0 <= 0xFFFF) {
        let (low, high) = (low as usize, high.min(0xFFFF) as usize);
        let (first, last) = (0xFF << (low % 8), 0xFF >> (7 - high % 8));
        if low / 8 == high / 8 {
            bits[low / 8] |= first & last;
        } else {
            bits[low / 8] |= first;
            bits[low / 8 + 1..high / 8].fill(0xFF);
            bits[high / 8] |= last;
        }
    }
    bits
}
