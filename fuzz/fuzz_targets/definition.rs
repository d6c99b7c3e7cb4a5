//! Any tokens in `lexer!` give code or errors, and never a panic.
//!
//! `cargo +nightly fuzz run definition -- -dict=fuzz/definition.dict`
#![no_main]

use lexgen_codegen::internals::{analyze, emit, format};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A low limit keeps each run short.
    let source = format!("const STATE_LIMIT = 300; {text}");
    let Ok(definition) = source.parse() else { return };
    if let (Some(model), _) = analyze(definition) {
        emit(&model, &"::lexgen".parse().unwrap());
        // Where nothing is passed through as Rust, even a stub must parse.
        let passes_rust = ["#", "pub", "type", "=>", "'"].iter().any(|mark| text.contains(mark));
        if !passes_rust
            && model
                .variants
                .iter()
                .all(|variant| variant.fields.is_empty() && variant.discriminant.is_none())
        {
            format(&source, &[model]).unwrap();
        }
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
