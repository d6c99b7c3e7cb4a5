//! `generate`: the Rust that the macro would emit.

use std::io;

use anyhow::{Result, anyhow};
use lexgen_codegen::internals::{format, with_large_stack};

use super::printer::Printer;
use crate::args::Lexers;
use crate::console::{self, Paint};
use crate::rust::RustFile;

pub fn generate(lexers: &Lexers, out: &mut Printer) -> Result<()> {
    let code = with_large_stack(|| {
        let file = RustFile::open(lexers)?;
        file.insist()?;
        console::during("generating", || format(&file.models)).map_err(|diagnostic| {
            console::say(file.render(&diagnostic, Paint::of(&io::stderr())).trim_end());
            anyhow!("no code is generated for {}", file.name)
        })
    })??;
    out.print(&code)
}
