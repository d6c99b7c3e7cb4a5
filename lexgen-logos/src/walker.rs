//! Finds a match by lexgen's tables, where the direct code has given up or must not be used.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use lexgen::support::{self, Found, Memo, NO_RULE, Outcome, Tables, Text, Walk};

/// The code for a match that more input could change.
pub(crate) const UNDECIDED: u32 = NO_RULE - 1;

#[cfg(feature = "alloc")]
type List = support::Spilled;
/// A pattern looks ahead by one character at most, and the memo is not kept, so lists stay short.
#[cfg(not(feature = "alloc"))]
type List = support::Inline<4>;

/// What a lexer holds for the tables. It has no type parameter, so `morph` passes it on.
#[derive(Clone)]
pub(crate) struct Walker {
    /// Whether the direct code must not be used: the input is partial, or there are memos.
    pub(crate) is_needed: bool,
    pub(crate) is_partial: bool,
    /// The memo of each enum that has one, which is what makes the time linear.
    #[cfg(feature = "alloc")]
    #[allow(
        clippy::box_collection,
        reason = "a lexer is cloned far more often than it has a memo"
    )]
    memos: Option<Box<Vec<(&'static Tables, Memo<List>)>>>,
}

impl Walker {
    #[inline]
    pub(crate) fn new(is_partial: bool) -> Self {
        Self {
            is_needed: is_partial,
            is_partial,
            #[cfg(feature = "alloc")]
            memos: None,
        }
    }

    /// The match at `start` as the direct code would give it, or [`UNDECIDED`].
    #[cold]
    #[inline(never)]
    pub(crate) fn walk(&mut self, bytes: &[u8], start: usize, tables: &'static Tables) -> Found {
        if start >= bytes.len() {
            return Found { code: NO_RULE, start, end: start };
        }
        let text = Text { bytes, origin: 0, closed: !self.is_partial };
        let outcome = self.with_memo(tables, bytes, start, |memo| {
            let (mut look_aheads, mut beside) = (List::default(), List::default());
            let mut walk = Walk::new(tables, text, start, 0, memo, &mut look_aheads, &mut beside);
            let is_decided = walk.resume(tables, text, &mut look_aheads, &mut beside);
            is_decided.then(|| walk.finish(tables, text, memo, &mut beside))
        });
        match outcome {
            None => Found { code: UNDECIDED, start, end: start },
            Some(Outcome::Match { code, end }) => Found { code, start, end },
            Some(Outcome::Mismatch(mismatch)) => {
                Found { code: NO_RULE, start, end: mismatch.scan_end }
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn with_memo<R>(
        &mut self,
        tables: &'static Tables,
        bytes: &[u8],
        start: usize,
        walk: impl FnOnce(&mut Memo<List>) -> R,
    ) -> R {
        let mut memo = Memo::default();
        if let Some(memos) = &mut self.memos {
            memos.retain_mut(|(owner, kept)| {
                Memo::<dyn support::Scans>::catch_up(kept, owner, bytes, start);
                if core::ptr::eq(*owner, tables) {
                    core::mem::swap(&mut memo, kept);
                }
                !kept.scans.is_empty()
            });
        }
        let result = walk(&mut memo);
        if !memo.scans.is_empty() {
            self.memos.get_or_insert_default().push((tables, memo));
        }
        self.memos.take_if(|memos| memos.is_empty());
        self.is_needed = self.is_partial || self.memos.is_some();
        result
    }

    #[cfg(not(feature = "alloc"))]
    fn with_memo<R>(
        &mut self,
        _: &'static Tables,
        _: &[u8],
        _: usize,
        walk: impl FnOnce(&mut Memo<List>) -> R,
    ) -> R {
        walk(&mut Memo::default())
    }
}
