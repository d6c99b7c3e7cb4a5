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

impl Plan {
    pub(crate) fn is_small(&self) -> bool {
        let size: usize = self.placed().map(|node| 1 + node.run.as_ref().map_or(0, |_| RUN)).sum();
        size + self.keywords.as_ref().map_or(0, |_| KEYWORDS) <= SMALL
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
