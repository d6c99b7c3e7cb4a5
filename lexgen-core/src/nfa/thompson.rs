//! Thompson's construction (Dragon Book, algorithm 3.23), with the book's numbering.
//!
//! As in the book, the end of one part of a sequence is the start of the next. Operators that
//! the construction lacks (`&`, `-`, lazy regexes) are determinised apart and spliced in.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::dfa::automaton::DEAD;
use crate::dfa::product::product_within;
use crate::limit::Budget;
use crate::nfa::conditions::{Check, Conditions};
use crate::nfa::leftmost_first::leftmost_first;
use crate::nfa::remove_assertions::Checked;
use crate::pattern::assertion::{CONTEXTS, Context};
use crate::pattern::tree::Node;
use crate::{Alphabet, CharSet, Dfa, Label, Limit, Nfa, Operation, Pattern, StateId, Subsets};
use crate::{Symbol, TooLarge, minimize};

/// A choice of up to this many parts nests in pairs, as in the book. A wider one shares one fork,
/// because a chain of joins would be in the closure of every part's end.
const NESTED_CHOICE: usize = 8;

/// The ε-NFA of the inputs that `pattern` matches from start to end.
///
/// `alphabet` must tell the pattern's sets apart, as that of [`Alphabet::of`] does.
pub fn thompson(pattern: &Pattern, alphabet: &Alphabet, limit: Limit) -> Result<Nfa, TooLarge> {
    let mut thompson = Thompson::new(alphabet, limit);
    let checked = thompson.build(pattern, true)?;
    let resolved = checked.resolve(&thompson.conditions, &mut thompson.budget)?;
    let (mut nfa, entries) = resolved.at_end_of_input(&thompson.conditions);
    nfa.add_start(entries[Context::Edge.index()]);
    Ok(nfa)
}

/// What the constructions of one lexer's rules share.
pub(crate) struct Thompson<'a> {
    alphabet: &'a Alphabet,
    /// By the address of a set, as patterns outlive the construction; a class may be huge.
    symbols: FxHashMap<*const CharSet, Arc<[Symbol]>>,
    pub(crate) conditions: Conditions,
    pub(crate) budget: Budget,
}

/// What an NFA is built to tell.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'n> {
    /// Which texts match.
    Texts,
    /// Also which path a backtracking engine prefers. A lazy regex is then only a preference.
    Preference,
    /// The preferred path through a text that is known to match, with the tags `2n` and `2n + 1`
    /// where it enters and leaves a capture with the `n`th of these names.
    Captures(&'n FxHashMap<&'n str, usize>),
}

