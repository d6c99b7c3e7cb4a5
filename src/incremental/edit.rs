//! One edit of a text: whether it can be true, and where it moves an offset.

use core::fmt;
use core::ops::Range;

use crate::input::Input;

/// An edit that cannot be true of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadEdit {
    /// The range is backwards, or goes past the end of the old text.
    OutOfBounds {
        /// The range that was given.
        range: Range<usize>,
        /// The length of the old text.
        length: usize,
    },
    /// The new text is not as long as the edit makes the old one.
    WrongLength {
        /// The length that the edit gives.
        expected: usize,
        /// The length of the new text.
        found: usize,
    },
    /// The edit starts or ends inside a character.
    InsideCharacter {
        /// The offset in the new text.
        offset: usize,
    },
    /// The text is seen to differ from the old one outside the edit.
    OtherText,
}

impl fmt::Display for BadEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfBounds { range, length } => {
                write!(f, "{range:?} is not a range of the old text, whose length is {length}")
            }
            Self::WrongLength { expected, found } => {
                write!(f, "the edit gives the text a length of {expected}, but it has {found}")
            }
            Self::InsideCharacter { offset } => {
                write!(f, "the edit starts or ends inside a character, at offset {offset}")
            }
            Self::OtherText => f.write_str("the text has also changed outside the edit"),
        }
    }
}

impl core::error::Error for BadEdit {}

/// The old text's `start..old_end` has become the new text's `start..new_end`.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
}

impl Edit {
    pub(super) fn checked(
        text: &(impl Input + ?Sized),
        old_length: usize,
        range: Range<usize>,
        inserted: usize,
    ) -> Result<Self, BadEdit> {
        if range.start > range.end || range.end > old_length {
            return Err(BadEdit::OutOfBounds { range, length: old_length });
        }
        let (expected, found) =
            ((old_length - range.len()).saturating_add(inserted), text.raw().len());
        if expected != found {
            return Err(BadEdit::WrongLength { expected, found });
        }
        let edit = Self { start: range.start, old_end: range.end, new_end: range.start + inserted };
        // What follows the edit is the same in both texts, so this tests the old range too.
        match [edit.start, edit.new_end].into_iter().find(|&offset| !text.is_boundary(offset)) {
            Some(offset) => Err(BadEdit::InsideCharacter { offset }),
            None => Ok(edit),
        }
    }

    /// Where an offset that is not before `old_end` has gone.
    #[inline]
    pub(super) fn shifted(self, offset: usize) -> usize {
        offset - self.old_end + self.new_end
    }

    /// Where an offset has gone, if the character before it is still there.
    #[inline]
    pub(super) fn offset(self, offset: usize) -> Option<usize> {
        if offset <= self.start {
            return Some(offset);
        }
        (offset > self.old_end).then(|| self.shifted(offset))
    }

    /// Where a span has gone, if the edit is not in it.
    #[inline]
    pub(super) fn span(self, span: &Range<usize>) -> Option<Range<usize>> {
        if span.end <= self.start {
            return Some(span.clone());
        }
        (span.start >= self.old_end).then(|| self.shifted(span.start)..self.shifted(span.end))
    }

    /// The inserted text together with what is left of `span`.
    pub(super) fn remains(self, span: &Range<usize>) -> Range<usize> {
        span.start.min(self.start)..self.shifted(span.end.max(self.old_end))
    }
}
