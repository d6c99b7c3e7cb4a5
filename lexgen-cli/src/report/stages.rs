//! The sections that show an NFA, its DFA and its minimal DFA, and the data that steps a word
//! through them.

use anyhow::Result;
use lexgen_core::{Encoding, StateId, Subsets, minimize};
use serde::Serialize;
use serde_json::{Value, json};

use crate::alphabet::InputSymbol;
use crate::automaton::{Automaton, capitals};
use crate::console::during;
use crate::draw::{Diagram, svg};
use crate::escape::{counted, shorten, xml};
use crate::pipeline::{NamedDfa, Pipeline};
use crate::steps::{partition_steps, subset_steps};
use crate::write;

/// What a page holds of one automaton: rows of its table, bytes of its working, and moves for
/// stepping a word.
const MOST_ROWS: usize = 200;
const MOST_WORKING: usize = 200_000;
const MOST_MOVES: usize = 300_000;

/// The DFA and the minimal DFA.
pub fn dfas(pipeline: &Pipeline, subsets: &Subsets) -> [Automaton; 2] {
    let dfa = &subsets.dfa;
    let minimal = NamedDfa::minimal(dfa, capitals(dfa.len()), minimize(dfa));
    [pipeline.dfa(subsets), minimal].map(|named| pipeline.dress(named, false))
}

pub fn sections(pipeline: &Pipeline, to_draw: usize) -> Result<String> {
    let (nfa, subsets) = (&pipeline.nfa, pipeline.subsets()?);
    let [dfa, minimal] = dfas(pipeline, &subsets);
    let entries = pipeline.lexer.as_ref().map_or([&[][..]; 3], |lexer| {
        [&lexer.starts, subsets.dfa.entries(), lexer.mode.minimal().entries()]
    });
    let partitions = partition_steps(nfa, &subsets.dfa, &dfa.names).map(|(working, _)| working);
    Ok(during("drawing", || {
        section("NFA", nfa, entries[0], None, to_draw)
            + &section("DFA", &dfa, entries[1], Some(subset_steps(nfa, &subsets)), to_draw)
            + &section("Minimal DFA", &minimal, entries[2], Some(partitions), to_draw)
    }))
}

/// How many states an automaton has, and how many of them a diagram shows.
pub fn size(automaton: &Automaton, diagram: &Diagram) -> String {
    let count = automaton.nfa.len();
    match count - diagram.hidden {
        shown if shown == count => counted(count, "state"),
        shown => format!("{count} states, of which the {shown} nearest to the start are drawn"),
    }
}

fn section(
    title: &str,
    automaton: &Automaton,
    entries: &[StateId],
    working: Option<Result<String>>,
    to_draw: usize,
) -> String {
    let diagram = Diagram::new(automaton, to_draw);
    let mut html = format!(
        "<section class=\"stage\">\n<h2>{title} <small>{}</small></h2>\n<p class=\"status\"></p>\n\
         <div class=\"scroll picture\" tabindex=\"0\">{}</div>\n<div class=\"details\">\n\
         <details><summary>Table</summary>{}</details>\n",
        size(automaton, &diagram),
        svg(&diagram),
        write::table(automaton, MOST_ROWS).html(automaton.nfa.len().saturating_sub(MOST_ROWS)),
    );
    if let Some(working) = working {
        let text = working.unwrap_or_else(|error| format!("Not shown: {error}."));
        let text = xml(&shorten(&text, MOST_WORKING)).replace("&#10;", "\n");
        html += &format!(
            "<details><summary>Steps</summary><pre class=\"scroll\">{text}</pre></details>\n"
        );
    }
    format!("{html}</div>\n{}</section>\n", data("class=\"machine\"", &machine(automaton, entries)))
}

/// An element that holds JSON. With no `<` in it, the data cannot end the element.
pub fn data(attribute: &str, value: &impl Serialize) -> String {
    let text = json!(value).to_string().replace('<', r"\u003c");
    format!("<script type=\"application/json\" {attribute}>{text}</script>\n")
}

/// What the page's script needs to run a word, unless that is too much.
/// For a lexer, `entries` has the state in which a token starts, by context.
pub fn machine(automaton: &Automaton, entries: &[StateId]) -> Value {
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
        "entries": entries.iter().map(|state| state.index()).collect::<Vec<_>>(),
        "states": nfa.states().map(state).collect::<Vec<_>>(),
    })
}
