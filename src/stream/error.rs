//! What goes wrong while lexing a stream.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use crate::Error;

/// An error of a [`Feed`](crate::Feed) or a `Stream`. Offsets are absolute.
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError<E = Infallible> {
    /// The error that lexing the whole text would give. Lexing goes on.
    Lex(Error<E>),
    /// Bytes that are not UTF-8. They end the token before them as the end of the input would, and
    /// lexing goes on after them. Text that `more` keeps across them has a `?` for each byte.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where they start.
        offset: usize,
        /// The bytes, three at most.
        bytes: Vec<u8>,
    },
    /// A token, with the text that must be read to decide it, is longer than the limit. Nothing
    /// more is yielded until `set_limit` raises it.
    #[non_exhaustive]
    TooLong {
        /// Where the token starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// An action panicked, and took the state and the modes with it. Nothing more is yielded.
    #[non_exhaustive]
    Poisoned {
        /// How far the input had been lexed.
        offset: usize,
    },
    /// More was pushed than a `usize` can count, as 4 GiB are on a 32-bit target. Nothing more is
    /// yielded.
    #[non_exhaustive]
    TooFar {
        /// The last offset that there is.
        offset: usize,
    },
    /// The reader failed; see [`Stream::next`](crate::Stream::next).
    #[cfg(feature = "std")]
    #[non_exhaustive]
    Io {
        /// How many bytes had been read.
        offset: usize,
        /// The reader's error. The box keeps it from slowing down every other item.
        source: alloc::boxed::Box<std::io::Error>,
    },
}

impl<E> StreamError<E> {
    /// The bytes of the input that the error covers. It is empty if the error is about a place.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Lex(error) => error.span(),
            Self::InvalidUtf8 { offset, bytes } => *offset..offset + bytes.len(),
            Self::TooLong { offset, .. } | Self::Poisoned { offset } | Self::TooFar { offset } => {
                *offset..*offset
            }
            #[cfg(feature = "std")]
            Self::Io { offset, .. } => *offset..*offset,
        }
    }
}

impl<E: fmt::Display> fmt::Display for StreamError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lex(error) => error.fmt(f),
            Self::InvalidUtf8 { offset, bytes } => {
                write!(f, "invalid UTF-8 at byte {offset}: \"{}\"", bytes.escape_ascii())
            }
            Self::TooLong { offset, limit } => write!(
                f,
                "the token at byte {offset} is longer than the limit of {limit} bytes, which `set_limit` can raise"
            ),
            Self::Poisoned { offset } => {
                write!(f, "lexing cannot go on from byte {offset}, because an action panicked")
            }
            Self::TooFar { offset } => {
                write!(f, "the input is longer than the {offset} bytes that offsets can count")
            }
            #[cfg(feature = "std")]
            Self::Io { offset, source } => write!(f, "reading failed at byte {offset}: {source}"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for StreamError<E> {}