/// A step of the construction. Each starts in the current state and leaves another current.
enum Task<'p> {
    /// Matches a pattern; the flag says that nothing follows it in its rule.
    Match(&'p Pattern, bool),
    /// Matches this many copies.
    Copies(&'p Pattern, u32),
    /// Starts a branch of the choice that forks at this state.
    Branch(StateId),
    /// Remembers the current state, to be joined.
    Keep,
    /// Joins the last so many states that were kept.
    Join(usize),
    /// Matches up to `left` more copies, each of which may be skipped together with the rest.
    Optional { inner: &'p Pattern, left: u32, greedy: bool, forks: Vec<StateId> },
    /// Starts the body of a loop.
    Loop { inner: &'p Pattern, may_skip: bool, greedy: bool },
    /// Ends the body of a loop.
    Again { fork: Option<StateId>, body: StateId, greedy: bool },
    /// Ends the body of a loop that has one fork, before the body.
    Back { fork: StateId, greedy: bool },
    /// Sets this tag.
    Tag(usize),
}

impl<'a> Thompson<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet, limit: Limit) -> Self {
        let (conditions, budget) = (Conditions::new(alphabet), Budget::new(limit));
        Self { alphabet, symbols: FxHashMap::default(), conditions, budget }
    }

    pub(crate) fn build(
        &mut self,
        pattern: &Pattern,
        ends_rule: bool,
    ) -> Result<Checked, TooLarge> {
        self.build_for(Goal::Texts, pattern, ends_rule)
    }

    pub(crate) fn build_for(
        &mut self,
        goal: Goal<'_>,
        pattern: &Pattern,
        ends_rule: bool,
    ) -> Result<Checked, TooLarge> {
        // At least one node in a few makes a state, so a vast pattern is refused unseen.
        self.budget.allow_states(pattern.size() / 8)?;
        self.budget.spend(pattern.size())?;
        let mut out = Checked::new(self.alphabet.len());
        let mut kept = Vec::new();
        let mut tasks = vec![Task::Match(pattern, ends_rule)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Match(pattern, ends_rule) => {
                    self.begin(goal, &mut out, pattern, ends_rule, &mut tasks)?
                }
                Task::Copies(_, 0) => {}
                Task::Copies(inner, count) => {
                    tasks.extend([Task::Copies(inner, count - 1), Task::Match(inner, false)]);
                }
                Task::Branch(fork) => out.end = out.after(fork),
                Task::Keep => kept.push(out.end),
                Task::Join(count) => {
                    out.end = out.nfa.add_state();
                    for branch in kept.split_off(kept.len() - count) {
                        out.nfa.add_epsilon(branch, out.end);
                    }
                }
                Task::Optional { left: 0, greedy, forks, .. } => {
                    out.end = out.after(out.end);
                    forks.into_iter().for_each(|fork| out.leave(fork, greedy));
                }
                Task::Optional { inner, left, greedy, mut forks } => {
                    forks.push(out.end);
                    out.end = out.after(out.end);
                    tasks.push(Task::Optional { inner, left: left - 1, greedy, forks });
                    tasks.push(Task::Match(inner, false));
                }
                // Inside another loop, the shape decides which round a capture is in. This one is
                // the `regex` crate's.
                Task::Loop { inner, may_skip: true, greedy }
                    if matches!(goal, Goal::Captures(_)) && !inner.is_nullable() =>
                {
                    let fork = out.after(out.end);
                    out.end = out.after(fork);
                    tasks.extend([Task::Back { fork, greedy }, Task::Match(inner, false)]);
                }
                Task::Loop { inner, may_skip, greedy } => {
                    let fork = may_skip.then_some(out.end);
                    out.end = out.after(out.end);
                    tasks.extend([
                        Task::Again { fork, body: out.end, greedy },
                        Task::Match(inner, false),
                    ]);
                }
                Task::Again { fork, body, greedy } => {
                    let last = out.end;
                    out.nfa.add_epsilon(last, body);
                    out.end = out.nfa.add_state();
                    fork.into_iter().chain([last]).for_each(|fork| out.leave(fork, greedy));
                }
                Task::Back { fork, greedy } => {
                    out.nfa.add_epsilon(out.end, fork);
                    out.end = out.nfa.add_state();
                    out.leave(fork, greedy);
                }
                Task::Tag(tag) => {
                    out.end = out.after(out.end);
                    out.tags.insert(out.end, tag);
                }
            }
            self.budget.allow_states(out.nfa.len())?;
        }
        Ok(out)
    }

    /// Builds a leaf, or queues the tasks for the parts of any other pattern.
    fn begin<'p>(
        &mut self,
        goal: Goal<'_>,
        out: &mut Checked,
        pattern: &'p Pattern,
        ends_rule: bool,
        tasks: &mut Vec<Task<'p>>,
    ) -> Result<(), TooLarge> {
        match pattern.node() {
            Node::Set(set) => {
                let from = std::mem::replace(&mut out.end, out.nfa.add_state());
                out.nfa.add_move(from, self.symbols_of(set), out.end);
            }
            Node::Utf8(graph) => {
                let mut states = vec![out.end];
                states.extend(graph.nodes[1..].iter().map(|_| out.nfa.add_state()));
                states.reverse();
                for (edges, &from) in graph.nodes.iter().zip(&states) {
                    for (set, to) in edges {
                        out.nfa.add_move(from, self.symbols_of(set), states[*to]);
                    }
                }
                out.end = states[0];
            }
            Node::Sequence(parts) if parts.is_empty() => out.end = out.after(out.end),
            Node::Sequence(parts) => {
                let last_first = parts.iter().rev().enumerate();
                tasks.extend(last_first.map(|(n, part)| Task::Match(part, ends_rule && n == 0)));
            }
            Node::Choice(parts) => out.choice(parts, ends_rule, tasks),
            &Node::Repeat { ref inner, min, max: None, greedy } => {
                tasks.push(Task::Loop { inner, may_skip: min == 0, greedy });
                tasks.push(Task::Copies(inner, min.saturating_sub(1)));
            }
            &Node::Repeat { ref inner, min, max: Some(max), greedy } => {
                if min < max || max == 0 {
                    tasks.push(Task::Optional {
                        inner,
                        left: max - min,
                        greedy,
                        forks: Vec::new(),
                    });
                }
                tasks.push(Task::Copies(inner, min));
            }
            Node::Look(look) => {
                out.end = out.checked(out.end, self.conditions.add_look(look, &mut self.budget)?);
            }
            Node::Ahead { .. } if matches!(goal, Goal::Captures(_)) => out.end = out.after(out.end),
            Node::Ahead { inner, negated } => {
                out.end = out.checked(out.end, self.ahead(inner, *negated)?)
            }
            Node::Capture { inner, name } => {
                let number =
                    if let Goal::Captures(names) = goal { names.get(&**name) } else { None };
                tasks.extend(number.map(|number| Task::Tag(2 * number + 1)));
                tasks.push(Task::Match(inner, ends_rule));
                tasks.extend(number.map(|number| Task::Tag(2 * number)));
            }
            Node::LeftmostFirst(inner) if !matches!(goal, Goal::Texts) => {
                tasks.push(Task::Match(inner, ends_rule))
            }
            Node::LeftmostFirst(inner) => {
                let regex = self.build_for(Goal::Preference, inner, false)?;
                let first =
                    leftmost_first(&regex, ends_rule, &mut self.conditions, &mut self.budget)?;
                out.splice(&first.dfa, &first.exits);
            }
            Node::Intersection(operands) => self.combine(goal, out, operands, Operation::And)?,
            Node::Difference(operands) => self.combine(goal, out, operands, Operation::Minus)?,
        }
        Ok(())
    }

    fn symbols_of(&mut self, set: &CharSet) -> Arc<[Symbol]> {
        self.symbols.entry(set).or_insert_with(|| self.alphabet.symbols_of(set).into()).clone()
    }

    /// The minimal DFA of the inputs that `checked` matches whole, with an entry for each context.
    fn language(&mut self, checked: Checked) -> Result<Dfa, TooLarge> {
        let resolved = checked.resolve(&self.conditions, &mut self.budget)?;
        let (nfa, entries) = resolved.at_end_of_input(&self.conditions);
        let mut subsets = Subsets::new(&nfa);
        subsets.construct(&nfa, &entries.each_ref().map(std::slice::from_ref), &mut self.budget)?;
        Ok(minimize(&subsets.dfa).dfa)
    }

    fn combine(
        &mut self,
        goal: Goal<'_>,
        out: &mut Checked,
        operands: &[Pattern; 2],
        operation: Operation,
    ) -> Result<(), TooLarge> {
        let left = self.build(&operands[0], true).and_then(|nfa| self.language(nfa))?;
        let right = self.build(&operands[1], true).and_then(|nfa| self.language(nfa))?;
        let mut dfa =
            minimize(&product_within(&left, &right, operation, &mut self.budget)?.dfa).dfa;
        if let Goal::Captures(_) = goal {
            let left = self.build_for(goal, &operands[0], true)?;
            return out.splice_product(&left, &dfa, &mut self.budget);
        }
        dfa.entries = vec![dfa.start(); CONTEXTS.len()];
        let exits: Vec<_> =
            dfa.accept.iter().map(|label| label.map(|_| Conditions::TRUE)).collect();
        out.splice(&dfa, &exits);
        Ok(())
    }

    /// The check that the rest of the input starts, or does not start, with `pattern`.
    fn ahead(&mut self, pattern: &Pattern, negated: bool) -> Result<Check, TooLarge> {
        let mut checked = self.build(pattern, true)?;
        checked.end = checked.after(checked.end);
        checked.nfa.add_move(checked.end, self.alphabet.symbols().collect::<Vec<_>>(), checked.end);
        let mut dfa = self.language(checked)?;
        if negated {
            let dead = dfa.add_state();
            dfa.cells.iter_mut().filter(|to| **to == DEAD).for_each(|to| *to = dead);
            dfa.accept.iter_mut().for_each(|label| *label = label.xor(Some(Label::ACCEPT)));
        }
        Ok(self.conditions.add_check(&dfa))
    }
}

impl Checked {
    /// Lets `fork` leave its repetition for the current state: by preference, if it is lazy.
    fn leave(&mut self, fork: StateId, greedy: bool) {
        let targets = &mut self.nfa.states[fork.index()].epsilon;
        targets.insert(if greedy { targets.len() } else { 0 }, self.end);
    }

    fn choice<'p>(&mut self, parts: &'p [Pattern], ends_rule: bool, tasks: &mut Vec<Task<'p>>) {
        let branch = |fork, part| [Task::Keep, Task::Match(part, ends_rule), Task::Branch(fork)];
        let mut fork = self.end;
        let mut parts = parts;
        // `a|b|c` is `(a|b)|c`: the last part is one branch, and the others are the other.
        while let (3..=NESTED_CHOICE, [others @ .., last]) = (parts.len(), parts) {
            tasks.push(Task::Join(2));
            tasks.extend(branch(fork, last));
            tasks.push(Task::Keep);
            (fork, parts) = (self.after(fork), others);
        }
        tasks.push(Task::Join(parts.len()));
        tasks.extend(parts.iter().rev().flat_map(|part| branch(fork, part)));
    }
}
