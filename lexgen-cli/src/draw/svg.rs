//! SVG. It has no ids, styles or scripts, so any number can stand in one page.

use std::fmt::Write;

use super::diagram::Diagram;
use super::layout::{
    ARROWHEAD, ENTRY, Layout, Point, RADIUS, half_width, length, short_name, text_width,
};
use crate::escape::xml;

const INK: &str = "#1f2933";
const LINE: &str = "#52606d";
/// A token's name has a white rim, as edges may pass behind it.
const TOKEN: &str =
    r##" fill="#0b6b3a" font-weight="bold" stroke="#fff" stroke-width="3" paint-order="stroke""##;

pub fn svg(diagram: &Diagram) -> String {
    let layout = Layout::new(diagram);
    document(layout.size, "state diagram", "", &drawing(diagram, &layout))
}

/// Several diagrams with captions, in rows as wide as the widest. They stand on a white card, so
/// the page around them may have any colour.
pub fn poster(title: &str, parts: &[(String, Diagram)]) -> String {
    const PADDING: f32 = 14.0;
    const CAPTION: f32 = 26.0;
    let layouts: Vec<Layout> = parts.iter().map(|(_, diagram)| Layout::new(diagram)).collect();
    let width = |at: usize| layouts[at].size.0.max(text_width(&parts[at].0) * 1.3 + PADDING);
    // A narrow first diagram does not make a tower of the others.
    let room = (0..parts.len()).map(width).fold(960.0, f32::max);
    let heading = |(x, y), size: u8, content: &str| {
        let style = format!(" text-anchor=\"start\" font-size=\"{size}\" font-weight=\"bold\"");
        text((x + 10.0, y + 18.0), &style, content) + "\n"
    };
    let mut body = heading((PADDING, PADDING), 21, title);
    let (mut x, mut y) = (0.0, PADDING + 1.5 * CAPTION);
    let mut corner = (text_width(title) * 1.7 + PADDING, y);
    for (at, ((caption, diagram), layout)) in parts.iter().zip(&layouts).enumerate() {
        if x + width(at) > room {
            (x, y) = (0.0, corner.1);
        }
        let (left, top) = (PADDING + x, y + CAPTION);
        body += &heading((left, y), 16, caption);
        let drawing = drawing(diagram, layout);
        let _ = writeln!(body, "<g transform=\"translate({left:.0} {top:.0})\">\n{drawing}</g>");
        x += width(at);
        corner = (corner.0.max(x), corner.1.max(top + layout.size.1));
    }
    let captions: Vec<&str> = parts.iter().map(|(caption, _)| caption.as_str()).collect();
    let (size, card) = ((corner.0 + 2.0 * PADDING, corner.1 + PADDING), " rx=\"10\"");
    document(size, &format!("{title}. {}", captions.join("; ")), card, &body)
}

fn document((width, height): Point, label: &str, background: &str, body: &str) -> String {
    let (width, height, label) = (width.ceil(), height.ceil(), xml(label));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{label}\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13\" \
         text-anchor=\"middle\" fill=\"{INK}\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"{background}/>\n{body}</svg>\n"
    )
}

fn drawing(diagram: &Diagram, layout: &Layout) -> String {
    let mut svg = String::new();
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
    svg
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
