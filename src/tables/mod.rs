//! The second engine: the whole minimal DFA as data, and a walk over it.
//!
//! It does all that the direct code gives up on: long backtracks, long look-aheads, and the edges of
//! a stream's buffer.
#![allow(missing_docs)]

pub(crate) mod classes;
pub(crate) mod dfa;
pub(crate) mod memo;
pub(crate) mod mismatch;
pub(crate) mod numbers;
pub(crate) mod scans;
pub(crate) mod walk;
