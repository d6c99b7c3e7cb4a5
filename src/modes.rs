//! Where a lexer stands between tokens, apart from its offset. Offsets here are absolute.

#[cfg(feature = "alloc")]
use crate::mode_stack::{ModeStack, Opener};
use crate::tables::dfa::Tables;

pub(crate) struct Modes {
    pub(crate) current: u32,
    /// Made by the first `push`, so that making a lexer writes nothing there.
    #[cfg(feature = "alloc")]
    stack: Option<ModeStack>,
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
        Self::only(0)
    }

    /// In the mode `current`, with nothing open.
    #[inline(always)]
    pub(crate) const fn only(current: u32) -> Self {
        Self {
            current,
            #[cfg(feature = "alloc")]
            stack: None,
            kept: None,
            ended: false,
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn push(&mut self, mode: u32, start: usize) {
        let opener = Opener { outer: self.current as u8, start };
        self.stack.get_or_insert_with(ModeStack::default).push(opener);
        self.current = mode;
    }

    /// Returns whether there was a mode to return to.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(opener) = self.stack.as_mut().and_then(ModeStack::pop) {
            self.current = opener.outer.into();
            return true;
        }
        false
    }

    #[inline]
    pub(crate) fn depth(&self) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(stack) = &self.stack {
            return stack.depth();
        }
        0
    }

    /// Where the innermost opener starts, or else the kept text.
    #[inline(always)]
    pub(crate) fn unclosed(&self) -> Option<usize> {
        #[cfg(feature = "alloc")]
        if let Some(opener) = self.stack.as_ref().and_then(ModeStack::top) {
            return Some(opener.start);
        }
        self.kept
    }

    #[inline]
    pub(crate) fn end(&mut self, tables: &Tables) -> Ending {
        if core::mem::replace(&mut self.ended, true) {
            return Ending::Nothing;
        }
        if let Some(code) = tables.eof_code(self.current) {
            return Ending::Rule(code);
        }
        self.unclosed().map_or(Ending::Nothing, Ending::Unclosed)
    }
}

impl Clone for Modes {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            stack: self.stack.as_ref().filter(|stack| stack.top().is_some()).cloned(),
            ..*self
        }
    }
}
