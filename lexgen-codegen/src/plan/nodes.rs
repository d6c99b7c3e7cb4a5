//! Says what each symbol does in each state. The later passes rewrite this graph.
//!
//! # Fallback positions
//! A match is noted only on a move into a state that may end without one, and a state that no such
//! move leads to simply fails. A look-ahead that one character settles costs
//! nothing, as it is settled here, for each symbol.

use lexgen_core::lexer::{self, Accept, Context};
use lexgen_core::{Alphabet, Encoding, StateId, Symbol};

use super::certain::certain_states;
use super::keywords::Source;
use super::{ByteSet, Step};
use crate::check::Model;

/// The states nearest the start get direct code, and the rest are left to the tables. This bounds
/// the time that rustc spends on any definition.
const STATE_BUDGET: usize = 1500;

/// The same for all modes together.
const TOTAL_BUDGET: usize = 8 * STATE_BUDGET;

/// The most states of one mode that get direct code. Small modes leave their share to the others.
fn budget(model: &Model) -> usize {
    let mut sizes = Vec::from_iter(model.modes.iter().map(|mode| mode.automaton.minimal().len()));
    sizes.sort_unstable();
    let mut left = TOTAL_BUDGET;
    for (done, size) in sizes.iter().map(|&size| size.min(STATE_BUDGET)).enumerate() {
        let share = left / (sizes.len() - done);
        if size > share {
            return share;
        }
        left -= size;
    }
    STATE_BUDGET
}

pub(super) struct Graph {
    /// A token starts in state 0, which nothing leads back to.
    pub(super) states: Vec<State>,
    /// By symbol, the bytes that are that symbol on their own.
    pub(super) bytes: Vec<ByteSet>,
    /// The symbols of characters that take several bytes.
    pub(super) wide: Vec<Symbol>,
    /// The first bytes that are dealt with before state 0 would see them.
    pub(super) unseen: ByteSet,
    /// The state that a word's first byte leads to.
    pub(super) word: Option<usize>,
    pub(super) fallback_probes: bool,
}

pub(super) struct State {
    /// By symbol.
    pub(super) steps: Vec<Step>,
    /// The symbols whose characters of several bytes are left to the tables, whatever their step is.
    pub(super) rare: Vec<Symbol>,
    pub(super) at_end: Step,
}

impl State {
    pub(super) fn wide_step(&self, symbol: Symbol) -> &Step {
        if self.rare.contains(&symbol) { &Step::GiveUp } else { &self.steps[symbol.index()] }
    }
}

struct Builder<'a> {
    budget: usize,
    source: &'a Source<'a>,
    certain: Vec<bool>,
    /// By state, whether a match may have been noted on the way to it.
    has_fallback: Vec<bool>,
    /// The number in the tables of each state of the automaton's decisions.
    look_ahead: &'a dyn Fn(StateId) -> u32,
    fallback_probes: bool,
}

impl Graph {
    /// The bytes on which `state` does otherwise than `like` does, or than end.
    pub(super) fn differences(&self, state: &State, like: Option<&State>) -> ByteSet {
        let mut different = ByteSet::default();
        for (symbol, &bytes) in self.bytes.iter().enumerate() {
            if state.steps[symbol] != *like.map_or(&state.at_end, |like| &like.steps[symbol]) {
                different = different.union(bytes);
            }
        }
        let differs = |&symbol| {
            state.wide_step(symbol) != like.map_or(&state.at_end, |like| like.wide_step(symbol))
        };
        if self.wide.iter().any(differs) { different.union(ByteSet::NOT_ASCII) } else { different }
    }

    pub(super) fn new(
        model: &Model,
        source: &Source<'_>,
        look_ahead: &dyn Fn(StateId) -> u32,
    ) -> Self {
        let (alphabet, automaton) = (&model.alphabet, source.automaton());
        let (bytes, wide) = symbols_as_bytes(alphabet, model.encoding);

        let certain = certain_states(automaton);
        let has_fallback = after_a_match(automaton, &certain);
        let mut builder = Builder {
            source,
            budget: budget(model),
            certain,
            has_fallback,
            look_ahead,
            fallback_probes: false,
        };
        let rare_in = |states: &[StateId]| {
            wide.iter()
                .copied()
                .filter(|&symbol| {
                    states.iter().any(|&state| source.rare.contains(&(state, symbol)))
                })
                .collect()
        };
        let entries: Vec<StateId> =
            Context::ALL.iter().map(|&before| automaton.entry(before)).collect();
        let steps = alphabet.symbols().map(|symbol| builder.first_step(&entries, symbol)).collect();
        let mut states = vec![State { steps, rare: rare_in(&entries), at_end: Step::Fail }];
        // The minimal DFA is numbered breadth first. Its state `n` is state `n + 1` here.
        for state in automaton.minimal().states().take(builder.budget) {
            let steps =
                alphabet.symbols().map(|symbol| builder.step(state, Some(symbol))).collect();
            states.push(State {
                steps,
                rare: rare_in(&[state]),
                at_end: builder.step(state, None),
            });
        }
        Self {
            states,
            bytes,
            wide,
            unseen: ByteSet::default(),
            word: None,
            fallback_probes: builder.fallback_probes,
        }
    }
}

