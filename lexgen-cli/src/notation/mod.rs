//! The textbook's notation for regexes, in which `+` is choice and spaces mean nothing.

mod hints;
mod pieces;
mod read;
mod write;

pub use hints::doubts;
pub use read::from_textbook;
pub use write::to_textbook;
