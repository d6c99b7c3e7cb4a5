//! The first stage: what a rule matches, and the classes of characters that its automata read.

pub(crate) mod alphabet;
mod ascii_case;
pub(crate) mod assertion;
pub(crate) mod charset;
mod references;
pub(crate) mod regex;
mod simplified;
pub(crate) mod tree;
pub(crate) mod utf8;
