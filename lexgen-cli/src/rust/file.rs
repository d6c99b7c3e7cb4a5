//! A Rust file's lexers and their diagnostics, as the macro's own front end finds them.

use std::io;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Renderer, Snippet};
use anyhow::{Result, anyhow, ensure};
use lexgen_codegen::internals::{
    Diagnostic, Level, Model, Place, analyze_derive, analyze_within, find_definitions, find_derives,
};
use lexgen_core::Limit;

use super::rules::{Rule, Rules, choose_one};
use crate::args::{Lexers, Sources};
use crate::console::{self, Paint};
use crate::escape::quoted;
use crate::input::{name_of, read_text};

pub struct RustFile {
    pub name: String,
    pub text: String,
    /// The lexers that were asked for, and what the macro would say of them.
    pub models: Vec<Model>,
    diagnostics: Vec<Diagnostic>,
}

/// That `wanted` is not among the `known`.
fn unknown<'a>(what: &str, wanted: &str, known: impl Iterator<Item = &'a str>) -> anyhow::Error {
    let mut known: Vec<&str> = known.collect();
    known.sort_unstable();
    known.dedup();
    anyhow!("there is no {what} {}; there is {}", quoted(wanted), known.join(", "))
}

/// The index of a mode, which is `Main` if none is named.
pub fn mode_named(model: &Model, wanted: Option<&str>) -> Result<usize> {
    let Some(wanted) = wanted else { return Ok(0) };
    let names: Vec<String> = model.modes.iter().map(|mode| mode.name.to_string()).collect();
    let found = names.iter().position(|name| name == wanted);
    found.ok_or_else(|| unknown("mode", wanted, names.iter().map(String::as_str)))
}

impl RustFile {
    pub fn open(Lexers { source, lexer, .. }: &Lexers) -> Result<Self> {
        Self::new(source, read_text(source)?, lexer.as_deref())
    }

    pub fn new(path: &Path, text: String, lexer: Option<&str>) -> Result<Self> {
        Self::within(path, text, lexer, None)
    }

    /// `limit` overrules each lexer's own limit on its states.
    pub fn within(
        path: &Path,
        text: String,
        lexer: Option<&str>,
        limit: Option<usize>,
    ) -> Result<Self> {
        let name = name_of(path);
        let (macros, derives, diagnostics) = match find_definitions(&text) {
            Ok(macros) => (macros, find_derives(&text), Vec::new()),
            Err(diagnostic) => (Vec::new(), Vec::new(), vec![diagnostic]),
        };
        ensure!(
            macros.len() + derives.len() + diagnostics.len() > 0,
            "{name} has no `lexer! {{ … }}` or `#[derive(Logos)]` in it"
        );
        let mut file = Self { name, text, models: Vec::new(), diagnostics };
        let mut others = Vec::new();
        let macros =
            macros.into_iter().map(|definition| analyze_within(definition, Some(path), limit));
        let derives = derives.into_iter().map(|item| analyze_derive(item, limit));
        let analyses: Vec<_> =
            console::during("checking the lexer", || macros.chain(derives).collect());
        for analysis in analyses {
            match analysis {
                (Some(model), _) if lexer.is_some_and(|name| model.name != name) => {
                    others.push(model.name.to_string());
                }
                (model, diagnostics) => {
                    file.models.extend(model);
                    file.diagnostics.extend(diagnostics);
                }
            }
        }
        match lexer {
            Some(wanted) if file.models.is_empty() && file.diagnostics.is_empty() => {
                Err(unknown("lexer", wanted, others.iter().map(String::as_str)))
            }
            _ => Ok(file),
        }
    }

