//! `nfa`, `closure`, `dfa` and `min`: one stage of the pipeline, printed.

use anyhow::Result;
use lexgen_core::{EpsilonRemoval, epsilon_closures, minimize, remove_epsilon};
use serde::Serialize;

use super::printer::Printer;
use crate::args::{Format, ListFormat, Listing, Removal, Shape, Sources, Stage};
use crate::automaton::capitals;
use crate::console::{Paint, during};
use crate::pipeline::{NamedDfa, Pipeline};
use crate::read::name_cell;
use crate::steps::{partition_steps, subset_steps};
use crate::write::{set_cell, sheet::Sheet, table};

pub fn nfa(
    sources: &Sources,
    removal: Option<Removal>,
    shape: &Shape,
    out: &mut Printer,
) -> Result<()> {
    let [pipeline] = sources.pipelines()?;
    let mut automaton = pipeline.nfa;
    if let Some(removal) = removal {
        let method = match removal {
            Removal::Closure => EpsilonRemoval::Closure,
            Removal::Copy => EpsilonRemoval::Copy,
        };
        automaton.nfa =
            during("removing ε-moves", || remove_epsilon(&automaton.nfa, method, pipeline.limit))?;
    }
    out.automaton(&automaton, shape)
}

pub fn closure(sources: &Sources, listing: &Listing, out: &mut Printer) -> Result<()> {
    #[derive(Serialize)]
    struct Row<'a> {
        state: &'a str,
        closure: Vec<&'a str>,
    }
    let (format, [pipeline]) = (out.list_format(listing)?, sources.pipelines()?);
    let automaton = &pipeline.nfa;
    let closures = during("ε-closures", || epsilon_closures(&automaton.nfa, pipeline.limit))?;
    let rows = automaton.names.iter().zip(closures).map(|(state, closure)| Row {
        state,
        closure: closure.into_iter().map(|member| automaton.name(member)).collect(),
    });
    if format == ListFormat::Json {
        return out.json_list(rows);
    }
    let mut sheet = Sheet::new(["state", "ε-closure"]);
    rows.for_each(|row| sheet.push([name_cell(row.state), set_cell(row.closure)]));
    out.sheet(&sheet, format == ListFormat::Markdown)
}

/// A function of a whole word must settle each look-ahead that a lexer's DFA leaves open.
fn pipeline(stage: &Stage, out: &Printer) -> Result<Pipeline> {
    let [pipeline] = stage.sources.pipelines()?;
    let looks_ahead = pipeline.nfa.tokens.iter().any(|token| token.ends_with('?'));
    Ok(match pipeline.lexer {
        Some(lexer) if looks_ahead && out.format(&stage.shape) == Format::Rust => {
            Pipeline::plain(pipeline.name, lexer.language, true, pipeline.limit)
        }
        _ => pipeline,
    })
}

pub fn dfa(stage: &Stage, out: &mut Printer) -> Result<()> {
    let pipeline = pipeline(stage, out)?;
    let subsets = pipeline.subsets()?;
    if stage.steps {
        out.steps(&subset_steps(&pipeline.nfa, &subsets)?, &stage.shape)?;
    }
    out.automaton(&pipeline.dress(pipeline.dfa(&subsets), stage.complete), &stage.shape)
}

pub fn min(stage: &Stage, out: &mut Printer) -> Result<()> {
    let pipeline = pipeline(stage, out)?;
    let subsets = pipeline.subsets()?;
    let (dfa, own_names) = (&subsets.dfa, pipeline.own_names(&subsets));
    let is_new = own_names.is_none();
    let names = own_names.unwrap_or_else(|| capitals(dfa.len()));
    let minimized = if stage.steps {
        let (steps, minimized) = partition_steps(&pipeline.nfa, dfa, &names)?;
        let mut before = String::new();
        if is_new {
            let table = table(&pipeline.dress(pipeline.dfa(&subsets), false), dfa.len());
            before = format!("The subset construction gives:\n{}\n", table.text(Paint(false)));
        }
        out.steps(&(before + &steps), &stage.shape)?;
        minimized
    } else {
        during("minimising", || minimize(dfa))
    };
    out.automaton(
        &pipeline.dress(NamedDfa::minimal(dfa, names, minimized), stage.complete),
        &stage.shape,
    )
}
