//! Names each node of a plan after its state of the minimal DFA, and finds a text that leads there.
//!
//! Where keywords were taken out, a node stands for several states. It is named after the one that
//! most characters lead to, which is the state of a word that is no keyword.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lexgen_core::{Encoding, StateId, Symbol, minimize};

use crate::check::{Mode, Model};
use crate::plan::{Node, Plan, Step, WORD};

/// The end of a longer example is shown.
const SHOWN: usize = 40;

#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) name: String,
    pub(super) description: String,
}

/// `A` to `Z`, then `AA`, `AB`…
pub fn state_name(number: usize) -> String {
    let digits = std::iter::successors(Some(number), |rest| (rest / 26).checked_sub(1));
    let digits: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    digits.into_iter().rev().collect()
}

/// By node.
pub(super) fn name(model: &Model, mode: &Mode, plan: &Plan) -> Vec<State> {
    let subsets = &mode.automaton.subsets().dfa;
    let minimized = minimize(subsets);
    let dfa = &minimized.dfa;
    // A state of the minimal DFA is named after the first that it merges.
    let mut first = BTreeMap::new();
    for state in subsets.states() {
        minimized.state_of(state).map(|merged| first.entry(merged).or_insert(state.index()));
    }
    let letters = |state: StateId| state_name(first.get(&state).copied().unwrap_or(0));

    let (mut states, mut taken) = (vec![State::default(); plan.nodes.len()], BTreeSet::new());
    let description = format!("State {}, the start.", letters(dfa.start()));
    states[0] = State { name: "start".to_owned(), description };
    let mut worklist = VecDeque::from([(0, dfa.start(), Vec::new())]);
    while let Some((node, state, text)) = worklist.pop_front() {
        for (members, context, to) in moves(model, plan, &plan.nodes[node]) {
            let from = context.and_then(|at| dfa.entries().get(at)).copied().unwrap_or(state);
            let mut targets: BTreeMap<StateId, Vec<u32>> = BTreeMap::new();
            for member in members.into_iter().filter(|_| states[to].name.is_empty()) {
                let target = model.alphabet.symbol_of(member).and_then(|s| dfa.next(from, s));
                targets.entry(target.unwrap_or(from)).or_default().push(member);
            }
            let Some((target, members)) = targets.into_iter().max_by_key(|(_, m)| m.len()) else {
                continue;
            };
            let example = lexgen_core::CharSet::new(members.into_iter().map(|m| (m, m))).example();
            let text: Vec<u32> = text.iter().copied().chain(example).collect();
            let name = letters(target);
            let description = format!("State {name}, as after {}.", shown(&text, model.encoding));
            let name = if taken.insert(name.clone()) { name } else { format!("{name}_{to}") };
            states[to] = State { name, description };
            worklist.push_back((to, target, text));
        }
    }
    for (node, state) in states.iter_mut().enumerate().filter(|(_, state)| state.name.is_empty()) {
        state.name = format!("N{node}");
    }
    states
}

/// Each move of a node: some characters that take it, any context that it needs, and its target.
fn moves(model: &Model, plan: &Plan, node: &Node) -> Vec<(Vec<u32>, Option<usize>, usize)> {
    let wide = |symbol: Symbol| {
        let ranges = model.alphabet.class(symbol).ranges();
        ranges.iter().find(|range| range.1 >= 0x80).map(|range| range.0.max(0x80))
    };
    let starts_word = |&byte: &u32| plan.first_bytes.first[byte as usize] == WORD;
    let mut steps: Vec<(Vec<u32>, &Step)> = Vec::new();
    steps.extend(node.word.iter().map(|step| ((0..256).filter(starts_word).collect(), step)));
    steps.extend(node.arms.iter().map(|(set, step)| (set.iter().map(u32::from).collect(), step)));
    if let Some(others) = &node.wide {
        let listed = |symbol: &Symbol| others.arms.iter().any(|arm| arm.0.contains(symbol));
        let members = |symbols: &[Symbol]| symbols.iter().copied().filter_map(wide).collect();
        steps.extend(others.arms.iter().map(|(symbols, step)| (members(symbols), step)));
        let rest: Vec<Symbol> = model.alphabet.symbols().filter(|s| !listed(s)).collect();
        steps.push((members(&rest), &others.otherwise));
    }
    let mut moves = Vec::new();
    for (members, step) in steps {
        let cases = match step {
            Step::ByContext(cases) => cases
                .iter()
                .map(|(bits, step)| (Some(bits.trailing_zeros() as usize), step))
                .collect(),
            _ => vec![(None, step)],
        };
        for (context, step) in cases {
            step.walk(&mut |step| {
                if let Step::Go { node, .. } = *step {
                    moves.push((members.clone(), context, node));
                }
            });
        }
    }
    moves
}

fn shown(text: &[u32], encoding: Encoding) -> String {
    let (cut, end) = text.split_at(text.len().saturating_sub(SHOWN));
    let member = |&member: &u32| match encoding {
        Encoding::Bytes => (member as u8).escape_ascii().to_string(),
        _ if member == u32::from(b'\'') => "'".to_owned(),
        _ => char::from_u32(member).unwrap_or_default().escape_default().to_string(),
    };
    format!(
        "{}\"{}\"",
        if cut.is_empty() { "" } else { "…" },
        String::from_iter(end.iter().map(member))
    )
}
