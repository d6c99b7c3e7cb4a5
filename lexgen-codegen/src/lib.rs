//! Turns a definition into Rust.
