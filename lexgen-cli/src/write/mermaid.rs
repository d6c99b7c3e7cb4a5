//! Writes a diagram as a Mermaid flowchart.

use std::fmt::Write;

use lexgen_core::Encoding;

use super::exact::exact_labels;
use crate::automaton::Automaton;
use crate::draw::Diagram;

/// A quoted string. Mermaid reads HTML, Markdown and icon names in one, so most ASCII punctuation
/// is written by its number. So is a space after `direction`, for which it would drop the line.
fn string(text: &str) -> String {
    let plain = |(at, c): (usize, char)| {
        let may_follow = at > 0 && !text[..at].ends_with("direction");
        c.is_ascii_alphanumeric()
            || (may_follow && " ,-".contains(c))
            || !(c.is_ascii() || c.is_whitespace())
    };
    let part = |(at, c)| if plain((at, c)) { String::from(c) } else { format!("#{};", c as u32) };
    format!("\"{}\"", text.char_indices().map(part).collect::<String>())
}

/// A warning, if the text is over what Mermaid draws unless its host is set up for more.
pub fn too_large_for_mermaid(text: &str) -> Option<String> {
    const MOST_EDGES: usize = 500;
    const MOST_UNITS: usize = 50_000;
    let (edges, units) = (text.matches(" -->").count(), text.encode_utf16().count());
    (edges > MOST_EDGES || units > MOST_UNITS).then(|| {
        format!(
            "Mermaid draws at most {MOST_EDGES} edges and {MOST_UNITS} characters, and this has {edges} and {units}; \
             lower `--draw`, or use `--format svg` or `dot`"
        )
    })
}

pub fn mermaid(automaton: &Automaton, diagram: &Diagram) -> String {
    let mut text = String::from("flowchart LR\n");
    if automaton.alphabet.encoding == Encoding::Bytes {
        text += "  %% bytes\n";
    }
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
    for (edge, exact) in diagram.edges.iter().zip(exact_labels(automaton, diagram)) {
        let _ =
            writeln!(text, "  s{} -->|{}| s{}", edge.from, string(&edge.short_label()), edge.to);
        text.extend(exact.map(|exact| format!("  %% reads {}\n", string(&exact))));
    }
    text + "  classDef entry fill:none,stroke:none\n"
}
