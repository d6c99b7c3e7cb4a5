//! Loads the sources on the command line, each with the reader that its format needs.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use lexgen_core::Encoding;

use crate::args::{Given, Sources};
use crate::console;
use crate::escape::{quoted, visible};
use crate::input::{name_of, read_text};
use crate::pipeline::Pipeline;
use crate::read::{self, Reading};
use crate::rust::{Rules, RustFile};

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
        let mut reading = self.reading()?;
        let load = |given: &Given| match given {
            Given::Regex(regex) => self.regex(regex, &mut reading),
            Given::File(path) => self.file(Path::new(path), &mut reading),
        };
        let sources: Vec<Source> = self.given.iter().map(load).collect::<Result<_>>()?;
        let selects = self.lexer.is_some() || self.mode.is_some() || self.rule.is_some();
        ensure!(
            !selects || sources.iter().any(|source| matches!(source, Source::Lexers(..))),
            "`--lexer`, `--mode` and `--rule` are for a .rs source"
        );
        ensure!(
            reading.took_marks || (self.start.is_none() && self.accept.is_none()),
            "`--start` and `--accept` are for a file with an automaton; \
             of several, for those that have no such marks"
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

    fn reading(&self) -> Result<Reading> {
        let alphabet = self.alphabet.as_deref().map(read::alphabet).transpose();
        Ok(Reading {
            limit: self.limit(),
            as_meant: self.as_meant,
            start: self.start.clone(),
            accept: self.accept.clone(),
            keeps_marks: self.given.len() > 1,
            alphabet: alphabet
                .map_err(|cause| anyhow!("bad `--alphabet`: {cause}"))?
                .unwrap_or_default(),
            ..Reading::default()
        })
    }

    fn regex(&self, given: &str, reading: &mut Reading) -> Result<Source> {
        let encoding = if self.bytes { Encoding::Bytes } else { Encoding::Chars };
        let automaton = console::during("Thompson's construction", || {
            read::regex(given, self.textbook, encoding, reading)
        });
        show_warnings(reading, &quoted(given));
        Ok(Source::Plain(Box::new(Pipeline::plain(
            visible(given),
            automaton?,
            false,
            self.limit(),
        ))))
    }

    fn file(&self, path: &Path, reading: &mut Reading) -> Result<Source> {
        let (name, extension) =
            (name_of(path), path.extension().unwrap_or_default().to_ascii_lowercase());
        if !path.exists() && path.to_string_lossy().contains(['*', '|', '(', '+', '[']) {
            bail!("there is no file {}; for a regex, put `-e` before it", quoted(&name));
        }
        let text = read_text(path)?;
        ensure!(!text.trim_start().is_empty(), "{name} is empty");
        let Some(reader) = read::reader_for(&extension.to_string_lossy(), &text) else {
            let file = RustFile::new(path, text, self.lexer.as_deref())?;
            return file.rules(self).map(|modes| Source::Lexers(file, modes));
        };
        let automaton = console::during("reading", || reader(&text, reading));
        show_warnings(reading, &name);
        let automaton = automaton.map_err(|problem| anyhow!(problem.describe(&name)))?;
        Ok(Source::Plain(Box::new(Pipeline::plain(name, automaton, true, self.limit()))))
    }
}

fn show_warnings(reading: &mut Reading, source: &str) {
    reading.warnings.drain(..).for_each(|warning| console::warning(&warning.describe(source)));
}
