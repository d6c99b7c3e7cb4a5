//! Skips to a closer of two bytes, such as `*/`.
//!
//! # Reason
//! A block comment's run stops at every `*`, and most have one on each line. If the state after
//! the `*` does what the run's own state would, but for a few bytes, then the run need stop only
//! where one of those follows.

use super::nodes::Graph;
use super::{ByteSet, Node, Step};

/// The runtime's kernel takes three packed sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Closer {
    /// The run's bytes together with `first`.
    pub(crate) passed: u128,
    pub(crate) first: u128,
    pub(crate) second: u128,
}

/// With more bytes than this in either place, a closer is too common to be worth the wider test.
const MOST_BYTES: usize = 3;

pub(super) fn find(graph: &Graph, nodes: &mut [Node]) {
    for (number, node) in nodes.iter_mut().enumerate() {
        let Some(run) = node.run.as_mut().filter(|run| run.bytes.len() > 64) else { continue };
        let state = &graph.states[number];
        // What one byte can close, such as a string, is mostly short and best left to the inlined run.
        let closes = |step: &Step| {
            let Step::Go { node, .. } = *step else { return false };
            matches!(graph.states[node].at_end, Step::Finish(_) | Step::Probe(_))
        };
        if node.arms.iter().any(|(_, step)| closes(step)) {
            continue;
        }
        run.closer = node.arms.iter().find_map(|(first, step)| {
            let after = step.target()?;
            let second = graph.differences(&graph.states[after], Some(state));
            let is_alike = graph.states[after].at_end == state.at_end
                && first.len().max(second.len()) <= MOST_BYTES;
            let [passed, first, second] =
                [run.bytes.union(*first), *first, second].map(ByteSet::packed);
            is_alike.then_some(Closer { passed: passed?, first: first?, second: second? })
        });
    }
}
