//! Searches for inputs: one that two lexers lex differently, those that take every move of a
//! lexer, and those that it cannot lex.
//!
//! A longest-match lexer reads past a token before it knows where the token ends, and then reads
//! that text again. To search all inputs at once, `machine` makes it a nondeterministic automaton
//! that reads each character once: it guesses where each token ends, and takes on `obligations`
//! that the rest of the input must meet for the guess to be right. Every input has exactly one run
//! that meets them all. `product` runs such machines side by side, and `shortest` finds the
//! shortest input to each of their states.

mod budget;
mod conflicts;
mod difference;
mod gaps;
mod machine;
mod obligations;
mod product;
mod samples;
mod scans;
mod shortest;
#[cfg(test)]
mod tests;
mod view;

pub use difference::difference;
pub use gaps::{Gaps, gaps};
pub use samples::samples;
