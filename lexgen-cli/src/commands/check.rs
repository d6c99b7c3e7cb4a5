//! `check`: the macro's errors and warnings for a file.

use anyhow::Result;
use lexgen_codegen::internals::Level;
use lexgen_core::Limit;

use super::printer::Printer;
use super::uncovered::uncovered;
use crate::args::Lexers;
use crate::escape::counted;
use crate::rust::RustFile;

/// With a limit for that search, it also prints what is uncovered.
pub fn check(lexers: &Lexers, gaps: Option<Limit>, out: &mut Printer) -> Result<bool> {
    let (file, paint) = (RustFile::open(lexers)?, out.out.paint());
    let (errors, warnings) = (file.count(Level::Error), file.count(Level::Warning));
    let summary = format!("{}, {}", counted(errors, "error"), counted(warnings, "warning"));
    out.print(&file.rendered(paint))?;
    // A lexer with errors has lost rules, and so has gaps that its author did not leave.
    if let Some(limit) = gaps.filter(|_| errors == 0) {
        for model in &file.models {
            out.print(&uncovered(model, limit, paint)?)?;
        }
    }
    out.print(&format!("{}: {}\n", file.name, paint.verdict(errors == 0, &summary)))?;
    Ok(errors == 0)
}
