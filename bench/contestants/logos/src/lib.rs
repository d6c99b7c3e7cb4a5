//! The grammars in logos. Both back ends are built from this file.
#![allow(clippy::duplicated_attributes, reason = "each skip pattern is an attribute of its own")]

mod python_modes;
mod rust_modes;

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
