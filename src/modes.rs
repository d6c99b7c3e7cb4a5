//! Where a lexer stands between tokens, apart from its offset. Offsets here are absolute.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::tables::dfa::Tables;

#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
struct Opener {
    /// The mode that `pop` returns to.
    outer: u32,
    start: usize,
}

#[derive(Clone)]
pub(crate) struct Modes {
    pub(crate) current: u32,
    #[cfg(feature = "alloc")]
    stack: Vec<Opener>,
    /// Where the text that `more` has kept starts.
    pub(crate) kept: Option<usize>,
    /// Whether the end of the input has been dealt with.
    pub(crate) ended: bool,
}

/// What the end of the input brings.
pub(crate) enum Ending {
    Nothing,
    /// The code of an `eof` rule.
    Rule(u32),
    /// An error from this offset on.
    Unclosed(usize),
}

impl Modes {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            current: 0,
            #[cfg(feature = "alloc")]
            stack: Vec::new(),
            kept: None,
            ended: false,
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn push(&mut self, mode: u32, start: usize) {
        self.stack.push(Opener { outer: self.current, start });
        self.current = mode;
    }

    /// Returns whether there was a mode to return to.
    #[inline]
    pub(crate) fn pop(&mut self) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(opener) = self.stack.pop() {
            self.current = opener.outer;
            return true;
        }
        false
    }

    #[inline]
    pub(crate) fn end(&mut self, tables: &Tables) -> Ending {
        if core::mem::replace(&mut self.ended, true) {
            return Ending::Nothing;
        }
        if let Some(code) = tables.eof_code(self.current) {
            return Ending::Rule(code);
        }
        #[cfg(feature = "alloc")]
        if let Some(opener) = self.stack.last() {
            return Ending::Unclosed(opener.start);
        }
        self.kept.map_or(Ending::Nothing, Ending::Unclosed)
    }
}
