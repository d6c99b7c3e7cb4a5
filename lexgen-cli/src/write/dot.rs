//! Writes a diagram in Graphviz's DOT.

use std::fmt::Write;

use lexgen_core::Encoding;

use super::exact::exact_labels;
use crate::automaton::Automaton;
use crate::draw::Diagram;
use crate::escape::shorten;

/// Graphviz refuses a quoted string of 16 kB, and a node that is thousands of characters wide.
const LONGEST_STRING: usize = 2000;
const LONGEST_NAME: usize = 200;

/// A quoted string, or several joined by `+`, in which Graphviz reads no escape and no entity.
fn string(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let parts: Vec<String> =
        chars.chunks(LONGEST_STRING).map(|part| escape(&String::from_iter(part))).collect();
    format!("\"{}\"", parts.join("\" + \""))
}

fn name(text: &str) -> String {
    string(&shorten(text, LONGEST_NAME))
}

fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn dot(automaton: &Automaton, diagram: &Diagram) -> String {
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n");
    if automaton.alphabet.encoding == Encoding::Bytes {
        text += "  comment=bytes;\n";
    }
    for (id, node) in diagram.nodes.iter().enumerate() {
        let shape = match node.state {
            None => ", shape=box, style=dashed",
            Some(_) if node.accept => ", shape=doublecircle",
            Some(_) => "",
        };
        let token =
            node.token.as_ref().map(|t| format!(", xlabel={}", name(t))).unwrap_or_default();
        let _ = writeln!(text, "  s{id} [label={}{shape}{token}];", name(&node.name));
        if let Some(label) = &node.entry {
            let _ = writeln!(text, "  start{id} [shape=none, width=0, label={}];", string(label));
            let _ = writeln!(text, "  start{id} -> s{id};");
        }
    }
    for (edge, exact) in diagram.edges.iter().zip(exact_labels(automaton, diagram)) {
        let tooltip =
            exact.map(|exact| format!(", tooltip={}", string(&exact))).unwrap_or_default();
        let _ = writeln!(
            text,
            "  s{} -> s{} [label={}{tooltip}];",
            edge.from,
            edge.to,
            string(&edge.short_label())
        );
    }
    text + "}\n"
}
