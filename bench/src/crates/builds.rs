//! Times the builds of each crate's lexers, in a program that holds nothing else.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};

use super::checkout::{Checkout, Side, chosen, folder, update};
use super::list::Crate;
use super::patterns::lexers;
use crate::Options;
use crate::fetch::files;
use crate::shell::{Profile, cargo, output};
use crate::table::{Table, cell};
use crate::timing::geometric_mean;

/// An edit that changes every automaton.
const EDIT: [&str; 2] = ["pub enum Token {", "pub enum Token { #[token(\"\\u{1}\\u{2}\")] Edited,"];

pub fn measure(options: &Options) -> Result<String> {
    let mut report = String::new();
    for profile in [Profile::Debug, Profile::Release] {
        let title = format!("Building the lexers of published crates, {} (s)", profile.name());
        let header = ["crate", "for logos", "rebuild", "÷ logos", "clean", "÷ logos"];
        let (mut table, mut ratios) = (Table::new(title, &header), [Vec::new(), Vec::new()]);
        let mut projects: Vec<Project> = Vec::new();
        for one in chosen(options) {
            eprintln!("timing the {} builds of {}", profile.name(), one.name);
            let (program, logos) = (program(one)?, Checkout::new(one, Side::Logos, None)?.logos);
            let series = logos.split('.').take(2).collect::<Vec<_>>().join(".");
            let mut times = Vec::new();
            for dependency in Side::BOTH.map(|side| side.dependency(&series)) {
                if projects.iter().all(|project| project.dependency != dependency) {
                    projects.push(Project::new(projects.len(), &dependency, profile)?);
                }
                for project in projects.iter().filter(|project| project.dependency == dependency) {
                    times.push(project.times(&program)?);
                }
            }
            let mut row = vec![one.name.to_owned(), series];
            for (column, ratios) in ratios.iter_mut().enumerate() {
                let ratio = times[0][column] / times[1][column];
                ratios.push(ratio);
                row.extend([cell(Some(times[0][column]), 2), cell(Some(ratio), 2)]);
            }
            table.rows.push(row);
        }
        let [rebuild, clean] = ratios.map(|ratios| cell(geometric_mean(ratios.into_iter()), 2));
        table.rows.push(["geometric mean", "", "", &rebuild, "", &clean].map(String::from).into());
        report += &table.to_string();
    }
    Ok(report)
}

/// A library with the patterns of all the crate's lexers, and a loop over each.
fn program(one: &Crate) -> Result<String> {
    let mut enums = Vec::new();
    for path in files(&one.published()?.join("src"), ".rs")? {
        let source = fs::read_to_string(&path)?;
        if source.contains("Logos") {
            enums.extend(lexers(source.parse().map_err(|e| anyhow!("{}: {e}", path.display()))?));
        }
    }
    ensure!(!enums.is_empty(), "{} has no lexer", one.name);
    let module = |(number, lexer)| {
        format!(
            "pub mod lexer_{number} {{\n{lexer}\npub fn sum(text: &str) -> usize {{\n\
             let tokens = <Token as logos::Logos>::lexer(text.as_ref()).spanned();\n\
             tokens.map(|(item, span)| item.map_or(0, |token| token as usize) ^ span.end).sum()\n}}\n}}\n"
        )
    };
    Ok("#![allow(warnings)]\n".to_owned()
        + &enums.iter().enumerate().map(module).collect::<String>())
}

struct Project {
    folder: PathBuf,
    dependency: String,
    profile: Profile,
    /// The seconds that the best of three clean builds of the dependencies took.
    dependencies: f64,
}

impl Project {
    fn new(number: usize, dependency: &str, profile: Profile) -> Result<Self> {
        let folder = folder(&format!("builds-{number}"))?;
        let manifest = format!(
            "[package]\nname = \"project\"\nedition = \"2021\"\n[dependencies.logos]\n{dependency}\n"
        );
        update(&folder.join("Cargo.toml"), manifest.as_bytes())?;
        update(&folder.join("src/lib.rs"), b"")?;
        output(cargo("fetch", Profile::Debug).current_dir(&folder))?;
        let mut dependencies = f64::INFINITY;
        for _ in 0..3 {
            run(&folder, "clean", profile, &[])?;
            dependencies = dependencies.min(run(&folder, "build", profile, &[])?);
        }
        Ok(Self { folder, dependency: dependency.to_owned(), profile, dependencies })
    }

    /// The seconds of a rebuild after an edit, and of a clean build.
    fn times(&self, program: &str) -> Result<[f64; 2]> {
        let build = |source: &str| {
            fs::write(self.folder.join("src/lib.rs"), source)?;
            run(&self.folder, "build", self.profile, &[])
        };
        run(&self.folder, "clean", self.profile, &["--package", "project"])?;
        let first = build(program)?;
        let rebuild = build(&program.replace(EDIT[0], EDIT[1]))?.min(build(program)?);
        Ok([rebuild, self.dependencies + first])
    }
}

fn run(folder: &Path, verb: &str, profile: Profile, arguments: &[&str]) -> Result<f64> {
    let (mut cargo, start) = (cargo(verb, profile), Instant::now());
    output(
        cargo.args(arguments).current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target")),
    )?;
    Ok(start.elapsed().as_secs_f64())
}
