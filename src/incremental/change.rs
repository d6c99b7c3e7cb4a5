//! Holds new items against old ones, to find what an edit has changed.

use alloc::vec::Vec;
use core::ops::Range;

use super::block::View;
use super::edit::Edit;

/// Two ranges of the new text, each of which starts as the inserted text and grows.
pub(super) struct Change {
    edit: Edit,
    /// Covers every item that is not an old one, moved.
    pub(super) new: Range<usize>,
    /// Covers also the place of every old item that has gone.
    pub(super) affected: Range<usize>,
}

/// An old item with its span in the new text, and where it started in the old.
type Moved<'a, K, E> = (View<'a, K, E>, usize);

impl Change {
    pub(super) fn new(edit: Edit) -> Self {
        Self { edit, new: edit.start..edit.new_end, affected: edit.start..edit.new_end }
    }

    /// Merges the old and the new items of one stretch of text. Both are in the order of their
    /// ends, and several may have the same end.
    pub(super) fn compare<'a, K: Copy + Eq, E: PartialEq + 'a>(
        &mut self,
        mut old: impl Iterator<Item = View<'a, K, E>>,
        new: impl Iterator<Item = View<'a, K, E>>,
    ) {
        let mut next = self.next_moved(&mut old);
        // Old items that were passed over, and end where the last new one does.
        let mut passed: Vec<Moved<'a, K, E>> = Vec::new();
        new.for_each(|item| {
            if !passed.is_empty() && self.was_passed(&item, &mut passed) {
                return;
            }
            while let Some(moved) = next.take_if(|(view, _)| view.span.end <= item.span.end) {
                next = self.next_moved(&mut old);
                if self.is_same(&moved, &item) {
                    return;
                } else if moved.0.span.end == item.span.end {
                    passed.push(moved);
                } else {
                    cover(&mut self.affected, &moved.0.span);
                }
            }
            cover(&mut self.new, &item.span);
        });
        while let Some((gone, _)) = next.or_else(|| passed.pop()) {
            cover(&mut self.affected, &gone.span);
            next = self.next_moved(&mut old);
        }
        cover(&mut self.affected, &self.new);
    }

    /// The next old item that the edit is not in.
    #[inline(always)]
    fn next_moved<'a, K, E: 'a>(
        &mut self,
        old: &mut impl Iterator<Item = View<'a, K, E>>,
    ) -> Option<Moved<'a, K, E>> {
        loop {
            let view = old.next()?;
            match self.edit.span(&view.span) {
                Some(span) => return Some((View { span, what: view.what }, view.span.start)),
                None => cover(&mut self.affected, &self.edit.remains(&view.span)),
            }
        }
    }

    /// Whether `item` needs no more looking for, as it is among `passed` or is covered anyway.
    #[inline(never)]
    fn was_passed<K: Eq, E: PartialEq>(
        &mut self,
        item: &View<'_, K, E>,
        passed: &mut Vec<Moved<'_, K, E>>,
    ) -> bool {
        if passed[0].0.span.end != item.span.end {
            passed.drain(..).for_each(|(gone, _)| cover(&mut self.affected, &gone.span));
            return false;
        }
        // This keeps the time linear where a rule emits a great many tokens.
        if self.new.start <= item.span.start && item.span.end <= self.new.end {
            return true;
        }
        let index = passed.iter().position(|moved| self.is_same(moved, item));
        index.map(|index| passed.swap_remove(index)).is_some()
    }

    #[inline(always)]
    fn is_same<K: Eq, E: PartialEq>(
        &self,
        (old, old_start): &Moved<'_, K, E>,
        new: &View<'_, K, E>,
    ) -> bool {
        old.span == new.span
            && match (&old.what, &new.what) {
                (Ok(old), Ok(new)) => old == new,
                (Err(old), Err(error)) => {
                    let (was, is) = (old_start + old.scanned(), new.span.start + error.scanned());
                    let stays = was <= self.edit.start && is == was;
                    let moves = was >= self.edit.old_end && is == self.edit.shifted(was);
                    (stays || moves) && old.has_cause_of(error)
                }
                _ => false,
            }
    }
}

#[inline]
fn cover(range: &mut Range<usize>, span: &Range<usize>) {
    *range = range.start.min(span.start)..range.end.max(span.end);
}
