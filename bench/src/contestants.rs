//! Building and loading the lexers, and checking that they do the same work.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, bail};
use consumers::{Consumer, ERROR, Recorded, Texts};
use libloading::Library;

use crate::shell::{Profile, cargo, output, root};
use crate::{Options, selects};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Ours,
    /// The baseline of the ratios: the faster of its back ends counts.
    Logos,
    Peer,
}

pub struct Contestant {
    pub name: &'static str,
    pub side: Side,
    /// Its folder in `contestants/`. Several contestants may share one.
    folder: &'static str,
    /// What the names of its exported consumers start with.
    prefix: &'static str,
    /// A program that its build script runs.
    needs: Option<&'static str>,
}

const fn contestant(
    name: &'static str,
    side: Side,
    folder: &'static str,
    prefix: &'static str,
) -> Contestant {
    Contestant { name, side, folder, prefix, needs: None }
}

/// A contestant takes part wherever it exports the consumer in question.
pub const ALL: &[Contestant] = &[
    contestant("lexgen", Side::Ours, "lexgen", "lexgen"),
    contestant("logos", Side::Logos, "logos", "logos"),
    contestant("logos-sm", Side::Logos, "logos-state-machine", "logos"),
    Contestant { needs: Some("re2c"), ..contestant("re2c", Side::Peer, "re2c", "re2c") },
    Contestant { needs: Some("flex"), ..contestant("flex", Side::Peer, "flex", "flex") },
    contestant("lexgen-0.16", Side::Peer, "lexgen-016", "lexgen_016"),
];

pub struct Loaded {
    pub contestant: &'static Contestant,
    /// Never unloaded, so that its functions stay valid.
    library: &'static Library,
}

/// Builds the chosen contestants. Ours, which change often, build only `grammars`.
pub fn load(options: &Options, profile: Profile, grammars: &[&str]) -> Result<Vec<Loaded>> {
    let chosen = ALL.iter().filter(|contestant| selects(&options.with, contestant.name));
    chosen.map(|contestant| contestant.load(profile, grammars)).collect()
}

impl Contestant {
    pub fn load(&'static self, profile: Profile, grammars: &[&str]) -> Result<Loaded> {
        if let Some(program) = self.needs {
            output(Command::new(program).arg("--version"))?;
        }
        eprintln!("building {} ({})", self.name, profile.name());
        // One package at a time, or Cargo would unify the features of logos' two back ends.
        let package = format!("{}-lexers", self.folder);
        let target = root().join("target");
        let mut build = cargo("build", profile);
        build.args(["--package", &package, "--target-dir"]).arg(&target);
        if self.side == Side::Ours {
            build.args(["--no-default-features", "--features", &grammars.join(",")]);
        }
        output(&mut build)?;
        let file = format!("{DLL_PREFIX}{}{DLL_SUFFIX}", package.replace('-', "_"));
        // The loader opens a path only once, and another part may have built other grammars there.
        static LOADS: AtomicUsize = AtomicUsize::new(0);
        let number = LOADS.fetch_add(1, Ordering::Relaxed);
        let copy = target.join(profile.name()).join(format!("loaded-{number}-{file}"));
        std::fs::copy(target.join(profile.name()).join(file), &copy)?;
        // SAFETY: the library was just built from this workspace, and has no initialisers.
        let library = unsafe { Library::new(&copy) }?;

        Ok(Loaded { contestant: self, library: Box::leak(Box::new(library)) })
    }
}

/// A consumer that a contestant exports.
#[derive(Clone, Copy)]
pub struct Entry(Consumer);

impl Entry {
    pub fn run(self, texts: &mut Texts) -> u64 {
        // SAFETY: see `Loaded::entry`.
        unsafe { texts.run(self.0, &mut Vec::new()) }
    }
}

impl Loaded {
    pub fn entry(&self, grammar: &str, consumer: &str) -> Option<Entry> {
        let name = format!("{}_{grammar}_{consumer}", self.contestant.prefix);
        // SAFETY: a contestant exports nothing but `Consumer`s.
        unsafe { self.library.get::<Consumer>(name.as_bytes()) }.ok().map(|symbol| Entry(*symbol))
    }

    pub fn tokens(&self, grammar: &str, texts: &mut Texts) -> Option<Vec<Recorded>> {
        let mut tokens = Vec::new();
        // SAFETY: see `Loaded::entry`.
        unsafe { texts.run(self.entry(grammar, "record")?.0, &mut tokens) };
        Some(tokens)
    }
}

/// Returns the tokens of `texts`, if all contestants give the same kinds and spans. Each recovers
/// from errors in its own way, so there must be none.
pub fn agreed_tokens(field: &[Loaded], grammar: &str, texts: &mut Texts) -> Result<Vec<Recorded>> {
    let mut first: Option<(&str, Vec<Recorded>)> = None;
    for loaded in field {
        let name = loaded.contestant.name;
        let Some(tokens) = loaded.tokens(grammar, texts) else { continue };
        let show = |index: usize, tokens: &[Recorded]| describe(texts, tokens, index);
        if let Some(index) = tokens.iter().position(|token| token.kind == ERROR) {
            bail!("{name} cannot lex {}", show(index, &tokens));
        }
        match &first {
            Some((other, expected)) if *expected != tokens => {
                let index = expected.iter().zip(&tokens).take_while(|(a, b)| a == b).count();
                bail!(
                    "{other} gives {}\n{name} gives {}",
                    show(index, expected),
                    show(index, &tokens)
                );
            }
            Some(_) => {}
            None => first = Some((name, tokens)),
        }
    }
    Ok(first.map(|(_, tokens)| tokens).unwrap_or_default())
}

fn describe(texts: &Texts, tokens: &[Recorded], index: usize) -> String {
    let Some(Recorded { kind, span }) = tokens.get(index) else { return "no more tokens".into() };
    // Spans start again with each text.
    let restarts =
        tokens[..=index].windows(2).filter(|pair| pair[1].span.start < pair[0].span.start);
    let text = texts.iter().nth(restarts.count()).unwrap_or_default();
    let rest: String = text.get(span.start..).unwrap_or_default().chars().take(60).collect();
    format!(
        "kind {} at {}..{}, where the text is {rest:?}",
        kind.cast_signed(),
        span.start,
        span.end
    )
}
