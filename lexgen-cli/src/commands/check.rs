//! `check`: the macro's errors and warnings for a file.

use anyhow::Result;
use lexgen_codegen::internals::Level;

use super::printer::Printer;
use crate::args::Lexers;
use crate::rust::RustFile;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn check(lexers: &Lexers, out: &mut Printer) -> Result<bool> {
    let (file, paint) = (RustFile::open(lexers)?, out.out.paint());
    let (errors, warnings) = (file.count(Level::Error), file.count(Level::Warning));
    let summary = format!("{}, {}", counted(errors, "error"), counted(warnings, "warning"));
    out.print(&format!(
        "{}{}: {}\n",
        file.rendered(paint),
        file.name,
        paint.verdict(errors == 0, &summary)
    ))?;
    Ok(errors == 0)
}
