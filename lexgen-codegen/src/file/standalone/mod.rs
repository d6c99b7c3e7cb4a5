//! A file that needs no dependency: the user's own, with its lexers expanded, and after it the
//! runtime's source as `mod lexgen`.
//!
//! Each pass takes text and gives text, and none knows what is in the runtime.

mod features;
mod modules;
mod paths;
mod prune;
mod reach;

use super::expand::{HEADER, in_place};
use crate::check::Model;
use crate::diagnostic::Diagnostic;

/// The source of `lexgen-dfa`, and how it is to be built.
pub struct Runtime<'a> {
    /// The path of each file below `src`, and its text.
    pub files: &'a [(&'a str, &'a str)],
    /// The Cargo features that are on, with those that they imply.
    pub features: &'a [&'a str],
}

const PREFACE: &str = "\
/// The part of lexgen's runtime that this file uses. Its licence is MIT or Apache-2.0.
#[allow(dead_code, unused_imports, unused_macros, unnameable_types, unreachable_pub)]
#[allow(unused_results, unused_qualifications, trivial_casts, trivial_numeric_casts)]
#[allow(missing_docs, missing_debug_implementations, rustdoc::all)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery)]
pub mod lexgen ";

/// The whole of `source`, with the code of `models` and of the runtime; see
/// [`super::with_large_stack`].
pub fn standalone(
    source: &str,
    models: &[Model],
    runtime: &Runtime<'_>,
) -> Result<String, Diagnostic> {
    let own = paths::into_runtime(&in_place(source, models)?);
    let whole = modules::inline(runtime.files, runtime.features);
    let used = paths::within_runtime(&prune::prune(&whole, &own));
    Ok(format!(
        "{HEADER}// It needs no dependency: `rustc --edition 2021`, or a later edition, builds it.\n\n{}\n\n{PREFACE}{}\n",
        own.trim_start_matches('\u{feff}').trim(),
        modules::body(&used),
    ))
}
