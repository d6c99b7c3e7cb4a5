//! Reads an automaton that is drawn as a flowchart or a state diagram of Mermaid.

use lexgen_core::Encoding;

use super::draft::check_moves;
use super::drawing::{Arrow, Drawing};
use super::markup::without_entities;
use super::reading::{Problem, Reading};
use super::sketch::Format;
use crate::automaton::Automaton;
use crate::escape::quoted;

const MERMAID: Format = Format {
    is_table: false,
    no_start: "no state is the start: draw an arrow to it from `start` or `[*]`",
    how_to_accept: "`(((q)))` or an arrow to `[*]` marks one that does",
};

/// The first words of the statements that only change how a diagram looks.
const LOOKS: &[&str] = &[
    "direction",
    "classDef",
    "class",
    "style",
    "linkStyle",
    "click",
    "subgraph",
    "end",
    "accTitle:",
    "accDescr:",
];
/// The brackets around a node's label. Longer ones come before their prefixes.
const SHAPES: &[(&str, &str)] =
    &[("(((", ")))"), ("((", "))"), ("([", "])"), ("[[", "]]"), ("(", ")"), ("[", "]"), ("{", "}")];

fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

pub(super) fn is_mermaid(text: &str) -> bool {
    let first = statements(text).map(|(_, line)| line).find(|line| !line.starts_with("%%"));
    match first.unwrap_or_default().trim_end_matches(';').split_whitespace().collect::<Vec<_>>()[..]
    {
        ["stateDiagram" | "stateDiagram-v2" | "flowchart"] => true,
        ["flowchart" | "graph", direction] => ["LR", "RL", "TB", "TD", "BT"].contains(&direction),
        _ => false,
    }
}

/// Reads a Mermaid diagram.
pub fn mermaid(text: &str, reading: &mut Reading) -> Result<Automaton, Problem> {
    if !is_mermaid(text) {
        return Err(Problem::new("this is not Mermaid's `flowchart` or `stateDiagram`"));
    }
    check_moves(text.matches('>').count()).map_err(Problem::new)?;
    let (mut drawing, mut is_state_diagram, mut in_note) = (Drawing::default(), None, false);
    for (line, text) in statements(text) {
        let first = text.split(' ').next().unwrap_or_default();
        let is_read = if let Some(comment) = text.strip_prefix("%%") {
            if comment == " bytes" {
                drawing.encoding = Encoding::Bytes;
            } else if let Some((exact, arrow)) =
                comment.strip_prefix(" reads ").zip(drawing.arrows.last_mut())
            {
                arrow.exact = string(exact);
            }
            true
        } else if is_state_diagram.is_none() {
            is_state_diagram = Some(first.starts_with("stateDiagram"));
            true
        } else if in_note || first == "note" {
            in_note = text != "end note" && (in_note || !text.contains(':'));
            true
        } else if LOOKS.contains(&first) && !text.contains("->") {
            true
        } else if is_state_diagram == Some(true) {
            state_statement(text, line, &mut drawing).is_some()
        } else {
            flow_statement(text.trim_end_matches(';'), line, &mut drawing).is_some()
        };
        if !is_read {
            return Err(Problem::at(
                line,
                format!("{} is not a state, or an arrow between two", quoted(text)),
            ));
        }
    }
    drawing.automaton(&MERMAID, reading)
}

/// A label without its quotes, and with `#35;` and `#epsilon;` as characters.
fn string(text: &str) -> String {
    let text = text.trim();
    let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    let mut parts = text.split('#');
    let mut html = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part
            .split_once(';')
            .map(|(name, _)| name)
            .filter(|name| !name.is_empty() && name.chars().all(char::is_alphanumeric));
        html += match name {
            Some(_) if html.ends_with('&') => "#",
            Some(name) if name.starts_with(char::is_numeric) => "&#",
            Some(_) => "&",
            None => "#",
        };
        html += part;
    }
    without_entities(&html.replace("<br>", "\n").replace("<br/>", "\n"))
}

/// `p --> r : a`, `p : a description` or `state "name" as p`.
fn state_statement(text: &str, line: usize, drawing: &mut Drawing) -> Option<()> {
    if let Some((name, id)) = text.strip_prefix("state ").and_then(|rest| rest.rsplit_once(" as "))
    {
        let (node, _) = drawing.node(id.trim(), line);
        drawing.nodes[node].label = Some(string(name));
        return Some(());
    }
    let mut colons = text.match_indices(':').map(|(at, _)| at);
    let colon = colons.find(|&at| !text[..at].ends_with(':') && !text[at + 1..].starts_with("::"));
    let (states, label) = colon.map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
    let mut node = |id: &str, end: &str| {
        let id = id
            .split(":::")
            .next()
            .map(str::trim)
            .filter(|id| !id.is_empty() && !id.contains([' ', '{', '}']))?;
        let (node, _) = drawing.node(if id == "[*]" { end } else { id }, line);
        drawing.nodes[node].is_faint = id == "[*]";
        Some(node)
    };
    let Some((from, to)) = states.split_once("-->") else { return node(states, "").map(drop) };
    let (from, to) = (node(from, "[*] start")?, node(to, "[*] end")?);
    // What is written on the arrow from `[*]` or to it is a remark.
    let is_mark = drawing.nodes[from].is_faint || drawing.nodes[to].is_faint;
    let label = if is_mark { String::new() } else { string(label) };
    drawing.arrows.push(Arrow { line, from, to, label, exact: String::new() });
    Some(())
}

/// Nodes joined by arrows: `p((p)) -->|a| r(((r)))` or `p -- a --> r`.
fn flow_statement(text: &str, line: usize, drawing: &mut Drawing) -> Option<()> {
    let (mut from, mut rest) = flow_node(text, line, drawing)?;
    while !rest.is_empty() {
        let shaft = ['-', '=', '.'];
        let unshafted = rest.strip_prefix(shaft)?.trim_start_matches(shaft);
        let (label, after) = match unshafted.strip_prefix('>').map(str::trim_start) {
            Some(after) => {
                after.strip_prefix('|').map_or(Some(("", after)), |label| until(label, "|"))?
            }
            None => until(unshafted, ">")
                .map(|(label, after)| (label.trim_end_matches(shaft), after))?,
        };
        let to;
        (to, rest) = flow_node(after.trim_start(), line, drawing)?;
        drawing.arrows.push(Arrow { line, from, to, label: string(label), exact: String::new() });
        from = to;
    }
    Some(())
}

/// The text up to `end`, which does not count inside quotes, and the text after it.
fn until<'a>(text: &'a str, end: &str) -> Option<(&'a str, &'a str)> {
    let string = text.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let after = string.map_or(text, |(_, after)| after).split_once(end)?.1;
    Some((&text[..text.len() - after.len() - end.len()], after))
}

fn flow_node<'a>(text: &'a str, line: usize, drawing: &mut Drawing) -> Option<(usize, &'a str)> {
    let name_length =
        |text: &str| text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let (id, mut rest) = text.split_at(Some(name_length(text)).filter(|&length| length > 0)?);
    let (node, _) = drawing.node(id, line);
    if let Some((open, close)) = SHAPES.iter().find(|(open, _)| rest.starts_with(open)) {
        let label;
        (label, rest) = until(&rest[open.len()..], close)?;
        drawing.nodes[node].label = Some(string(label));
        drawing.nodes[node].marks.accept = *open == "(((";
    }
    if let Some(class) = rest.strip_prefix(":::") {
        drawing.nodes[node].is_faint = class.starts_with("entry");
        rest = &class[name_length(class)..];
    }
    Some((node, rest.trim_start()))
}
