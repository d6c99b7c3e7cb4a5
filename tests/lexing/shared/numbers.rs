//! Patterns for `../sharing.rs`.

include!("digits.rs");

/// With a sign, if any.
let integer = r"-?(?&digit)+";
let unused = "never";
