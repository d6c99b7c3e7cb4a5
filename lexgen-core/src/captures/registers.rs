//! Keeps the threads' tags in registers (after Laurikari, "NFAs with Tagged Transitions", 2000).
//!
//! Threads may disagree on where a tag is, so one tag may need several registers. Two analyses, as
//! a compiler has them for variables, keep those few. A thread needs none unless it can still win
//! with the value that it has; and threads share one if they agree on every way to their state.

use rustc_hash::FxHashMap;

use super::automaton::{Assignment, Edge, Offset, State, by_context};
use super::ordered_subsets::{Move, Path, Subset};
use crate::limit::Budget;
use crate::{StateId, TooLarge};

/// For one tag, by state and thread: which of the tag's registers holds it, if any must.
type Holders = Vec<Vec<Option<usize>>>;

/// The tagged DFA's states, and the number of its registers. `fixed` has the tags that need none.
pub(super) fn allocate(
    subsets: &[Subset],
    entries: &[StateId],
    fixed: &[Option<Offset>],
    budget: &mut Budget,
) -> Result<(Vec<State>, usize), TooLarge> {
    let mut incoming: Vec<Vec<(usize, &Move)>> = vec![Vec::new(); subsets.len()];
    let (mut edges, mut ends) = (Vec::new(), Vec::new());
    for (from, subset) in subsets.iter().enumerate() {
        subset.moves.iter().for_each(|step| incoming[step.to.index()].push((from, step)));
        let edge = |step: &Move| Edge {
            symbols: step.symbols.clone(),
            assignments: Vec::new(),
            to: step.to,
        };
        edges.push(Vec::from_iter(subset.moves.iter().map(edge)));
        ends.push(Vec::from_iter(subset.ends.iter().map(|end| end.as_ref().map(|_| Vec::new()))));
    }
    let mut registers = 0;
    for (tag, &fixed) in fixed.iter().enumerate() {
        budget.spend(subsets.len())?;
        if let Some(offset) = fixed {
            ends.iter_mut().flatten().flatten().for_each(|offsets| offsets.push(offset));
            continue;
        }
        let holders = share(subsets, entries, tag, live(subsets, &incoming, tag), budget)?;
        for (state, subset) in subsets.iter().enumerate() {
            let source = |path: &Path| held(&holders[state], path, tag).map(|own| registers + own);
            for (offsets, path) in
                ends[state].iter_mut().flatten().zip(subset.ends.iter().flatten())
            {
                offsets.push(source(path).map_or(Offset::BeforeEnd(0), Offset::Register));
            }
            for (edge, step) in edges[state].iter_mut().zip(&subset.moves) {
                let mut next = 0;
                for (&holder, path) in holders[step.to.index()].iter().zip(&step.paths) {
                    if holder == Some(next) {
                        let (register, from) = (registers + next, source(path));
                        edge.assignments.extend(
                            (from != Some(register)).then_some(Assignment { register, from }),
                        );
                        next += 1;
                    }
                }
            }
        }
        registers += holders.iter().flatten().flatten().max().map_or(0, |last| last + 1);
    }
    let state = |(edges, ends)| State { edges, ends: by_context(ends) };
    Ok((edges.into_iter().zip(ends).map(state).collect(), registers))
}

/// The register in which `path` finds `tag`, unless it sets the tag itself.
fn held(holders: &[Option<usize>], path: &Path, tag: usize) -> Option<usize> {
    holders[path.thread].filter(|_| !path.tags.contains(&tag))
}

/// Gives the first register to each thread that can win without setting `tag` again.
fn live(subsets: &[Subset], incoming: &[Vec<(usize, &Move)>], tag: usize) -> Holders {
    let mut holders: Holders = subsets.iter().map(|subset| vec![None; subset.threads]).collect();
    let mut worklist: Vec<(usize, &Path)> = Vec::new();
    for (state, subset) in subsets.iter().enumerate() {
        worklist.extend(subset.ends.iter().flatten().map(|path| (state, path)));
    }
    while let Some((state, path)) = worklist.pop() {
        if !path.tags.contains(&tag) && holders[state][path.thread].replace(0).is_none() {
            worklist.extend(
                incoming[state].iter().map(|&(from, step)| (from, &step.paths[path.thread])),
            );
        }
    }
    holders
}

/// Parts the threads that some move gives different values, until none does. The registers of a
/// state are numbered in the order of its threads.
fn share(
    subsets: &[Subset],
    entries: &[StateId],
    tag: usize,
    mut holders: Holders,
    budget: &mut Budget,
) -> Result<Holders, TooLarge> {
    let mut worklist: Vec<usize> = entries.iter().map(|entry| entry.index()).collect();
    let (mut seen, mut numbers) = (vec![false; subsets.len()], FxHashMap::default());
    while let Some(state) = worklist.pop() {
        for Move { to, paths, .. } in &subsets[state].moves {
            budget.spend(1 + paths.len())?;
            numbers.clear();
            let part = |(holder, path): (&Option<usize>, &Path)| {
                let count = numbers.len();
                Some(
                    *numbers.entry(((*holder)?, held(&holders[state], path, tag))).or_insert(count),
                )
            };
            let parted: Vec<_> = holders[to.index()].iter().zip(paths).map(part).collect();
            if !std::mem::replace(&mut seen[to.index()], true) || parted != holders[to.index()] {
                holders[to.index()] = parted;
                worklist.push(to.index());
            }
        }
    }
    Ok(holders)
}
