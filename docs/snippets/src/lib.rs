//! Tests the README and every page in `docs/`: `cargo test -p snippets`.
//!
//! A `rust` block is compiled and run. A block under `<!-- from PATH -->` must instead be lines of
//! that file, which is how a page shows code that needs a crate of its own.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[cfg(test)]
mod page;
#[cfg(test)]
mod tests;
