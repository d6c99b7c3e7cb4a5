//! The writers of automata.

mod dot;
mod jflap;
mod json;
mod mermaid;
pub mod sheet;
mod table;

pub use dot::dot;
pub use jflap::jflap;
pub use json::json;
pub use mermaid::mermaid;
pub use table::{set_cell, table};
