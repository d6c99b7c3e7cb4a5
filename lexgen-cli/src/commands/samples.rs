//! `samples`: short inputs that take every move of a lexer, as a list or as a folder of files.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::printer::Printer;
use crate::args::{ListFormat, Samples};
use crate::console::{self, during};
use crate::escape::{as_string, counted, literal, markdown};
use crate::input::name_of;
use crate::rust::{RustFile, mode_named};
use crate::search;

pub fn samples(args: &Samples, out: &mut Printer) -> Result<()> {
    let (format, file) = (out.list_format(&args.listing)?, RustFile::open(&args.lexers)?);
    file.insist()?;
    let model = file.model()?;
    let start = mode_named(model, args.search.mode.as_deref())?;
    let modes: Vec<usize> =
        if args.search.mode.is_some() { vec![start] } else { (0..model.modes.len()).collect() };
    let found = during("sampling", || search::samples(model, start, &modes, args.search.limit()))?;

    let mut literals = found.inputs.iter().map(|input| literal(input, model.encoding));
    match (&args.dir, format) {
        (Some(folder), _) => write_files(folder, &found.inputs)
            .with_context(|| format!("cannot write the samples to {}", name_of(folder)))?,
        (None, ListFormat::Json) => {
            out.json_list(found.inputs.iter().map(|input| as_string(input, model.encoding)))?
        }
        (None, ListFormat::Table) => literals.try_for_each(|line| out.print(&(line + "\n")))?,
        (None, ListFormat::Markdown) => {
            literals.try_for_each(|line| out.print(&format!("- {}\n", markdown(&line))))?
        }
    }
    out.out.flush()?;

    let (taken, all) = found.moves.iter().fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    let samples = counted(found.inputs.len(), "sample");
    console::note(&format!("{samples}, taking {taken} of {}", counted(all, "move")));
    let short = modes.iter().zip(&found.moves).filter(|(_, (taken, all))| taken < all);
    let names: Vec<String> = short.map(|(&mode, _)| model.modes[mode].name.to_string()).collect();
    if !names.is_empty() {
        console::note(&format!(
            "from {}, no input takes the other moves, which are in {}{}",
            model.modes[start].name,
            names.join(", "),
            if modes.len() > 1 { "; `--mode NAME` starts in a mode" } else { "" }
        ));
    }
    Ok(())
}

/// One file for each input, as fuzzers keep a corpus.
fn write_files(folder: &Path, inputs: &[Vec<u8>]) -> Result<()> {
    fs::create_dir_all(folder)?;
    ensure!(fs::read_dir(folder)?.next().is_none(), "the folder is not empty");
    let digits = inputs.len().to_string().len();
    for (number, input) in inputs.iter().enumerate() {
        fs::write(folder.join(format!("{:0digits$}", number + 1)), input)?;
    }
    Ok(())
}
