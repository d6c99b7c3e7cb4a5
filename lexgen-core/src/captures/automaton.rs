//! A tagged DFA: a DFA whose moves also note offsets in registers.

use std::ops::Range;

use crate::lexer::Context;
use crate::{Alphabet, Encoding, StateId, Symbol};

/// The tagged DFA of a pattern's captures. Capture `n` lies between the tags `2n` and `2n + 1`.
///
/// It reads only texts that match, so a move that it lacks is never needed. It may also stop
/// before the end of the text: where every tag is at a fixed distance from an end, it has no move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Captures {
    /// The states.
    pub states: Vec<State>,
    /// The start: one state, or one for each [`Context`] that the text may follow.
    pub entries: Vec<StateId>,
    /// The number of registers. Each holds an offset, and starts without one.
    pub registers: usize,
    /// By capture, whether a match may leave it out.
    pub optional: Vec<bool>,
    pub(super) sees_next: bool,
    pub(super) encoding: Encoding,
}

/// A state of a tagged DFA.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct State {
    /// The moves. No symbol is in two of them.
    pub edges: Vec<Edge>,
    /// Where each tag is if the run stops here. There is no such list if it cannot, and one for
    /// each [`Context`] if that depends on what follows the text.
    pub ends: Vec<Vec<Offset>>,
}

/// The move on some symbols.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The symbols, in order.
    pub symbols: Vec<Symbol>,
    /// What is done before the symbol is passed: all at once, so each reads the old values.
    pub assignments: Vec<Assignment>,
    /// The next state.
    pub to: StateId,
}

/// A new value for a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Assignment {
    /// The register.
    pub register: usize,
    /// The register that is copied, or `None` for the current offset.
    pub from: Option<usize>,
}

/// Where a tag is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Offset {
    /// Nowhere: its capture takes no part in the match.
    Absent,
    /// This many bytes after the start of the text.
    AfterStart(usize),
    /// This many bytes before the end of the text.
    BeforeEnd(usize),
    /// Where this register says, which may be nowhere.
    Register(usize),
}

impl Captures {
    /// Whether the captures can depend on the character after the text.
    pub fn sees_next(&self) -> bool {
        self.sees_next
    }

    /// The span of each capture, where the pattern has matched `input[span]`. Assertions see the
    /// rest of `input`.
    ///
    /// # Panics
    /// It may, if the pattern does not match there, or was built with another alphabet.
    pub fn find(
        &self,
        alphabet: &Alphabet,
        input: &[u8],
        span: Range<usize>,
    ) -> Vec<Option<Range<usize>>> {
        let read = |at: usize| {
            let (member, width) = match *input.get(at)? {
                byte if byte.is_ascii() || self.encoding == Encoding::Bytes => (byte.into(), 1),
                lead => {
                    let bytes = input.get(at..at + lead.leading_ones() as usize)?;
                    (std::str::from_utf8(bytes).ok()?.chars().next()?.into(), bytes.len())
                }
            };
            Some((alphabet.symbol_of(member)?, width))
        };
        let context = |read: Option<(Symbol, usize)>| {
            read.map_or(Context::Edge, |(symbol, _)| Context::of(alphabet.class(symbol))).index()
        };
        let before = context((0..span.start).rev().find_map(read));
        let mut state = &self.states[self.entries.get(before).unwrap_or(&self.entries[0]).index()];
        let (mut registers, mut at) = (vec![None; self.registers], span.start);
        while let Some((symbol, width)) = read(at).filter(|_| at < span.end) {
            let takes = |edge: &&Edge| edge.symbols.binary_search(&symbol).is_ok();
            let Some(edge) = state.edges.iter().find(takes) else { break };
            let value =
                |a: &Assignment| (a.register, a.from.map_or(Some(at), |from| registers[from]));
            for (register, value) in edge.assignments.iter().map(value).collect::<Vec<_>>() {
                registers[register] = value;
            }
            (state, at) = (&self.states[edge.to.index()], at + width);
        }
        let offset = |offset| match offset {
            Offset::Absent => None,
            Offset::AfterStart(distance) => Some(span.start + distance),
            Offset::BeforeEnd(distance) => Some(span.end - distance),
            Offset::Register(register) => registers[register],
        };
        let tags = state.ends.get(context(read(span.end))).unwrap_or(&state.ends[0]);
        tags.chunks(2).map(|pair| Some(offset(pair[0])?..offset(pair[1])?)).collect()
    }
}

/// A list with a value for each context, where `None` is one that is never needed. The result has
/// no value, or one if that serves every context, or one for each.
pub(super) fn by_context<T: Clone + PartialEq>(values: Vec<Option<T>>) -> Vec<T> {
    let Some(first) = values.iter().flatten().next().cloned() else { return Vec::new() };
    let mut values: Vec<T> =
        values.into_iter().map(|v| v.unwrap_or_else(|| first.clone())).collect();
    if values.iter().all(|value| *value == first) {
        values.truncate(1);
    }
    values
}
