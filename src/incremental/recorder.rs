//! Runs a lexer, and cuts its items into blocks.

use alloc::vec::Vec;
use core::mem::take;

use super::block::{Block, BlockOf, Facts, Item, Items, Packed};
use crate::code::MARGIN;
use crate::error::{Error, ErrorKind};
use crate::input::Sealed;
use crate::lex::Act;
use crate::lexer::Lexer;
use crate::snapshot::Snapshot;
use crate::tables::scans::Scans;

/// A block is full with this many items, or this many bytes. Smaller blocks make an edit quicker,
/// and cost more memory and a slower first build.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) items: usize,
    pub(super) bytes: usize,
}

pub(super) struct Recorder<'src, T: Act<'src, S>, S> {
    lexer: Lexer<'src, T, S>,
    size: Size,
    /// Where the open block starts.
    start: usize,
    /// Of any item so far. After a retreat, it may lie past the lexer.
    furthest_end: usize,
    packed: Vec<Packed<T::Kind>>,
    others: Vec<Item<T::Kind, T::Error>>,
    /// The error that the end of the text has brought, if anything was still open there.
    pub(super) unclosed: Option<Error<T::Error>>,
}

impl<'src, T: Act<'src, S>, S: Clone + PartialEq> Recorder<'src, T, S> {
    pub(super) fn new(text: &'src T::Input, state: S, size: Size) -> Self {
        let (packed, others) = (Vec::with_capacity(2 * size.items), Vec::new());
        Self {
            lexer: Lexer::new(text, state),
            size,
            start: 0,
            furthest_end: 0,
            packed,
            others,
            unclosed: None,
        }
    }

    pub(super) fn text(&self) -> &'src T::Input {
        self.lexer.input()
    }

    pub(super) fn offset(&self) -> usize {
        self.lexer.at
    }

    /// Passes over blocks that need no lexing, to one that starts at `offset`. The memo stays, so
    /// that the time of a whole edit is linear.
    pub(super) fn skip_to(&mut self, offset: usize, snapshot: &Snapshot<T::Mode, S>) {
        // Offset 0 marks the openers as older than any block that is lexed from here on.
        self.lexer.at = 0;
        self.lexer.restore(snapshot);
        (self.lexer.at, self.start) = (offset, offset);
    }

    /// Whether the lexer would go on from here as it did from `snapshot`.
    pub(super) fn is_at(&self, snapshot: &Snapshot<T::Mode, S>) -> bool {
        let context = &self.lexer.context;
        context.modes.is_like(&snapshot.modes) && context.state == snapshot.state
    }

    /// Lexes on to a place where the block may end: the first from `goal` on, or one where the block
    /// is full, unless that would leave little before `goal`. Returns whether the text goes on.
    pub(super) fn advance(&mut self, goal: usize) -> bool {
        if !self.record(goal.min(self.start + self.size.bytes), self.size.items) {
            return false;
        }
        let (at, length) = (self.offset(), self.offset() - self.start);
        at >= goal || goal - at > length / 2 || self.record(goal, usize::MAX)
    }

    pub(super) fn is_full(&self) -> bool {
        self.packed.len() >= self.size.items || self.offset() - self.start >= self.size.bytes
    }

    /// Ends the open block.
    pub(super) fn cut(&mut self) -> (Facts, BlockOf<'src, T, S>) {
        let (after, start, end) = (self.lexer.snapshot(), self.start, self.offset());
        let Lexer { context, memo, .. } = &mut self.lexer;
        let mut seen = take(&mut context.seen);
        let scanned = end.max(seen.matched_to).max(memo.read_to) + MARGIN;
        // While the memo lasts, later scans rest on what the earlier ones have read.
        if memo.scans.is_empty() {
            memo.read_to = 0;
        }
        let pushed = after.modes.openers().take_while(|opener| opener.start >= start).count();
        let facts = Facts {
            length: end - start,
            reach: if *seen.rest.get_mut() { usize::MAX } else { scanned - start },
            lowest_depth: after.depth() - pushed,
            saw_input: *seen.input.get_mut(),
            saw_offset: *seen.offset.get_mut(),
            has_error: self.others.iter().any(Result::is_err),
        };
        let (packed, others) = (self.packed[..].into(), take(&mut self.others).into());
        let items = Items { packed, others, has_retreated: seen.matched_to > 0 };
        self.packed.clear();
        self.start = end;
        (facts, Block { items, after, lexed_at: start })
    }

    /// Lexes until the offset is `offset` or the block has `count` items, and then until it may end.
    /// Returns whether the text goes on.
    #[inline(never)]
    fn record(&mut self, offset: usize, count: usize) -> bool {
        let block = self.start;
        loop {
            match self.lexer.next() {
                Some(Ok((token, span))) => {
                    self.furthest_end = self.furthest_end.max(span.end);
                    let (kind, start, end) = (token.kind(), span.start - block, span.end - block);
                    match u16::try_from(end) {
                        Ok(end) => {
                            self.packed.push(Packed { kind: Some(kind), start: start as u16, end })
                        }
                        Err(_) => self.put(Ok((kind, start..end))),
                    }
                }
                Some(Err(error)) => self.put_error(error),
                None => return false,
            }
            if (self.lexer.at >= offset || self.packed.len() >= count) && self.may_end() {
                return true;
            }
        }
    }

    #[cold]
    fn put_error(&mut self, error: Error<T::Error>) {
        if matches!(error.kind(), ErrorKind::Unclosed) {
            self.unclosed = Some(error);
        } else {
            self.furthest_end = self.furthest_end.max(error.span().end);
            let start = error.span().start - self.start;
            self.put(Err(error.moved_to(start)));
        }
    }

    #[cold]
    fn put(&mut self, item: Item<T::Kind, T::Error>) {
        self.packed.push(Packed { kind: None, start: 0, end: 0 });
        self.others.push(item);
    }

    /// Whether all that follows depends only on the offset, the text and a snapshot, and all that
    /// the block holds lies before the offset.
    fn may_end(&self) -> bool {
        let Lexer { at, origin, context, .. } = &self.lexer;
        (*origin + 1..context.input.raw().len()).contains(at)
            && !context.has_queued()
            && context.modes.is_past(*at)
            && self.furthest_end <= *at
    }
}
