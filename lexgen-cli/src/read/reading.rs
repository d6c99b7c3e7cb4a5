//! What every reader is given, and how it reports an error or a warning.

use lexgen_core::Limit;

use crate::alphabet::InputSymbol;

/// Past these, nobody reads on.
const MOST_WARNINGS: usize = 20;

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

    pub(super) fn on(line: Option<usize>, message: impl ToString) -> Self {
        Self { line, message: message.to_string() }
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
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub limit: Limit,
    /// Whether a doubtful label is taken as its author most likely meant it, and not as it stands.
    pub as_meant: bool,
    /// The states of `--start` and `--accept`.
    pub start: Option<Vec<String>>,
    pub accept: Option<Vec<String>>,
    /// Whether those give way to a file's own marks, as they do where there are several sources.
    pub keeps_marks: bool,
    /// Whether a file has taken either of them.
    pub took_marks: bool,
    /// The symbols of `--alphabet`.
    pub alphabet: Vec<InputSymbol>,
    pub warnings: Vec<Problem>,
}

impl Reading {
    /// Whether another warning would be shown.
    pub(super) fn has_room(&self) -> bool {
        self.warnings.len() <= MOST_WARNINGS
    }

    /// Says how something was read, unless that has been said.
    pub(super) fn warn(&mut self, line: impl Into<Option<usize>>, message: impl ToString) {
        let warning = match self.warnings.len() {
            ..MOST_WARNINGS => Problem::on(line.into(), message),
            MOST_WARNINGS => Problem::new("any further warnings are not shown"),
            _ => return,
        };
        if self.warnings.iter().all(|known| known.message != warning.message) {
            self.warnings.push(warning);
        }
    }

    /// Tries one way of reading. If that fails, its warnings are forgotten.
    pub(super) fn attempt<T, E>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut trial = self.clone();
        read(&mut trial).inspect(|_| *self = trial)
    }
}
