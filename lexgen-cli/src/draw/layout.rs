//! The geometry of a diagram: sizes, positions and curves.

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Edge, Node};
use super::heights::settle;
use super::layers::Layers;
use crate::escape::shorten;

pub type Point = (f32, f32);

pub(super) const RADIUS: f32 = 18.0;
/// The length of an arrow from nowhere.
pub(super) const ENTRY: f32 = 28.0;
pub(super) const ARROWHEAD: f32 = 8.0;
const LOOP: f32 = 26.0;
const LINE: f32 = 17.0;
const MARGIN: f32 = 10.0;

/// The width of text in a monospaced font of 13 pixels.
pub(super) fn text_width(text: &str) -> f32 {
    text.width() as f32 * 7.9
}

pub(super) fn short_name(name: &str) -> String {
    shorten(name, 24)
}

/// Half the width of a node's ellipse.
pub(super) fn half_width(node: &Node) -> f32 {
    RADIUS.max(text_width(&short_name(&node.name)) / 2.0 + if node.accept { 9.0 } else { 6.0 })
}

/// An edge as cubic curves: a first point, and then three points for each curve.
pub(super) struct Route {
    pub(super) points: Vec<Point>,
    /// The middle of the label's baseline.
    pub(super) label: Point,
}

pub struct Layout {
    /// By node.
    pub centres: Vec<Point>,
    /// By edge.
    pub(super) routes: Vec<Route>,
    pub(super) size: Point,
}

impl Layout {
    pub fn new(diagram: &Diagram) -> Self {
        let mut layers = Layers::new(diagram);
        measure(diagram, &mut layers);
        settle(&mut layers, diagram.nodes.len());
        let top = layers.slots.iter().map(|slot| slot.y - slot.above).fold(f32::MAX, f32::min);
        layers.slots.iter_mut().for_each(|slot| slot.y += MARGIN - top);
        let height =
            layers.slots.iter().map(|slot| slot.y + slot.below).fold(0.0, f32::max) + MARGIN;
        let (columns, width) = columns(diagram, &layers);

        let centre = |slot: usize| (columns[layers.slots[slot].layer].0, layers.slots[slot].y);
        let route = |(edge, chain): (&Edge, &Vec<usize>)| {
            let Some(&label) = label_slot(chain) else { return self_loop(centre(edge.from)) };
            let [from, to] =
                [edge.from, edge.to].map(|node| (centre(node), half_width(&diagram.nodes[node])));
            let middle = centre(label);
            let is_near =
                |end: Point| (end.1 - middle.1).abs() < 50.0 && (end.0 - middle.0).abs() < 75.0;
            if chain.len() == 1
                && layers.slots[label].width < 20.0
                && is_near(from.0)
                && is_near(to.0)
            {
                return arc(from, middle, to);
            }
            // It is level across the layers in which it has a slot to itself.
            let [left, right] =
                [(chain[0], -1.0), (chain[chain.len() - 1], 1.0)].map(|(slot, side)| {
                    let half = (columns[layers.slots[slot].layer].1 / 2.0 - 6.0).max(0.0);
                    (centre(slot).0 + side * half, middle.1)
                });
            let stops = if from.0.0 < to.0.0 { [left, right] } else { [right, left] };
            Route { points: level(from, stops, to), label: (middle.0, middle.1 - 5.0) }
        };
        Self {
            routes: diagram.edges.iter().zip(&layers.chains).map(route).collect(),
            centres: (0..diagram.nodes.len()).map(centre).collect(),
            size: (width, height),
        }
    }
}

/// The slot nearest to an edge's middle that is in a layer without states.
fn label_slot(chain: &[usize]) -> Option<&usize> {
    chain.get(chain.len() / 4 * 2)
}

fn measure(diagram: &Diagram, layers: &mut Layers) {
    for slot in &mut layers.slots {
        (slot.above, slot.below) = (7.0, 7.0);
    }
    for (node, slot) in diagram.nodes.iter().zip(&mut layers.slots) {
        let token = node.token.as_deref().map(short_name);
        slot.width = (2.0 * half_width(node)).max(token.as_deref().map_or(0.0, text_width));
        slot.above = RADIUS + 9.0;
        slot.below = RADIUS + if token.is_some() { LINE + 5.0 } else { 9.0 };
        if let Some(label) = node.entry.as_ref().filter(|_| slot.layer > 0) {
            slot.width = slot.width.max(2.0 * (half_width(node) + ENTRY + text_width(label)));
        }
    }
    for (edge, chain) in diagram.edges.iter().zip(&layers.chains) {
        let slot = &mut layers.slots[*label_slot(chain).unwrap_or(&edge.from)];
        slot.width = slot.width.max(text_width(&edge.short_label()));
        slot.above = LINE + 3.0 + if chain.is_empty() { RADIUS + LOOP } else { 0.0 };
    }
}

