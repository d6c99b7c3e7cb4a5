//! The one-file HTML report.

use anyhow::Result;
use lexgen_core::{Encoding, minimize};
use serde_json::{Value, json};

use crate::alphabet::InputSymbol;
use crate::args::Sources;
use crate::automaton::{Automaton, capitals};
use crate::console::during;
use crate::draw::{Diagram, svg};
use crate::escape::{shorten, xml};
use crate::pipeline::{NamedDfa, Pipeline};
use crate::source::Source;
use crate::stats::Stats;
use crate::steps::{partition_steps, subset_steps};
use crate::write;

/// What a page holds of one automaton: rows of its table, bytes of its working, and moves for
/// stepping a word.
const MOST_ROWS: usize = 200;
const MOST_WORKING: usize = 200_000;
const MOST_MOVES: usize = 300_000;

pub fn report(sources: &Sources, to_draw: usize) -> Result<String> {
    let (mut stats, mut pipelines) = (Stats::default(), Vec::new());
    for source in sources.load(Some(1))? {
        match source {
            Source::Plain(pipeline) => {
                stats.add_plain(&pipeline);
                pipelines.push(*pipeline);
            }
            Source::Lexers(modes) => {
                for rules in &modes {
                    pipelines.push(rules.pipeline()?);
                    stats.add_mode(rules)?;
                }
            }
        }
    }
    let mut body = format!("<h2>State counts</h2>\n{}", stats.sheet().html(0));
    for pipeline in &pipelines {
        let prefix =
            if pipelines.len() > 1 { format!("{}: ", pipeline.name) } else { String::new() };
        body += &stages(pipeline, &prefix, to_draw)?;
    }
    let title = xml(&shorten(&pipelines[0].name, 120));
    let (style, script) = (include_str!("report.css"), include_str!("report.js"));
    Ok(format!(
        include_str!("report.html"),
        title = title,
        style = style,
        body = body,
        script = script
    ))
}

fn stages(pipeline: &Pipeline, prefix: &str, to_draw: usize) -> Result<String> {
    let subsets = pipeline.subsets()?;
    let (nfa, names) = (&pipeline.nfa, capitals(subsets.dfa.len()));
    let section = |title: &str, automaton: &Automaton, working: Option<Result<String>>| {
        during("drawing", || section(&format!("{prefix}{title}"), automaton, working, to_draw))
    };
    let mut html = section("NFA", nfa, None);
    let dfa = pipeline.dress(pipeline.dfa(&subsets), false);
    html += &section("DFA", &dfa, Some(subset_steps(nfa, &subsets)));
    let (working, minimized) = match partition_steps(nfa, &subsets.dfa, &names) {
        Ok((working, minimized)) => (Ok(working), minimized),
        Err(error) => (Err(error), minimize(&subsets.dfa)),
    };
    let minimal = pipeline.dress(NamedDfa::minimal(&subsets.dfa, names, minimized), false);
    Ok(html + &section("Minimal DFA", &minimal, Some(working)))
}

fn section(
    title: &str,
    automaton: &Automaton,
    working: Option<Result<String>>,
    to_draw: usize,
) -> String {
    let (count, diagram) = (automaton.nfa.len(), Diagram::new(automaton, to_draw));
    let size = match diagram.hidden {
        0 => format!("{count} state{}", if count == 1 { "" } else { "s" }),
        hidden => format!(
            "{count} states, of which the {} nearest to the start are drawn",
            count - hidden
        ),
    };
    let mut html = format!(
        "<section class=\"stage\">\n<h2>{} <small>{size}</small></h2>\n<p class=\"status\"></p>\n\
         <div class=\"scroll picture\" tabindex=\"0\">{}</div>\n<div class=\"details\">\n\
         <details><summary>Table</summary>{}</details>\n",
        xml(title),
        svg(&diagram),
        write::table(automaton, MOST_ROWS).html(count.saturating_sub(MOST_ROWS)),
    );
    if let Some(working) = working {
        let text = working.unwrap_or_else(|error| format!("Not shown: {error}."));
        let text = xml(&shorten(&text, MOST_WORKING)).replace("&#10;", "\n");
        html += &format!(
            "<details><summary>Steps</summary><pre class=\"scroll\">{text}</pre></details>\n"
        );
    }
    // With no `<` in it, the data cannot end its element.
    let data = machine(automaton).to_string().replace('<', r"\u003c");
    html + &format!("</div>\n<script type=\"application/json\">{data}</script>\n</section>\n")
}

/// What the page's script needs to run a word, unless that is too much.
fn machine(automaton: &Automaton) -> Value {
    let Automaton { alphabet, nfa, .. } = automaton;
    let edges = nfa.states().flat_map(|state| nfa.moves(state));
    if nfa.len() + edges.map(|edge| edge.symbols.len()).sum::<usize>() > MOST_MOVES {
        return Value::Null;
    }
    let input = |input: &InputSymbol| match input {
        InputSymbol::Chars(set) => json!(set.ranges()),
        InputSymbol::Named(name) => json!(name),
    };
    let state = |state| {
        let edge = |edge: &lexgen_core::Move| {
            json!([edge.to.index(), edge.symbols.iter().map(|s| s.index()).collect::<Vec<_>>()])
        };
        json!([
            automaton.name(state),
            nfa.accept(state).map(|label| label.index()),
            nfa.epsilon(state).iter().map(|to| to.index()).collect::<Vec<_>>(),
            nfa.moves(state).iter().map(edge).collect::<Vec<_>>(),
        ])
    };
    json!({
        "bytes": alphabet.encoding == Encoding::Bytes,
        "alphabet": alphabet.list.iter().map(input).collect::<Vec<_>>(),
        "tokens": automaton.tokens,
        "starts": nfa.starts().iter().map(|state| state.index()).collect::<Vec<_>>(),
        "states": nfa.states().map(state).collect::<Vec<_>>(),
    })
}
