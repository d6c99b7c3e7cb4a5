//! Holds new items against old ones, to find what an edit has changed.

use alloc::vec::Vec;
use core::ops::Range;

use super::block::View;
use super::edit::Edit;

/// Two ranges of the new text, each of which starts as the inserted text and grows.
pub(super) struct Change<E> {
    edit: Edit,
    /// Compares what two actions have failed with.
    are_same: fn(&E, &E) -> bool,
    /// Covers every item that is not an old one, moved.
    pub(super) new: Range<usize>,
    /// Covers also the place of every old item that has gone.
    pub(super) affected: Range<usize>,
}

/// An old item with its span in the new text, and where it started in the old.
type Moved<'a, K, E> = (View<'a, K, E>, usize);

impl<E> Change<E> {
    pub(super) fn new(edit: Edit, are_same: fn(&E, &E) -> bool) -> Self {
        let inserted = edit.start..edit.new_end;
        Self { edit, are_same, new: inserted.clone(), affected: inserted }
    }

    /// Merges the old and the new items of one stretch of text. Both are in the order of their
    /// ends, and several may have the same end.
    #[inline(never)]
    pub(super) fn compare<'a, K: Eq>(
        &mut self,
        old: impl Iterator<Item = View<'a, K, E>>,
        mut new: impl Iterator<Item = View<'a, K, E>>,
    ) where
        E: 'a,
    {
        // Old items that were passed over, and end where the last new one does.
        let mut passed: Vec<Moved<'a, K, E>> = Vec::new();
        let mut item = new.next();
        for view in old {
            let Some(span) = self.edit.span(&view.span) else {
                cover(&mut self.affected, &self.edit.remains(&view.span));
                continue;
            };
            let moved = (View { span, what: view.what }, view.span.start);
            while let Some(earlier) = item.take_if(|item| item.span.end < moved.0.span.end) {
                self.note_new(earlier, &mut passed);
                item = new.next();
            }
            match &item {
                Some(same) if self.is_same(&moved, same) => item = new.next(),
                Some(other) if other.span.end == moved.0.span.end => self.pass(moved, &mut passed),
                _ => cover(&mut self.affected, &moved.0.span),
            }
        }
        while let Some(later) = item {
            self.note_new(later, &mut passed);
            item = new.next();
        }
        self.note_gone(&mut passed);
        cover(&mut self.affected, &self.new);
    }

    #[inline(never)]
    fn pass<'a, K>(&mut self, moved: Moved<'a, K, E>, passed: &mut Vec<Moved<'a, K, E>>) {
        if passed.first().is_some_and(|(first, _)| first.span.end != moved.0.span.end) {
            self.note_gone(passed);
        }
        passed.push(moved);
    }

    fn note_gone<K>(&mut self, gone: &mut Vec<Moved<'_, K, E>>) {
        gone.drain(..).for_each(|(view, _)| cover(&mut self.affected, &view.span));
    }

    /// Covers an item, unless it is among those that were passed over.
    #[inline(always)]
    fn note_new<K: Eq>(&mut self, item: View<'_, K, E>, passed: &mut Vec<Moved<'_, K, E>>) {
        // Not looking for what is covered keeps the time linear where a rule emits many tokens.
        let is_covered = self.new.start <= item.span.start && item.span.end <= self.new.end;
        let may_be_old = passed.first().is_some_and(|(first, _)| first.span.end == item.span.end);
        if may_be_old && !is_covered {
            if let Some(index) = passed.iter().position(|moved| self.is_same(moved, &item)) {
                passed.swap_remove(index);
                return;
            }
        }
        cover(&mut self.new, &item.span);
    }

    #[inline(always)]
    fn is_same<K: Eq>(&self, (old, old_start): &Moved<'_, K, E>, new: &View<'_, K, E>) -> bool {
        old.span == new.span
            && match (&old.what, &new.what) {
                (Ok(old), Ok(new)) => old == new,
                (Err(old), Err(error)) => {
                    let (was, is) = (old_start + old.scanned(), new.span.start + error.scanned());
                    let stays = was <= self.edit.start && is == was;
                    let moves = was >= self.edit.old_end && is == self.edit.shifted(was);
                    (stays || moves) && old.has_cause_of(error, self.are_same)
                }
                _ => false,
            }
    }
}

#[inline]
fn cover(range: &mut Range<usize>, span: &Range<usize>) {
    *range = range.start.min(span.start)..range.end.max(span.end);
}
