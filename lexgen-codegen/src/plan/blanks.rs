//! Passes over blanks before a token, without going round the automaton.
//!
//! # Reason
//! Most tokens follow no blank or one. Two plain branches deal with those, which the processor
//! can predict and run past; only a second blank starts a vector run, whose result it must wait
//! for. (Adding the first blank without a branch is slower, for the same reason.)
//!
//! A symbol is a *blank* if it starts a skipped match that only more blanks can lengthen. A run of
//! blanks is then skipped whole, however the rules would divide it.

use super::nodes::Graph;
use super::{ByteSet, Run, Step};

pub(super) fn extract(graph: &mut Graph, skip: u32) -> Option<Run> {
    let mut blank: Vec<bool> = vec![true; graph.bytes.len()];
    graph.states[0].rare.iter().for_each(|symbol| blank[symbol.index()] = false);
    let mut skips: Vec<bool> =
        graph.states.iter().map(|s| s.at_end == Step::Finish(skip) && s.rare.is_empty()).collect();
    // Each answer can only be taken back, so this ends.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (is_blank, step) in blank.iter_mut().zip(&graph.states[0].steps) {
            *is_blank &= step.target().is_some_and(|node| skips[node]);
        }
        for (number, state) in graph.states.iter().enumerate() {
            let stays = |(step, &is_blank): (&Step, &bool)| {
                *step == Step::Finish(skip)
                    || (is_blank && step.target().is_some_and(|node| skips[node]))
            };
            if skips[number] && !state.steps.iter().zip(&blank).all(stays) {
                (skips[number], changed) = (false, true);
            }
        }
    }

    let blanks = graph.bytes.iter().zip(&blank).filter(|(_, is_blank)| **is_blank);
    let bytes = blanks.fold(ByteSet::default(), |all, (&bytes, _)| all.union(bytes));
    if bytes.len() == 0 {
        return None;
    }
    let takes_wide =
        !graph.wide.is_empty() && graph.wide.iter().all(|symbol| blank[symbol.index()]);
    graph.unseen = if takes_wide { bytes.union(ByteSet::NOT_ASCII) } else { bytes };
    Some(Run::new(graph.unseen))
}
