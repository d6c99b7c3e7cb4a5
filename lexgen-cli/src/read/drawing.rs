//! From the nodes and arrows of a diagram to an automaton.

use std::collections::HashMap;

use lexgen_core::Encoding;

use super::exact::behind;
use super::marks::{Marks, said, signed};
use super::reading::{Problem, Reading};
use super::sketch::{Format, Sketch};
use crate::automaton::Automaton;
use crate::escape::quoted;

#[derive(Default)]
pub(super) struct Node {
    pub(super) id: String,
    pub(super) line: usize,
    pub(super) label: Option<String>,
    pub(super) token: String,
    pub(super) marks: Marks,
    /// Whether it is drawn as a dot, as bare text or not at all, like the tail of the start's arrow.
    pub(super) is_faint: bool,
}

pub(super) struct Arrow {
    pub(super) line: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    /// What lexgen adds where a label is cut short or could be misread.
    pub(super) exact: String,
}

#[derive(Default)]
pub(super) struct Drawing {
    pub(super) nodes: Vec<Node>,
    pub(super) arrows: Vec<Arrow>,
    pub(super) encoding: Encoding,
    by_id: HashMap<String, usize>,
}

impl Drawing {
    /// The node with this id, and whether it is new.
    pub(super) fn node(&mut self, id: &str, line: usize) -> (usize, bool) {
        if let Some(&node) = self.by_id.get(id) {
            return (node, false);
        }
        self.by_id.insert(id.to_owned(), self.nodes.len());
        self.nodes.push(Node { id: id.to_owned(), line, ..Node::default() });
        (self.nodes.len() - 1, true)
    }

    /// By node, whether it only holds the loose end of an arrow that marks a state.
    fn loose_ends(&self) -> Vec<bool> {
        let mut links = vec![(false, false, false); self.nodes.len()];
        for arrow in &self.arrows {
            let label = arrow.label.trim();
            let is_remark = label.len() > 2 && !label.contains(',') && said(label).any();
            let reads = !label.is_empty() && !is_remark;
            (links[arrow.from].0, links[arrow.to].1) = (true, true);
            links[arrow.from].2 |= reads;
            links[arrow.to].2 |= reads;
        }
        let is_loose = |(node, &(leads, is_reached, reads)): (&Node, &(bool, bool, bool))| {
            let name = node.label.as_ref().unwrap_or(&node.id);
            let says_start = name.len() > 2 && said(name.trim_end_matches(char::is_numeric)).start;
            let is_faint = node.is_faint || (leads && name.trim().is_empty());
            let is_state = reads || node.marks.accept || (leads && is_reached);
            !is_state && (is_faint || (says_start && leads))
        };
        self.nodes.iter().zip(&links).map(is_loose).collect()
    }

    pub(super) fn automaton(
        self,
        format: &Format,
        reading: &mut Reading,
    ) -> Result<Automaton, Problem> {
        let mut sketch = Sketch::new(reading);
        sketch.draft.encoding = self.encoding;
        let mut states = Vec::new();
        for (at, (node, is_loose)) in self.nodes.iter().zip(self.loose_ends()).enumerate() {
            let label = node.label.as_deref().filter(|label| !label.trim().is_empty());
            let counts = label
                .is_some_and(|label| label.ends_with(" more states") || label == "1 more state");
            if counts
                && at + 1 == self.nodes.len()
                && self.arrows.iter().all(|arrow| arrow.from != at && arrow.to != at)
            {
                return Err(Problem::at(
                    node.line,
                    "this diagram leaves some states out; draw it again with a larger `--draw`",
                ));
            }
            let name = label.unwrap_or(if node.id.is_empty() { "_" } else { &node.id });
            let state = (!is_loose).then(|| sketch.draft.state(name.to_owned())).transpose();
            states.push(state.map_err(|cause| Problem::at(node.line, cause))?);
            if let Some(&Some(state)) = states.last() {
                sketch.mark(state, Marks { accept: false, ..node.marks });
                node.marks.accept.then(|| sketch.draft.accept(state, &node.token));
            }
        }
        let mut exact_labels = HashMap::new();
        for arrow in &self.arrows {
            let (line, fail) = (Some(arrow.line), |cause| Problem::at(arrow.line, cause));
            let (from, to) = match (states[arrow.from], states[arrow.to]) {
                (Some(from), Some(to)) => (from, to),
                // A lexer's diagram also has an arrow into each state where it starts after some text.
                (None, Some(start)) => {
                    let is_after = self.nodes[arrow.from]
                        .label
                        .as_ref()
                        .is_some_and(|label| label.starts_with("after "));
                    sketch.mark(start, Marks { start: !is_after, accept: false });
                    continue;
                }
                (Some(end), None) => {
                    sketch.mark(end, Marks::ACCEPT);
                    continue;
                }
                (None, None) => continue,
            };
            let exact = *exact_labels.entry((&arrow.label, &arrow.exact)).or_insert_with(|| {
                Some(sketch.add_label(behind(&arrow.label, &arrow.exact, self.encoding)?, line))
            });
            let text = arrow.label.trim();
            if exact.is_none() && text.is_empty() {
                sketch.reading.warn(line, "an edge with no label is read as an ε-move");
            } else if exact.is_none() && text.len() > 30 && text.ends_with('…') {
                return Err(fail(format!("the label {} is cut short", quoted(text))));
            }
            let label = exact.map_or_else(|| sketch.label(text, line), Ok).map_err(fail)?;
            sketch.edge(from, label, to).map_err(fail)?;
        }
        // Where no shape or arrow says, a label such as `->q0` may.
        let lacks = Marks { start: sketch.draft.lacks_start(sketch.reading), accept: false };
        for (node, state) in
            self.nodes.iter().zip(states).filter_map(|(node, state)| Some((node, state?)))
        {
            if lacks.start
                && node
                    .label
                    .as_ref()
                    .is_some_and(|label| signed(label).marks.start && label.contains(['>', '→']))
            {
                sketch.mark(state, lacks);
            }
        }
        sketch.finish(format, None)
    }
}
