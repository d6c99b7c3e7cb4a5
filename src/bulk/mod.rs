//! The public ways to lex with lanes: an iterator, and arrays.

mod arrays;
mod buffered;
mod kinds;
mod tokens;

pub use buffered::Buffered;
pub use tokens::{InputTooLong, Tokens};
