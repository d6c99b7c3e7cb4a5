//! What generated code calls. None of this is public interface: it changes with the generator.
//!
//! # Two engines
//! A lexer is generated twice over. The *direct code* ([`Lex::scan`](crate::Lex)) is tuned for
//! what is common and may give up at any point, by returning [`DETOUR`]. The [`Tables`] describe
//! the whole minimal DFA, and a [`Walk`] over them does everything else: errors, long backtracks,
//! long look-aheads and the edges of a stream's buffer.
//!
//! # Codes
//! Both engines name a match by a code. The first codes are the kinds of token, for rules that
//! need no more than the text. Then come the other named rules, then [`Tables::skip`], and then
//! the `_` rules that have commands or actions.
#![allow(missing_docs)]

mod action;
mod classes;
mod kernel;
mod keywords;
mod tables;
mod threads;
mod walk;

pub use action::{
    Failed, FromResult, IntoError, Rebound, Returned, finish, parse, pop, push, run, text, utf8,
};
pub use classes::{Classes, skip_characters, width};
pub use kernel::{skip, skip_by_table, skip_to_closer};
pub use keywords::Keywords;
pub use lexgen_macro::expand;
pub use tables::{Accept, Numbers, Tables};
#[cfg(feature = "alloc")]
pub use threads::Spilled;
pub use threads::{Inline, Memo, Thread, Threads};
#[cfg(feature = "alloc")]
pub(crate) use walk::catch_up;
pub use walk::{Mismatch, Outcome, Text, Walk};

pub use crate::__needs_alloc as needs_alloc;
use crate::StateCounts;

/// The code with which the direct code gives up, and leaves the match at `start` to the tables.
pub const DETOUR: u32 = 0x7FFF;

/// Added by the direct code to the code of a token without a payload, if it came from a table.
///
/// Such a token is then made by a table too. A `match` would be a jump that is mispredicted, which
/// is what the first table was there to avoid; while on a constant code it folds away.
pub const LOOKED_UP: u32 = 0x8000;

/// The answer of [`Tables::ask`] when no rule wins.
pub const NO_RULE: u32 = 0x7FFE;

/// The bytes that the direct code may backtrack over, or look ahead at, before it gives up.
pub const REACH: usize = 32;

/// A match, and where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub code: u32,
    pub start: usize,
    pub end: usize,
}

/// The entry of the byte at `at` in a table of first bytes, or 255 at the end of the input.
#[inline(always)]
pub fn sort(bytes: &[u8], at: usize, first: &[u8; 256]) -> u8 {
    if at < bytes.len() { first[bytes[at] as usize] } else { 255 }
}

/// Whether the byte after `at` trips no guard of the one at `at`.
#[inline(always)]
pub fn is_clear(bytes: &[u8], at: usize, guards: &[u8; 256], trips: &[u8; 256]) -> bool {
    at + 1 >= bytes.len() || guards[bytes[at] as usize] & trips[bytes[at + 1] as usize] == 0
}

pub const fn state_counts(nfa: usize, dfa: usize, minimal: usize) -> StateCounts {
    StateCounts { nfa, dfa, minimal }
}
