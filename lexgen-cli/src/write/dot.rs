//! Writes a diagram in Graphviz's DOT.

use std::fmt::Write;

use crate::draw::Diagram;

/// A quoted string, in which Graphviz reads no escape and no entity.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}

pub fn dot(diagram: &Diagram) -> String {
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n");
    for (id, node) in diagram.nodes.iter().enumerate() {
        let shape = match node.state {
            None => ", shape=box, style=dashed",
            Some(_) if node.accept => ", shape=doublecircle",
            Some(_) => "",
        };
        let token =
            node.token.as_ref().map(|t| format!(", xlabel={}", string(t))).unwrap_or_default();
        let _ = writeln!(text, "  s{id} [label={}{shape}{token}];", string(&node.name));
        if let Some(label) = &node.entry {
            let _ = writeln!(text, "  start{id} [shape=none, width=0, label={}];", string(label));
            let _ = writeln!(text, "  start{id} -> s{id};");
        }
    }
    for edge in &diagram.edges {
        let _ = writeln!(
            text,
            "  s{} -> s{} [label={}];",
            edge.from,
            edge.to,
            string(&edge.short_label())
        );
    }
    text + "}\n"
}
