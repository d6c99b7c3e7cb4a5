//! What the lexers' actions can find wrong.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    UnclosedComment,
    UnclosedString,
    TooManyHashes,
    InconsistentDedent,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnclosedComment => "this comment is never closed",
            Self::UnclosedString => "this string is never closed",
            Self::TooManyHashes => "a raw string can have at most 255 `#`",
            Self::InconsistentDedent => "the next line is indented like no enclosing block",
        })
    }
}

impl std::error::Error for Problem {}
