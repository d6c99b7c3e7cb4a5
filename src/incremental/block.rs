//! The items of a stretch of text, packed, and what they depend on.

use alloc::boxed::Box;
use core::ops::Range;
use core::slice;

use super::edit::Edit;
use super::tree::Summary;
use crate::error::Error;
use crate::lex::Lex;
use crate::snapshot::Snapshot;

/// What is lexed again as a whole. Its offsets count from its start.
#[derive(Clone)]
pub(super) struct Block<K, E, M, S> {
    pub(super) items: Items<K, E>,
    /// The lexer at the end of the block.
    pub(super) after: Snapshot<M, S>,
    /// Where the block started when it was lexed. The openers in `after` that the block itself has
    /// pushed have their offsets from then.
    pub(super) lexed_at: usize,
}

pub(super) type BlockOf<'src, T, S> =
    Block<<T as Lex<'src>>::Kind, <T as Lex<'src>>::Error, <T as Lex<'src>>::Mode, S>;

pub(super) type Item<K, E> = Result<(K, Range<usize>), Error<E>>;

#[derive(Clone)]
pub(super) struct Items<K, E> {
    pub(super) packed: Box<[Packed<K>]>,
    /// Errors, and tokens that end too far on to be packed.
    pub(super) others: Box<[Item<K, E>]>,
    /// Only after a retreat can an item end before the one before it.
    pub(super) has_retreated: bool,
}

/// A token in six bytes. Without a kind, it stands for the next of [`Items::others`].
#[derive(Clone, Copy)]
pub(super) struct Packed<K> {
    pub(super) kind: Option<K>,
    pub(super) start: u16,
    pub(super) end: u16,
}

/// An item in its place in the text.
pub(super) struct View<'a, K, E> {
    pub(super) span: Range<usize>,
    /// An error's own offsets are those of wherever it is kept.
    pub(super) what: Result<K, &'a Error<E>>,
}

/// The items of some blocks, each of which comes with its start. It is a `flat_map` written out,
/// since the compiler keeps that one's state in memory, which makes it as slow as lexing.
pub(super) struct Views<'a, K, E, B> {
    blocks: B,
    start: usize,
    packed: slice::Iter<'a, Packed<K>>,
    others: slice::Iter<'a, Item<K, E>>,
}

impl<'a, K, E, B: Iterator<Item = (usize, &'a Items<K, E>)>> Views<'a, K, E, B> {
    pub(super) fn new(blocks: B) -> Self {
        Self { blocks, start: 0, packed: [].iter(), others: [].iter() }
    }
}

impl<'a, K: Copy, E, B: Iterator<Item = (usize, &'a Items<K, E>)>> Iterator for Views<'a, K, E, B> {
    type Item = View<'a, K, E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let packed = loop {
            if let Some(packed) = self.packed.next() {
                break packed;
            }
            let (start, items) = self.blocks.next()?;
            (self.start, self.packed, self.others) =
                (start, items.packed.iter(), items.others.iter());
        };
        let (span, what) = match packed.kind {
            Some(kind) => (packed.start.into()..packed.end.into(), Ok(kind)),
            None => match self.others.next()? {
                Ok((kind, span)) => (span.clone(), Ok(*kind)),
                Err(error) => (error.span(), Err(error)),
            },
        };
        Some(View { span: self.start + span.start..self.start + span.end, what })
    }
}

impl<'a, K, E> View<'a, K, E> {
    /// Of an error that is kept with the offsets of the whole text.
    pub(super) fn of(error: &'a Error<E>) -> Self {
        Self { span: error.span(), what: Err(error) }
    }

    /// `own` makes an error that can be given away.
    #[inline]
    pub(super) fn item<F>(self, own: impl FnOnce(&'a Error<E>) -> Error<F>) -> Item<K, F> {
        match self.what {
            Ok(kind) => Ok((kind, self.span)),
            Err(error) => Err(own(error).moved_to(self.span.start)),
        }
    }
}

/// What the tree knows of a block, or of several in a row.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub(super) length: usize,
    /// No scan or action has looked at a byte this far from the start, or further. The end of the
    /// text counts as a byte.
    pub(super) reach: usize,
    /// How many entries of the mode stack were there at the start and never popped.
    pub(super) lowest_depth: usize,
    /// Whether an action has seen the text before its token.
    pub(super) saw_input: bool,
    /// Whether an action has seen an offset.
    pub(super) saw_offset: bool,
    pub(super) has_error: bool,
}

impl Facts {
    /// Whether blocks that start at `start` of the old text may be lexed otherwise after `edit`,
    /// even from the same modes and state. Assertions see the character before `start`.
    #[inline]
    pub(super) fn depend_on(&self, edit: Edit, start: usize) -> bool {
        let looked = start <= edit.old_end && start.saturating_add(self.reach) > edit.start;
        let moves = edit.old_end != edit.new_end && start + self.length > edit.old_end;
        looked || self.saw_input || (self.saw_offset && moves)
    }
}

impl Summary for Facts {
    const EMPTY: Self = Self {
        length: 0,
        reach: 0,
        lowest_depth: usize::MAX,
        saw_input: false,
        saw_offset: false,
        has_error: false,
    };

    #[inline]
    fn length(&self) -> usize {
        self.length
    }

    #[inline]
    fn then(self, next: &Self) -> Self {
        Self {
            length: self.length + next.length,
            reach: self.reach.max(self.length.saturating_add(next.reach)),
            lowest_depth: self.lowest_depth.min(next.lowest_depth),
            saw_input: self.saw_input | next.saw_input,
            saw_offset: self.saw_offset | next.saw_offset,
            has_error: self.has_error | next.has_error,
        }
    }
}
