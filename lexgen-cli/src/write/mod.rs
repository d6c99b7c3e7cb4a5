//! The writers of automata.

mod dot;
mod exact;
mod jflap;
mod json;
mod mermaid;
mod rust;
pub mod sheet;
mod table;

pub use dot::dot;
pub use jflap::jflap;
pub use json::json;
pub use mermaid::{mermaid, too_large_for_mermaid};
pub use rust::rust;
pub use table::{set_cell, table};
