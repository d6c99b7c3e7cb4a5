//! Lexing input that arrives in parts.

mod buffer;
mod decoder;
mod error;
mod feed;
mod parked;
#[cfg(feature = "std")]
mod reader;
mod rule;
mod step;

pub use buffer::Buffer;
pub use error::StreamError;
pub use feed::Feed;
#[cfg(feature = "std")]
pub use reader::Stream;

use crate::{Lex, Streamable};

/// What a stream yields.
type Item<'a, T> = Result<
    (<T as Streamable>::Token<'a>, core::ops::Range<usize>),
    StreamError<<T as Lex<'static>>::Error>,
>;
