//! Definitions in files, for build scripts and the `lexgen` command.

use std::fmt::{self, Write};
use std::path::Path;
use std::{fs, io, panic, thread};

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::check::Model;
use crate::diagnostic::{Diagnostic, Level};
use crate::internals::{analyze, emit};
use crate::syntax::too_long;

/// Formatting parses the user's Rust by recursion, up to a level for each token. So the tokens of
/// one action or type are limited, and the stack has room for them all.
const MOST_TOKENS: usize = 10_000;
const STACK_BYTES: usize = 512 << 20;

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
/// `source`. Anything else in that file is ignored.
///
/// It tells Cargo to run the script again when `source` changes, and passes warnings on to Cargo.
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
        let (model, diagnostics) = analyze(definition);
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
    let code = format(&models).map_err(|error| Error(located(&error)))?;
    fs::write(output, code).map_err(|error| failed(output, error))
}

/// Whether writing to `output` would destroy the file `input`.
pub fn overwrites(output: &Path, input: &Path) -> bool {
    let file = |path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    file(output).is_some_and(|output| Some(output) == file(input))
}

/// Runs `work` with the stack that [`format()`] needs. Tokens cannot move between threads, so
/// `work` must also read the definitions.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
    })
}

/// The inside of each `lexer! { … }` in a file of Rust, in order. Those in the body of a
/// `macro_rules!` are not yet definitions, and are left out.
pub fn find_definitions(source: &str) -> Result<Vec<TokenStream>, Diagnostic> {
    let tokens: TokenStream = source.parse().map_err(|error: proc_macro2::LexError| {
        Diagnostic::error(error.span(), "this is not valid Rust: a bracket, a quote or a comment is not closed, or a literal is malformed")
    })?;
    let mut definitions = Vec::new();
    let mut streams = vec![tokens.into_iter()];
    // The last three tokens, where they are words or marks.
    let mut before: [String; 3] = Default::default();
    while let Some(stream) = streams.last_mut() {
        let token = stream.next();
        let word = match token {
            None => {
                streams.pop();
                String::new()
            }
            Some(TokenTree::Group(group)) => {
                match before.each_ref().map(String::as_str) {
                    [_, "lexer", "!"] => definitions.push(group.stream()),
                    ["macro_rules", "!", _] => {}
                    _ => streams.push(group.stream().into_iter()),
                }
                String::new()
            }
            Some(token) => token.to_string(),
        };
        before.rotate_left(1);
        before[2] = word;
    }
    Ok(definitions)
}

/// The formatted code of some lexers; see [`with_large_stack`]. This is the first time that actions
/// and types are parsed as Rust.
pub fn format(models: &[Model]) -> Result<String, Diagnostic> {
    let mut passed_through = models.iter().flat_map(Model::users_rust);
    if let Some(place) = passed_through.find_map(|rust| too_long(rust, MOST_TOKENS)) {
        let message =
            format!("an action or a type of over {MOST_TOKENS} tokens cannot be formatted");
        return Err(Diagnostic::error(place, message).help("move it to a function"));
    }
    let code = models.iter().map(|model| emit(model, &quote!(::lexgen))).collect();
    let file = syn::parse2(code).map_err(|error| {
        Diagnostic::error(error.span(), format!("this is not valid Rust: {error}"))
    })?;
    Ok(format!(
        "// Generated by lexgen {}. Edit the definition, not this.\n\n{}",
        env!("CARGO_PKG_VERSION"),
        prettyplease::unparse(&file)
    ))
}
