//! Build times and code size, on a program that holds one lexer and one loop over its tokens.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use grammars::languages::{self, ASCII_NAME, UNICODE_NAME};
use grammars::{Grammar, Pattern, print};

use crate::shell::{Profile, cargo, output, root};
use crate::table::{Table, cell};
use crate::{Options, selects};

struct Generator {
    name: &'static str,
    dependency: &'static str,
    definition: fn(&Grammar) -> String,
    tokens: fn(&str) -> String,
}

const LOGOS: Generator = Generator {
    name: "logos",
    dependency: r#"logos = "=0.16.2""#,
    definition: print::logos::definition,
    tokens: print::logos::tokens,
};

/// Ours comes first.
const GENERATORS: [Generator; 3] = [
    Generator {
        name: "lexgen",
        dependency: r#"lexgen-dfa = { path = "../../../.." }"#,
        definition: print::lexgen::definition,
        tokens: print::lexgen::tokens,
    },
    LOGOS,
    Generator {
        name: "logos-sm",
        dependency: r#"logos = { version = "=0.16.2", features = ["state_machine_codegen"] }"#,
        ..LOGOS
    },
];

/// The figures of one generator, each with the label of its row.
#[derive(Default)]
struct Figures {
    seconds: Vec<(String, f64)>,
    kilobytes: Vec<(String, f64)>,
}

pub fn measure(options: &Options) -> Result<String> {
    let (mut names, mut seconds, mut kilobytes) = (Vec::new(), Vec::new(), Vec::new());
    for generator in GENERATORS.iter().filter(|generator| selects(&options.with, generator.name)) {
        eprintln!("timing builds with {}", generator.name);
        let figures = figures(generator)?;
        names.push(generator.name);
        seconds.push(figures.seconds);
        kilobytes.push(figures.kilobytes);
    }
    let times = compare("Build time of the C lexer (s)", "build", &names, &seconds);
    let sizes =
        compare("What the C lexer adds to a release executable (kB)", "size", &names, &kilobytes);
    Ok(format!("{times}{sizes}"))
}

/// A parser that has no `advance` of its own calls `next` in about so many places.
const CALLERS: usize = 20;

fn figures(generator: &'static Generator) -> Result<Figures> {
    let mut figures = Figures::default();
    for profile in [Profile::Debug, Profile::Release] {
        let project = Project::new(generator, profile)?;
        project.clean(&[])?;
        // A lexer cannot start to build before its macro is built, so a clean build is the sum of
        // the two, and the dependencies need to be timed only once.
        let dependencies = project.build(None)?;
        let empty = project.size()?;
        for (identifiers, name) in [("ASCII", ASCII_NAME), ("Unicode", UNICODE_NAME)] {
            project.clean(&["--package", "project"])?;
            let first = project.build(Some(&languages::c(name)))?;
            if profile == Profile::Release {
                let size = project.size()?;
                figures.kilobytes.push((format!("machine code, {identifiers}"), size.0 - empty.0));
                figures.kilobytes.push((format!("with tables, {identifiers}"), size.1 - empty.1));
            }
            let rebuild = project.build(Some(&edited(languages::c(name))))?;
            let label = format!("{}, {identifiers}", profile.name());
            figures.seconds.push((format!("clean, {label}"), dependencies + first));
            figures.seconds.push((format!("rebuild, {label}"), rebuild));
            if profile == Profile::Release && name == ASCII_NAME {
                let rebuild = project.build_with_callers(Some(&languages::c(name)), CALLERS)?;
                let (callers, size) = (format!("{CALLERS} callers of `next`"), project.size()?);
                figures.seconds.push((format!("rebuild, {label}, {callers}"), rebuild));
                figures
                    .kilobytes
                    .push((format!("machine code, {identifiers}, {callers}"), size.0 - empty.0));
            }
        }
    }
    figures.seconds.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(figures)
}

/// Adds binary integers: an edit to one rule that changes the automaton.
fn edited(mut grammar: Grammar) -> Grammar {
    for rule in &mut grammar.rules {
        if let (Some((name, _)), Pattern::Regex(regex)) = (&rule.token, &mut rule.pattern)
            && name == "Int"
        {
            *regex += "|0[bB][01]+";
        }
    }
    grammar
}

