//! Chooses what is copied into each caller of `next`.
//!
//! # Reason
//! A call costs about a third of what a short token does. But a parser may call `next` in fifty
//! places, and a copy of a whole lexer in each would cost it build time and cache. So a small
//! lexer is copied whole, and of any other only the *fast path*: blanks, singles and plain words. The
//! rest is a function, which the compiler still inlines where there is just one caller.

use super::{ByteSet, Node, Plan, Step};

/// The most nodes in a small lexer, which then has about 2 kB of machine code.
const SMALL: usize = 48;

/// A run, and the keyword table, count as so many nodes more.
const RUN: usize = 3;
const KEYWORDS: usize = 6;

/// The most modes that have a fast path. A language has one mode for its code, or a second for the
/// code inside brackets or strings.
const FAST_MODES: usize = 2;

pub(crate) enum Inlined {
    All,
    /// The modes whose fast paths are copied.
    FastPaths(Vec<usize>),
}

impl Inlined {
    pub(crate) fn of(plans: &[Plan]) -> Self {
        if plans.iter().map(Plan::size).sum::<usize>() <= SMALL {
            return Self::All;
        }
        let is_busy = |&mode: &usize| mode == 0 || plans[mode].size() > SMALL;
        Self::FastPaths((0..plans.len()).filter(is_busy).take(FAST_MODES).collect())
    }
}

impl Plan {
    fn size(&self) -> usize {
        let size: usize = self.placed().map(|node| 1 + node.run.as_ref().map_or(0, |_| RUN)).sum();
        size + self.keywords.as_ref().map_or(0, |_| KEYWORDS)
    }

    /// The node of words if a token can end with its run, the token's code, and whether it probes.
    pub(crate) fn fast_word(&self) -> Option<(&Node, u32, bool)> {
        let Some(Step::Go { node, .. }) = self.nodes[0].word else { return None };
        match self.nodes[node].otherwise {
            Step::Finish(code) => Some((&self.nodes[node], code, false)),
            Step::Probe(code) => Some((&self.nodes[node], code, true)),
            _ => None,
        }
    }
}

impl Node {
    /// The bytes after the run that may do anything but `otherwise`.
    pub(crate) fn exits(&self) -> ByteSet {
        let wide = if self.wide.is_some() { ByteSet::NOT_ASCII } else { ByteSet::default() };
        self.arms.iter().fold(wide, |all, (bytes, _)| all.union(*bytes))
    }
}
