//! Random rule sets, compiled by the real macro and held against a naive lexer that shares no code
//! with lexgen.
//!
//! ```text
//! cargo test -p lexgen-random
//! cargo test -p lexgen-random --release        # the vector kernels run only here
//! LEXGEN_SEED=7 cargo test -p lexgen-random    # other rule sets, and other inputs
//! ```

#[cfg(test)]
mod edits;
mod grammar;
#[cfg(test)]
mod inputs;
mod matcher;
mod naive;
mod paths;
mod preference;
#[cfg(test)]
mod standalone;
#[cfg_attr(not(test), allow(dead_code, reason = "only the tests make edits"))]
mod subject;

#[allow(warnings, clippy::all)]
#[deny(unreachable_code, reason = "rustc holds this lint against macros too")]
mod lexers {
    use crate::subject::{Observe, Odd, Streams, Subject, edited, open};

    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

use std::panic::{AssertUnwindSafe, catch_unwind};

use grammar::Grammar;
use grammar::rng::Rng;
use paths::{Case, PATHS};
use subject::{Item, Subject};

/// A compiled lexer, and the grammar that it was printed from.
pub struct RandomLexer {
    subject: Subject,
    grammar: Grammar,
}

impl RandomLexer {
    /// One lexer of each shape.
    pub fn all() -> Vec<Self> {
        let new = |subject: Subject| Self {
            grammar: Grammar::new(subject.seed, subject.number),
            subject,
        };
        lexers::all().into_iter().map(new).collect()
    }

    /// Checks every path on an input made of any bytes, as a fuzzer gives them.
    ///
    /// # Panics
    /// If a path is wrong.
    pub fn fuzz(&self, bytes: &[u8]) {
        let wide: Vec<char> = matcher::WIDE.chars().collect();
        let letter = |&b: &u8| if b.is_ascii() { b.into() } else { wide[b as usize % wide.len()] };
        let text: String = bytes.iter().map(letter).collect();
        let input = if self.grammar.of_bytes { bytes } else { text.as_bytes() };
        if let Err(report) = self.check(input, &mut Rng::new(0, bytes.len()), false) {
            panic!("{report}");
        }
    }

    /// The items of `input` if every path gives the right ones, and otherwise a report.
    fn check(&self, input: &[u8], rng: &mut Rng, thorough: bool) -> Result<Vec<Item>, String> {
        let Self { subject, grammar } = self;
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut lexer = (subject.open)(input);
            let items = std::iter::from_fn(|| lexer.next()).collect();
            let case = Case { subject, grammar, input, items, thorough };
            for (name, path) in PATHS {
                path(&case, rng).map_err(|error| format!("{name}: {error}"))?;
            }
            Ok(case.items)
        }));
        outcome.unwrap_or_else(|_| Err("it panicked".to_owned())).map_err(|error| {
            let text = str::from_utf8(input).map_or_else(
                |_| format!("b\"{}\"", input.escape_ascii()),
                |text| format!("{text:?}"),
            );
            format!("lexer {}, {error}\ninput: {text}\n{}", subject.number, subject.source)
        })
    }
}

#[cfg(test)]
mod tests;
