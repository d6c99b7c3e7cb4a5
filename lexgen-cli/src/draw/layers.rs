//! The layered drawing of a graph (Sugiyama, Tagawa and Toda), from left to right.
//!
//! States take the even layers. Every edge has a slot in each layer that it crosses, and its label
//! fills one of those, so nothing can overlap.

use std::collections::VecDeque;

use super::diagram::Diagram;

/// The place of a state, or of an edge in one layer.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) layer: usize,
    pub(super) width: f32,
    /// The room needed above and below `y`.
    pub(super) above: f32,
    pub(super) below: f32,
    pub(super) y: f32,
    /// The slots that it is joined to in the layer before, and in the layer after.
    pub(super) sides: [Vec<usize>; 2],
}

pub(super) struct Layers {
    /// The first slots are the diagram's nodes.
    pub(super) slots: Vec<Slot>,
    /// By layer, its slots from top to bottom.
    pub(super) layers: Vec<Vec<usize>>,
    /// By edge, the slots between its ends, from left to right. A loop has none.
    pub(super) chains: Vec<Vec<usize>>,
}

impl Layers {
    pub(super) fn new(diagram: &Diagram) -> Self {
        let ranks = ranks(diagram);
        let slots = ranks.iter().map(|rank| Slot { layer: 2 * rank, ..Slot::default() }).collect();
        let mut this = Self { slots, layers: Vec::new(), chains: Vec::new() };
        for edge in &diagram.edges {
            let mut ends = [edge.from, edge.to];
            ends.sort_by_key(|&end| ranks[end]);
            let first = this.slots.len();
            let between = 2 * ranks[ends[0]] + 1..2 * ranks[ends[1]];
            this.slots.extend(between.map(|layer| Slot { layer, ..Slot::default() }));
            let chain: Vec<usize> = (first..this.slots.len()).collect();
            if !chain.is_empty() {
                for pair in [&ends[..1], &chain, &ends[1..]].concat().windows(2) {
                    this.slots[pair[0]].sides[1].push(pair[1]);
                    this.slots[pair[1]].sides[0].push(pair[0]);
                }
            }
            this.chains.push(chain);
        }
        this.layers = vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1];
        (0..this.slots.len()).for_each(|slot| this.layers[this.slots[slot].layer].push(slot));
        this.untangle();
        this
    }

    /// Orders each layer by where its slots' neighbours are, sweeping to and fro.
    ///
    /// After any whole sweep, edges cross only next to their states, so each can be drawn level.
    fn untangle(&mut self) {
        let mut places = vec![0; self.slots.len()];
        let number = |layer: &[usize], places: &mut [usize]| {
            layer.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);
        };
        self.layers.iter().for_each(|layer| number(layer, &mut places));
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..24 {
            let side = sweep % 2;
            for at in 0..self.layers.len() {
                let at = if side == 0 { at } else { self.layers.len() - 1 - at };
                let mean = |&slot: &usize| match &self.slots[slot].sides[side][..] {
                    [] => places[slot] * 1024,
                    others => {
                        others.iter().map(|&other| places[other] * 1024).sum::<usize>()
                            / others.len()
                    }
                };
                // Ties are broken both ways in turn, to get out of a poor order.
                if sweep % 8 >= 6 {
                    self.layers[at].reverse();
                }
                self.layers[at].sort_by_cached_key(mean);
                number(&self.layers[at], &mut places);
            }
            let crossings = self.layers.iter().map(|layer| self.crossings(layer, &places)).sum();
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
    }

    /// The crossings between a layer and the next.
    fn crossings(&self, layer: &[usize], places: &[usize]) -> usize {
        let (mut ends, mut count): (Vec<usize>, _) = (Vec::new(), 0);
        for &slot in layer {
            let mut next: Vec<usize> =
                self.slots[slot].sides[1].iter().map(|&to| places[to]).collect();
            next.sort_unstable();
            for end in next {
                let at = ends.partition_point(|&other| other <= end);
                count += ends.len() - at;
                ends.insert(at, end);
            }
        }
        count
    }
}

/// The column of each node. Edges are taken breadth first, and each points right unless that
/// would close a cycle, which draws a Thompson NFA as books do.
fn ranks(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.nodes.len();
    let mut targets = vec![Vec::new(); count];
    diagram.edges.iter().filter(|e| e.from != e.to).for_each(|e| targets[e.from].push(e.to));
    let mut right: Vec<Vec<usize>> = vec![Vec::new(); count];
    let mut queue: VecDeque<usize> =
        (0..count).filter(|&n| diagram.nodes[n].entry.is_some()).collect();
    let (mut seen, mut unreached) = (vec![false; count], 0..count);
    while let Some(from) = queue.pop_front().or_else(|| unreached.next()) {
        if !std::mem::replace(&mut seen[from], true) {
            for &to in &targets[from] {
                if reaches(&right, to, from) {
                    right[to].push(from)
                } else {
                    right[from].push(to)
                }
                queue.push_back(to);
            }
        }
    }
    let mut ranks = vec![0; count];
    let mut waiting = vec![0; count];
    right.iter().flatten().for_each(|&to| waiting[to] += 1);
    let mut ready: Vec<usize> = (0..count).filter(|&node| waiting[node] == 0).collect();
    while let Some(from) = ready.pop() {
        for &to in &right[from] {
            ranks[to] = ranks[to].max(ranks[from] + 1);
            waiting[to] -= 1;
            ready.extend((waiting[to] == 0).then_some(to));
        }
    }
    ranks
}

fn reaches(edges: &[Vec<usize>], from: usize, goal: usize) -> bool {
    let (mut seen, mut worklist) = (vec![false; edges.len()], vec![from]);
    while let Some(node) = worklist.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            worklist.extend(&edges[node]);
        }
    }
    seen[goal]
}
