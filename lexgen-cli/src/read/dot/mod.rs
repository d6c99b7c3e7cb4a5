//! Reads an automaton that is drawn in Graphviz's DOT.

mod tokens;

use layout::gv::DotParser;
use layout::gv::parser::ast::{ArrowKind, AttrStmtTarget, AttributeList, Graph, Stmt};
use lexgen_core::Encoding;

use super::draft::MOST_CELLS;
use super::drawing::{Arrow, Drawing};
use super::markup::plain;
use super::reading::{Problem, Reading};
use super::sketch::Format;
use crate::automaton::Automaton;
use tokens::{Ids, Respelled, respell, skip_blanks};

const DOT: Format = Format {
    is_table: false,
    no_start: "no state is the start: draw an edge to it from a node with `shape=point`",
    how_to_accept: "`shape=doublecircle` marks one that does",
};

/// The attributes that bear on an automaton.
#[derive(Clone, Copy, Default)]
struct Attributes<'a> {
    label: Option<&'a str>,
    xlabel: &'a str,
    tooltip: &'a str,
    shape: &'a str,
    style: &'a str,
    peripheries: &'a str,
    dir: &'a str,
}

pub(super) fn is_dot(text: &str) -> bool {
    let head = skip_blanks(text).split_once('{').map_or("", |(head, _)| head);
    let mut words =
        head.split([' ', '\n', '\t', '"']).filter(|word| !word.is_empty() && *word != "strict");
    match words.next().map(str::to_lowercase).as_deref() {
        Some("digraph") => true,
        // Mermaid also begins with `graph`.
        Some("graph") => words.nth(1).is_none(),
        _ => false,
    }
}

/// Reads a DOT file.
pub fn dot(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    let respelled = respell(text)?;
    let graph =
        DotParser::new(&respelled.text).process().map_err(|cause| locate(&respelled, &cause))?;
    let mut walk =
        Walk { ids: &respelled.ids, drawing: Drawing::default(), nodes: Vec::new(), bytes: 0 };
    walk.graph(&graph, [Attributes::default(); 2])?;
    for (node, attributes) in walk.drawing.nodes.iter_mut().zip(walk.nodes) {
        let Attributes { label, xlabel, shape, style, peripheries, .. } = attributes;
        node.label = label.filter(|&label| label != r"\N").map(|label| label.replace('\n', " "));
        node.token = xlabel.to_owned();
        node.marks.accept = shape.to_lowercase().starts_with("double")
            || peripheries.parse().is_ok_and(|rings: u32| rings > 1);
        node.is_faint = ["point", "none", "plain", "plaintext"].contains(&shape)
            || style.contains("invis")
            || peripheries == "0";
    }
    walk.drawing.automaton(&DOT, reading)
}

/// The parser does not say where it stopped, so this finds the first statement that it refuses.
fn locate(respelled: &Respelled, cause: &str) -> Problem {
    let parses = |&(end, _, depth): &(usize, usize, usize)| {
        DotParser::new(&(respelled.text[..end].to_owned() + &"} ".repeat(depth))).process().is_ok()
    };
    let ends = &respelled.ends;
    match (ends.get(ends.partition_point(parses)), ends.last()) {
        (None, Some(&(_, line, 1..))) => Problem::at(line, "this is not DOT: a `}` is missing"),
        (found, last) => {
            let cause = if cause.starts_with("Expected") {
                cause.to_lowercase()
            } else {
                "a statement cannot be read".to_owned()
            };
            Problem::on(
                found.or(last).map(|&(_, line, _)| line),
                format!("this is not DOT: {cause}"),
            )
        }
    }
}

struct Walk<'a> {
    ids: &'a [Ids],
    drawing: Drawing,
    /// By node of the drawing.
    nodes: Vec<Attributes<'a>>,
    /// The size of the arrows so far. One statement can make very many.
    bytes: usize,
}

