//! The reader of Mermaid.
#![no_main]

mod reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| reader::check(bytes, lexgen_cli::read::mermaid));
