//! Loads the sources on the command line, each with the reader that its format needs.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use lexgen_core::{Alphabet, Encoding, Pattern, thompson};

use crate::alphabet::{InputAlphabet, syntax};
use crate::args::{Given, Sources};
use crate::automaton::{Automaton, numbers};
use crate::console;
use crate::escape::{quoted, visible};
use crate::input::{name_of, read_text};
use crate::notation::from_textbook;
use crate::pipeline::Pipeline;
use crate::read::{self, Reading};
use crate::rust::{Rules, RustFile};

type Reader = fn(&str, &mut Reading) -> Result<Automaton, read::Problem>;

/// What one source holds.
pub enum Source {
    Plain(Box<Pipeline>),
    /// Each mode of each lexer that the options select, of which there is at least one.
    Lexers(RustFile, Vec<Rules>),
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
            !selects || sources.iter().any(|source| matches!(source, Source::Lexers(..))),
            "`--lexer`, `--mode` and `--rule` are for a .rs source"
        );
        Ok(sources)
    }

    /// Exactly `N` automata.
    pub fn pipelines<const N: usize>(&self) -> Result<[Pipeline; N]> {
        let pipeline = |source| match source {
            Source::Plain(pipeline) => Ok(*pipeline),
            Source::Lexers(_, modes) => Rules::only(&modes)?.pipeline(),
        };
        let pipelines: Vec<Pipeline> =
            self.load(Some(N))?.into_iter().map(pipeline).collect::<Result<_>>()?;
        pipelines.try_into().map_err(|_| anyhow!("this command takes {N} sources"))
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
        let automaton = Automaton::new(InputAlphabet::of(&alphabet, encoding), nfa, names);
        Ok(Source::Plain(Box::new(Pipeline::plain(visible(given), automaton, false, limit))))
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
            let file = RustFile::new(name, text, self.lexer.as_deref())?;
            return file.rules(self).map(|modes| Source::Lexers(file, modes));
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
        Ok(Source::Plain(Box::new(Pipeline::plain(name, automaton, true, self.limit()))))
    }
}
