//! The insides of the `lexgen` command, as a library for its tests and fuzz targets.
//!
//! This has no stable API. The constructions are in `lexgen-core`, which has one.
//!
//! Data moves one way: `source` loads a subject through `read`, `commands` runs a construction
//! on it, and `write`, `draw` or `report` prints the result.
#![forbid(unsafe_code)]
#![allow(missing_docs)]

mod args;
pub mod automaton;
mod commands;
mod console;
pub mod draw;
mod escape;
pub mod letter;
mod notation;
pub mod read;
mod report;
mod rules;
mod rust;
mod source;
mod steps;
mod subject;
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
