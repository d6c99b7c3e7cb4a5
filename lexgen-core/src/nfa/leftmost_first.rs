//! Regexes with lazy quantifiers, which end only where a backtracking engine would end them.
//!
//! This is the subset construction on *ordered* sets: threads are kept in order of preference,
//! and a match cuts off those after it. The last match on a run is the engine's. So the regex may
//! be left where it has just matched, with the obligation that no preferred thread matches later.
//!
//! A regex may end in a look-ahead. A match then keeps its place among the threads, and cuts
//! nothing off until the text after it has met the condition.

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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Thread {
    /// In this state of the regex, before its ε-closure.
    Running(StateId),
    /// It has matched, if the rest of the input meets this condition.
    Waiting(StateId),
}

/// The threads in order of preference, and the context before them.
type Threads = (Vec<Thread>, Context);

/// A match, as the threads of one state know it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Match {
    EndsHere,
    /// It ended earlier, and waits on this condition.
    Waiting(StateId),
    /// It ended earlier and met its condition, so all the threads are preferred to it.
    Met,
}

/// Determinises `regex`, whose checks are assertions, except that its end may have any.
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
    // By state and symbol, and by state at the end of the input: the matches that may yet win.
    let (mut matches_after, mut matches_at_end) = (Vec::new(), Vec::new());
    let (dfa, _) = explore(
        symbol_count,
        distinct.map(|before| (vec![Thread::Running(StateId(0))], before)),
        budget,
        |(threads, _)| 4 * threads.len() + regex.nfa.len() / 8,
        |threads, symbol| {
            let (next, matches) = step(regex, conditions, threads, Some(symbol));
            matches_after.push(matches);
            (!next.is_empty()).then(|| (next, distinct[conditions.context_of(symbol).index()]))
        },
        |threads| {
            matches_at_end.push(step(regex, conditions, threads, None).1);
            None
        },
    )?;

    // A state follows one match through `dfa`, or is `None` once that match has won.
    let (exits, _) = explore(
        symbol_count,
        dfa.states().map(|state| Some((state, Match::EndsHere))),
        budget,
        |_| 0,
        |key, symbol| {
            let Some((state, own)) = *key else { return Some(None) };
            let own = follow(own, &matches_after[state.index() * symbol_count + symbol.index()])?;
            let next = dfa.next(state, symbol).filter(|_| !(ends_rule && own == Match::Met));
            Some(next.map(|next| (next, own)))
        },
        |key| {
            let wins = key
                .is_none_or(|(state, own)| follow(own, &matches_at_end[state.index()]).is_some());
            wins.then_some(Label::ACCEPT)
        },
    )?;
    Ok(LeftmostFirst { exits: conditions.add(&exits), dfa })
}

/// What a step makes of the match `own`, unless it loses there.
fn follow(own: Match, matches: &[(Match, Match)]) -> Option<Match> {
    match own {
        Match::Met => matches.iter().all(|&(_, after)| after != Match::Met).then_some(own),
        _ => matches.iter().find(|&&(before, _)| before == own).map(|&(_, after)| after),
    }
}

/// The threads after `next`, and each match that may yet win, before and after it.
fn step(
    regex: &Checked,
    conditions: &Conditions,
    (threads, before): &Threads,
    next: Option<Symbol>,
) -> (Vec<Thread>, Vec<(Match, Match)>) {
    let mut seen = vec![false; regex.nfa.len()];
    let mut stack: Vec<Thread> = threads.iter().rev().copied().collect();
    let (mut moved, mut matches) = (Vec::new(), Vec::new());
    while let Some(thread) = stack.pop() {
        let (found, condition) = match thread {
            Thread::Waiting(condition) => (Match::Waiting(condition), condition),
            Thread::Running(state) => {
                let Some(condition) = regex.condition(state, *before) else { continue };
                if !conditions.holds_before(condition, next)
                    || std::mem::replace(&mut seen[state.index()], true)
                {
                    continue;
                } else if state != regex.end {
                    let edges = regex.nfa.moves(state).iter();
                    let edges =
                        edges.filter(|edge| next.is_some_and(|s| edge.symbols.contains(&s)));
                    moved.extend(edges.map(|edge| Thread::Running(edge.to)));
                    stack.extend(
                        regex.nfa.epsilon(state).iter().rev().map(|&to| Thread::Running(to)),
                    );
                    continue;
                }
                (Match::EndsHere, condition)
            }
        };
        match conditions.after(condition, next) {
            Some(Conditions::TRUE) => {
                matches.push((found, Match::Met));
                break;
            }
            // Of two matches that wait on the same condition, only the first can win.
            Some(left) if !moved.contains(&Thread::Waiting(left)) => {
                matches.push((found, Match::Waiting(left)));
                moved.push(Thread::Waiting(left));
            }
            _ => {}
        }
    }
    (moved, matches)
}