fn compare(title: &str, corner: &str, names: &[&str], columns: &[Vec<(String, f64)>]) -> Table {
    let mut table = Table::new(title, &[&[corner], names, &["lexgen ÷ best logos"]].concat());
    for (index, (label, first)) in columns.iter().take(1).flatten().enumerate() {
        let values = columns.iter().map(|column| column[index].1);
        let logos = values.clone().skip(1).reduce(f64::min).filter(|_| names[0] == "lexgen");
        let mut row = vec![label.clone()];
        row.extend(values.map(|value| cell(Some(value), 1)));
        row.push(cell(logos.map(|logos| first / logos), 2));
        table.rows.push(row);
    }
    table
}

pub fn keywords() -> Result<Table> {
    eprintln!("timing builds with many keywords");
    let header = ["build", "200", "2,000", "2,000 ÷ 200"];
    let mut table = Table::new("Build time of the C lexer with more keywords (s)", &header);
    for profile in [Profile::Debug, Profile::Release] {
        let project = Project::new(&GENERATORS[0], profile)?;
        project.build(None)?;
        let time = |count| {
            project.clean(&["--package", "project"])?;
            project.build(Some(&languages::many_keywords(count)))
        };
        let (few, many) = (time(200)?, time(2000)?);
        let cells = [few, many, many / few].map(|value| cell(Some(value), 1));
        table.rows.push([profile.name().to_owned()].into_iter().chain(cells).collect());
    }
    Ok(table)
}

/// A Cargo project of its own, as a user would have.
struct Project {
    generator: &'static Generator,
    profile: Profile,
    folder: PathBuf,
}

impl Project {
    fn new(generator: &'static Generator, profile: Profile) -> Result<Self> {
        let folder = root().join("target/projects").join(generator.name);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"project\"\nedition = \"2024\"\n[dependencies]\n{}\n[workspace]\n",
            generator.dependency
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), "")?;
        fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        output(cargo("fetch", Profile::Debug).current_dir(&folder))?;
        Ok(Self { generator, profile, folder })
    }

    fn cargo(&self, verb: &str) -> Command {
        let mut cargo = cargo(verb, self.profile);
        // A compiler cache would hide the time that is being measured.
        cargo.current_dir(&self.folder).env("RUSTC_WRAPPER", "").args(["--target-dir", "target"]);
        cargo
    }

    fn clean(&self, what: &[&str]) -> Result<()> {
        output(self.cargo("clean").args(what)).map(drop)
    }

    /// Builds the program, or the same program without a lexer, and returns the seconds it took.
    fn build(&self, grammar: Option<&Grammar>) -> Result<f64> {
        self.build_with_callers(grammar, 1)
    }

    /// The same, for a program that calls `next` in so many places.
    fn build_with_callers(&self, grammar: Option<&Grammar>, callers: usize) -> Result<f64> {
        let (definition, tokens) = match grammar {
            Some(grammar) => {
                ((self.generator.definition)(grammar), (self.generator.tokens)("&text"))
            }
            None => (String::new(), "[Ok::<_, ()>((0, 0..text.len()))].into_iter()".into()),
        };
        let sum = |caller| {
            format!(
                "#[inline(never)]
    fn sum_{caller}(text: &str) -> usize {{
        let mut sum = 0_usize;
        for (token, span) in {tokens}.flatten() {{
            sum = sum.rotate_left({caller} + 5) ^ token as usize ^ span.start ^ span.end << 8;
        }}
        sum
    }}
    println!(\"{{}}\", sum_{caller}(&text));\n"
            )
        };
        let sums: String = (0..callers).map(sum).collect();
        let program = format!(
            "#![allow(non_camel_case_types)]\n{definition}
fn main() {{
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    {sums}}}\n"
        );
        fs::write(self.folder.join("src/main.rs"), program)?;
        let start = Instant::now();
        output(self.cargo("build").arg("--offline"))?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The executable's machine code, and its code and data together, in kB.
    fn size(&self) -> Result<(f64, f64)> {
        let executable = self.folder.join("target").join(self.profile.name()).join("project");
        let listing = output(Command::new("size").arg("-A").arg(executable))?;
        let total = |sections: &[&str]| -> f64 {
            let sizes = listing.lines().filter_map(|line| {
                let mut fields = line.split_whitespace();
                sections.contains(&fields.next()?).then(|| fields.next()?.parse::<f64>().ok())?
            });
            sizes.sum::<f64>() / 1e3
        };
        Ok((total(&[".text"]), total(&[".text", ".rodata", ".data.rel.ro", ".data"])))
    }
}
