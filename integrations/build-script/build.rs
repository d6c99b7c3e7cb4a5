//! Generates the lexer that `tokens.rs` defines.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let output = std::path::Path::new(&std::env::var("OUT_DIR")?).join("tokens.rs");
    Ok(lexgen_codegen::generate("tokens.rs", output)?)
}
