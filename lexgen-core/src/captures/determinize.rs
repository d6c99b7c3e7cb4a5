//! The subset construction with tags (after Laurikari, 2000, and Trofimovich, 2017).
//!
//! A state is a list of threads in order of preference. Threads may disagree on where a tag is, so
//! a tag has a register for each value that they hold. Those registers are numbered in the order of
//! the threads, which makes equal states equal lists; a move that changes the order copies them.
//!
//! A state holds its threads before their ε-closure. So a tag is set only when the next symbol is
//! known, and only for the threads that can read it: Trofimovich's look-ahead.

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Assignment, Edge, Offset, State, by_context};
use super::tags::Tags;
use crate::dfa::reachable::Numbering;
use crate::limit::Budget;
use crate::nfa::conditions::Conditions;
use crate::nfa::remove_assertions::Checked;
use crate::pattern::assertion::{ByContext, CONTEXTS, Context};
use crate::{StateId, Symbol, TooLarge};

/// Where a thread has a tag.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    /// It is fixed, or will be set again before the end.
    Unneeded,
    /// In this one of the tag's registers.
    Stored(u32),
    /// At the current offset, which the next move stores.
    Here,
}

/// A state of the NFA, and the value of each tag.
type Thread = (StateId, Vec<Value>);

/// The threads in order of preference, and the context before them.
type Threads = (Vec<Thread>, Context);

struct Builder<'a> {
    nfa: &'a Checked,
    tags: &'a Tags,
    conditions: &'a Conditions,
    distinct: ByContext<Context>,
    /// For each context, something that may come next: a symbol, or the end of the input.
    next: ByContext<Option<Option<Symbol>>>,
    states: Numbering<Threads>,
    /// Each register's tag, and its number among that tag's.
    registers: Numbering<(usize, u32)>,
    budget: &'a mut Budget,
}

/// The states, the entry for each context, and the number of registers.
pub(super) fn determinize(
    nfa: &Checked,
    tags: &Tags,
    conditions: &Conditions,
    budget: &mut Budget,
) -> Result<(Vec<State>, Vec<StateId>, usize), TooLarge> {
    let mut next = [None; 6];
    next[Context::Edge.index()] = Some(None);
    for symbol in (0..conditions.symbol_count()).map(Symbol::new).filter(|_| !nfa.checks.is_empty())
    {
        next[conditions.context_of(symbol).index()] = Some(Some(symbol));
    }
    let (distinct, states, registers) =
        (nfa.distinct_contexts(), Numbering::new(), Numbering::new());
    let mut builder = Builder { nfa, tags, conditions, distinct, next, states, registers, budget };

    // A register that was never assigned is what says that a capture took no part.
    let first =
        |tag| if builder.needs(StateId(0), tag) { Value::Stored(0) } else { Value::Unneeded };
    let start = vec![(StateId(0), (0..tags.fixed.len()).map(first).collect())];
    let entries = distinct.map(|before| builder.states.number((start.clone(), before)));
    let mut states = Vec::new();
    while let Some(threads) = builder.states.keys.get(states.len()).cloned() {
        builder.budget.allow_states(builder.states.keys.len())?;
        states.push(builder.state(&threads)?);
    }
    Ok((states, entries.into(), builder.registers.keys.len()))
}

