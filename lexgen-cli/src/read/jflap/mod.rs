//! Reads JFLAP's `.jff` files: finite automata, regular expressions and linear grammars.

mod expression;
mod grammar;
mod paths;
mod reads;
mod xml;

use std::collections::HashMap;

use roxmltree::{Document, Node};

use super::draft::Draft;
use super::reading::{Problem, Reading};
use crate::automaton::Automaton;
use crate::escape::{quoted, visible};
use paths::add_paths;
use xml::{children, problem, text_of, warn};

/// Reads a JFLAP file.
pub fn jflap(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    let earlier = reading.warnings.len();
    // XML allows nothing before its declaration, but an editor may have left a blank line.
    let blank = &text[..text.len() - text.trim_start().len()];
    let shift = |problem: &mut Problem| {
        problem.line = problem.line.map(|line| line + blank.matches('\n').count());
    };
    let mut result = Document::parse(text.trim_start())
        .map_err(|error| {
            let line = match error {
                roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                    text.trim().lines().count()
                }
                _ => error.pos().row as usize,
            };
            Problem::at(
                line,
                format!("this is not well-formed XML: {}", visible(&error.to_string())),
            )
        })
        .and_then(|document| read(document.root_element(), reading));
    reading.warnings[earlier..].iter_mut().chain(result.as_mut().err()).for_each(shift);
    result
}

fn read<'a>(root: Node<'a, 'a>, reading: &mut Reading) -> Result<Automaton, Problem> {
    if root.has_tag_name("svg") {
        return Err(problem(root, "this is a picture; lexgen reads a diagram as DOT or Mermaid"));
    }
    let kind = text_of(root, "type").filter(|_| root.has_tag_name("structure"));
    let kind = kind.ok_or_else(|| {
        problem(root, "this is not a JFLAP file: it has no <structure> with a <type>")
    })?;
    let what = match kind.trim() {
        "fa" => return automaton(root, reading),
        "re" => return expression::read(root, reading),
        "grammar" => return grammar::read(root, reading),
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" => "a Turing machine",
        "mealy" => "a Mealy machine",
        "moore" => "a Moore machine",
        _ => "something else",
    };
    let message =
        format!("this is {what} (type {}), not a finite automaton (`fa`)", quoted(kind.trim()));
    Err(problem(children(root, "type").next().unwrap_or(root), message))
}

fn automaton<'a>(root: Node<'a, 'a>, reading: &mut Reading) -> Result<Automaton, Problem> {
    let parent = children(root, "automaton").next().unwrap_or(root);
    let mut draft = Draft::new(reading.limit);
    let mut ids = HashMap::new();
    for node in children(parent, "state") {
        let id = node
            .attribute("id")
            .map(str::trim)
            .ok_or_else(|| problem(node, "a state has no id"))?;
        let name = node.attribute("name").filter(|name| !name.trim().is_empty());
        let name = name.map_or_else(|| format!("q{id}"), str::to_owned);
        let state = draft.state(name).map_err(|cause| problem(node, cause))?;
        if ids.insert(id, state).is_some() {
            return Err(problem(
                node,
                format!("there is a second state with the id {}", quoted(id)),
            ));
        }
        children(node, "initial").take(1).for_each(|_| draft.start(state));
        children(node, "final").take(1).for_each(|_| draft.accept(state, ""));
    }
    if draft.lacks_start(reading) {
        return Err(problem(
            parent,
            "there is no initial state; in JFLAP, right-click a state and choose Initial, \
             or give `--start STATE`",
        ));
    }

    let mut paths = Vec::new();
    let mut known = HashMap::new();
    for node in children(parent, "transition") {
        let [from, to] = ["from", "to"].map(|end| {
            let id = text_of(node, end)
                .ok_or_else(|| problem(node, format!("a transition has no <{end}>")))?;
            let unknown = || {
                format!("a transition goes {end} the id {}, which no state has", quoted(id.trim()))
            };
            ids.get(id.trim()).copied().ok_or_else(|| problem(node, unknown()))
        });
        let (from, to, read) = (from?, to?, text_of(node, "read").unwrap_or_default());
        if read.len() > 4 * reading.limit.states().max(1000) {
            return Err(problem(node, "a transition reads too long a word; `--limit` raises that"));
        }
        let (words, warning) =
            known.entry(read).or_insert_with_key(|read| reads::choices(read, reading.as_meant));
        warning.take().into_iter().for_each(|warning| warn(node, warning, reading));
        paths.extend(words.iter().map(|word| (from, word.clone(), to)));
    }
    add_paths(paths, &mut draft).map_err(Problem::new)?;
    draft.finish(reading)
}
