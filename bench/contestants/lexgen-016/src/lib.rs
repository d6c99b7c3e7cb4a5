//! The grammars in the `lexgen` package.

#![allow(unused, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
