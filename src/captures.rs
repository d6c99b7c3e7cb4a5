//! The parts of a match that a rule has captured.
//!
//! Each rule with captures has a generated function that reads its match once more, and gives a
//! start and an end for each capture. Fields are made from those at once; for an action they are
//! kept in the context.

use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// The start and the end of a capture that took no part in the match.
pub const ABSENT: usize = usize::MAX;

/// What a context keeps for captures. In a lexer that has none it is `()`.
pub trait Captures: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {
    const NONE: Self;

    /// Notes that the token starts with so many bytes that `more` kept, which are not the match's.
    #[inline(always)]
    fn follow(&mut self, _kept: usize) {}

    #[inline(always)]
    fn get(&self, _name: &str) -> Option<Range<usize>> {
        None
    }
}

impl Captures for () {
    const NONE: Self = ();
}

/// `N` is the most captures that a rule with an action has.
pub struct Captured<const N: usize> {
    pub(crate) kept: usize,
    /// Those of the running rule.
    pub(crate) names: &'static [&'static str],
    pub(crate) spans: [[usize; 2]; N],
}

impl<const N: usize> Captures for Captured<N> {
    const NONE: Self = Self { kept: 0, names: &[], spans: [[ABSENT; 2]; N] };

    #[inline(always)]
    fn follow(&mut self, kept: usize) {
        self.kept = kept;
    }

    #[inline(always)]
    fn get(&self, name: &str) -> Option<Range<usize>> {
        let (_, &[start, end]) =
            self.names.iter().zip(&self.spans).find(|(own, _)| **own == name)?;
        (start != ABSENT).then_some(start..end)
    }
}
