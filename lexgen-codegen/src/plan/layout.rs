//! Nests the nodes as structured control flow (after Ramsey, "Beyond Relooper", 2022).
//!
//! # Reason
//! Rust has no `goto`, and in `loop { match state }` every move is an indirect jump. So a node
//! that one move leads to is written inside that move's arm. A node that several lead to follows a
//! labelled block, within the node that dominates it, and a move back is a `continue`. Only a
//! cycle with two ways in, or nesting too deep for the compiler's stack, needs the `match`.

use super::{Node, Step};

/// How deep nodes and their blocks may nest.
const DEPTH_LIMIT: usize = 64;

const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// Nothing leads to the node.
    Nowhere,
    /// In the arm of the one move that leads to it; or the start.
    Inline,
    /// After a block within its dominator.
    Join,
    /// In an arm of the `match`.
    Dispatched,
}

/// All by node.
pub(crate) struct Layout {
    pub(crate) placement: Vec<Placement>,
    /// The joins that the node dominates, in the order in which they are written.
    pub(crate) joins: Vec<Vec<usize>>,
    /// Whether a move leads back to the node.
    pub(crate) loops: Vec<bool>,
    /// The number of nodes that the node dominates, itself included.
    pub(crate) sizes: Vec<usize>,
    /// The place in reverse postorder. A move that does not raise it leads back.
    rank: Vec<usize>,
}

impl Layout {
    pub(super) fn new(nodes: &[Node]) -> Self {
        let targets = |node: &Node| {
            let mut targets = Vec::new();
            node.walk(&mut |step| {
                targets.extend(if let Step::Go { node, .. } = step { Some(*node) } else { None })
            });

            targets
        };
        let targets: Vec<Vec<usize>> = nodes.iter().map(targets).collect();
        let mut dispatched = vec![false; nodes.len()];
        loop {
            let before = dispatched.clone();
            let layout = Self::attempt(&targets, &mut dispatched);
            if dispatched == before {
                return layout;
            }
        }
    }

    pub(crate) fn leads_back(&self, from: usize, to: usize) -> bool {
        self.rank[to] <= self.rank[from]
    }

    /// Lays out the graph without the moves into dispatched nodes, unless it has to dispatch more.
    fn attempt(targets: &[Vec<usize>], dispatched: &mut [bool]) -> Self {
        let count = targets.len();
        let (order, rank) = reverse_postorder(targets, dispatched);
        let mut sources = vec![Vec::new(); count];
        for &from in &order {
            targets[from]
                .iter()
                .filter(|&&to| !dispatched[to])
                .for_each(|&to| sources[to].push(from));
        }
        let placement = vec![Placement::Nowhere; count];
        let mut layout = Self {
            placement,
            joins: vec![Vec::new(); count],
            loops: vec![false; count],
            sizes: vec![1; count],
            rank,
        };

        // Moves that lead back change no dominator, if each leads to one; that is checked below.
        let mut dominator = vec![NONE; count];
        for &node in &order {
            let forward: Vec<usize> = sources[node]
                .iter()
                .copied()
                .filter(|&from| !layout.leads_back(from, node))
                .collect();
            dominator[node] = forward
                .iter()
                .copied()
                .reduce(|a, b| layout.meet(&dominator, a, b))
                .unwrap_or(NONE);
            dispatched[node] |= node != 0 && dominator[node] == NONE;
            layout.placement[node] = match forward.len() {
                _ if dispatched[node] => Placement::Dispatched,
                0 | 1 => Placement::Inline,
                _ => {
                    layout.joins[dominator[node]].push(node);
                    Placement::Join
                }
            };
        }
        for &node in order.iter().rev().filter(|&&node| dominator[node] != NONE) {
            layout.sizes[dominator[node]] += layout.sizes[node];
        }
        let mut depth = vec![0; count];
        for &node in &order {
            for &from in
                sources[node].iter().filter(|&&from| layout.rank[node] <= layout.rank[from])
            {
                layout.loops[node] = true;
                dispatched[node] |= layout.meet(&dominator, from, node) != node;
            }
            if let (false, Some(&outer)) = (dispatched[node], depth.get(dominator[node])) {
                depth[node] = outer + 1 + layout.joins[dominator[node]].len().min(DEPTH_LIMIT / 2);
                let place = layout.joins[dominator[node]].iter().position(|&join| join == node);
                if depth[node] > DEPTH_LIMIT || place.is_some_and(|place| place >= DEPTH_LIMIT / 2)
                {
                    (dispatched[node], depth[node]) = (true, 0);
                }
            }
        }
        layout
    }

    /// The nearest node that dominates both, if they lie under one root.
    fn meet(&self, dominator: &[usize], mut a: usize, mut b: usize) -> usize {
        while a != b && a != NONE && b != NONE {
            if self.rank[a] > self.rank[b] { a = dominator[a] } else { b = dominator[b] }
        }
        if a == b { a } else { NONE }
    }
}

/// The nodes that can be reached, in reverse postorder, and each node's place in that order.
fn reverse_postorder(targets: &[Vec<usize>], dispatched: &[bool]) -> (Vec<usize>, Vec<usize>) {
    let mut seen = vec![false; targets.len()];
    let mut order = Vec::new();
    for root in (0..targets.len()).rev().filter(|&node| node == 0 || dispatched[node]) {
        let mut path = vec![(root, targets[root].iter())];
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&to| !dispatched[to] && !std::mem::replace(&mut seen[to], true)) {
                Some(&to) => path.push((to, targets[to].iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    let mut rank = vec![NONE; targets.len()];
    order.iter().enumerate().for_each(|(place, &node)| rank[node] = place);
    (order, rank)
}
