//! Reads a JFLAP grammar that is linear on one side, as an NFA with a state for each variable.

use std::collections::HashMap;

use lexgen_core::{CharSet, StateId};
use roxmltree::Node;

use super::paths::add_paths;
use super::xml::{children, problem, text_of, warn};
use crate::automaton::Automaton;
use crate::conventions::is_epsilon;
use crate::escape::quoted;
use crate::read::draft::Draft;
use crate::read::reading::{Problem, Reading};

/// As in JFLAP, a variable is a capital letter, and any other character is a terminal.
struct Production<'a> {
    node: Node<'a, 'a>,
    left: char,
    right: Vec<char>,
}

impl Production<'_> {
    /// The terminals, and the variable at the right end, or with `at_left` the left, if there is one.
    fn linear(&self, at_left: bool) -> Option<(&[char], Option<char>)> {
        let end = if at_left { self.right.split_first() } else { self.right.split_last() };
        let variable = end.filter(|(end, _)| end.is_uppercase());
        let terminals = variable.map_or(&self.right[..], |(_, rest)| rest);
        (!terminals.iter().any(|c| c.is_uppercase()))
            .then_some((terminals, variable.map(|(end, _)| *end)))
    }
}

fn productions<'a>(
    root: Node<'a, 'a>,
    reading: &mut Reading,
) -> Result<Vec<Production<'a>>, Problem> {
    let mut productions = Vec::new();
    for node in children(root, "production") {
        let [left, right] = ["left", "right"].map(|side| text_of(node, side).unwrap_or_default());
        let Some(variable) = left.trim().parse::<char>().ok().filter(|c| c.is_uppercase()) else {
            return Err(problem(
                node,
                format!("the grammar is not right-linear: {} is not one variable", quoted(&left)),
            ));
        };
        let meant = |choice: &str| {
            let symbols = if is_epsilon(choice.trim()) { "" } else { choice };
            symbols.chars().filter(|c| !c.is_whitespace()).collect::<Vec<char>>()
        };
        let (literal, mut choices): (Vec<char>, Vec<_>) =
            (right.chars().collect(), right.split('|').map(meant).collect());
        if !reading.as_meant && choices != [&literal[..]] {
            let cure =
                "`--as-meant` reads `|` as a choice, `λ` as the empty word, and a space as nothing";
            warn(
                node,
                format!(
                    "{} is read as JFLAP reads it, with each character a symbol; {cure}",
                    quoted(&right)
                ),
                reading,
            );
            choices = vec![literal];
        }
        productions.extend(choices.into_iter().map(|right| Production {
            node,
            left: variable,
            right,
        }));
    }
    Ok(productions)
}

pub(super) fn read<'a>(root: Node<'a, 'a>, reading: &mut Reading) -> Result<Automaton, Problem> {
    let productions = productions(root, reading)?;
    let first =
        productions.first().ok_or_else(|| problem(root, "the grammar has no productions"))?;
    let misfit =
        |at_left| productions.iter().find(|production| production.linear(at_left).is_none());
    let at_left = match (misfit(false), misfit(true)) {
        (None, _) => false,
        (Some(production), None) => {
            warn(
                production.node,
                "the grammar is not right-linear, so it is read as left-linear".to_owned(),
                reading,
            );
            true
        }
        (Some(Production { node, left, right }), Some(_)) => {
            let production = quoted(&format!("{left} → {}", String::from_iter(right)));
            return Err(problem(
                *node,
                format!(
                    "the grammar is not right-linear: in {production}, a variable is not at the end"
                ),
            ));
        }
    };
    if first.left != 'S'
        && productions.iter().any(|production| production.left == 'S')
        && reading.start.is_none()
    {
        warn(
            first.node,
            format!(
                "as in JFLAP, the first variable, `{}`, is read as the start, and not `S`",
                first.left
            ),
            reading,
        );
    }

    let mut draft = Draft::new(reading.limit);
    let mut states: HashMap<Option<char>, StateId> = HashMap::new();
    // A production with no variable leads to a new final state; or if left-linear, from a new start.
    let mut state = |variable: Option<char>| {
        if let Some(&state) = states.get(&variable) {
            return Ok(state);
        }
        let name =
            variable.map_or(if at_left { "start" } else { "final" }.to_owned(), String::from);
        draft.state(name).inspect(|&state| _ = states.insert(variable, state)).map_err(Problem::new)
    };
    let mut paths = Vec::new();
    for (left, (terminals, variable)) in
        productions.iter().filter_map(|p| Some((p.left, p.linear(at_left)?)))
    {
        let (left, right) = (state(Some(left))?, state(variable)?);
        let word = terminals.iter().copied().map(CharSet::single).collect();
        paths.push(if at_left { (right, word, left) } else { (left, word, right) });
    }
    let (top, end) = (state(Some(first.left))?, state(None)?);
    draft.start(if at_left { end } else { top });
    draft.accept(if at_left { top } else { end }, "");
    add_paths(paths, &mut draft).map_err(Problem::new)?;
    draft.finish(reading)
}
