//! The record of each state: its moves, what it accepts, and what the runtime's memo needs.

use lexgen_core::lexer::{Accept, Context};
use lexgen_core::{Dfa, StateId};

use super::LookAheads;
use super::expected::{Lists, expected};
use super::rows::Rows;
use crate::check::{Mode, Model};

const SETTLED: u32 = 1;
const UNBOUNDED: u32 = 2;
const LOOK_AHEAD: u32 = 4;

pub(super) struct States {
    pub(super) records: Vec<u32>,
    pub(super) rows: Rows,
    pub(super) lists: Lists,
    /// By mode, the number of the first state of its DFA.
    pub(super) first_states: Vec<u32>,
    pub(super) scans: usize,
    count: u32,
}

impl States {
    pub(super) fn new(model: &Model, rule_names: &[u32]) -> Self {
        let mut states = Self {
            records: vec![0, 0, 0, 0, 0, 0, 0, SETTLED],
            rows: Rows::new(model.alphabet.len()),
            lists: Lists::new(),
            first_states: Vec::new(),
            // Beside one for each state that counts, the scan that is being remembered.
            scans: 1,
            count: 1,
        };
        for mode in &model.modes {
            states.add_mode(model, mode, rule_names);
        }
        states
    }

    fn add_mode(&mut self, model: &Model, mode: &Mode, rule_names: &[u32]) {
        let automaton = &mode.automaton;
        let codes: Vec<u32> = mode.rules.iter().map(|&rule| model.rules[rule].code).collect();
        let (first_look_ahead, long_look_aheads) =
            self.add_look_aheads(&LookAheads { automaton, codes: &codes });
        let (dfa, first) = (automaton.minimal(), self.count);
        self.first_states.push(first);
        self.count += dfa.len() as u32;
        self.scans += long_look_aheads.len();

        let may_fail = |state| !matches!(automaton.accept(state), Some(Accept::Rule(_)));
        let asks_long = |state| matches!(automaton.accept(state), Some(Accept::Ask(q)) if long_look_aheads[q.index()]);
        let long_scans = unbounded(dfa, may_fail, asks_long);
        let entries: Vec<StateId> =
            Context::ALL.iter().map(|&before| automaton.entry(before)).collect();
        let lists =
            expected(automaton, &entries, |rule| rule_names[mode.rules[rule]], &mut self.lists);

        let mut row = vec![0; dfa.symbol_count()];
        for state in dfa.states() {
            let moves = self.add_moves(dfa, state, first, &mut row);
            let accept = match automaton.accept(state) {
                None => 0,
                Some(Accept::Rule(rule)) => 2 * codes[rule] + 1,
                Some(Accept::Ask(look_ahead)) => 2 * (first_look_ahead + look_ahead.index() as u32),
            };
            let is_long = long_scans[state.index()];
            // A rule's captures may depend on the next character, even if its match does not.
            let captures = match automaton.accept(state) {
                Some(Accept::Rule(rule)) => model.rules[mode.rules[rule]].captures.as_ref(),
                _ => None,
            };
            let waits = moves || captures.is_some_and(|captures| captures.automaton.sees_next());
            self.records.extend([
                accept,
                lists[state.index()],
                flag(!waits, SETTLED) | flag(is_long, UNBOUNDED),
            ]);
            self.scans += usize::from(is_long);
        }
    }

    /// Returns the number of the first state, and by state whether it can stay open for ever.
    pub(super) fn add_look_aheads(&mut self, look_aheads: &LookAheads<'_>) -> (u32, Vec<bool>) {
        let (decisions, first) = (look_aheads.automaton.decisions(), self.count);
        self.count += decisions.len() as u32;
        let is_open = |state| matches!(look_aheads.automaton.verdict(state), Accept::Ask(_));
        let long = unbounded(decisions, is_open, |_| false);
        let mut row = vec![0; decisions.symbol_count()];
        for state in decisions.states() {
            self.add_moves(decisions, state, first, &mut row);
            let verdict =
                decisions.accept(state).map_or(0, |rule| 2 * look_aheads.codes[rule.index()] + 1);
            let flags = flag(!is_open(state), SETTLED) | flag(long[state.index()], UNBOUNDED);
            self.records.extend([verdict, 0, flags | LOOK_AHEAD]);
        }
        (first, long)
    }

    /// Returns whether the state has any move.
    fn add_moves(&mut self, dfa: &Dfa, state: StateId, first: u32, row: &mut [u32]) -> bool {
        let (mut symbol, mut any) = (0, 0);
        dfa.successors(state).for_each(|to| {
            row[symbol] = if let Some(to) = to { first + to.index() as u32 } else { 0 };
            any |= row[symbol];
            symbol += 1;
        });
        self.records.extend(self.rows.add(row));
        any != 0
    }
}

fn flag(condition: bool, flag: u32) -> u32 {
    if condition { flag } else { 0 }
}

/// By state, whether a path through states that are `within` can go on from it for ever, or can
/// reach one that is `long` already. What is left after peeling off all that must end is that.
fn unbounded(
    dfa: &Dfa,
    within: impl Fn(StateId) -> bool,
    long: impl Fn(StateId) -> bool,
) -> Vec<bool> {
    let mut left: Vec<bool> = dfa.states().map(within).collect();
    let mut sources = vec![Vec::new(); dfa.len()];
    let mut exits: Vec<usize> = dfa.states().map(|state| usize::from(long(state))).collect();
    for state in dfa.states().filter(|state| left[state.index()]) {
        for to in dfa.successors(state).flatten().filter(|to| left[to.index()]) {
            if sources[to.index()].last() != Some(&state) {
                sources[to.index()].push(state);
                exits[state.index()] += 1;
            }
        }
    }
    let mut worklist: Vec<StateId> =
        dfa.states().filter(|s| left[s.index()] && exits[s.index()] == 0).collect();
    while let Some(state) = worklist.pop() {
        left[state.index()] = false;
        for &source in &sources[state.index()] {
            exits[source.index()] -= 1;
            if exits[source.index()] == 0 {
                worklist.push(source);
            }
        }
    }
    left
}
