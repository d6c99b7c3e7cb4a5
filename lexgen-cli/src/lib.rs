//! The insides of the `lexgen` command, as a library for its tests and fuzz targets.
//!
//! This has no stable API. The constructions are in `lexgen-core`, which has one.
//!
//! Data moves one way: `source` loads an automaton through `read`, or a lexer through `rust`;
//! `commands` takes it through the constructions of `pipeline`, the searches of `search` or the
//! translation of `import`; and `write`, `draw` or `report` prints the result.
#![forbid(unsafe_code)]
#![allow(missing_docs)]

pub mod alphabet;
mod args;
pub mod automaton;
mod commands;
mod console;
mod conventions;
pub mod draw;
mod escape;
mod import;
mod input;
mod notation;
mod pipeline;
pub mod read;
mod report;
mod rust;
mod search;
mod source;
mod stats;
mod steps;
pub mod write;

use std::process::ExitCode;

/// Runs the command line. The status is 0 for yes, 1 for no, and 2 for an error.
pub fn main() -> ExitCode {
    match commands::run(args::parse()) {
        Ok(yes) => ExitCode::from(u8::from(!yes)),
        Err(error) => {
            console::error(&error);
            ExitCode::from(2)
        }
    }
}
