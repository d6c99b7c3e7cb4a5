//! Runs the command that was asked for. Each returns whether its answer is yes.

mod check;
mod compare;
mod diff;
mod generate;
mod import;
mod printer;
mod regex;
mod report;
mod run;
mod samples;
mod stages;
mod stats;
mod tokens;
mod uncovered;

use anyhow::{Result, ensure};
use clap::CommandFactory;
use lexgen_codegen::internals::overwrites;
use lexgen_core::Limit;

use crate::args::{Cli, Command};
use crate::input::name_of;
use printer::Printer;

pub fn run(mut cli: Cli) -> Result<bool> {
    if let Some(output) = &cli.output {
        let kept = !cli.command.inputs().iter().any(|input| overwrites(output, input));
        ensure!(kept, "{} is an input, and `-o` would overwrite it", name_of(output));
    }
    let mut printer = Printer::new(cli.output)?;
    let out = &mut printer;
    let mut yes = true;
    match cli.command {
        Command::Nfa { sources, remove_epsilon, shape } => {
            stages::nfa(&sources, remove_epsilon, &shape, out)?
        }
        Command::Closure { sources, listing } => stages::closure(&sources, &listing, out)?,
        Command::Dfa(stage) => stages::dfa(&stage, out)?,
        Command::Min(stage) => stages::min(&stage, out)?,
        Command::Regex(sources) => regex::regex(&sources, out)?,
        Command::Run { sources, listing } => yes = run::run(sources, &listing, out)?,
        Command::Equiv { sources, listing } => yes = compare::equiv(&sources, &listing, out)?,
        Command::Product { sources, op, complete, shape } => {
            compare::product(&sources, op, complete, &shape, out)?
        }
        Command::Stats { sources, listing } => stats::stats(&sources, &listing, out)?,
        Command::Tokens { lexers, file, skipped, listing } => {
            yes = tokens::tokens(&lexers, &file, skipped, &listing, out)?
        }
        Command::Check { lexers, uncovered, limit } => {
            let limit = limit.map_or_else(Limit::default, Limit::new);
            yes = check::check(&lexers, uncovered.then_some(limit), out)?
        }
        Command::Diff(args) => yes = diff::diff(&args, out)?,
        Command::Samples(args) => samples::samples(&args, out)?,
        Command::Import { lexers, limit } => {
            import::import(&lexers, limit.map_or_else(Limit::default, Limit::new), out)?
        }
        Command::Generate(args) => generate::generate(&args, out)?,
        Command::Report { sources, draw } => report::report(sources, draw, out)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lexgen", &mut script);
            out.print(&String::from_utf8_lossy(&script))?;
        }
    }
    printer.out.finish()?;
    crate::console::deferred_failure().map_or(Ok(yes), Err)
}
