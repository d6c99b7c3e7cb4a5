//! Reads JFLAP's `.jff` files of finite automata.

use std::collections::{BTreeSet, HashMap, HashSet};

use lexgen_core::{CharSet, Encoding};
use roxmltree::{Document, Node};

use super::draft::Draft;
use super::reading::{Problem, Reading};
use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::escape::{quoted, visible};

/// Finding a line takes a pass over the file, so warnings are few.
const MOST_WARNINGS: usize = 20;

fn children<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn text_of<'a>(node: Node<'a, 'a>, name: &'a str) -> Option<String> {
    let child = children(node, name).next()?;
    Some(child.children().filter(Node::is_text).filter_map(|text| text.text()).collect())
}

fn problem(node: Node<'_, '_>, message: impl ToString) -> Problem {
    Problem::at(node.document().text_pos_at(node.range().start).row as usize, message)
}

/// Reads a JFLAP file.
pub fn jflap(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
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
    reading.warnings.iter_mut().chain(result.as_mut().err()).for_each(shift);
    result
}

fn check_type(root: Node<'_, '_>) -> Result<(), Problem> {
    let kind = text_of(root, "type").filter(|_| root.has_tag_name("structure"));
    let kind = kind.ok_or_else(|| {
        problem(root, "this is not a JFLAP file: it has no <structure> with a <type>")
    })?;
    let what = match kind.trim() {
        "fa" => return Ok(()),
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" => "a Turing machine",
        "mealy" => "a Mealy machine",
        "moore" => "a Moore machine",
        "grammar" => "a grammar",
        "re" => "a regular expression",
        _ => "something else",
    };
    let message =
        format!("this is {what} (type {}), not a finite automaton (`fa`)", quoted(kind.trim()));
    Err(problem(children(root, "type").next().unwrap_or(root), message))
}

fn read<'a>(root: Node<'a, 'a>, reading: &mut Reading) -> Result<Automaton, Problem> {
    check_type(root)?;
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
    if !draft.has_start() {
        return Err(problem(
            parent,
            "there is no initial state; in JFLAP, right-click a state and choose Initial",
        ));
    }

    let mut paths = Vec::new();
    let mut warned = HashSet::new();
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
        let choices = match as_meant(&read) {
            Some((choices, _)) if reading.as_meant => choices,
            meant => {
                let doubt =
                    meant.map(|(_, meaning)| format!("; `--as-meant` reads it as {meaning}"));
                let bracketed = read.len() > 2 && read.starts_with('[') && range(&read).is_none();
                if let Some(hint) = doubt.or(bracketed.then(String::new))
                    && warned.len() < MOST_WARNINGS
                    && warned.insert(read.clone())
                {
                    let what = match read.chars().count() {
                        1 => "a letter".to_owned(),
                        count => format!("{count} characters in a row"),
                    };
                    let message =
                        format!("{} is read as JFLAP reads it, as {what}{hint}", quoted(&read));
                    reading.warnings.push(problem(node, message));
                }
                vec![as_jflap(&read)]
            }
        };
        paths.extend(choices.into_iter().map(|word| (node, from, word, to)));
    }

    // The file has no alphabet, so the symbols come in the order of their characters.
    for set in paths.iter().flat_map(|path| &path.2).collect::<BTreeSet<_>>() {
        draft.input(InputSymbol::Chars(set.clone())).map_err(Problem::new)?;
    }
    let mut inner_states = HashMap::new();
    for (node, from, word, to) in paths {
        let (mut here, length) = (from, word.len());
        if word.is_empty() {
            draft.add_move(from, None, to);
        }
        for (done, set) in (1..).zip(word) {
            let mut next = to;
            if done < length {
                let count = inner_states.entry(from).and_modify(|count| *count += 1).or_insert(1);
                let name = format!("{}.{count}", crate::escape::shorten(draft.name(from), 40));
                next = draft.state(name).map_err(|cause| problem(node, cause))?;
            }
            let input = draft.input(InputSymbol::Chars(set)).map_err(Problem::new)?;
            draft.add_move(here, Some(input), next);
            here = next;
        }
    }
    draft.finish()
}

fn range(read: &str) -> Option<CharSet> {
    match read.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', low, '-', high, ']'] if low <= high => {
            Some(CharSet::new([(low.into(), high.into())]))
        }
        _ => None,
    }
}

/// The characters that a read takes, one after another.
fn as_jflap(read: &str) -> Vec<CharSet> {
    range(read).map_or_else(|| read.chars().map(CharSet::single).collect(), |set| vec![set])
}

/// The choices that the author of a read most likely meant, if JFLAP reads it otherwise.
fn as_meant(read: &str) -> Option<(Vec<Vec<CharSet>>, &'static str)> {
    let class = |text: &str| match InputSymbol::class(text, Encoding::Chars) {
        Ok(InputSymbol::Chars(set)) if !set.is_empty() => Some(set),
        _ => None,
    };
    let one = |read: &str| match read.chars().take(4).collect::<Vec<_>>()[..] {
        _ if range(read).is_some() => None,
        ['λ' | 'ε' | 'ϵ' | 'Λ'] => Some((Vec::new(), "an empty move")),
        ['\\', 'n' | 'r' | 't'] => Some((vec![class(read)?], "one character")),
        ['[', ..] => Some((vec![class(read)?], "a class of characters")),
        [low, '-', high] if low < high && low.is_alphanumeric() && high.is_alphanumeric() => {
            Some((vec![CharSet::new([(low.into(), high.into())])], "a range"))
        }
        _ => None,
    };
    if let Some((word, meaning)) = one(read) {
        return Some((vec![word], meaning));
    }
    let parts: Vec<&str> = read.split(',').map(str::trim).collect();
    let choice = |part: &&str| one(part).map_or_else(|| as_jflap(part), |(word, _)| word);
    let is_choice = parts.len() > 1 && !parts.contains(&"") && range(read).is_none();
    is_choice.then(|| (parts.iter().map(choice).collect(), "a choice"))
}
