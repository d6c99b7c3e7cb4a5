//! From the sources on the command line to subjects.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use lexgen_core::{Alphabet, Encoding, Pattern, thompson};

use crate::args::{Given, Sources};
use crate::automaton::{Automaton, numbers};
use crate::console;
use crate::escape::{quoted, visible};
use crate::letter::{Letters, syntax};
use crate::notation::from_textbook;
use crate::read::{self, Reading};
use crate::rules::Rules;
use crate::rust::RustFile;
use crate::subject::Subject;

/// The largest file that is read as a source.
const MOST_BYTES: u64 = 64 << 20;

type Reader = fn(&str, &mut Reading) -> Result<Automaton, read::Problem>;

/// What one source holds.
pub enum Source {
    Plain(Box<Subject>),
    /// Each mode of each lexer that the options select. There is at least one.
    Lexers(Vec<Rules>),
}

pub fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".to_owned()
    } else {
        visible(&path.to_string_lossy())
    }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(most + 1).read_to_end(&mut bytes);
    let result = if path.as_os_str() == "-" {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.with_context(|| format!("cannot read {}", name_of(path)))?;
    ensure!(
        bytes.len() as u64 <= most,
        "{} is over the limit of {} MiB",
        name_of(path),
        most >> 20
    );
    Ok(bytes)
}

/// The text of a source, with its encoding and line ends undone.
pub fn read_text(path: &Path) -> Result<String> {
    let mut reading = Reading::default();
    let text = read::decode(&read_bytes(path, MOST_BYTES)?, &mut reading);
    reading.warnings.iter().for_each(|warning| console::warning(&warning.describe(&name_of(path))));
    text.map_err(|problem| anyhow!(problem.describe(&name_of(path))))
}

impl Sources {
    /// Every source, of which there must be `count`, or any number but none.
    pub fn load(&self, count: Option<usize>) -> Result<Vec<Source>> {
        let given = self.given.len();
        ensure!(given > 0, "no source is given: name a file, or give a regex after `-e`");
        if let Some(count) = count.filter(|&count| count != given) {
            let wanted = if count == 1 { "one source" } else { "two sources" };
            bail!("this command takes {wanted}, not {given}");
        }
        let stdins = self
            .given
            .iter()
            .filter(|given| matches!(given, Given::File(path) if path.as_os_str() == "-"));
        ensure!(stdins.count() < 2, "standard input can be only one of the sources");
        let load = |given: &Given| match given {
            Given::Regex(regex) => self.regex(regex),
            Given::File(path) => self.file(Path::new(path)),
        };
        let sources: Vec<Source> = self.given.iter().map(load).collect::<Result<_>>()?;
        let selects = self.lexer.is_some() || self.mode.is_some() || self.rule.is_some();
        ensure!(
            !selects || sources.iter().any(|source| matches!(source, Source::Lexers(_))),
            "`--lexer`, `--mode` and `--rule` are for a .rs source"
        );
        Ok(sources)
    }

    /// Exactly `N` automata.
    pub fn subjects<const N: usize>(&self) -> Result<[Subject; N]> {
        let subject = |source| match source {
            Source::Plain(subject) => Ok(*subject),
            Source::Lexers(modes) => Rules::only(&modes)?.subject(),
        };
        let subjects: Vec<Subject> =
            self.load(Some(N))?.into_iter().map(subject).collect::<Result<_>>()?;
        subjects.try_into().map_err(|_| anyhow!("this command takes {N} sources"))
    }

    fn regex(&self, given: &str) -> Result<Source> {
        let regex = if self.textbook { from_textbook(given) } else { given.to_owned() };
        let encoding = if self.bytes { Encoding::Bytes } else { Encoding::Chars };
        let pattern = Pattern::regex(&regex, syntax(encoding, true)).context("bad regex")?;
        let limit = self.limit();
        let build = || {
            let alphabet = Alphabet::of([&pattern], limit)?;
            thompson(&pattern, &alphabet, limit).map(|nfa| (nfa, alphabet))
        };
        let (nfa, alphabet) =
            console::during("Thompson's construction", build).context(quoted(given))?;
        let names = numbers(nfa.len());
        let automaton = Automaton::new(Letters::of(&alphabet, encoding), nfa, names);
        Ok(Source::Plain(Box::new(Subject::plain(visible(given), automaton, false, limit))))
    }

    fn file(&self, path: &Path) -> Result<Source> {
        let (name, extension) = (name_of(path), path.extension().map(|e| e.to_ascii_lowercase()));
        if !path.exists() && path.to_string_lossy().contains(['*', '|', '(', '+', '[']) {
            bail!("there is no file {}; for a regex, put `-e` before it", quoted(&name));
        }
        let text = read_text(path)?;
        let start = text.trim_start();
        ensure!(!start.is_empty(), "{name} is empty");
        let is_object =
            start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
        let reader = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("rs") => None,
            Some("jff") => Some(read::jflap as Reader),
            Some("json") => Some(read::json as _),
            _ if start.starts_with("<?xml")
                || start.starts_with("<!--")
                || start.starts_with("<structure") =>
            {
                Some(read::jflap as _)
            }
            _ if is_object => Some(read::json as _),
            _ if text.contains("lexer!") && text.contains("enum ") => None,
            _ => Some(read::table as _),
        };
        let Some(reader) = reader else {
            return Ok(Source::Lexers(
                RustFile::new(name, text, self.lexer.as_deref())?.rules(self)?,
            ));
        };
        let mut reading =
            Reading { limit: self.limit(), as_meant: self.as_meant, ..Reading::default() };
        let automaton = console::during("reading", || reader(&text, &mut reading));
        reading
            .warnings
            .iter()
            .take(20)
            .for_each(|warning| console::warning(&warning.describe(&name)));
        let automaton = automaton.map_err(|problem| anyhow!(problem.describe(&name)))?;
        Ok(Source::Plain(Box::new(Subject::plain(name, automaton, true, self.limit()))))
    }
}
