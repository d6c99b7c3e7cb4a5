//! The lanes engine, which lexes a block ahead of the lexer without branches.
//!
//! # Guess and check
//! The ordinary [`Lexer`](crate::Lexer) is always in charge. Ahead of it, lanes (or other threads) guess
//! where tokens start and leave a list of the matches from there. Wherever the lexer stands on
//! a listed boundary, in the same mode and with nothing pending, the plain tokens that follow are copied, and
//! it moves on past them. All else is the lexer's own work: actions, errors, backtracks, and the
//! places where the guess was wrong. So a guess decides only how fast the tokens come.
//!
//! A block is guessed at most once, in time linear in its length, and the lexer keeps its memo. So
//! the whole is linear too.
//!
//! # Why all is generic or inline
//! It is then compiled in the crate that calls it, and optimised along with the lexer.

mod arrays;
mod boundaries;
#[cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]
mod cells;
mod columns;
mod engine;
#[cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]
mod kinds;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
mod policy;
mod simd;
mod speculation;
mod stride2;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use arrays::Arrays;
pub(crate) use engine::{BLOCK, Engine};
