//! Finds a match by lexgen's tables, where the direct code has given up or must not be used.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use lexgen::support::{self, Found, GAVE_UP, MARGIN, Memo, NO_RULE, Outcome, Tables, Text, Walk};

/// The code for a match that more input could change.
pub(crate) const UNDECIDED: u32 = NO_RULE - 1;

#[cfg(feature = "alloc")]
type List = support::Spilled;
/// A pattern looks ahead by one character at most, and the memo is not kept, so lists stay short.
#[cfg(not(feature = "alloc"))]
type List = support::Inline<4>;

#[cfg(feature = "alloc")]
type Memos = Vec<(&'static Tables, Memo<List>)>;

/// The direct code of an enum, if the tables are that enum's.
pub(crate) type Direct = fn(&[u8], usize, &Tables) -> Option<Found>;

/// What a lexer holds for the tables. It has no type parameter, so `morph` passes it on.
#[derive(Clone)]
pub(crate) struct Walker {
    /// If the input is partial, a copy of the direct code to use while its end is far. Only a
    /// program that makes such a lexer has that copy.
    pub(crate) partial: Option<Direct>,
    /// The memo of each enum that has one, which is what makes the time linear. It is boxed
    /// because a lexer is cloned far more often than it has one.
    #[cfg(feature = "alloc")]
    memos: Option<Box<Memos>>,
}

impl Walker {
    #[inline]
    pub(crate) fn new(partial: Option<Direct>) -> Self {
        Self {
            partial,
            #[cfg(feature = "alloc")]
            memos: None,
        }
    }

    #[inline(always)]
    fn has_memos(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.memos.is_some();
        #[cfg(not(feature = "alloc"))]
        return false;
    }

    /// Whether every match has to come from [`Walker::walk`].
    #[inline(always)]
    pub(crate) fn is_needed(&self) -> bool {
        self.partial.is_some() | self.has_memos()
    }

    /// The match from `start` on as the direct code would give it, or [`UNDECIDED`].
    #[cold]
    #[inline(never)]
    pub(crate) fn walk(
        &mut self,
        bytes: &[u8],
        mut start: usize,
        tables: &'static Tables,
    ) -> Found {
        let direct = self.partial.filter(|_| !self.has_memos());
        match direct.and_then(|direct| direct(bytes, start, tables)) {
            Some(found) if found.end + MARGIN > bytes.len() => self.partial = Some(|_, _, _| None),
            Some(found) if found.code == GAVE_UP => start = found.start,
            Some(found) => return found,
            None => {}
        }
        if start >= bytes.len() {
            return Found { code: NO_RULE, start, end: start };
        }
        let text = Text { bytes, origin: 0, closed: self.partial.is_none() };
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
