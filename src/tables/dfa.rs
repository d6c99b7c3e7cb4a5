//! The minimal DFA as data. `lexgen-codegen`'s `tables` module writes this format.

use super::classes::Classes;
use super::numbers::Numbers;
use crate::code::{GAVE_UP, NO_RULE, REACH};

/// The states of every mode's DFA, and of the DFAs that decide look-aheads. State 0 is dead.
#[derive(Debug)]
pub struct Tables {
    pub is_text: bool,
    pub classes: Classes,
    pub symbol_count: usize,
    /// By symbol, the context that it is for assertions. Context 0 is the start of the input.
    pub contexts: &'static [u8],
    /// For each mode, the first state by context, 1 more than the code for `eof` or else 0, and
    /// the mode's name.
    pub modes: Numbers,
    /// A record for each state; see the offsets below.
    pub states: Numbers,
    /// Rows of moves, by symbol. States share them, so a keyword's states need none of their own.
    pub rows: Numbers,
    /// Lists of names, each after its length.
    pub expected: Numbers,
    /// All names, end to end: those of the kinds, how the kinds display, and then the others.
    pub names: &'static str,
    pub name_bounds: Numbers,
    /// The number of kinds of token.
    pub kinds: u32,
    /// The code of a plain skipped rule. Lower codes give a token.
    pub skip: u32,
}

const MODE_RECORD: usize = 8;
const MODE_EOF: usize = 6;
const MODE_NAME: usize = 7;

const STATE_RECORD: usize = 8;
const ROW: usize = 0;
/// Two pairs of a symbol and a state, which overrule the row.
const EXCEPTIONS: usize = 1;
/// 0 for nothing, `2 * code + 1` for a rule, or `2 * state` for a look-ahead.
const ACCEPT: usize = 5;
const EXPECTED: usize = 6;
const FLAGS: usize = 7;

/// No further input can change what the state accepts.
const SETTLED: u32 = 1;
/// A failing scan may go on from the state for ever, so it is worth remembering.
const UNBOUNDED: u32 = 2;
/// The state decides a look-ahead.
const LOOK_AHEAD: u32 = 4;

/// What it means for a token to end in a state, or for the input to end in a look-ahead's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accept {
    Nothing,
    Code(u32),
    /// That depends on what follows, which is to be read from this state.
    Ask(u32),
}

/// The input that is at hand.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// The offset at which the input starts, if that is still in `bytes`.
    pub origin: usize,
    /// Whether nothing follows `bytes`.
    pub closed: bool,
}

/// The moves of one state.
pub(crate) struct Moves<'a> {
    rows: &'a Numbers,
    row: usize,
    exceptions: [(u32, u32); 2],
}

impl Moves<'_> {
    #[inline(always)]
    pub(crate) fn next(&self, symbol: u32) -> u32 {
        match self.exceptions {
            [(excepted, to), _] | [_, (excepted, to)] if excepted == symbol => to,
            _ => self.rows.get(self.row + symbol as usize),
        }
    }
}

impl Tables {
    #[inline(always)]
    fn field(&self, state: u32, field: usize) -> u32 {
        self.states.get(state as usize * STATE_RECORD + field)
    }

    pub fn state_count(&self) -> usize {
        self.states.count() / STATE_RECORD
    }

    #[inline]
    pub fn entry(&self, mode: u32, context: u8) -> u32 {
        self.modes.get(mode as usize * MODE_RECORD + context as usize)
    }

    #[inline]
    pub fn eof_code(&self, mode: u32) -> Option<u32> {
        self.modes.get(mode as usize * MODE_RECORD + MODE_EOF).checked_sub(1)
    }

    /// The code of the empty rule that wins in `mode` at the end of `text`.
    pub fn empty_code(&self, mode: u32, Text { bytes, origin, .. }: Text<'_>) -> Option<u32> {
        match self.accept(self.entry(mode, self.context(bytes, bytes.len(), origin))) {
            Accept::Nothing => None,
            Accept::Code(code) => Some(code),
            Accept::Ask(state) => Some(self.verdict(state)).filter(|&code| code != NO_RULE),
        }
    }

