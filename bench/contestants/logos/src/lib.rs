//! The grammars in logos. Both back ends are built from this file.

mod python_modes;
mod rust_modes;

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
