//! Finds the rule that made a subset construction too large.

use rustc_hash::FxHashSet;

use super::union::Union;
use crate::{StateId, Subsets};

/// Enough members of the newest subsets to show a pattern, and few enough to answer quickly.
const SAMPLE: usize = 100_000;

/// The rule whose own states form the most distinct sets within the newest subsets.
pub(super) fn costliest(union: &Union, subsets: &Subsets) -> usize {
    let mut seen = FxHashSet::default();
    let mut cost = vec![0; union.first_states.len()];
    let mut sampled = 0;
    for state in (0..subsets.dfa.len()).rev().map(StateId::new) {
        let members = subsets.members(state);
        for part in members.chunk_by(|&a, &b| union.rule_of(a) == union.rule_of(b)) {
            if let (Some(rule), true) = (union.rule_of(part[0]), seen.insert(part.to_vec())) {
                cost[rule] += part.len();
            }
        }
        sampled += members.len();
        if sampled > SAMPLE {
            break;
        }
    }
    (0..cost.len()).rev().max_by_key(|&rule| cost[rule]).unwrap_or(0)
}
