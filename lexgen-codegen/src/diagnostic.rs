//! Errors and warnings about a definition. They are gathered, so that all are reported at once.

use proc_macro2::Span;

/// The errors after this many come without "did you mean".
const SUGGESTIONS: usize = 10;

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A run of tokens, by its ends: stable Rust cannot join spans.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Which it is.
    pub level: Level,
    /// The tokens at fault.
    pub place: Place,
    /// The cause. It may have more lines, such as a regex and a caret.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { level: Level::Error, place: place.into(), message: message.into(), help: None }
    }

    pub(crate) fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { level: Level::Warning, ..Self::error(place, message) }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Says where the cause is, if that is in another file than `place`.
    pub(crate) fn within(self, source: &str) -> Self {
        Self { message: format!("in {source}: {}", self.message), ..self }
    }

    /// Suggests the nearest of `known` to a misspelt `name`, if any is near.
    pub(crate) fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let length = name.chars().count();
        let most = length.max(3) / 3;
        let near = known.into_iter().filter(|other| other.chars().count().abs_diff(length) <= most);
        let near = near.map(|other| (edit_distance(name, other), other));
        match near.filter(|&(distance, _)| distance <= most).min() {
            Some((_, other)) => self.help(format!("did you mean `{other}`?")),
            None => self,
        }
    }
}

#[derive(Default)]
pub(crate) struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Whether a search for a similar name is still worth its time. Each reads every known name, so
    /// thousands of unknown ones would take quadratic time, and few people read past the first.
    pub(crate) fn wants_suggestions(&self) -> bool {
        self.0
            .iter()
            .filter(|diagnostic| diagnostic.level == Level::Error)
            .nth(SUGGESTIONS)
            .is_none()
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.level == Level::Error)
    }

    pub(crate) fn into_list(self) -> Vec<Diagnostic> {
        self.0
    }
}

/// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
fn edit_distance(a: &str, b: &str) -> usize {
    let letters = |name: &str| name.to_lowercase().chars().take(64).collect::<Vec<char>>();
    let (a, b) = (letters(a), letters(b));
    let mut rows = vec![(0..=b.len()).collect::<Vec<usize>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best =
                (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]) {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `a`, `a and b`, `a, b and c`; a long list is cut short.
pub(crate) fn list(items: &[String]) -> String {
    const SHOWN: usize = 6;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > SHOWN => {
            format!("{} and {} more", items[..SHOWN - 1].join(", "), items.len() - SHOWN + 1)
        }
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
