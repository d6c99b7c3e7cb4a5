//! Runs a lexer of `tests/random`, which the first byte picks, through every path: the direct code
//! and the tables, the iterator and streams, all against a naive lexer.
//!
//! `cargo +nightly fuzz run -O lexers -- -max_len=300`; the vector kernels run only with `-O`.
#![no_main]

use std::sync::LazyLock;

use lexgen_random::RandomLexer;

static LEXERS: LazyLock<Vec<RandomLexer>> = LazyLock::new(RandomLexer::all);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [number, input @ ..] = data {
        LEXERS[usize::from(*number) % LEXERS.len()].fuzz(input);
    }
});
