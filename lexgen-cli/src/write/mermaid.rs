//! Writes a diagram as a Mermaid flowchart.

use std::fmt::Write;

use crate::draw::Diagram;

/// A quoted string. Mermaid reads HTML, Markdown and icon names in one, so most ASCII punctuation
/// is written by its number.
fn string(text: &str) -> String {
    let plain = |(at, c): (usize, char)| {
        !c.is_ascii() || c.is_ascii_alphanumeric() || (at > 0 && " ,-".contains(c))
    };
    let part = |(at, c)| if plain((at, c)) { String::from(c) } else { format!("#{};", c as u32) };
    format!("\"{}\"", text.char_indices().map(part).collect::<String>())
}

pub fn mermaid(diagram: &Diagram) -> String {
    let mut text = String::from("flowchart LR\n");
    for (id, node) in diagram.nodes.iter().enumerate() {
        let token = node.token.as_ref().map(|token| format!(" {token}")).unwrap_or_default();
        let name = string(&format!("{}{token}", node.name));
        let _ = match node.state {
            None => writeln!(text, "  s{id}[{name}]"),
            Some(_) if node.accept => writeln!(text, "  s{id}((({name})))"),
            Some(_) => writeln!(text, "  s{id}(({name}))"),
        };
        if let Some(label) = &node.entry {
            let label = string(if label.is_empty() { "start" } else { label });
            let _ = writeln!(text, "  start{id}[{label}]:::entry --> s{id}");
        }
    }
    for edge in &diagram.edges {
        let _ =
            writeln!(text, "  s{} -->|{}| s{}", edge.from, string(&edge.short_label()), edge.to);
    }
    text + "  classDef entry fill:none,stroke:none\n"
}
