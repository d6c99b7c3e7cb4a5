//! The reader of regexes, in a textbook's notation or with the hints for one.
#![no_main]

use lexgen_cli::alphabet::InputSymbol;
use lexgen_cli::read::{Reading, regex};
use lexgen_core::{Encoding, Limit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let alphabet = vec![InputSymbol::single('0'), InputSymbol::single('1')];
    let mut reading = Reading { limit: Limit::new(200), alphabet, ..Reading::default() };
    let _ = regex(text, !text.len().is_multiple_of(4), Encoding::Chars, &mut reading);
});
