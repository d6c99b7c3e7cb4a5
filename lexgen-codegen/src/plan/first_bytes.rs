//! Takes the two commonest sorts of token past the jump on the first byte.
//!
//! # Reason
//! That jump is indirect and has dozens of targets, so it is mispredicted more than anything else
//! in a lexer. One table lookup and two plain branches take its place for *singles*, the tokens of
//! one byte, whose codes the table holds, and for *words*, which go straight to the loop that most
//! first bytes lead to.
//!
//! Many bytes are nearly of these sorts: `=` is a single unless `=` follows, and `r` starts a word
//! unless `"` does. Such a byte has a *guard*, a bit that is also set for each byte which may follow
//! it to another end. Only if the two meet does the token take the jump.

use std::collections::BTreeSet;

use super::nodes::Graph;
use super::{ByteSet, Step};
use crate::check::Model;

/// In the table of first bytes, what is lower than these is the code of a single.
pub(crate) const WORD: u8 = 253;
pub(crate) const BLANK: u8 = 254;
pub(crate) const OTHER: u8 = 255;

/// A loop that fewer first bytes lead to is not the usual token.
const WORD_STARTS: usize = 8;

/// With more followers than this, a guard would fail too often to pay.
const FOLLOWERS: usize = 16;

/// Where tokens start in no more ways than this, a few comparisons cost less than a guard.
const FEW_STARTS: usize = 4;

pub(crate) struct FirstBytes {
    /// By first byte, what sort of token it starts.
    pub(crate) first: [u8; 256],
    /// One more than the highest code of a single.
    pub(crate) singles: u8,
    /// The guard of each first byte, and the guards that each following byte trips.
    pub(crate) guards: [[u8; 256]; 2],
}

impl FirstBytes {
    /// For code that looks no first byte up.
    pub(super) const NONE: Self = Self { first: [OTHER; 256], singles: 0, guards: [[0; 256]; 2] };

    /// Whether any first byte of the sorts that `is_wanted` picks has a guard.
    pub(crate) fn is_guarded(&self, is_wanted: impl Fn(u8) -> bool) -> bool {
        self.first.iter().zip(self.guards[0]).any(|(&sort, guard)| guard != 0 && is_wanted(sort))
    }
}

/// Also sets the graph's `word`, and adds to `unseen` the bytes that never take the jump.
pub(super) fn find(graph: &mut Graph, model: &Model, blanks: ByteSet) -> FirstBytes {
    let firsts = graph.states[0].steps.iter().zip(&graph.bytes);
    let firsts = firsts.filter(|(_, bytes)| bytes.union(blanks) != blanks);
    let firsts: Vec<(usize, ByteSet)> =
        firsts.filter_map(|(step, &bytes)| Some((step.target()?, bytes))).collect();
    let starts = |node| {
        firsts.iter().filter(|first| first.0 == node).map(|first| first.1.len()).sum::<usize>()
    };
    let word = firsts
        .iter()
        .map(|first| first.0)
        .max_by_key(|&node| starts(node))
        .filter(|&node| starts(node) >= WORD_STARTS);

    let has_few_starts =
        BTreeSet::from_iter(firsts.iter().map(|first| first.0)).len() <= FEW_STARTS;
    let most_followers = if has_few_starts { 0 } else { FOLLOWERS };
    let mut first_bytes = FirstBytes { first: [OTHER; 256], singles: 0, guards: [[0; 256]; 2] };
    blanks.iter().for_each(|blank| first_bytes.first[blank as usize] = BLANK);
    let mut guarded: Vec<(ByteSet, ByteSet)> = Vec::new();
    for (node, bytes) in firsts {
        let state = &graph.states[node];
        let as_single = match state.at_end {
            Step::Finish(code) if code < WORD.into() && model.is_unit(code) => {
                Some((code as u8, graph.differences(state, None)))
            }
            _ => None,
        };
        let like_word =
            word.map(|word| &graph.states[word]).filter(|word| word.at_end == state.at_end);
        let as_word = like_word.map(|word| (WORD, graph.differences(state, Some(word))));
        let is_rare = |(_, followers): &(u8, ByteSet)| {
            followers.iter().filter(u8::is_ascii).count() <= most_followers
        };
        let Some((sort, followers)) = as_word.filter(is_rare).or(as_single.filter(is_rare)) else {
            continue;
        };
        bytes.iter().for_each(|byte| first_bytes.first[byte as usize] = sort);
        if sort != WORD {
            first_bytes.singles = first_bytes.singles.max(sort + 1);
        }
        match guarded.iter_mut().find(|(_, other)| *other == followers) {
            _ if followers.len() == 0 => graph.unseen = graph.unseen.union(bytes),
            Some((all, _)) => *all = all.union(bytes),
            None => guarded.push((bytes, followers)),
        }
    }
    // Every single pays for the test of a guard, so one or two guarded ones are not worth it.
    let is_single = |byte: &u8| first_bytes.first[*byte as usize] < WORD;
    let singles: Vec<u8> =
        guarded.iter().flat_map(|(bytes, _)| bytes.iter()).filter(is_single).collect();
    if singles.len() <= 2 {
        singles.into_iter().for_each(|byte| first_bytes.first[byte as usize] = OTHER);
    }
    graph.word = word;
    first_bytes.guards = guards(guarded);
    first_bytes
}

/// Gives each pair of first bytes and followers a bit. Past eight, the most alike share one.
fn guards(mut guarded: Vec<(ByteSet, ByteSet)>) -> [[u8; 256]; 2] {
    while guarded.len() > 8 {
        let pairs = (0..guarded.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        // The pairs of bytes that would trip the shared guard needlessly.
        let waste = |&(a, b): &(usize, usize)| {
            let all = guarded[a].1.union(guarded[b].1).len();
            [a, b].iter().map(|&n| guarded[n].0.len() * (all - guarded[n].1.len())).sum::<usize>()
        };
        let (a, b) = pairs.min_by_key(waste).unwrap_or((0, 1));
        let merged = guarded.swap_remove(b);
        guarded[a] = (guarded[a].0.union(merged.0), guarded[a].1.union(merged.1));
    }
    let mut tables = [[0; 256]; 2];
    for (bit, (firsts, followers)) in guarded.into_iter().enumerate() {
        firsts.iter().for_each(|byte| tables[0][byte as usize] |= 1 << bit);
        followers.iter().for_each(|byte| tables[1][byte as usize] |= 1 << bit);
    }
    tables
}
