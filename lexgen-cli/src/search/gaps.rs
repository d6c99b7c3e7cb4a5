//! What a mode does not cover: characters that start no token, and tokens left unfinished.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use lexgen_codegen::internals::Model;
use lexgen_core::lexer::Accept;
use lexgen_core::{CharSet, Limit, StateId, Symbol};

use super::budget::{Budget, Exhausted};
use super::obligations::Obligations;
use super::scans::{At, Opening, Scans};
use super::view::{Symbols, View};

/// The gaps of the scans from one entry state. Rules are given by their indices in the model.
pub struct Gaps {
    pub mode: usize,
    pub entry: StateId,
    /// The characters that start no token: those that can be an error, and those before which an
    /// empty rule always matches.
    pub characters: CharSet,
    pub left_to_empty_rules: CharSet,
    /// By rule, for those that can be begun and not finished.
    pub unfinished: BTreeMap<usize, Unfinished>,
}

pub struct Unfinished {
    /// A shortest that is an error, or if none is, a shortest that ends inside the token.
    pub example: Vec<u8>,
    /// The rule that matches instead, and the start of the example that it takes.
    pub instead: Option<(usize, Vec<u8>)>,
}

/// For each mode, and in it for each state in which a token may start.
pub fn gaps(model: &Model, limit: Limit) -> Result<Vec<Gaps>> {
    let (symbols, mut budget) = (Symbols::of(&[model], limit)?, Budget::new(limit));
    let (view, mut all) = (View::new(model, &symbols), Vec::new());
    for mode in 0..model.modes.len() {
        let entries = view.automaton(mode).minimal().entries();
        for (at, &entry) in entries.iter().enumerate() {
            if !entries[..at].contains(&entry) {
                all.push(from_entry(&view, mode, entry, &mut budget)?);
            }
        }
    }
    Ok(all)
}

fn from_entry(
    view: &View<'_>,
    mode: usize,
    entry: StateId,
    budget: &mut Budget,
) -> Result<Gaps, Exhausted> {
    let (symbols, automaton) = (view.symbols, view.automaton(mode));
    let rules = &view.model.modes[mode].rules;
    let (mut unfinished, mut errors) = (BTreeMap::new(), BTreeSet::new());
    // The rules that can be finished from these states have their examples.
    let mut seen = vec![false; automaton.minimal().len()];
    let no_match = Obligations::default().longest(view, mode, entry, None);
    for (owed, is_error) in [(no_match, true), (Some(Obligations::default()), false)] {
        let openings = owed.map(|owed| Opening { before: Vec::new(), entry, owed });
        let scans = Scans::new(view, mode, Vec::from_iter(openings), budget)?;
        if let Some(first) = scans.nodes.first().filter(|_| is_error) {
            let can_end = first.edges.iter().filter(|&&(_, to)| scans.nodes[to].finish.is_some());
            errors.extend(can_end.map(|&(symbol, _)| symbol));
        }
        let mut ends = Vec::new();
        for (from, node) in scans.nodes.iter().enumerate() {
            for &(symbol, to) in &node.edges {
                let At::Scan(state) = scans.nodes[to].at else { continue };
                let rest = match scans.nodes[to].finish {
                    Some((length, _)) if is_error => length,
                    _ if !is_error && view.winner_at_end(mode, state).is_none() => 0,
                    _ => continue,
                };
                ends.push((node.depth + rest, from, symbol, to, state));
            }
        }
        ends.sort_by_key(|&(length, ..)| length);
        for (_, from, symbol, to, state) in ends {
            for rule in rules_ahead(view, mode, state, &mut seen) {
                if unfinished.contains_key(&rules[rule]) {
                    continue;
                }
                let mut word = scans.word(from);
                word.push(symbol);
                word.extend(scans.finish(to).filter(|_| is_error).map(|(symbol, _)| symbol));
                budget.spend(word.len().pow(if automaton.decisions().len() > 1 {
                    2
                } else {
                    1
                }))?;
                let instead = longest_match(view, mode, entry, &word)
                    .map(|(rule, length)| (rules[rule], symbols.input(&word[..length])));
                unfinished
                    .insert(rules[rule], Unfinished { example: symbols.input(&word), instead });
            }
        }
    }
    let [characters, left_to_empty_rules] = [true, false].map(|is_error| {
        let stuck = symbols.all.iter().filter(|&&symbol| view.next(mode, entry, symbol).is_none());
        let chosen = stuck.filter(|symbol| errors.contains(symbol) == is_error);
        CharSet::new(chosen.flat_map(|&symbol| symbols.class(symbol).ranges()).copied())
    });
    Ok(Gaps { mode, entry, characters, left_to_empty_rules, unfinished })
}

/// The rules that may match in `state` or after it, apart from the states that were seen before.
fn rules_ahead(view: &View<'_>, mode: usize, state: StateId, seen: &mut [bool]) -> Vec<usize> {
    let (mut rules, mut worklist) = (Vec::new(), vec![state]);
    while let Some(state) = worklist.pop() {
        if !std::mem::replace(&mut seen[state.index()], true) {
            rules.extend(view.winners(mode, state));
            worklist.extend(view.automaton(mode).minimal().successors(state).flatten());
        }
    }
    rules
}

/// The rule that wins at the start of an input, and the length of its match.
fn longest_match(
    view: &View<'_>,
    mode: usize,
    entry: StateId,
    word: &[Symbol],
) -> Option<(usize, usize)> {
    let mut path = vec![entry];
    for &symbol in word {
        let Some(state) = view.next(mode, path[path.len() - 1], symbol) else { break };
        path.push(state);
    }
    path.into_iter().enumerate().rev().find_map(|(length, state)| {
        let ask = |accept, &symbol| match accept {
            Accept::Ask(question) => view.ask(mode, question, symbol),
            settled => Some(settled),
        };
        let answer = word[length..].iter().try_fold(view.automaton(mode).accept(state)?, ask)?;
        Some((view.answer_at_end(mode, answer)?, length))
    })
}
