//! Lexes again the blocks that an edit may have changed, and leaves the old ones as they are.

use alloc::vec::{self, Vec};
use core::ops::Range;

use super::block::{BlockOf, Facts, View, Views};
use super::change::Change;
use super::edit::{BadEdit, Edit};
use super::recorder::Recorder;
use super::tree::{Placed, Tree};
use crate::input::Sealed;
use crate::lex::Act;

/// New blocks, and the part of the old text whose blocks they replace.
pub(super) struct Patch<B> {
    pub(super) old: Range<usize>,
    pub(super) blocks: Vec<(Facts, B)>,
}

pub(super) struct Relex<'a, 'src, T: Act<'src, S>, S> {
    pub(super) old: &'a Tree<Facts, BlockOf<'src, T, S>>,
    pub(super) edit: Edit,
    /// A lexer at the start of the new text.
    pub(super) recorder: &'a mut Recorder<'src, T, S>,
    pub(super) change: &'a mut Change<T::Error>,
}

impl<'a, 'src, T: Act<'src, S>, S: Clone + PartialEq> Relex<'a, 'src, T, S> {
    /// The patches, from the first to the last.
    pub(super) fn patches(mut self) -> Result<Vec<Patch<BlockOf<'src, T, S>>>, BadEdit> {
        let (old, edit) = (self.old, self.edit);
        let (mut patches, mut done) = (Vec::new(), 0);
        while let Some(first) = old.first(|span, facts| {
            (span.end > done || done == 0) && facts.depend_on(edit, span.start)
        }) {
            if let Some(before) = first.span.start.checked_sub(1).and_then(|last| old.at(last)) {
                let start = edit.offset(before.span.end);
                let start = start.filter(|&start| self.recorder.text().is_boundary(start));
                self.recorder.skip_to(start.ok_or(BadEdit::OtherText)?, &before.piece.after);
            }
            let patch = self.patch(first);
            done = patch.old.end;
            patches.push(patch);
            if done == old.summary().length {
                break;
            }
        }
        Ok(patches)
    }

    /// Lexes from the start of the old block `first` until the lexer meets the end of an old block.
    fn patch(&mut self, first: Placed<'a, BlockOf<'src, T, S>>) -> Patch<BlockOf<'src, T, S>> {
        let old_start = first.span.start;
        let (mut old, mut blocks) = (alloc::vec![first], Vec::new());
        let mut has_met = false;
        while !has_met {
            let goal = self.end_from(self.recorder.offset() + 1, &mut old);
            if self.recorder.advance(goal) {
                let offset = self.recorder.offset();
                has_met = self.end_from(offset, &mut old) == offset
                    && self.recorder.is_at(&old[old.len() - 1].piece.after);
            } else {
                self.end_from(usize::MAX, &mut old);
                has_met = true;
            }
            if has_met || self.recorder.is_full() {
                blocks.push(self.recorder.cut());
            }
        }
        let old_items = old.iter().map(|block| (block.span.start, &block.piece.items));
        let new_items = blocks.iter().map(|(_, block)| (block.lexed_at, &block.items));
        let may_be_unordered =
            old_items.clone().chain(new_items.clone()).any(|(_, items)| items.has_retreated);
        let (old_items, new_items) = (Views::new(old_items), Views::new(new_items));
        if may_be_unordered {
            self.change.compare(by_ends(old_items), by_ends(new_items));
        } else {
            self.change.compare(old_items, new_items);
        }
        Patch { old: old_start..old[old.len() - 1].span.end, blocks }
    }

    /// Adds blocks to `old` until the last one ends at `offset` of the new text or later, and returns
    /// that end. It is `usize::MAX` for the end of the text, where no lexer can be met.
    fn end_from(&self, offset: usize, old: &mut Vec<Placed<'a, BlockOf<'src, T, S>>>) -> usize {
        loop {
            let end = old[old.len() - 1].span.end;
            match self.edit.offset(end) {
                Some(moved) if moved >= offset && end < self.old.summary().length => return moved,
                _ => match self.old.at(end) {
                    Some(next) => old.push(next),
                    None => return usize::MAX,
                },
            }
        }
    }
}

fn by_ends<'a, K, E>(views: impl Iterator<Item = View<'a, K, E>>) -> vec::IntoIter<View<'a, K, E>> {
    let mut views = Vec::from_iter(views);
    views.sort_by_key(|view| view.span.end);
    views.into_iter()
}
