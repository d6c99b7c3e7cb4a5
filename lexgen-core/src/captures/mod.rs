//! Finds the named parts of a text that is known to match a pattern.
//!
//! A *tag* is the place where a capture starts or ends. The parts are those that a backtracking
//! engine, such as the `regex` crate, would give for the pattern anchored at both ends.
//!
//! ```
//! use lexgen_core::captures::Captures;
//! use lexgen_core::{Encoding, Limit, Pattern, Syntax, lexer};
//!
//! let path = Pattern::regex("(?<folder>.*)/(?<file>.+)", Syntax::default())?;
//! let alphabet = lexer::alphabet([&path], Encoding::Chars, Limit::default())?;
//! let names = path.capture_names();
//! let captures = Captures::new(&path, &names, &alphabet, Encoding::Chars, Limit::default())?;
//! assert_eq!(captures.find(&alphabet, b"a/b/c", 0..5), [Some(0..3), Some(4..5)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automaton;
mod compatible;
mod ordered_subsets;
mod pipeline;
mod registers;
mod simplify;
mod tags;

pub use automaton::{Assignment, Captures, Edge, Offset, State};
