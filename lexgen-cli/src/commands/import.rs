//! `import`: the enums of a file that derive `Logos`, as `lexer!`s.

use anyhow::{Result, ensure};
use lexgen_core::Limit;

use super::printer::Printer;
use crate::args::Lexers;
use crate::console;
use crate::rust::RustFile;

pub fn import(lexers: &Lexers, limit: Limit, out: &mut Printer) -> Result<()> {
    let file = RustFile::open(lexers)?;
    file.insist()?;
    let (mut texts, mut marks) = (Vec::new(), 0);
    for model in &file.models {
        let Some(derive) = &model.logos else { continue };
        let (text, count) = console::during("importing", || {
            crate::import::import(&file.text, model, derive, limit)
        })?;
        texts.push(text);
        marks += count;
    }
    ensure!(!texts.is_empty(), "{} has no enum with `#[derive(Logos)]` in it", file.name);
    out.print(&texts.join("\n"))?;
    out.out.flush()?;
    if marks > 0 {
        let places =
            if marks == 1 { "1 place is".to_owned() } else { format!("{marks} places are") };
        console::warning(&format!("{places} marked `TODO(lexgen)`, for you to finish"));
    }
    Ok(())
}