impl<'a> Walk<'a> {
    fn ids(&self, number: &str) -> &'a Ids {
        &self.ids[number.parse::<usize>().expect("every id was respelled as its number")]
    }

    fn set(&self, attributes: &mut Attributes<'a>, list: &AttributeList) {
        for (key, value) in list.iter() {
            let value = self.ids(value).texts[0].as_str();
            match self.ids(key).texts[0].as_str() {
                "label" | "texlbl" => attributes.label = Some(value),
                "xlabel" | "headlabel" | "taillabel" => attributes.xlabel = value,
                "tooltip" => attributes.tooltip = value,
                "shape" => attributes.shape = value,
                "style" => attributes.style = value,
                "peripheries" => attributes.peripheries = value,
                "dir" => attributes.dir = value,
                _ => {}
            }
        }
    }

    /// A node takes the defaults of the place where it is first named.
    fn nodes(&mut self, number: &str, defaults: Attributes<'a>) -> Vec<usize> {
        let Ids { line, texts } = self.ids(number);
        let node = |id: &String| {
            let (node, is_new) = self.drawing.node(id, *line);
            self.nodes.extend(is_new.then_some(defaults));
            node
        };
        texts.iter().map(node).collect()
    }

    fn graph(
        &mut self,
        graph: &Graph,
        [mut of_nodes, mut of_edges]: [Attributes<'a>; 2],
    ) -> Result<(), Problem> {
        for statement in &graph.list.list {
            match statement {
                Stmt::SubGraph(inner) => self.graph(inner, [of_nodes, of_edges])?,
                Stmt::Attribute(statement) => match statement.target {
                    AttrStmtTarget::Node => self.set(&mut of_nodes, &statement.list),
                    AttrStmtTarget::Edge => self.set(&mut of_edges, &statement.list),
                    AttrStmtTarget::Graph => {
                        let is = |number, text: &str| self.ids(number).texts[0] == text;
                        if statement
                            .list
                            .iter()
                            .any(|(key, value)| is(key, "comment") && is(value, "bytes"))
                        {
                            self.drawing.encoding = Encoding::Bytes;
                        }
                    }
                },
                Stmt::Node(statement) => {
                    for node in self.nodes(&statement.id.name, of_nodes) {
                        let mut attributes = self.nodes[node];
                        self.spend(statement.list.list.len(), self.drawing.nodes[node].line)?;
                        self.set(&mut attributes, &statement.list);
                        self.nodes[node] = attributes;
                    }
                }
                Stmt::Edge(statement) => {
                    let (mut attributes, line) = (of_edges, self.ids(&statement.from.name).line);
                    self.set(&mut attributes, &statement.list);
                    let mut tails = self.nodes(&statement.from.name, of_nodes);
                    for (head, kind) in &statement.to {
                        if matches!(kind, ArrowKind::Line) {
                            return Err(Problem::at(
                                line,
                                "an automaton's edges have a direction: write `digraph` and `->`",
                            ));
                        }
                        let heads = self.nodes(&head.name, of_nodes);
                        for &tail in &tails {
                            heads
                                .iter()
                                .try_for_each(|&head| self.edge(tail, head, attributes, line))?;
                        }
                        tails = heads;
                    }
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, bytes: usize, line: usize) -> Result<(), Problem> {
        self.bytes += bytes;
        if self.bytes > 32 * MOST_CELLS {
            Err(Problem::at(line, "the edges and their labels take over 300 MB"))
        } else {
            Ok(())
        }
    }

    fn edge(
        &mut self,
        tail: usize,
        head: usize,
        attributes: Attributes<'a>,
        line: usize,
    ) -> Result<(), Problem> {
        let Attributes { label, xlabel, tooltip, style, dir, .. } = attributes;
        let label = label.unwrap_or(xlabel);
        self.spend(size_of::<Arrow>() + label.len() + tooltip.len(), line)?;
        // dot2tex passes a label on to TeX.
        let is_tex = label.len() > 2
            && tooltip.is_empty()
            && ((label.starts_with('$') && label.ends_with('$'))
                || label.ends_with("psilon")
                || label == r"\lambda");
        let label = if is_tex { plain(label) } else { label.to_owned() };
        let ways = match dir {
            // An invisible edge only helps the layout.
            _ if style.contains("invis") && label.is_empty() => &[][..],
            "back" => &[(head, tail)],
            "both" => &[(tail, head), (head, tail)],
            _ => &[(tail, head)],
        };
        let arrow = |&(from, to): &(usize, usize)| Arrow {
            line,
            from,
            to,
            label: label.clone(),
            exact: tooltip.to_owned(),
        };
        self.drawing.arrows.extend(ways.iter().map(arrow));
        Ok(())
    }
}
