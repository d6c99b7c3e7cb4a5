//! The lexer's way through the matches of one block after another. Only this file knows the lexer.
//!
//! The cursor is either *joined*, when its next match is the lexer's next and the lexer's own offset
//! is out of date, or it waits for the lexer to reach a place where it can join.

use super::marks::LOST;
use super::matches::{Matches, NOWHERE};
use crate::code::Found;
use crate::input::Sealed;
use crate::lex::{Act, Lex};
use crate::lexer::Lexer;

/// Where the lexer stands.
pub(crate) struct Place<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    pub(super) mode: u32,
}

/// How a block was followed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stats {
    pub(super) bytes: usize,
    /// The matches that the lexer did not have to scan, and their bytes.
    pub(super) matches: usize,
    pub(super) covered: usize,
    /// How often the cursor had to look for a place to join.
    pub(super) stops: usize,
}

impl Stats {
    pub(super) const NEW: Self = Self { bytes: 0, matches: 0, covered: 0, stops: 0 };

    /// The work that the lexer was spared, in tokens. A stop costs several.
    pub(super) fn saved(&self) -> usize {
        self.matches.saturating_sub(3 * self.stops)
    }
}

/// What speculates.
pub(crate) trait Source {
    /// Takes back a block that has been followed.
    fn finish(&mut self, matches: Matches, stats: &Stats);

    /// A block that ends after `place`, or else the offset to which the lexer is to go on alone.
    fn next_block(&mut self, place: &Place<'_>) -> Result<Matches, usize>;
}

pub(crate) struct Cursor {
    matches: Option<Matches>,
    /// The index of the next match, or `NOWHERE` unless joined.
    next: usize,
    /// The match after which the cursor joined, or from which to look for the next such.
    anchor: usize,
    stats: Stats,
}

impl Cursor {
    pub(crate) const NEW: Self =
        Self { matches: None, next: NOWHERE, anchor: 0, stats: Stats::NEW };

    /// The next match, which may be [`LOST`].
    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<Found> {
        Some(self.matches.as_ref()?.get(self.next))
    }

    /// The block, and the index of its next match.
    #[inline(always)]
    pub(crate) fn rest(&self) -> Option<(&Matches, usize)> {
        Some((self.matches.as_ref()?, self.next))
    }

    /// Passes plain tokens.
    #[inline(always)]
    pub(crate) fn advance(&mut self, count: usize) {
        self.next += count;
    }

    /// Runs the rule of the next match, and returns its first token. Whatever else it brings, as an
    /// error, waits in the lexer.
    #[inline(always)]
    pub(crate) fn run_rule<'src, T: Act<'src, S>, S>(
        &mut self,
        lexer: &mut Lexer<'src, T, S>,
        Found { code, start, end }: Found,
    ) -> Option<(T, core::ops::Range<usize>)> {
        self.advance(1);
        let (mode, context) = (lexer.context.modes.current, &mut lexer.context);
        (context.start, context.end, context.unusual) = (start, end, false);
        let mut token = T::act_on(code, context);
        lexer.at = context.end;
        if context.unusual {
            token = lexer.settle(token);
            self.leave();
        } else if lexer.at != end || context.modes.current != mode || context.modes.kept.is_some() {
            self.leave();
        }
        Some((token?, lexer.context.start..lexer.context.end))
    }

    /// Brings the lexer's offset up to date. Unlike `seek`, this keeps the memo.
    #[inline]
    pub(crate) fn release<'src, T: Act<'src, S>, S>(&mut self, lexer: &mut Lexer<'src, T, S>) {
        lexer.at = self.leave().unwrap_or(lexer.at);
    }

    /// Goes on after a lost match or the lexer's own work. Returns the offset that the lexer has to
    /// reach by itself, which is 0 if the cursor has joined.
    #[cold]
    #[inline(never)]
    pub(crate) fn resume<'src, T: Act<'src, S>, S>(
        &mut self,
        lexer: &mut Lexer<'src, T, S>,
        source: &mut dyn Source,
    ) -> usize {
        self.release(lexer);
        let (bytes, at, mode) = (lexer.input().raw(), lexer.at, lexer.context.modes.current);
        let is_pending = lexer.held.is_some() || lexer.context.has_queued();
        let is_idle = !is_pending && lexer.context.modes.kept.is_none();
        self.join(&Place { bytes, at, mode }, is_idle, source)
    }

    /// Gives back the block, if there is one.
    pub(crate) fn close(&mut self, source: &mut dyn Source) {
        self.leave();
        if let Some(matches) = self.matches.take() {
            let stats = Stats { bytes: matches.end - matches.base, ..self.stats };
            source.finish(matches, &stats);
        }
    }

    /// Returns the end of the last match that was passed, if the cursor was joined.
    #[inline]
    fn leave(&mut self) -> Option<usize> {
        let matches = self.matches.as_ref().filter(|_| self.next != NOWHERE)?;
        let (last, end) = (self.next - 1, matches.get(self.next - 1).end);
        self.stats.matches += last - self.anchor;
        self.stats.covered += end - matches.get(self.anchor).end;
        (self.anchor, self.next) = (last, NOWHERE);
        Some(end)
    }

    fn join(&mut self, place: &Place<'_>, is_idle: bool, source: &mut dyn Source) -> usize {
        loop {
            if let Some(matches) = &self.matches {
                self.stats.stops += 1;
                let Some(anchor) = matches.anchor(self.anchor, place.at) else {
                    if place.at < matches.end {
                        self.anchor = matches.count;
                        return matches.end;
                    }
                    self.close(source);
                    continue;
                };
                self.anchor = anchor;
                let end = matches.get(anchor).end;
                if end == place.at && is_idle && matches.mode == place.mode {
                    self.next = anchor + 1;
                    return 0;
                }
                return end.max(place.at + 1);
            }
            match source.next_block(place) {
                Ok(matches) => *self = Self { matches: Some(matches), ..Self::NEW },
                Err(until) => return until,
            }
        }
    }
}

/// Whether a listed match is a token that needs no more than its text.
#[inline(always)]
pub(crate) fn is_plain<'src, T: Lex<'src>>(code: u32) -> bool {
    T::is_plain(code) && code < LOST.into()
}
