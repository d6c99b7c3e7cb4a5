//! The tests of the example.

mod command;
mod lexers;
