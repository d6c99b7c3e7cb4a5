//! The benchmarks' one command. README.md describes the method.

mod builds;
mod bulk;
mod chart;
mod contestants;
mod corpora;
mod crates;
mod fetch;
mod shell;
mod table;
mod throughput;
mod timing;
mod worst_case;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};

use shell::Profile;

/// Measures lexgen against logos, re2c, flex and the lexgen package, and prints Markdown.
#[derive(Parser)]
#[command(after_help = "Examples:
  bench                                        everything
  bench throughput -c c,sql -k checksum        two corpora, one consumer
  bench throughput -c rust -w lexgen -s 5      one contestant for five seconds, to profile it
  bench --out results                          also write results.md and throughput.svg")]
struct Options {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// Only these corpora
    #[arg(short, long, value_delimiter = ',', value_parser = PossibleValuesParser::new(corpora::ALL.iter().map(|corpus| corpus.name)))]
    corpus: Vec<String>,
    /// Only this consumer
    #[arg(short = 'k', long, value_parser = ["checksum", "branching"])]
    consumer: Vec<String>,
    /// Only these contestants
    #[arg(short, long, value_delimiter = ',', value_parser = PossibleValuesParser::new(contestants::ALL.iter().map(|contestant| contestant.name)))]
    with: Vec<String>,
    /// Only these published crates
    #[arg(long = "crate", value_name = "CRATE", value_delimiter = ',', value_parser = PossibleValuesParser::new(crates::ALL.iter().map(|one| one.name)))]
    crates: Vec<String>,
    /// How long to time each corpus and consumer
    #[arg(short, long, default_value = "1.2", value_parser = seconds)]
    seconds: Duration,
    /// Count the thread's CPU time and not the clock's: steadier on a busy machine, but wrong for
    /// a contestant that starts threads
    #[arg(long)]
    cpu_time: bool,
    /// Also write results.md and throughput.svg into this folder
    #[arg(short, long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Published crates on lexgen-logos: their lexers and parsers, against logos
    Crates,
    /// The same crates' own tests
    CrateTests,
    /// The build times of their lexers, against logos
    CrateBuilds,
    /// Speed on each corpus, in a release build
    Throughput,
    /// Unmatched text, clones, actions, modes, tiny inputs and a parser, against logos
    Shapes,
    /// Speed in a debug build
    Debug,
    /// `buffered`, and tokens written into arrays on one thread and on all
    Bulk,
    /// Hostile inputs, at two sizes
    WorstCase,
    /// 1 GB through a stream: peak memory, and speed against a slice
    Stream,
    /// `Incremental` on C and Python: a first build, keystrokes, and edits that change everything
    Editors,
    /// Build times and the size of the machine code, against logos
    Build,
    /// Build time with 200 and with 2,000 keywords
    Keywords,
    /// The Rust and Python examples against rustc_lexer and CPython's tokenize, and the first's speed
    Agreement,
    /// Determinising and minimising, against regex-automata
    Automata,
    /// Logs with several captures a line, against re2c's tags and against logos with regex
    Captures,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

/// An empty filter selects everything.
fn selects(filter: &[String], name: &str) -> bool {
    filter.is_empty() || filter.iter().any(|chosen| chosen == name)
}

fn main() -> Result<()> {
    let options = Options::parse();
    // Unoptimised, logos' default back end takes a stack frame for each byte of some tokens.
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(move || run(&options))?;
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn run(options: &Options) -> Result<()> {
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    let mut report = String::new();
    for part in parts {
        let section = match part {
            Part::Crates => crates::speed(options)?.to_string(),
            Part::CrateTests => crates::tests(options)?.to_string(),
            Part::CrateBuilds => crates::builds(options)?,
            Part::Throughput => {
                let results = throughput::measure(options, Profile::Release)?;
                save(options, "throughput.svg", &chart::draw(&results))?;
                results.iter().map(|result| result.table().to_string()).collect()
            }
            Part::Debug => {
                let results = throughput::measure(options, Profile::Debug)?;
                results.iter().map(|result| result.table().to_string()).collect()
            }
            Part::Bulk => bulk::measure(options)?,
            Part::WorstCase => worst_case::measure(options)?.to_string(),
            Part::Build => builds::measure(options)?,
            Part::Keywords => builds::keywords()?.to_string(),
            Part::Shapes => member("shapes", &[])?,
            Part::Stream => member("stream", &["c", "json-prose"])?,
            Part::Editors => member("editors", &["c", "python-modes"])?,
            Part::Agreement => member("agreement", &["rust"])?,
            Part::Automata => member("automata", &[])?,
            Part::Captures => member("captures", &[])?,
        };
        report += &section;
        save(options, "results.md", &report)?;
        if std::io::stdout().write_all(section.as_bytes()).is_err() {
            break;
        }
    }
    Ok(())
}

/// Runs a benchmark that needs a process of its own, with the paths of some corpora as arguments.
fn member(name: &str, corpora: &[&str]) -> Result<String> {
    let mut cargo = shell::cargo("run", Profile::Release);
    cargo.arg("--manifest-path").arg(shell::root().join(name).join("Cargo.toml"));
    cargo.args(["--bin", name, "--"]);
    for name in corpora {
        cargo.arg(corpora::named(name).fetch()?);
    }
    eprintln!("running {name}");
    Ok(shell::output(&mut cargo)?.trim_end().to_owned() + "\n\n")
}

fn save(options: &Options, name: &str, contents: &str) -> Result<()> {
    let Some(folder) = &options.out else { return Ok(()) };
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(folder.join(name), contents))
        .with_context(|| format!("cannot write {name} into {}", folder.display()))
}