/// The middle and the width of each layer, and the width of the whole.
fn columns(diagram: &Diagram, layers: &Layers) -> (Vec<(f32, f32)>, f32) {
    // The gap after a layer grows with the height that edges climb in it.
    let mut gaps = vec![18.0_f32; layers.layers.len()];
    for (edge, chain) in
        diagram.edges.iter().zip(&layers.chains).filter(|(_, chain)| !chain.is_empty())
    {
        let mut ends = [edge.from, edge.to];
        ends.sort_by_key(|&end| layers.slots[end].layer);
        for pair in [&ends[..1], chain, &ends[1..]].concat().windows(2) {
            let (left, right) = (&layers.slots[pair[0]], &layers.slots[pair[1]]);
            gaps[left.layer] =
                gaps[left.layer].max((8.0 + (left.y - right.y).abs() * 0.35).min(160.0));
        }
    }
    let widths =
        layers.layers.iter().map(|l| l.iter().map(|&s| layers.slots[s].width).fold(0.0, f32::max));
    let widths: Vec<f32> = widths.collect();
    let entry = |&slot: &usize| {
        let node = diagram.nodes.get(slot)?;
        Some(half_width(node) + ENTRY + text_width(node.entry.as_ref()?) - widths[0] / 2.0)
    };
    let mut x = MARGIN + layers.layers[0].iter().filter_map(entry).fold(0.0, f32::max);
    let mut columns = Vec::new();
    for (width, gap) in widths.into_iter().zip(gaps) {
        columns.push((x + width / 2.0, width));
        x += width + gap;
    }
    (columns, x)
}

/// A node's centre, and half its width.
type Shape = (Point, f32);

fn between(a: Point, b: Point, share: f32) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

/// The point `clearance` outside a node, on the way to `towards`.
fn border((centre, half_width): Shape, towards: Point, clearance: f32) -> Point {
    let (dx, dy) = (towards.0 - centre.0, towards.1 - centre.1);
    between(
        centre,
        towards,
        1.0 / length(dx / half_width, dy / RADIUS) + clearance / length(dx, dy),
    )
}

/// Unlike `hypot`, this gives the same bits on every platform, and so the same picture.
pub(super) fn length(dx: f32, dy: f32) -> f32 {
    (dx * dx + dy * dy).sqrt()
}

/// A short edge: a parabola that passes near `middle`.
fn arc(from: Shape, middle: Point, to: Shape) -> Route {
    let control = between(between(from.0, to.0, 0.5), middle, 1.6);
    let (start, end) = (border(from, control, 0.0), border(to, control, ARROWHEAD));
    let apex = between(between(start, end, 0.5), control, 0.5);
    let slope = ((to.0.1 - from.0.1) / (to.0.0 - from.0.0)).clamp(-1.0, 1.0);
    Route {
        points: vec![start, between(start, control, 0.67), between(end, control, 0.67), end],
        label: (apex.0 + slope * 7.0, apex.1 - 5.0),
    }
}

/// An edge that curves out to the first stop, runs level to the second, and curves in.
fn level(from: Shape, stops: [Point; 2], to: Shape) -> Vec<Point> {
    let curve = |node: Shape, stop: Point, clearance| {
        let (dx, dy) = (stop.0 - node.0.0, stop.1 - node.0.1);
        let corner = (node.0.0 + dx * 0.5, stop.1);
        // Any steeper, it would run into a loop or a token's name.
        let slope = (dy / (dx.abs() * 0.5)).clamp(-1.5, 1.5);
        let aim = (node.0.0 + dx * 0.5, node.0.1 + slope * dx.abs() * 0.5);
        let port = border(node, aim, clearance);
        let reach = ((corner.0 - port.0) / dx).max(0.1) * dx * 0.7;
        let handle = (port.0 + reach, port.1 + slope * reach.abs());
        [port, handle, between((handle.0, stop.1), stop, 0.3), stop]
    };
    let (leaving, mut arriving) = (curve(from, stops[0], 0.0), curve(to, stops[1], ARROWHEAD));
    arriving.reverse();
    [&leaving[..], &stops, &arriving].concat()
}

fn self_loop((x, y): Point) -> Route {
    let (rim, top) = (y - RADIUS, y - RADIUS - LOOP - 6.0);
    let points = vec![(x - 7.0, rim + 1.5), (x - 22.0, top), (x + 19.0, top), (x + 9.5, rim - 6.0)];
    Route { points, label: (x, rim - LOOP - 3.0) }
}
