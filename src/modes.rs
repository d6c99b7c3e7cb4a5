//! Where a lexer stands between tokens, apart from its offset. Offsets here are absolute.

#[cfg(feature = "alloc")]
use crate::mode_stack::{ModeStack, Opener};
use crate::tables::dfa::{Tables, Text};

/// The steps that a lexer may take in a row without getting any further.
const MOST_STALLS: u16 = 1024;

#[derive(Clone)]
pub(crate) struct Modes {
    pub(crate) current: u32,
    /// Made by the first `push`, so that making a lexer writes nothing there.
    #[cfg(feature = "alloc")]
    stack: Option<ModeStack>,
    /// Where the text that `more` has kept starts.
    pub(crate) kept: Option<usize>,
    /// Whether the end of the input has been dealt with.
    pub(crate) ended: bool,
    /// The furthest offset of a stall, the lowest depth there, and the stalls since that.
    stalls: (usize, u32, u16),
}

/// What the end of the input brings.
pub(crate) enum Ending {
    Nothing,
    /// The code of an `eof` rule, or of an empty rule, after which the end comes again.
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
            stack: None,
            kept: None,
            ended: false,
            stalls: (0, u32::MAX, 0),
        }
    }

    #[inline(always)]
    pub(crate) fn in_mode(current: u32) -> Self {
        Self { current, ..Self::new() }
    }

    /// A copy with nothing open.
    #[inline(always)]
    pub(crate) fn bare(&self) -> Self {
        let (furthest, lowest, count) = self.stalls;
        Self { ended: self.ended, stalls: (furthest, lowest, count), ..Self::in_mode(self.current) }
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

    /// Counts a step that may get the lexer no further: an empty match at `offset`, or a retreat
    /// to a token whose last byte is there.
    /// Returns whether it is allowed, which it is unless actions make the lexer go round.
    pub(crate) fn stall(&mut self, offset: usize) -> bool {
        let (furthest, lowest, count) = self.stalls;
        let depth = u32::try_from(self.depth()).unwrap_or(u32::MAX);
        self.stalls = if offset > furthest || depth < lowest {
            (offset.max(furthest), depth, 0)
        } else {
            (furthest, lowest, count.saturating_add(1))
        };
        self.stalls.2 < MOST_STALLS
    }

    /// Forgets what was kept, as the lexer is about to go on from another place.
    pub(crate) fn leave(&mut self) {
        (self.kept, self.stalls) = (None, Self::new().stalls);
    }

    /// Goes on as from `other`, in a place of its own.
    pub(crate) fn take_over(&mut self, other: &Self, offset: usize) {
        *self = Self { ended: self.ended, stalls: Self::new().stalls, ..other.clone() };
        self.open_at(offset);
    }

    /// Lets all that is open or kept start at `offset`.
    pub(crate) fn open_at(&mut self, offset: usize) {
        self.kept = self.kept.map(|_| offset);
        #[cfg(feature = "alloc")]
        if let Some(stack) = &mut self.stack {
            stack.open_at(offset);
        }
    }

    /// Whether two are equal but for their offsets.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let outline = |modes: &Self| (modes.current, modes.depth(), modes.kept.is_some());
        let is_like = outline(self) == outline(other);
        #[cfg(feature = "alloc")]
        if let (true, Some(stack), Some(other)) = (is_like, &self.stack, &other.stack) {
            return stack.has_modes_of(other);
        }
        is_like
    }

    /// Whether nothing here is about the text from `offset` on, so that a snapshot holds it all.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_past(&self, offset: usize) -> bool {
        self.kept.is_none() && self.stalls.0 < offset
    }

    /// From the innermost to the outermost.
    #[cfg(feature = "alloc")]
    pub(crate) fn openers(&self) -> impl Iterator<Item = Opener> + '_ {
        self.stack.iter().flat_map(ModeStack::openers)
    }

    /// `text` ends where the input does.
    #[inline]
    pub(crate) fn end(&mut self, tables: &Tables, text: Text<'_>) -> Ending {
        if self.ended {
            return Ending::Nothing;
        }
        let eof = tables.eof_code(self.current);
        if let (None, Some(code)) = (eof, tables.empty_code(self.current, text)) {
            return Ending::Rule(code);
        }
        self.ended = true;
        eof.map_or(self.unclosed().map_or(Ending::Nothing, Ending::Unclosed), Ending::Rule)
    }
}