/// By symbol, the bytes that are that symbol on their own; and the symbols of longer characters.
pub(super) fn symbols_as_bytes(
    alphabet: &Alphabet,
    encoding: Encoding,
) -> (Vec<ByteSet>, Vec<Symbol>) {
    let last_byte = if encoding == Encoding::Bytes { 0xFF } else { 0x7F };
    let mut bytes = vec![ByteSet::default(); alphabet.len()];
    for (byte, symbol) in
        (0..=last_byte).filter_map(|byte: u8| Some((byte, alphabet.symbol_of(byte.into())?)))
    {
        bytes[symbol.index()].insert(byte);
    }
    let is_wide = |&symbol: &Symbol| {
        alphabet.class(symbol).ranges().last().is_some_and(|r| r.1 > last_byte.into())
    };
    (bytes, alphabet.symbols().filter(is_wide).collect())
}

/// By state, whether a path through uncertain states leads to it from one that may accept.
fn after_a_match(automaton: &lexer::Mode, certain: &[bool]) -> Vec<bool> {
    let dfa = automaton.minimal();
    let mut after = vec![false; dfa.len()];
    let mut worklist: Vec<StateId> =
        dfa.states().filter(|&state| dfa.accept(state).is_some()).collect();
    while let Some(state) = worklist.pop() {
        for to in dfa.successors(state).flatten() {
            if !certain[to.index()] && !std::mem::replace(&mut after[to.index()], true) {
                worklist.push(to);
            }
        }
    }
    after
}

impl Builder<'_> {
    fn go(&self, to: StateId, save: Option<u32>) -> Step {
        if to.index() < self.budget {
            Step::Go { node: to.index() + 1, save }
        } else {
            Step::GiveUp
        }
    }

    /// Tests the context only for the symbols whose step depends on it.
    fn first_step(&mut self, entries: &[StateId], symbol: Symbol) -> Step {
        let steps = entries.iter().map(|&entry| {
            // A start that accepts has an empty rule, and nothing leads back to it.
            let automaton = self.source.automaton();
            match (automaton.accept(entry), automaton.minimal().next(entry, symbol)) {
                (Some(_), _) => self.step(entry, Some(symbol)),
                (None, Some(to)) => self.go(to, None),
                (None, None) => Step::Fail,
            }
        });
        Step::by_context(steps.map(Some)).unwrap_or(Step::Fail)
    }

    /// What `symbol`, or the end of the input, does in `state`.
    fn step(&mut self, state: StateId, symbol: Option<Symbol>) -> Step {
        let automaton = self.source.automaton();
        let next = symbol.and_then(|symbol| automaton.minimal().next(state, symbol));
        if let Some(to) = next.filter(|to| self.certain[to.index()]) {
            return self.go(to, None);
        }
        let decisions = automaton.decisions();
        let (verdict, look_ahead) = match (automaton.accept(state), symbol) {
            (Some(Accept::Ask(look_ahead)), None) => {
                (decisions.accept(look_ahead).map(|rule| Accept::Rule(rule.index())), None)
            }
            (Some(Accept::Ask(look_ahead)), Some(symbol)) => (
                decisions.next(look_ahead, symbol).map(|to| automaton.verdict(to)),
                Some(look_ahead),
            ),
            (accept, _) => (accept, None),
        };
        let probes = verdict.is_some() && self.source.probing.contains(&automaton.accept(state));
        match (verdict, next) {
            (None, Some(to)) => self.go(to, None),
            (None, None) if self.has_fallback[state.index()] => Step::FallBack,
            (None, None) => Step::Fail,
            (Some(Accept::Rule(rule)), None) if probes => Step::Probe(self.source.codes[rule]),
            (Some(Accept::Rule(rule)), None) => Step::Finish(self.source.codes[rule]),
            (Some(Accept::Rule(rule)), Some(to)) => {
                self.fallback_probes |= probes;
                self.go(to, Some(self.source.codes[rule]))
            }
            (Some(Accept::Ask(open)), _) => {
                self.fallback_probes |= probes;
                let then = Box::new(next.map_or(Step::FallBack, |to| self.go(to, None)));
                Step::Ask { look_ahead: (self.look_ahead)(look_ahead.unwrap_or(open)), then }
            }
        }
    }
}
