//! Lines around a table that name its start or accepting states, such as `Final states: q1, q2`.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::conventions::{ALPHABET_WORDS, MOVES_WORDS, STATES_WORDS, fold, means};
use crate::escape::quoted_list;
use crate::read::marks::{Marks, said};
use crate::read::markup::plain;
use crate::read::sketch::Sketch;

/// The longest line that can be one.
const LONGEST: usize = 2000;

struct Declaration {
    line: usize,
    marks: Marks,
    states: String,
}

/// Those of a document, which are looked for only if a table lacks a mark.
pub(super) struct Declarations<'a> {
    text: &'a str,
    found: OnceCell<Vec<Declaration>>,
}

impl<'a> Declarations<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        Self { text, found: OnceCell::new() }
    }

    pub(super) fn has_accepting(&self) -> bool {
        self.found.get_or_init(|| find(self.text)).iter().any(|found| found.marks.accept)
    }

    /// Gives a table on `line` the marks that it lacks, from the nearest lines that name its states.
    pub(super) fn apply(&self, sketch: &mut Sketch<'_>, line: usize) {
        let lacking = [
            (Marks::START, "the start", sketch.draft.lacks_start(sketch.reading)),
            (Marks::ACCEPT, "accepting", sketch.draft.lacks_accept(sketch.reading)),
        ];
        for (marks, what, _) in lacking.into_iter().filter(|(_, _, lacks)| *lacks) {
            let found = self.found.get_or_init(|| find(self.text)).iter();
            let named = found
                .filter(|found| if marks.start { found.marks.start } else { found.marks.accept });
            let named: Vec<_> = named
                .filter_map(|found| {
                    Some((found.line, sketch.names.targets(&found.states).ok()?.states))
                })
                .filter(|(_, states)| !states.is_empty())
                .collect();
            let Some(&(nearest, _)) = named.iter().min_by_key(|(at, _)| at.abs_diff(line)) else {
                continue;
            };
            // A list may give each state a line of its own.
            let lists = named.chunk_by(|above, below| above.0 + 1 == below.0);
            let list = lists.filter(|list| list.iter().any(|(at, _)| *at == nearest)).flatten();
            let mut names = Vec::new();
            for &state in list.flat_map(|(_, states)| states) {
                sketch.mark(state, marks);
                names.push(sketch.draft.name(state).to_owned());
            }
            names.dedup();
            sketch.reading.warn(
                nearest,
                format!("this line is read as making {} {what}", quoted_list(&names)),
            );
        }
    }
}

fn find(text: &str) -> Vec<Declaration> {
    const MOST: usize = 1000;
    let lines =
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty() && line.len() < LONGEST);
    let (mut found, mut heading) = (Vec::new(), Marks::default());
    for (line, text) in lines {
        let (left, right) = sides(text).unwrap_or((text, ""));
        let (marks, states) = match (meaning(left), meaning(right)) {
            (marks, _) if marks.any() => (marks, right),
            (_, marks) if marks.any() => (marks, left),
            _ => (heading, text),
        };
        // A heading, such as `### Start state`, is followed by its states.
        heading = if fold(states).is_empty() { marks } else { Marks::default() };
        if marks.any() && !heading.any() && found.len() < MOST {
            let states = plain(states.rsplit('=').next().unwrap_or(states).trim());
            let states =
                states.trim_matches([' ', '*', '-', '.', ',', ';', '$']).replace(" and ", ",");
            found.push(Declaration { line, marks, states });
        }
    }
    found
}

fn sides(line: &str) -> Option<(&str, &str)> {
    let signs = [":", "=", " is ", " are ", " → ", " — ", " – "].into_iter();
    let (at, sign) = signs.filter_map(|sign| Some((line.find(sign)?, sign))).min()?;
    Some((&line[..at], &line[at + sign.len()..]))
}

/// The words of `- **Start state (q0)**` or `3. The final states`.
fn words(side: &str) -> &str {
    let side =
        side.split('(').next().unwrap_or(side).trim_start_matches(|c: char| !c.is_alphabetic());
    let fillers = ["The ", "the ", "Set of ", "set of "];
    fillers
        .iter()
        .fold(side, |side, filler| side.strip_prefix(filler).unwrap_or(side))
        .trim_end_matches([' ', '*', '$', '.'])
}

fn meaning(side: &str) -> Marks {
    match words(side) {
        // Of the letters in a five-part definition, only this one has but one meaning.
        "F" => Marks::ACCEPT,
        words if words.len() < 4 || words.contains([',', ';', '\t', '|']) => Marks::default(),
        words => said(words),
    }
}

/// The text with the lines that define a part of the automaton left blank.
pub(super) fn without_declarations(text: &str) -> Cow<'_, str> {
    let defines = |line: &str| {
        let left = line
            .split_once([':', '='])
            .map(|(left, _)| left)
            .filter(|left| !left.contains([',', ';', '|', '\t']));
        let is_part = |left| {
            [STATES_WORDS, ALPHABET_WORDS, MOVES_WORDS].iter().any(|part| means(part, words(left)))
        };
        left.is_some_and(|left| meaning(left).any() || (is_part(left) && !left.contains("  ")))
    };
    if !text.lines().any(defines) {
        return text.into();
    }
    text.lines()
        .map(|line| if defines(line) { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n")
        .into()
}
