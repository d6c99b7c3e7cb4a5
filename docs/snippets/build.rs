//! Makes each page the documentation of a module, so that its Rust runs as doctests.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "src/page.rs"]
mod page;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=..");
    println!("cargo::rerun-if-changed=../../README.md");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    if !page::root().join("docs/snippets").exists() {
        // `cargo package --workspace` builds a copy of this crate, away from the pages.
        let refusal = r#"compile_error!("these tests need a checkout");"#;
        return Ok(fs::write(out.join("pages.rs"), refusal)?);
    }
    let mut modules = String::new();
    for page in page::pages() {
        // A quotation is compiled where it comes from, and a block with no language is not Rust.
        let mut text = page.text.clone();
        let blocks: Vec<_> = page.blocks().collect();
        for block in blocks.into_iter().rev() {
            if block.source.is_some() || block.language.is_empty() {
                text.replace_range(block.language, "text");
            }
        }
        let name = page.path.file_stem().unwrap_or_default().to_string_lossy();
        let copy = out.join(format!("{name}.md"));
        fs::write(&copy, text)?;
        let module = name.to_lowercase().replace('-', "_");
        writeln!(modules, "#[doc = include_str!({copy:?})] mod {module} {{}}")?;
    }
    Ok(fs::write(out.join("pages.rs"), modules)?)
}
