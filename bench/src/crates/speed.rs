//! Times each crate's lexer alone and its parser, with logos and with `lexgen-logos`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::hint::black_box;

use anyhow::{Result, ensure};
use libloading::Library;

use super::checkout::{Checkout, Side, chosen, folder};
use super::list::Crate;
use crate::Options;
use crate::fetch::files;
use crate::shell::Profile;
use crate::shell::output;
use crate::table::{Table, cell};
use crate::timing::{best_times, geometric_mean};

/// Gives a checksum of the kinds and spans, or the number of texts that were accepted.
type Driver = fn(&[&str]) -> u64;

const DRIVERS: [&str; 2] = ["bench_lex", "bench_parse"];

/// A new lexer for each text. The parser is in the same build, so `next` has several callers.
fn drivers(one: &Crate) -> String {
    let Crate { lexer, parses, .. } = one;
    format!(
        "
#[unsafe(no_mangle)]
pub fn bench_lex(texts: &[&str]) -> u64 {{
    struct Sum(u64);
    impl std::hash::Hasher for Sum {{
        fn finish(&self) -> u64 {{ self.0 }}
        fn write(&mut self, _: &[u8]) {{ unreachable!() }}
        fn write_u8(&mut self, number: u8) {{ self.write_usize(number.into()) }}
        fn write_u16(&mut self, number: u16) {{ self.write_usize(number.into()) }}
        fn write_usize(&mut self, number: usize) {{ self.0 = self.0.rotate_left(5) ^ number as u64 }}
    }}
    use logos::Logos as _;
    let mut sum = Sum(0);
    for text in texts {{
        let mut lexer = {lexer};
        while let Some(item) = lexer.next() {{
            if let Ok(token) = &item {{
                std::hash::Hash::hash(&std::mem::discriminant(token), &mut sum);
            }}
            std::hash::Hash::hash(&(lexer.span().start + lexer.span().end), &mut sum);
            std::hint::black_box(&item);
        }}
    }}
    sum.0
}}

#[unsafe(no_mangle)]
pub fn bench_parse(texts: &[&str]) -> u64 {{
    texts.iter().filter(|&&text| {parses}).count() as u64
}}
"
    )
}

fn load(one: &Crate, side: Side) -> Result<Library> {
    eprintln!("building {} with {}", one.name, side.name());
    let mut rustc =
        Checkout::new(one, side, Some(&drivers(one)))?.cargo("rustc", Profile::Release)?;
    output(rustc.args(["--lib", "--crate-type=cdylib", "--", "--cap-lints=allow"]))?;
    let file = format!("{DLL_PREFIX}{}_{}{DLL_SUFFIX}", side.name(), one.name.replace('-', "_"));
    // SAFETY: the library was just built, from a crate whose tests this command also runs.
    Ok(unsafe { Library::new(folder("target/release")?.join(file)) }?)
}

fn inputs(one: &Crate) -> Result<Vec<String>> {
    let (package, suffix) = one.inputs;
    let scratch = folder(&format!("inputs-{}", one.name))?;
    let unpacked = package.map_or_else(|| one.published(), |package| package.unpack(&scratch))?;
    let texts: Vec<String> =
        files(&unpacked, suffix)?.iter().filter_map(|path| fs::read_to_string(path).ok()).collect();
    ensure!(!texts.is_empty(), "{} has no {suffix}", unpacked.display());
    Ok(texts)
}

pub fn measure(options: &Options) -> Result<Table> {
    let header = ["crate", "files", "kB", "lexing", "÷ logos", "parsing", "÷ logos"];
    let mut table = Table::new("Published crates on lexgen-logos (MB/s)", &header);
    let mut ratios = [Vec::new(), Vec::new()];
    for one in chosen(options) {
        let (texts, libraries) =
            (inputs(one)?, [load(one, Side::Lexgen)?, load(one, Side::Logos)?]);
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        let bytes = texts.iter().map(|text| text.len()).sum::<usize>() as f64;
        let mut row =
            vec![one.name.to_owned(), texts.len().to_string(), cell(Some(bytes / 1e3), 0)];
        for (name, ratios) in DRIVERS.iter().zip(&mut ratios) {
            // SAFETY: `drivers` gives both this type, and one compiler built all of this.
            let [ours, theirs] =
                libraries.each_ref().map(|l| unsafe { l.get::<Driver>(name.as_bytes()) });
            let sides = [*ours?, *theirs?];
            let results = sides.map(|driver| driver(&texts));
            ensure!(results[0] == results[1], "{}: the results of {name} differ", one.name);
            ensure!(results[0] > 0, "{}: {name} accepts no input", one.name);
            let times = best_times(2, options.seconds, options.cpu_time, |side| {
                black_box(sides[side](black_box(&texts)));
            });
            ratios.push(times[1] / times[0]);
            row.extend([cell(Some(bytes / times[0] / 1e6), 0), cell(Some(times[1] / times[0]), 2)]);
        }
        eprintln!("{}", row.join("  "));
        table.rows.push(row);
    }
    let [lexing, parsing] = ratios.map(|ratios| cell(geometric_mean(ratios.into_iter()), 2));
    table.rows.push(["geometric mean", "", "", "", &lexing, "", &parsing].map(String::from).into());
    Ok(table)
}
