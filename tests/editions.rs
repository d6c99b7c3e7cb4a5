//! The awkward places of `tests/manners`, which is of edition 2021, again in edition 2024.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

extern crate lexgen as scanner;

#[path = "manners/src/places.rs"]
pub mod places;
