//! Reads the files of `let`s that a definition names with `include!`.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Group, Span, TokenStream, TokenTree};

use super::cursor::{Cursor, Parsed, within_depth};
use super::macros::{self, Call, call_at};
use super::pattern::let_declaration;
use super::{Definition, Let};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The largest file that is read.
const MOST_BYTES: u64 = 16 << 20;

/// The call, if an `include!` is next.
pub(super) fn sees_include(cursor: &Cursor) -> Option<(Call, usize)> {
    call_at(cursor.rest()).filter(|(call, _)| call.name == "include")
}

/// Reads the `include!` that is next, and adds the `let`s of its file and of those that that one
/// includes. A file is read only once. `source` is the definition's own file, outside the compiler.
pub(super) fn include(
    cursor: &mut Cursor,
    source: Option<&Path>,
    definition: &mut Definition,
    diagnostics: &mut Diagnostics,
) -> Parsed<()> {
    let (name, span) = file_name(cursor)?;
    let source = source.map(Path::to_owned).or_else(|| file_of(span));
    let mut worklist = vec![find(&name, source.as_deref(), span)?];
    while let Some(path) = worklist.pop() {
        if definition.included.contains(&path) {
            continue;
        }
        definition.included.push(path.clone());
        let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut cursor = Cursor::new(read(&path, span).map_err(|error| error.within(&file))?, span);
        while !cursor.is_empty() {
            while cursor.sees_attribute() {
                cursor.at += 2;
            }
            let declared = if cursor.eat_word("let") {
                let_declaration(&mut cursor, |name, pattern| {
                    let (attributes, file) = (TokenStream::new(), Some(file.clone()));
                    definition.lets.push(Let { attributes, name, pattern, file });
                })
            } else if sees_include(&cursor).is_some() {
                let found =
                    file_name(&mut cursor).and_then(|(name, _)| find(&name, Some(&path), span));
                found.map(|path| worklist.push(path)).inspect_err(|_| definition.lacks_lets = true)
            } else {
                // What is not a file of `let`s at all draws one error.
                let help = "an included file holds only `let`s and `include!`s";
                return Err(cursor.expected("`let`").help(help).within(&file));
            };
            if let Err(error) = declared.and_then(|()| cursor.expect(";")) {
                diagnostics.report(error.within(&file));
                while !cursor.is_empty() && !cursor.sees_word("let") && !cursor.eat(";") {
                    cursor.at += 1;
                }
            }
        }
    }
    Ok(())
}

fn file_name(cursor: &mut Cursor) -> Parsed<(String, Span)> {
    let (call, length) = sees_include(cursor).ok_or_else(|| cursor.expected("`include!`"))?;
    within_depth(cursor, ";").inspect_err(|_| cursor.at += length)?;
    cursor.at += length;
    let arguments = Cursor::inside(&call.arguments);
    let span = arguments.span();
    Ok((arguments.whole(macros::path)?, span))
}

/// Looks beside `source`, as the compiler's `include!` does; and then in the crate's own folders,
/// which are all that a macro knows of before Rust 1.88.
fn find(name: &str, source: Option<&Path>, span: Span) -> Parsed<PathBuf> {
    let root = std::env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .filter(|_| proc_macro::is_available());
    let beside = source.and_then(Path::parent).map(Path::to_owned);
    let folders =
        beside.into_iter().chain(root.iter().flat_map(|root| [root.clone(), root.join("src")]));
    let mut paths: Vec<PathBuf> = folders.map(|folder| folder.join(name)).collect();
    if paths.is_empty() {
        paths.push(name.into());
    }
    let found =
        paths.iter().filter(|path| path.is_file()).find_map(|path| path.canonicalize().ok());
    found.ok_or_else(|| {
        let error = Diagnostic::error(span, format!("there is no file `{}`", paths[0].display()));
        error.help("the path starts from the folder of the file that holds the `include!`, or from that of Cargo.toml")
    })
}

/// The file that holds `span`, if the compiler is here and tells.
#[allow(clippy::incompatible_msrv)]
fn file_of(span: Span) -> Option<PathBuf> {
    /// Stands in for the method of that name, where the compiler does not have it.
    #[allow(dead_code)]
    trait Unknown {
        fn local_file(&self) -> Option<PathBuf> {
            None
        }
    }
    impl Unknown for proc_macro::Span {}
    proc_macro::is_available().then(|| span.unwrap().local_file())?
}

/// A file's tokens, which all get `span`: no other place in the definition stands for them.
fn read(path: &Path, span: Span) -> Parsed<TokenStream> {
    let error = |message: String| Diagnostic::error(span, message);
    if fs::metadata(path).is_ok_and(|file| file.len() > MOST_BYTES) {
        return Err(error(format!("an included file can have {} MiB at most", MOST_BYTES >> 20)));
    }
    let text = fs::read_to_string(path).map_err(|cause| error(cause.to_string()))?;
    // As the compiler reads a file. Comments about the file itself would be inner attributes.
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let lines = text.split_inclusive('\n').skip_while(|line| line.starts_with("//!"));
    let tokens: TokenStream = lines.collect::<String>().parse().map_err(|_| {
        error("a bracket, a quote or a comment is not closed, or a literal is malformed".into())
    })?;

    let mut open = vec![(tokens.into_iter(), Vec::new(), None)];
    while let Some((mut rest, mut done, delimiter)) = open.pop() {
        let mut token = match (rest.next(), delimiter) {
            (Some(TokenTree::Group(group)), _) => {
                open.push((rest, done, delimiter));
                open.push((group.stream().into_iter(), Vec::new(), Some(group.delimiter())));
                continue;
            }
            (Some(token), _) => {
                open.push((rest, std::mem::take(&mut done), delimiter));
                token
            }
            (None, Some(delimiter)) => Group::new(delimiter, done.into_iter().collect()).into(),
            (None, None) => return Ok(done.into_iter().collect()),
        };
        token.set_span(span);
        open.last_mut().into_iter().for_each(|(_, done, _)| done.push(token.clone()));
    }
    Ok(TokenStream::new())
}