    pub fn count(&self, level: Level) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.level == level).count()
    }

    fn range(&self, place: Place) -> Range<usize> {
        let (first, last) = (place.first.byte_range(), place.last.byte_range());
        let floor = |at: usize| (0..=at).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        floor(first.start)..floor(last.end.max(first.end))
    }

    /// The text at a place, between the rest of its first line and the rest of its last.
    pub fn text_around(&self, place: Place) -> [&str; 3] {
        let Range { start, end } = self.range(place);
        let before = self.text[..start].rsplit('\n').next().unwrap_or_default();
        [before, &self.text[start..end], self.text[end..].lines().next().unwrap_or_default()]
    }

    /// A diagnostic with its source lines, as rustc would show it.
    pub fn render(&self, diagnostic: &Diagnostic, paint: Paint) -> String {
        use annotate_snippets::Level as Shown;
        let level = if diagnostic.level == Level::Error { Shown::ERROR } else { Shown::WARNING };
        let (title, more) =
            diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
        let mark = AnnotationKind::Primary.span(self.range(diagnostic.place));
        let group = level
            .primary_title(title)
            .element(Snippet::source(&self.text).path(&self.name).annotation(mark))
            .elements((!more.is_empty()).then(|| Shown::NOTE.no_name().message(more)))
            .elements(diagnostic.help.as_ref().map(|help| Shown::HELP.message(help)));
        let renderer = if paint.0 { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n\n"
    }

    /// Every diagnostic, in the order of the file.
    pub fn rendered(&self, paint: Paint) -> String {
        let mut diagnostics: Vec<&Diagnostic> = self.diagnostics.iter().collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.place.first.byte_range().start);
        diagnostics.into_iter().map(|diagnostic| self.render(diagnostic, paint)).collect()
    }

    /// Shows the diagnostics on standard error, and fails if any is an error.
    pub fn insist(&self) -> Result<()> {
        if let Some(text) = self.rendered(Paint::of(&io::stderr())).strip_suffix('\n') {
            console::say(text);
        }
        ensure!(self.count(Level::Error) == 0, "{} would not compile", self.name);
        Ok(())
    }

    /// The only lexer.
    pub fn model(&self) -> Result<&Model> {
        match &self.models[..] {
            [only] => Ok(only),
            several => Err(choose_one(several.iter().map(|model| model.name.to_string()))),
        }
    }

    /// The modes that `sources` selects. A lexer with errors is still given, without the rules that
    /// could not be read: its automata are how to see why a rule loses, or is too large.
    pub fn rules(&self, sources: &Sources) -> Result<Vec<Rules>> {
        if let Err(error) = self.insist() {
            ensure!(!self.models.is_empty(), error);
            console::fail_later(error);
        }
        let mut modes = Vec::new();
        for (number, model) in self.models.iter().enumerate() {
            let rule = |&index: &usize| {
                let rule = &model.rules[index];
                let pattern = rule.pattern.as_ref().or(rule.too_large.as_ref())?.clone();
                let token = if rule.variant.is_some() { rule.name.clone() } else { "_".to_owned() };
                Some(Rule { index, token, line: rule.place.first.start().line, pattern })
            };
            modes.extend(model.modes.iter().map(|mode| Rules {
                number,
                lexer: model.name.to_string(),
                mode: mode.name.to_string(),
                encoding: model.encoding,
                limit: sources.limit.map_or(model.limit, Limit::new),
                rules: mode.listed.iter().filter_map(rule).collect(),
            }));
        }
        if let Some(wanted) = &sources.mode {
            if modes.iter().all(|mode| mode.mode != *wanted) {
                return Err(unknown("mode", wanted, modes.iter().map(|mode| mode.mode.as_str())));
            }
            modes.retain(|mode| mode.mode == *wanted);
        }
        if let Some(wanted) = &sources.rule {
            let tokens =
                || modes.iter().flat_map(|mode| &mode.rules).map(|rule| rule.token.as_str());
            if tokens().all(|token| token != wanted) {
                return Err(unknown("rule", wanted, tokens()));
            }
            modes.iter_mut().for_each(|mode| mode.rules.retain(|rule| rule.token == *wanted));
            modes.retain(|mode| !mode.rules.is_empty());
        }
        Ok(modes)
    }
}
