//! The readers of automata. Each takes text, and says where and why it cannot read it.

mod cells;
mod decode;
mod draft;
mod jflap;
mod json;
mod reading;
mod split;
mod table;

pub use cells::{header_cell, name_cell};
pub use decode::decode;
pub use jflap::jflap;
pub use json::json;
pub use reading::{Problem, Reading, VERSION};
pub use table::table;
