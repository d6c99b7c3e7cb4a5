//! Tests that hold the searches against the runtime.

mod examples;
mod random;
