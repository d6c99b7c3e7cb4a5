//! What a lexer does, through the public interface. `tests/random` does the same with no plan.
#![allow(dead_code, reason = "payloads are read only by `Debug`")]

mod actions;
mod captures;
mod declarations;
mod empty_rules;
mod errors;
mod incremental;
mod lazy_endings;
mod limits;
mod linear_time;
mod matching;
mod modes;
mod parser_support;
mod payloads;
mod positions;
mod sharing;
mod snapshots;
mod streams;

use std::fmt::Debug;
use std::ops::Range;

/// Items on one line: `Word("a") 0..1, NoMatch! 1..2`.
fn show<T: Debug, E: Debug>(
    items: impl IntoIterator<Item = Result<(T, Range<usize>), lexgen::Error<E>>>,
) -> String {
    let one = |item: Result<_, lexgen::Error<E>>| match item {
        Ok((token, span)) => format!("{token:?} {span:?}"),
        Err(error) => format!("{:?}! {:?}", error.kind(), error.span()),
    };
    items.into_iter().map(one).collect::<Vec<_>>().join(", ")
}
