//! Generates a lexer ahead of time, as a user's build script would.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let output = std::path::Path::new(&std::env::var("OUT_DIR")?).join("tokens.rs");
    Ok(lexgen_codegen::generate("src/tokens.rs", output)?)
}
