//! SVG. It has no ids, styles or scripts, so any number can stand in one page.

use std::fmt::Write;

use super::diagram::Diagram;
use super::layout::{ARROWHEAD, ENTRY, Layout, Point, RADIUS, half_width, length, short_name};
use crate::escape::xml;

const INK: &str = "#1f2933";
const LINE: &str = "#52606d";
/// A token's name has a white rim, as edges may pass behind it.
const TOKEN: &str =
    r##" fill="#0b6b3a" font-weight="bold" stroke="#fff" stroke-width="3" paint-order="stroke""##;

pub fn svg(diagram: &Diagram) -> String {
    let layout = Layout::new(diagram);
    let (width, height) = (layout.size.0.ceil(), layout.size.1.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"state diagram\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13\" \
         text-anchor=\"middle\" fill=\"{INK}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    // The report finds states and edges by these numbers; -1 stands for every hidden state.
    let number = |node: usize| diagram.nodes[node].state.map_or(-1, |state| state.index() as i64);
    for (edge, route) in diagram.edges.iter().zip(&layout.routes) {
        let (from, to, label) = (number(edge.from), number(edge.to), edge.short_label());
        let _ = write!(svg, "<g class=\"edge\" data-from=\"{from}\" data-to=\"{to}\">");
        svg += &tooltip(&edge.label, &label);
        svg += &arrow(&route.points, to < 0);
        svg += &text(route.label, "", &label);
        svg += "</g>\n";
    }
    for (at, (node, &(x, y))) in diagram.nodes.iter().zip(&layout.centres).enumerate() {
        let (rx, name) = (half_width(node), short_name(&node.name));
        let is_stub = node.state.is_none() && at + 1 < diagram.nodes.len();
        let class = if is_stub { "stub" } else { "state" };
        let _ = write!(svg, "<g class=\"{class}\" data-state=\"{}\">", number(at));
        svg += &tooltip(&node.name, &name);
        let fill = if node.accept { "#e3f5e9" } else { "#f0f4f8" };
        let dashes = if node.state.is_none() { " stroke-dasharray=\"4 3\"" } else { "" };
        for inset in [0.0, 3.5].into_iter().take(1 + usize::from(node.accept)) {
            let (rx, ry) = (rx - inset, RADIUS - inset);
            let _ = write!(
                svg,
                "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\" \
                 fill=\"{fill}\" stroke=\"{INK}\"{dashes}/>"
            );
        }
        svg += &text((x, y + 4.5), "", &name);
        if let Some(token) = &node.token {
            svg += &text((x, y + RADIUS + 15.0), TOKEN, &short_name(token));
        }
        if let Some(label) = &node.entry {
            let (tail, tip) = ((x - rx - ENTRY + 4.0, y), (x - rx - ARROWHEAD, y));
            svg += &arrow(&[tail, tail, tail, tip], false);
            if !label.is_empty() {
                svg += &text((tail.0 - 4.0, y + 4.5), " text-anchor=\"end\"", label);
            }
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn tooltip(whole: &str, shown: &str) -> String {
    if whole == shown { String::new() } else { format!("<title>{}</title>", xml(whole)) }
}

fn text((x, y): Point, attributes: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>", xml(content))
}

fn list(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// Cubic curves, and an arrowhead that goes on from their end.
fn arrow(points: &[Point], dashed: bool) -> String {
    let (before, (x, y)) = (points[points.len() - 2], points[points.len() - 1]);
    let length = length(x - before.0, y - before.1).max(0.01);
    let (dx, dy) = ((x - before.0) / length, (y - before.1) / length);
    let head = [
        (x + dx * ARROWHEAD, y + dy * ARROWHEAD),
        (x - dy * 3.2, y + dx * 3.2),
        (x + dy * 3.2, y - dx * 3.2),
    ];
    format!(
        "<path d=\"M{} C{}\" fill=\"none\" stroke=\"{LINE}\"{}/><polygon points=\"{}\" fill=\"{LINE}\"/>",
        list(&points[..1]),
        list(&points[1..]),
        if dashed { " stroke-dasharray=\"4 3\"" } else { "" },
        list(&head),
    )
}
