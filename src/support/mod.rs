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
pub use classes::{Classes, width};
pub use kernel::{skip, skip_by_table};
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
pub const DETOUR: u32 = 0xFFFF;

/// The answer of [`Tables::ask`] when no rule wins.
pub const NO_RULE: u32 = 0xFFFE;

/// The bytes that the direct code may backtrack over, or look ahead at, before it gives up.
pub const REACH: usize = 32;

/// A match, and where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub code: u32,
    pub start: usize,
    pub end: usize,
}

pub const fn state_counts(nfa: usize, dfa: usize, minimal: usize) -> StateCounts {
    StateCounts { nfa, dfa, minimal }
}
