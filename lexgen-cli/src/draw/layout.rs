//! The geometry of a diagram: sizes, positions and curves.

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Edge, Node};
use super::heights::settle;
use super::layers::Layers;
use super::ports::{Port, spread};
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
        let shape = |node: usize| (centre(node), half_width(&diagram.nodes[node]));
        let course = |(edge, chain): (&Edge, &Vec<usize>)| {
            let &label = label_slot(chain)?;
            let (from, middle, to) = (centre(edge.from), centre(label), centre(edge.to));
            let is_near =
                |end: Point| (end.1 - middle.1).abs() < 50.0 && (end.0 - middle.0).abs() < 75.0;
            if chain.len() == 1 && layers.slots[label].width < 20.0 && is_near(from) && is_near(to)
            {
                return Some(Course::Arc(between(between(from, to, 0.5), middle, 1.6)));
            }
            // It is level across the layers in which it has a slot to itself.
            let [left, right] =
                [(chain[0], -1.0), (chain[chain.len() - 1], 1.0)].map(|(slot, side)| {
                    let half = (columns[layers.slots[slot].layer].1 / 2.0 - 6.0).max(0.0);
                    (centre(slot).0 + side * half, middle.1)
                });
            Some(Course::Level(if from.0 < to.0 { [left, right] } else { [right, left] }, middle))
        };
        let courses: Vec<_> = diagram.edges.iter().zip(&layers.chains).map(course).collect();
        let centres: Vec<Point> = (0..diagram.nodes.len()).map(centre).collect();
        let heights = port_heights(diagram, &centres, &courses);
        let route = |((edge, course), heights): ((&Edge, &Option<Course>), [f32; 2])| {
            let ends = [(shape(edge.from), heights[0]), (shape(edge.to), heights[1])];
            match *course {
                None => self_loop(centre(edge.from)),
                Some(Course::Arc(control)) => arc(ends, control),
                Some(Course::Level(stops, (x, y))) => {
                    Route { points: level(ends, stops), label: (x, y - 5.0) }
                }
            }
        };
        let routes = diagram.edges.iter().zip(&courses).zip(heights).map(route).collect();
        Self { routes, centres, size: (width, height) }
    }
}

/// The way that an edge takes between two different states.
#[derive(Clone, Copy)]
enum Course {
    /// A parabola with this control point.
    Arc(Point),
    /// Level from one stop to the other, with its label's place.
    Level([Point; 2], Point),
}

/// By edge, the heights at which it leaves and arrives; see [`Port`].
fn port_heights(diagram: &Diagram, centres: &[Point], courses: &[Option<Course>]) -> Vec<[f32; 2]> {
    /// Any steeper, an edge would run into a token's name, or into a loop.
    const STEEPEST: f32 = 0.85;
    const UNDER_A_LOOP: f32 = 0.6;
    let mut sides: Vec<[Vec<Port>; 2]> = centres.iter().map(|_| Default::default()).collect();
    let mut tops = vec![-STEEPEST; centres.len()];
    for (number, (edge, course)) in diagram.edges.iter().zip(courses).enumerate() {
        let Some(course) = *course else {
            tops[edge.from] = -UNDER_A_LOOP;
            continue;
        };
        for (end, node) in [edge.from, edge.to].into_iter().enumerate() {
            let (x, y) = centres[node];
            let (dx, dy) = match course {
                Course::Arc(control) => (control.0 - x, control.1 - y),
                Course::Level(stops, _) => ((stops[end].0 - x) / 2.0, stops[end].1 - y),
            };
            let port = Port { edge: number, arrives: end == 1, height: dy / length(dx, dy) };
            sides[node][usize::from(dx > 0.0)].push(port);
        }
    }
    let mut heights = vec![[0.0; 2]; courses.len()];
    for (sides, top) in sides.into_iter().zip(tops) {
        for mut ports in sides {
            ports.sort_by(|a, b| a.height.total_cmp(&b.height));
            ports.iter_mut().for_each(|port| port.height = port.height.clamp(top, STEEPEST));
            spread(&mut ports, top, STEEPEST);
            ports.iter().for_each(|p| heights[p.edge][usize::from(p.arrives)] = p.height);
        }
    }
    heights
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

/// An end of an edge: its node's centre and half its width, and the height of its port.
type End = ((Point, f32), f32);

fn between(a: Point, b: Point, share: f32) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

/// The point `clearance` outside a port on the side that faces `towards`, and the way out there.
fn port(((centre, half_width), height): End, towards: Point, clearance: f32) -> (Point, Point) {
    let out = ((1.0 - height * height).sqrt().copysign(towards.0 - centre.0), height);
    let (x, y) = (out.0 * (half_width + clearance), out.1 * (RADIUS + clearance));
    ((centre.0 + x, centre.1 + y), out)
}

/// Unlike `hypot`, this gives the same bits on every platform, and so the same picture.
pub(super) fn length(dx: f32, dy: f32) -> f32 {
    (dx * dx + dy * dy).sqrt()
}

/// A short edge.
fn arc([from, to]: [End; 2], control: Point) -> Route {
    let ((start, _), (end, out)) = (port(from, control, 0.0), port(to, control, ARROWHEAD));
    let reach = 0.67 * length(control.0 - end.0, control.1 - end.1);
    let handles = [between(start, control, 0.67), (end.0 + out.0 * reach, end.1 + out.1 * reach)];
    let apex = between(between(start, end, 0.5), between(handles[0], handles[1], 0.5), 0.75);
    let slope = ((end.1 - start.1) / (end.0 - start.0)).clamp(-1.0, 1.0);
    Route {
        points: vec![start, handles[0], handles[1], end],
        label: (apex.0 + slope * 7.0, apex.1 - 5.0),
    }
}

/// An edge that curves out to the first stop, runs level to the second, and curves in.
fn level([from, to]: [End; 2], stops: [Point; 2]) -> Vec<Point> {
    let curve = |end: End, stop: Point, clearance| {
        let ((x, _), (port, out)) = (end.0.0, port(end, stop, clearance));
        let reach = (((x + stop.0) / 2.0 - port.0) / (stop.0 - x)).max(0.1) * (stop.0 - x) * 0.7;
        let handle = (port.0 + reach, port.1 + out.1 * (reach / out.0).abs());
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
