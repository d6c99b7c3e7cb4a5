//! The subset construction on lists of threads, which are kept in order of preference. Each move
//! records where each new thread came from, and which tags it passed.
//!
//! A state holds its threads before their ε-closure. So a tag is set only when the next symbol is
//! known, and only for the threads that can read it (Trofimovich, "Tagged Deterministic Finite
//! Automata with Lookahead", 2017).

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::nfa::conditions::Conditions;
use crate::nfa::remove_assertions::Checked;
use crate::pattern::assertion::{ByContext, CONTEXTS, Context};
use crate::{StateId, Symbol, TooLarge};

pub(super) struct Subset {
    pub(super) threads: usize,
    pub(super) moves: Vec<Move>,
    /// By the context that follows, the preferred path to the end.
    pub(super) ends: Vec<Option<Path>>,
}

pub(super) struct Move {
    pub(super) symbols: Vec<Symbol>,
    pub(super) to: StateId,
    /// By thread of the next state.
    pub(super) paths: Vec<Path>,
}

/// Some ε-moves: the thread that takes them, and the tags that they set.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) thread: usize,
    pub(super) tags: Rc<[usize]>,
}

/// A state of the NFA, and the preferred path to it.
type Reached = (StateId, Path);

/// The index of a state in a closure, and where one of its moves leads.
type Step = (usize, StateId);

/// Some steps, and the symbols that take just those.
type Group = (Vec<Step>, Vec<Symbol>);

struct Builder<'a> {
    nfa: &'a Checked,
    conditions: &'a Conditions,
    budget: &'a mut Budget,
}

/// The states, and the entry for each context.
pub(super) fn ordered_subsets(
    nfa: &Checked,
    conditions: &Conditions,
    budget: &mut Budget,
) -> Result<(Vec<Subset>, ByContext<StateId>), TooLarge> {
    // For each context, something that may come next. Without assertions, one closure serves all.
    let mut next_in: ByContext<Option<Option<Symbol>>> = [None; 6];
    next_in[Context::Edge.index()] = Some(None);
    for symbol in (0..conditions.symbol_count()).map(Symbol::new).filter(|_| !nfa.checks.is_empty())
    {
        next_in[conditions.context_of(symbol).index()] = Some(Some(symbol));
    }
    let (distinct, mut lists) = (nfa.distinct_contexts(), Numbering::new());
    let entries = distinct.map(|before| lists.number((vec![StateId(0)], before)));
    let (mut builder, mut subsets) = (Builder { nfa, conditions, budget }, Vec::new());
    while let Some((threads, before)) = lists.keys.get(subsets.len()).cloned() {
        builder.budget.allow_states(lists.keys.len())?;
        let (mut moves, mut ends) = (Vec::new(), Vec::new());
        for (after, next) in CONTEXTS.into_iter().zip(next_in) {
            let closure =
                next.map_or(Ok(Vec::new()), |next| builder.closure(&threads, before, next))?;
            ends.push(
                closure.iter().find(|(state, _)| *state == nfa.end).map(|(_, path)| path.clone()),
            );
            let is_next = |symbol| nfa.checks.is_empty() || conditions.context_of(symbol) == after;
            for (steps, symbols) in builder.steps(&closure, is_next)? {
                let mut seen = FxHashSet::default();
                let steps = steps.into_iter().filter(|&(_, to)| seen.insert(to));
                let (threads, paths) =
                    steps.map(|(from, to)| (to, closure[from].1.clone())).unzip();
                let to =
                    lists.number((threads, distinct[conditions.context_of(symbols[0]).index()]));
                moves.push(Move { symbols, to, paths });
            }
        }
        subsets.push(Subset { threads: threads.len(), moves, ends });
    }
    Ok((subsets, entries))
}

impl Builder<'_> {
    /// The states that ε-moves lead to before `next`, and that can read or end, by preference.
    fn closure(
        &mut self,
        threads: &[StateId],
        before: Context,
        next: Option<Symbol>,
    ) -> Result<Vec<Reached>, TooLarge> {
        let Checked { nfa, tags, end, .. } = self.nfa;
        let (mut closure, mut seen, none) =
            (Vec::new(), FxHashSet::default(), Rc::<[usize]>::from([]));
        let start = |(thread, &state)| (state, Path { thread, tags: none.clone() });
        let mut stack: Vec<Reached> = threads.iter().enumerate().rev().map(start).collect();
        while let Some((state, mut path)) = stack.pop() {
            self.budget.spend(4 + path.tags.len() / 8)?;
            let condition = self.nfa.condition(state, before);
            if !condition.is_some_and(|c| self.conditions.holds_before(c, next))
                || !seen.insert(state)
            {
                continue;
            }
            if let Some(&tag) = tags.get(&state) {
                path.tags = [&path.tags[..], &[tag]].concat().into();
            }
            stack.extend(nfa.epsilon(state).iter().rev().map(|&to| (to, path.clone())));
            if state == *end || !nfa.moves(state).is_empty() {
                closure.push((state, path));
            }
        }
        Ok(closure)
    }

    /// Some of the symbols, gathered by the steps that they take from a closure.
    fn steps(
        &mut self,
        closure: &[Reached],
        is_wanted: impl Fn(Symbol) -> bool,
    ) -> Result<Vec<Group>, TooLarge> {
        let mut taken: Vec<(Symbol, Step)> = Vec::new();
        for (from, (state, _)) in closure.iter().enumerate() {
            for edge in self.nfa.nfa.moves(*state) {
                self.budget.spend(2 * edge.symbols.len())?;
                let symbols = edge.symbols.iter().filter(|&&symbol| is_wanted(symbol));
                taken.extend(symbols.map(|&symbol| (symbol, (from, edge.to))));
            }
        }
        taken.sort_by_key(|&(symbol, _)| symbol);
        let (mut groups, mut group_of) = (Vec::new(), FxHashMap::default());
        for run in taken.chunk_by(|a, b| a.0 == b.0) {
            let steps: Vec<Step> = run.iter().map(|&(_, step)| step).collect();
            let group = *group_of.entry(steps).or_insert_with_key(|steps| {
                groups.push((steps.clone(), Vec::new()));
                groups.len() - 1
            });
            groups[group].1.push(run[0].0);
        }
        Ok(groups)
    }
}
