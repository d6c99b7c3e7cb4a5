//! The reader of transition tables and lists of edges, alone or in a document.
#![no_main]

mod reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| reader::check(bytes, lexgen_cli::read::table));
