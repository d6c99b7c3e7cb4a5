//! Definitions in files, for build scripts and the `lexgen` command.

#[cfg(feature = "logos")]
mod derives;
mod expand;
mod format;
mod sites;
mod standalone;
pub mod text;
mod tidy;

use std::fmt::{self, Write};
use std::path::Path;
use std::{fs, io};

#[cfg(feature = "logos")]
pub use derives::find_derives;
pub use expand::format;
pub use format::with_large_stack;
pub use sites::find_definitions;
pub use standalone::{Runtime, standalone};

use crate::diagnostic::{Diagnostic, Level};
use crate::internals::analyze_within;

/// Why [`generate`] failed. It displays, and debug-prints, as one message for each cause, with
/// the file, the line and the column.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// For a build script: writes to `output` the formatted Rust of each `lexer! { … }` in the file
/// `source`, with the `#[cfg]`s that apply to it. A `mod` that holds one is kept whole. Anything
/// else in that file is ignored.
///
/// It tells Cargo to run the script again when `source` or a file that it includes changes, and
/// passes warnings on to Cargo.
/// The code names the runtime `::lexgen`, and needs the same version of it as of this crate.
///
/// ```no_run
/// // build.rs; the crate then has `include!(concat!(env!("OUT_DIR"), "/tokens.rs"));`
/// let output = std::path::Path::new(&std::env::var("OUT_DIR")?).join("tokens.rs");
/// lexgen_codegen::generate("tokens.rs", output)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn generate(source: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<(), Error> {
    let (source, output) = (source.as_ref(), output.as_ref());
    with_large_stack(|| generate_here(source, output))
        .unwrap_or_else(|error| Err(Error(format!("cannot start a thread: {error}"))))
}

fn generate_here(source: &Path, output: &Path) -> Result<(), Error> {
    let failed = |path: &Path, error: io::Error| Error(format!("{}: {error}", path.display()));
    let located = |diagnostic: &Diagnostic| {
        let start = diagnostic.place.first.start();
        let help = diagnostic.help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
        format!(
            "{}:{}:{}: {}{help}",
            source.display(),
            start.line,
            start.column + 1,
            diagnostic.message
        )
    };
    println!("cargo:rerun-if-changed={}", source.display());
    let text = fs::read_to_string(source).map_err(|error| failed(source, error))?;
    if overwrites(output, source) {
        return Err(Error(format!("{}: the output would overwrite the source", output.display())));
    }
    // As the compiler does, or a raw string of several lines would match other text.
    let text = text.replace("\r\n", "\n");
    let definitions = find_definitions(&text).map_err(|error| Error(located(&error)))?;
    if definitions.is_empty() {
        return Err(Error(format!(
            "{}: there is no `lexer! {{ … }}` in this file",
            source.display()
        )));
    }

    let (mut models, mut errors) = (Vec::new(), String::new());
    for definition in definitions {
        let (model, diagnostics) = analyze_within(definition, Some(source), None);
        for file in model.iter().flat_map(|model| &model.included) {
            println!("cargo:rerun-if-changed={}", file.display());
            if overwrites(output, file) {
                return Err(Error(format!(
                    "{}: the output would overwrite an included file",
                    output.display()
                )));
            }
        }
        for diagnostic in &diagnostics {
            match diagnostic.level {
                Level::Error => drop(writeln!(errors, "{}", located(diagnostic))),
                Level::Warning => {
                    located(diagnostic).lines().for_each(|line| println!("cargo:warning={line}"))
                }
            }
        }
        models.extend(model);
    }
    if !errors.is_empty() {
        return Err(Error(errors));
    }
    let code = format(&text, &models).map_err(|error| Error(located(&error)))?;
    fs::write(output, code).map_err(|error| failed(output, error))
}

/// Whether writing to `output` would destroy the file `input`.
pub fn overwrites(output: &Path, input: &Path) -> bool {
    let file = |path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    file(output).is_some_and(|output| Some(output) == file(input))
}
