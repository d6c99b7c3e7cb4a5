//! What actions have seen of the input beyond their tokens' text.

use core::sync::atomic::{AtomicBool, Ordering};

/// A stream cannot serve an action that wants the rest, and an `Incremental` must run an action
/// again when what it has seen changes. The flags are atomic only to keep the lexer `Sync`.
#[derive(Default)]
pub(crate) struct Seen {
    /// All that follows a token.
    pub(crate) rest: AtomicBool,
    /// The whole input.
    pub(crate) input: AtomicBool,
    /// A token's place in the input.
    pub(crate) offset: AtomicBool,
    /// The furthest end of a token before it retreated.
    pub(crate) matched_to: usize,
}

#[inline(always)]
pub(crate) fn note(flag: &AtomicBool) {
    flag.store(true, Ordering::Relaxed);
}
