//! The lanes engine, which finds matches a block ahead of the lexer, without branches.
//!
//! # Speculation
//! The ordinary [`Lexer`](crate::Lexer) is always in charge. Ahead of it, a block of input is cut
//! into *lanes*, each of which guesses that a token starts where it does, and lists the matches from
//! there. Wherever the lexer stands at the end of a listed match, in the same mode and with nothing
//! pending, the matches that follow are its own, and it need not scan them. All else it still does
//! itself: errors, backtracks, and the places where a guess was wrong. So a guess decides only how
//! fast the tokens come.
//!
//! A block is read at most once, in time linear in its length, and the lexer keeps its memo. So the
//! whole is linear too.
//!
//! # Stages
//! | file | makes |
//! | --- | --- |
//! | `compose`, `table` | once, a mode's DFA as a table that never stops |
//! | `columns` | for each byte, a column of that table |
//! | `stride1`, `stride2` | for each column, a *mark* that says what match ends there, if any |
//! | `simd` | the boundaries between matches, and then the matches that are not skipped |
//! | `cursor` | the lexer's way through those |
//!
//! `speculation` runs the middle three on a block. `engine` does so on the lexer's thread, where
//! `policy` has measured a gain, and `parallel` on other threads.
// Tables and buffers are kept in statics, which need `std`.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

mod boundaries;
#[cfg(feature = "std")]
mod cache;
mod columns;
mod compose;
pub(crate) mod cursor;
pub(crate) mod engine;
#[cfg(feature = "rayon")]
mod loan;
pub(crate) mod marks;
pub(crate) mod matches;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
mod policy;
#[cfg(feature = "rayon")]
mod scan_ahead;
pub(crate) mod simd;
mod speculation;
mod stride1;
mod stride2;
mod table;
#[cfg(all(test, feature = "std"))]
mod tests;
