//! The readers of automata. Each takes text, and says where and why it cannot read it.
//!
//! lexgen's own table and JSON, and JFLAP's files, say exactly what they mean, and fill a `Draft`.
//! What people write by convention goes into a `Sketch` first, which guesses at symbols and the
//! start state, and warns of each guess.

mod cells;
mod decode;
mod detect;
mod dot;
mod draft;
mod drawing;
mod exact;
mod jflap;
mod json;
mod label;
mod marks;
mod markup;
mod mermaid;
mod names;
mod reading;
mod regex;
mod sketch;
mod symbols;
mod table;

pub use cells::{escaped_name, header_cell, name_cell};
pub use decode::decode;
pub use detect::{Reader, reader_for};
pub use dot::dot;
pub use exact::exact_label;
pub use jflap::jflap;
pub use json::json;
pub use label::alphabet;
pub use mermaid::mermaid;
pub use names::set_key;
pub use reading::{Problem, Reading, VERSION};
pub use regex::regex;
pub use table::table;