impl Builder<'_> {
    fn needs(&self, state: StateId, tag: usize) -> bool {
        self.tags.fixed[tag].is_none() && self.tags.live[tag][state.index()]
    }

    fn register(&mut self, tag: usize, number: u32) -> usize {
        self.registers.number((tag, number)).index()
    }

    fn state(&mut self, threads: &Threads) -> Result<State, TooLarge> {
        let (mut edges, mut ends) = (Vec::new(), Vec::new());
        for (after, next) in CONTEXTS.into_iter().zip(self.next) {
            let closure = next.map_or(Ok(Vec::new()), |next| self.closure(threads, next))?;
            let end = closure.iter().find(|(state, _)| *state == self.nfa.end);
            ends.push(end.map(|(_, values)| self.offsets(values)));
            // Without assertions, one closure serves whatever comes next.
            let is_next = |context| self.nfa.checks.is_empty() || context == after;
            for (moves, symbols) in self.moves(&closure, is_next)? {
                let before = self.distinct[self.conditions.context_of(symbols[0]).index()];
                let (threads, assignments) = self.successors(&closure, &moves)?;
                edges.push(Edge {
                    symbols,
                    assignments,
                    to: self.states.number((threads, before)),
                });
            }
        }
        Ok(State { edges, ends: by_context(ends) })
    }

    /// The threads that ε-moves lead to before `next`, and that can read or end, by preference.
    fn closure(
        &mut self,
        (threads, before): &Threads,
        next: Option<Symbol>,
    ) -> Result<Vec<Thread>, TooLarge> {
        let Checked { nfa, tags, end, .. } = self.nfa;
        let (mut closure, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack: Vec<Thread> = threads.iter().rev().cloned().collect();
        while let Some((state, mut values)) = stack.pop() {
            self.budget.spend(4 + values.len() / 16)?;
            let condition = self.nfa.condition(state, *before);
            if !condition.is_some_and(|c| self.conditions.holds_before(c, next))
                || !seen.insert(state)
            {
                continue;
            }
            if let Some(&tag) = tags.get(&state) {
                values[tag] = Value::Here;
            }
            stack.extend(nfa.epsilon(state).iter().rev().map(|&to| (to, values.clone())));
            if state == *end || !nfa.moves(state).is_empty() {
                closure.push((state, values));
            }
        }
        Ok(closure)
    }

    fn offsets(&mut self, values: &[Value]) -> Vec<Offset> {
        let offset = |(tag, &value)| match (self.tags.fixed[tag], value) {
            (Some(fixed), _) => fixed,
            (None, Value::Stored(number)) => Offset::Register(self.register(tag, number)),
            (None, _) => Offset::BeforeEnd(0),
        };
        values.iter().enumerate().map(offset).collect()
    }

    /// The symbols of some contexts, gathered by the moves that they take.
    fn moves(
        &mut self,
        closure: &[Thread],
        is_next: impl Fn(Context) -> bool,
    ) -> Result<Vec<(Vec<Move>, Vec<Symbol>)>, TooLarge> {
        let mut taken: Vec<(Symbol, Move)> = Vec::new();
        for (thread, (state, _)) in closure.iter().enumerate() {
            for edge in self.nfa.nfa.moves(*state) {
                self.budget.spend(edge.symbols.len())?;
                let symbols =
                    edge.symbols.iter().filter(|&&s| is_next(self.conditions.context_of(s)));
                taken.extend(symbols.map(|&symbol| (symbol, (thread, edge.to))));
            }
        }
        taken.sort_by_key(|&(symbol, _)| symbol);
        let (mut groups, mut group_of) = (Vec::new(), FxHashMap::default());
        for run in taken.chunk_by(|a, b| a.0 == b.0) {
            let moves: Vec<Move> = run.iter().map(|&(_, taken)| taken).collect();
            let group = *group_of.entry(moves).or_insert_with_key(|moves| {
                groups.push((moves.clone(), Vec::new()));
                groups.len() - 1
            });
            groups[group].1.push(run[0].0);
        }
        Ok(groups)
    }

    /// The threads after some moves, and the assignments that put their values in their registers.
    fn successors(
        &mut self,
        closure: &[Thread],
        moves: &[Move],
    ) -> Result<(Vec<Thread>, Vec<Assignment>), TooLarge> {
        self.budget.spend(moves.len() * (4 + self.tags.fixed.len() / 4))?;
        let mut seen = FxHashSet::default();
        let moves = moves.iter().filter(|(_, to)| seen.insert(*to));
        let mut threads: Vec<Thread> =
            moves.map(|&(thread, to)| (to, closure[thread].1.clone())).collect();
        let (mut assignments, mut numbers) = (Vec::new(), FxHashMap::default());
        for tag in 0..self.tags.fixed.len() {
            numbers.clear();
            for (state, values) in &mut threads {
                let old = std::mem::replace(&mut values[tag], Value::Unneeded);
                if !self.needs(*state, tag) {
                    continue;
                }
                let count = numbers.len() as u32;
                let number = *numbers.entry(old).or_insert(count);
                values[tag] = Value::Stored(number);
                if number == count && old != values[tag] {
                    let from = if let Value::Stored(old) = old {
                        Some(self.register(tag, old))
                    } else {
                        None
                    };
                    assignments.push(Assignment { register: self.register(tag, number), from });
                }
            }
        }
        Ok((threads, assignments))
    }
}

/// The index of a thread in a closure, and the state that it moves to.
type Move = (usize, StateId);
