//! Lexers in Rust source: the file, each mode's rules, and running them without a compiler.

mod file;
mod interpret;
mod rules;

pub use file::{RustFile, mode_named};
pub use interpret::{Interpreter, Item};
pub use rules::{Rule, Rules};
