//! What every reader is given, and how it reports an error or a warning.

use lexgen_core::Limit;

/// The version of the JSON and the tables that this program reads and writes.
pub const VERSION: u64 = 1;

/// An error or a warning about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Counted from 1.
    pub line: Option<usize>,
    pub message: String,
}

impl Problem {
    pub(super) fn at(line: usize, message: impl ToString) -> Self {
        Self { line: Some(line), message: message.to_string() }
    }

    pub(super) fn new(message: impl ToString) -> Self {
        Self { line: None, message: message.to_string() }
    }

    pub(super) fn later_version(version: u64) -> Self {
        Self::new(format!(
            "this is version {version} of the format, and this lexgen reads version {VERSION}"
        ))
    }

    /// As `file:line: message`.
    pub fn describe(&self, file: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{file}{line}: {}", self.message)
    }
}

/// The settings of one reading, and the warnings that it gave.
#[derive(Debug, Default)]
pub struct Reading {
    pub limit: Limit,
    /// Whether a JFLAP read is taken as its author meant it, and not as JFLAP runs it.
    pub as_meant: bool,
    pub warnings: Vec<Problem>,
}
