//! The report: one HTML page that works offline, or one picture of the three stages.

mod lexer;
mod stages;

use anyhow::Result;

pub use lexer::Text;

use crate::draw::{Diagram, poster};
use crate::escape::{counted, shorten, xml};
use crate::pipeline::Pipeline;
use crate::rust::{Rules, RustFile};
use crate::stats::Stats;

const RUNNER: &str = include_str!("runner.html");
const SCRIPT: &str = concat!(include_str!("zoom.js"), include_str!("stages.js"));
const LEXER_SCRIPT: &str = concat!(include_str!("lex.js"), include_str!("tokens.js"));

fn page(title: &str, body: &str, script: &str) -> String {
    let (title, style) = (xml(&shorten(title, 120)), include_str!("report.css"));
    format!(include_str!("report.html"), title = title, style = style, body = body, script = script)
}

pub fn of_automaton(pipeline: &Pipeline, to_draw: usize) -> Result<String> {
    let mut stats = Stats::default();
    stats.add_plain(pipeline);
    let (counts, stages) = (stats.sheet().html(0), stages::sections(pipeline, to_draw)?);
    Ok(page(&pipeline.name, &format!("{RUNNER}<h2>State counts</h2>\n{counts}{stages}"), SCRIPT))
}

/// It leads with the tokens of `text` and with the rules. The stages of each mode follow.
pub fn of_lexers(
    file: &RustFile,
    modes: &[Rules],
    text: Option<&Text>,
    to_draw: usize,
) -> Result<String> {
    let pipelines: Vec<Pipeline> = modes.iter().map(Rules::pipeline).collect::<Result<_>>()?;
    let data = stages::data("id=\"lexers\"", &lexer::describe(file, modes, text, to_draw)?);
    let mut body = format!(include_str!("lexer.html"), runner = RUNNER, data = data);
    let is_small = pipelines.iter().map(|mode| mode.nfa.nfa.len()).sum::<usize>() <= to_draw;
    for (rules, pipeline) in modes.iter().zip(&pipelines) {
        let (dfa, minimal) = (pipeline.subsets()?.dfa.len(), pipeline.language().nfa.len());
        body += &format!(
            "<details class=\"mode\"{}>\n<summary>{} <small>{}; {} states in the NFA, {dfa} in the DFA, \
             {minimal} in the minimal DFA</small></summary>\n{}</details>\n",
            if is_small { " open" } else { "" },
            xml(&pipeline.name),
            counted(rules.rules.len(), "rule"),
            pipeline.nfa.nfa.len(),
            stages::sections(pipeline, to_draw)?,
        );
    }
    Ok(page(&file.name, &body, &format!("{SCRIPT}{LEXER_SCRIPT}")))
}

/// An SVG of the NFA, the DFA and the minimal DFA, with their sizes.
pub fn picture(pipeline: &Pipeline, to_draw: usize) -> Result<String> {
    let subsets = pipeline.subsets()?;
    let dfas = stages::dfas(pipeline, &subsets);
    let part = |(title, automaton): (&str, &crate::automaton::Automaton)| {
        let caption = format!("{title}: {}", counted(automaton.nfa.len(), "state"));
        (caption, Diagram::new(automaton, to_draw))
    };
    let parts = [("NFA", &pipeline.nfa), ("DFA", &dfas[0]), ("Minimal DFA", &dfas[1])].map(part);
    Ok(poster(&shorten(&pipeline.name, 60), &parts))
}
