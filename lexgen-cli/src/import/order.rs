//! Turns logos' priorities into an order of rules, as near as can be to the order written.

use std::collections::BTreeSet;

use lexgen_codegen::internals::{Derive, Model};

/// A line of the new enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The place of a variant, which fixes its number.
    Variant(usize),
    Rule(usize),
}

/// The variants in their own order. Each rule comes at its variant, unless it has to wait for a rule
/// of higher priority that matches some of the same texts, as a name waits for the keywords.
pub fn entries(model: &Model, derive: &Derive) -> Vec<Entry> {
    let mut behind = vec![Vec::new(); derive.rules.len()];
    // A rule waits for its own place too.
    let mut waits = vec![1; derive.rules.len()];
    for (winner, loser) in rivals(model) {
        behind[winner].push(loser);
        waits[loser] += 1;
    }
    let mut rules = derive.rules.iter().enumerate().peekable();
    let mut entries = Vec::new();
    for variant in [None].into_iter().chain((0..derive.variants.len()).map(Some)) {
        entries.extend(variant.map(Entry::Variant));
        while let Some((rule, _)) = rules.next_if(|(_, rule)| rule.variant == variant) {
            let mut released = vec![rule];
            while let Some(rule) = released.pop() {
                waits[rule] -= 1;
                if waits[rule] == 0 {
                    entries.push(Entry::Rule(rule));
                    released.extend(behind[rule].iter().rev());
                }
            }
        }
    }
    entries
}

/// Pairs of rules that accept in one state of the DFA, with that of higher priority first.
fn rivals(model: &Model) -> BTreeSet<(usize, usize)> {
    let (mode, mut pairs) = (&model.modes[0], BTreeSet::new());
    let (automaton, subsets) = (&mode.automaton, mode.automaton.subsets());
    for state in subsets.dfa.states() {
        let rule = |member| automaton.nfa().accept(member).and(automaton.rule_of(member));
        let accepting: BTreeSet<usize> =
            subsets.members(state).into_iter().filter_map(rule).collect();
        let rules: Vec<usize> = accepting.into_iter().map(|at| mode.rules[at]).collect();
        pairs.extend(rules.windows(2).map(|pair| (pair[0], pair[1])));
    }
    pairs
}
