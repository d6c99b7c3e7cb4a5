//! What the first engine, the direct code, calls.
//!
//! The direct code is generated: a DFA as nested `match`es and loops, tuned for what is common. It
//! may give up at any point, and leave the match to the tables.
#![allow(missing_docs)]

pub(crate) mod first_byte;
pub(crate) mod keywords;
pub(crate) mod sets;
pub(crate) mod simd;