    pub fn mode_name(&self, mode: u32) -> u32 {
        self.modes.get(mode as usize * MODE_RECORD + MODE_NAME)
    }

    #[inline(always)]
    pub(crate) fn moves(&self, state: u32) -> Moves<'_> {
        let exception = |number: usize| {
            (
                self.field(state, EXCEPTIONS + 2 * number),
                self.field(state, EXCEPTIONS + 2 * number + 1),
            )
        };
        Moves {
            rows: &self.rows,
            row: self.field(state, ROW) as usize * self.symbol_count,
            exceptions: [exception(0), exception(1)],
        }
    }

    #[inline(never)]
    pub fn next(&self, state: u32, symbol: u32) -> u32 {
        self.moves(state).next(symbol)
    }

    #[inline]
    pub fn accept(&self, state: u32) -> Accept {
        match self.field(state, ACCEPT) {
            0 => Accept::Nothing,
            odd if odd % 2 == 1 => Accept::Code(odd / 2),
            even => Accept::Ask(even / 2),
        }
    }

    /// The code that a look-ahead's state gives if the input ends there, or [`NO_RULE`].
    #[inline]
    pub(crate) fn verdict(&self, state: u32) -> u32 {
        if let Accept::Code(code) = self.accept(state) { code } else { NO_RULE }
    }

    #[inline]
    pub(crate) fn is_settled(&self, state: u32) -> bool {
        self.field(state, FLAGS) & SETTLED != 0
    }

    #[inline]
    pub(crate) fn is_unbounded(&self, state: u32) -> bool {
        self.field(state, FLAGS) & UNBOUNDED != 0
    }

    #[inline]
    pub(crate) fn is_look_ahead(&self, state: u32) -> bool {
        self.field(state, FLAGS) & LOOK_AHEAD != 0
    }

    pub fn name(&self, name: u32) -> &'static str {
        let bound = |index: u32| self.name_bounds.get(index as usize) as usize;
        &self.names[bound(name)..bound(name + 1)]
    }

    pub(crate) fn expected(&'static self, state: u32) -> impl Iterator<Item = &'static str> {
        let list = self.field(state, EXPECTED) as usize;
        (1..=self.expected.get(list) as usize).map(move |n| self.name(self.expected.get(list + n)))
    }

    /// The symbol at `at`, and its length in bytes.
    #[inline(always)]
    pub fn symbol(&self, bytes: &[u8], at: usize) -> (u32, usize) {
        if bytes[at] < 0x80 || !self.is_text {
            (self.classes.low[bytes[at] as usize] as u32, 1)
        } else {
            self.classes.wide(bytes, at)
        }
    }

    /// The context that follows a token which ends at `end`.
    #[inline]
    pub fn context_after(&self, bytes: &[u8], end: usize) -> u8 {
        if end < bytes.len() { self.contexts[self.symbol(bytes, end).0 as usize] } else { 0 }
    }

    /// The context that a token at `at` follows, where the input starts at `origin`.
    #[inline(never)]
    pub fn context(&self, bytes: &[u8], at: usize, origin: usize) -> u8 {
        if at == origin {
            return 0;
        }
        let mut before = at - 1;
        while self.is_text && bytes[before] & 0xC0 == 0x80 {
            before -= 1;
        }
        self.contexts[self.symbol(bytes, before).0 as usize]
    }

    /// Settles a look-ahead about the text from `start` on, for the direct code: gives a code,
    /// [`NO_RULE`], or [`GAVE_UP`] if that takes more than [`REACH`] bytes.
    pub fn ask(&self, mut state: u32, bytes: &[u8], start: usize) -> u32 {
        let mut at = start;
        while !self.is_settled(state) && at < bytes.len() {
            if at - start >= REACH {
                return GAVE_UP;
            }
            let (symbol, length) = self.symbol(bytes, at);
            state = self.next(state, symbol);
            at += length;
        }
        self.verdict(state)
    }
}
