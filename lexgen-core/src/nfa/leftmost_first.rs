//! Regexes with lazy quantifiers, which end only where a backtracking engine would end them.
//!
//! This is the subset construction on *ordered* sets: threads are kept in order of preference,
//! and a match cuts off those after it. The last match on a run is the engine's. So the regex may
//! be left where it has just matched, with the obligation that no preferred thread matches later.

use crate::dfa::reachable::explore;
use crate::limit::Budget;
use crate::nfa::conditions::Conditions;
use crate::nfa::remove_assertions::Checked;
use crate::pattern::assertion::Context;
use crate::{Dfa, Label, StateId, Symbol, TooLarge};

pub(crate) struct LeftmostFirst {
    /// It has an entry for each context, and accepts nothing.
    pub(crate) dfa: Dfa,
    /// By state, the obligation of leaving there, if that is possible.
    pub(crate) exits: Vec<Option<StateId>>,
}

/// The threads in order of preference, before their ε-closure, and the context before them.
type Threads = (Vec<StateId>, Context);

/// Determinises `regex`, whose checks are all assertions.
///
/// If nothing follows the regex in its rule (`ends_rule`), a later match is a longer token and
/// wins anyway, so leaving needs no look into the future.
pub(crate) fn leftmost_first(
    regex: &Checked,
    ends_rule: bool,
    conditions: &mut Conditions,
    budget: &mut Budget,
) -> Result<LeftmostFirst, TooLarge> {
    let distinct = regex.distinct_contexts();
    let symbol_count = conditions.symbol_count();
    // By state and symbol, and by state at the end of the input: has the regex just matched?
    let (mut matched_before, mut matched_at_end) = (Vec::new(), Vec::new());
    let (dfa, _) = explore(
        symbol_count,
        distinct.map(|before| (vec![StateId(0)], before)),
        budget,
        |(threads, _)| 4 * threads.len() + regex.nfa.len() / 8,
        |threads, symbol| {
            let (next, matched) = step(regex, conditions, threads, Some(symbol));
            matched_before.push(matched);
            (!next.is_empty()).then(|| (next, distinct[conditions.context_of(symbol).index()]))
        },
        |threads| {
            matched_at_end.push(step(regex, conditions, threads, None).1);
            None
        },
    )?;

    // A state is `(state, whether a match is wanted here)`, or `None` once the exit is justified.
    let (exits, _) = explore(
        symbol_count,
        dfa.states().map(|state| Some((state, true))),
        budget,
        |_| 0,
        |key, symbol| {
            let Some((state, wanted)) = *key else { return Some(None) };
            let next = dfa.next(state, symbol).filter(|_| !ends_rule);
            let matched = matched_before[state.index() * symbol_count + symbol.index()];
            (matched == wanted).then_some(next.map(|next| (next, false)))
        },
        |key| {
            let justified =
                key.is_none_or(|(state, wanted)| matched_at_end[state.index()] == wanted);
            justified.then_some(Label::ACCEPT)
        },
    )?;
    Ok(LeftmostFirst { exits: conditions.add(&exits), dfa })
}

/// The threads after `next`, and whether the regex matched just before it.
fn step(
    regex: &Checked,
    conditions: &Conditions,
    (threads, before): &Threads,
    next: Option<Symbol>,
) -> (Vec<StateId>, bool) {
    let mut seen = vec![false; regex.nfa.len()];
    let mut stack: Vec<StateId> = threads.iter().rev().copied().collect();
    let mut moved = Vec::new();
    while let Some(state) = stack.pop() {
        let barred = regex.checks.get(&state).is_some_and(|check| {
            !check[before.index()].is_some_and(|condition| conditions.holds_before(condition, next))
        });
        if barred || std::mem::replace(&mut seen[state.index()], true) {
            continue;
        }
        if state == regex.end {
            return (moved, true);
        }
        let edges = regex.nfa.moves(state).iter();
        moved.extend(edges.filter(|e| next.is_some_and(|s| e.symbols.contains(&s))).map(|e| e.to));
        stack.extend(regex.nfa.epsilon(state).iter().rev());
    }
    (moved, false)
}
