//! The working of a construction, as a textbook prints it.
//!
//! Nothing is decided here: the subsets and the partitions are those of the construction itself.

use anyhow::{Result, ensure};
use lexgen_core::{Dfa, Minimized, StateId, Subsets, minimize_with};

use crate::automaton::{Automaton, capitals};
use crate::read::{header_cell, name_cell};
use crate::write::set_cell;

/// The working grows as the square of the automaton, and nobody reads this much.
const MOST_STATES: usize = 2000;
const MOST_BYTES: usize = 16 << 20;

fn check_size(dfa: &Dfa) -> Result<()> {
    let count = dfa.len();
    ensure!(
        count <= MOST_STATES,
        "steps are shown for up to {MOST_STATES} states, and this DFA has {count}"
    );
    Ok(())
}

fn check_length(text: &str) -> Result<()> {
    ensure!(text.len() <= MOST_BYTES, "the steps would be over {} MiB of text", MOST_BYTES >> 20);
    Ok(())
}

fn symbols(automaton: &Automaton) -> Vec<String> {
    automaton.alphabet.list.iter().map(|l| header_cell(l, automaton.alphabet.encoding)).collect()
}

/// Each move and closure of the subset construction.
pub fn subset_steps(nfa: &Automaton, subsets: &Subsets) -> Result<String> {
    /// With more symbols than this, as in a lexer, the moves that lead nowhere are left out.
    const FEW_SYMBOLS: usize = 8;
    let dfa = &subsets.dfa;
    check_size(dfa)?;
    let (names, symbols) = (capitals(dfa.len()), symbols(nfa));
    let set = |states: &[StateId]| set_cell(states.iter().map(|&state| nfa.name(state)));
    let mut found = vec![false; dfa.len()];
    let has_epsilon = nfa.has_epsilon();
    let mut arrive = |moved: &[StateId], state: StateId| {
        let closure = format!("; ε-closure = {}", set(&subsets.members(state)));
        let new = !std::mem::replace(&mut found[state.index()], true);
        let note = match (new, dfa.accept(state)) {
            (false, _) => "",
            (true, None) => "  (new)",
            (true, Some(_)) => "  (new, accepting)",
        };
        let closure = if has_epsilon { &closure } else { "" };
        format!("{}{closure} = {}{note}\n", set(moved), names[state.index()])
    };

    let mut text = format!("start = {}", arrive(nfa.nfa.starts(), dfa.start()));
    for (start, after) in &nfa.entries {
        let entry = dfa.entries().iter().find(|&&entry| subsets.members(entry).contains(start));
        text.extend(
            entry.map(|&entry| format!("start after {after} = {}", arrive(&[*start], entry))),
        );
    }
    for state in dfa.states() {
        let (name, members) = (&names[state.index()], subsets.members(state));
        text += &format!("\n{name} = {}\n", set(&members));
        for ((symbol, moved), to) in
            symbols.iter().zip(nfa.row(&members)).zip(dfa.successors(state))
        {
            match to {
                Some(to) => text += &format!("  move({name}, {symbol}) = {}", arrive(&moved, to)),
                None if symbols.len() <= FEW_SYMBOLS => {
                    text += &format!("  move({name}, {symbol}) = ∅\n")
                }
                None => {}
            }
            check_length(&text)?;
        }
    }
    Ok(text)
}

/// Each partition of the minimisation of `dfa`, which was made from `nfa`, and its result.
pub fn partition_steps(
    nfa: &Automaton,
    dfa: &Dfa,
    names: &[String],
) -> Result<(String, Minimized)> {
    check_size(dfa)?;
    let symbols = symbols(nfa);
    let set =
        |states: &[StateId]| set_cell(states.iter().map(|state| names[state.index()].as_str()));
    let (mut text, mut number) = (String::new(), 0);
    let mut kept = vec![false; dfa.len()];
    let minimized = minimize_with(dfa, |step| {
        if text.len() > MOST_BYTES {
            return;
        }
        let blocks = step.blocks();
        blocks.iter().flatten().for_each(|state| kept[state.index()] = true);
        let cause = match step.cause() {
            Some((splitter, symbol)) => {
                format!("by whether {} leads into {}", symbols[symbol.index()], set(&splitter))
            }
            None if nfa.tokens.is_empty() => "by whether a state accepts".to_owned(),
            None => "by the token that a state accepts".to_owned(),
        };
        let blocks: Vec<String> = blocks.iter().map(|block| set(block)).collect();
        let blocks = if blocks.is_empty() { "∅".to_owned() } else { blocks.join(" ") };
        text += &format!("P{number} = {blocks}\n    split {cause}\n");
        number += 1;
    });
    check_length(&text)?;

    let list = |names: Vec<&String>| {
        names.into_iter().map(|n| name_cell(n)).collect::<Vec<_>>().join(", ")
    };
    let mut before = String::new();
    if names != capitals(names.len()) && names.len() < nfa.names.len() {
        let reached: std::collections::HashSet<&String> = names.iter().collect();
        let unreached = nfa.names.iter().filter(|name| !reached.contains(name)).collect();
        before += &format!("Left out, as the start does not reach them: {}\n", list(unreached));
    }
    let dead: Vec<&String> =
        names.iter().zip(kept).filter(|(_, kept)| !kept).map(|(name, _)| name).collect();
    if !dead.is_empty() {
        before += &format!("Left out, as they reach no accepting state: {}\n", list(dead));
    }
    Ok((
        before
            + &text
            + "No block splits further. Each is a state, named after its first member.\n",
        minimized,
    ))
}
