//! The graph of one scan in one mode, on inputs that owe something to the tokens before it.

use std::collections::VecDeque;

use lexgen_core::lexer::Accept;
use lexgen_core::{StateId, Symbol};
use rustc_hash::FxHashMap;

use super::budget::{Budget, Exhausted};
use super::obligations::Obligations;
use super::view::View;

/// A way to begin a scan: the input before it, its first state, and what the rest owes.
pub struct Opening {
    pub before: Vec<Symbol>,
    pub entry: StateId,
    pub owed: Obligations,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum At {
    /// A state of the minimal DFA.
    Scan(StateId),
    /// A state of the DFA that reads look-ahead.
    Question(StateId),
    /// Past their last moves.
    Stopped,
}

pub struct Node {
    pub at: At,
    owed: Obligations,
    /// The node and the symbol that first led to it, or its opening.
    origin: Result<(usize, Option<Symbol>), usize>,
    /// The symbols that the scan has read on that way.
    pub depth: usize,
    pub edges: Vec<(Symbol, usize)>,
    /// If the obligations can be met, how many symbols `Scans::finish` takes, and its first edge.
    pub finish: Option<(usize, Option<(Symbol, usize)>)>,
}

/// The nodes are in breadth-first order.
pub struct Scans {
    openings: Vec<Opening>,
    pub nodes: Vec<Node>,
}

impl Scans {
    pub fn new(
        view: &View<'_>,
        mode: usize,
        openings: Vec<Opening>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let (mut nodes, mut known) = (Vec::new(), FxHashMap::default());
        let mut number = |nodes: &mut Vec<Node>, at, owed: Obligations, origin, depth| {
            *known.entry((at, owed)).or_insert_with_key(|(_, owed)| {
                let owed = owed.clone();
                nodes.push(Node { at, owed, origin, depth, edges: Vec::new(), finish: None });
                nodes.len() - 1
            })
        };
        for (index, Opening { entry, owed, .. }) in openings.iter().enumerate() {
            number(&mut nodes, At::Scan(*entry), owed.clone(), Err(index), 0);
        }
        let mut from = 0;
        while let Some(Node { at, owed, depth, .. }) = nodes.get(from) {
            let (at, owed, depth) = (*at, owed.clone(), *depth);
            budget.allow_states(nodes.len())?;
            budget.spend(view.symbols.all.len() * (Budget::STEP + owed.len()))?;
            if let At::Scan(state) = at
                && let Some(Accept::Ask(question)) = view.automaton(mode).accept(state)
            {
                number(&mut nodes, At::Question(question), owed.clone(), Ok((from, None)), depth);
            }
            for &symbol in &view.symbols.all {
                let Some(owed) = owed.step(view, symbol) else { continue };
                let next = match at {
                    At::Scan(state) => view.next(mode, state, symbol).map(At::Scan),
                    At::Question(question) => match view.ask(mode, question, symbol) {
                        Some(Accept::Ask(question)) => Some(At::Question(question)),
                        _ => None,
                    },
                    At::Stopped => None,
                };
                let origin = Ok((from, Some(symbol)));
                let to = number(&mut nodes, next.unwrap_or(At::Stopped), owed, origin, depth + 1);
                nodes[from].edges.push((symbol, to));
            }
            from += 1;
        }
        let mut scans = Self { openings, nodes };
        scans.plan_finishes(view, mode);
        Ok(scans)
    }

    /// Searches backwards from where the input may end: first from the ends of matches, then from all.
    fn plan_finishes(&mut self, view: &View<'_>, mode: usize) {
        let mut incoming = vec![Vec::new(); self.nodes.len()];
        for (from, node) in self.nodes.iter().enumerate() {
            node.edges.iter().for_each(|&(symbol, to)| incoming[to].push((symbol, from)));
        }
        for must_match in [true, false] {
            let mut queue = VecDeque::new();
            for (id, node) in self.nodes.iter_mut().enumerate() {
                let matches =
                    matches!(node.at, At::Scan(s) if view.winner_at_end(mode, s).is_some());
                if node.finish.is_none() && (matches || !must_match) && node.owed.hold_at_end(view)
                {
                    node.finish = Some((0, None));
                    queue.push_back((id, 0));
                }
            }
            while let Some((to, length)) = queue.pop_front() {
                for &(symbol, from) in &incoming[to] {
                    if self.nodes[from].finish.is_none() {
                        self.nodes[from].finish = Some((length + 1, Some((symbol, to))));
                        queue.push_back((from, length + 1));
                    }
                }
            }
        }
    }

    /// A short input that leads to a node.
    pub fn word(&self, mut node: usize) -> Vec<Symbol> {
        let mut scanned = Vec::new();
        loop {
            match self.nodes[node].origin {
                Ok((from, symbol)) => {
                    scanned.extend(symbol);
                    node = from;
                }
                Err(opening) => {
                    let before = self.openings[opening].before.iter().copied();
                    return before.chain(scanned.into_iter().rev()).collect();
                }
            }
        }
    }

    /// The edges from a node to where the input may end: at the end of a match, if that can be.
    pub fn finish(&self, node: usize) -> impl Iterator<Item = (Symbol, usize)> {
        let edge = |node: usize| self.nodes[node].finish.and_then(|(_, edge)| edge);
        std::iter::successors(edge(node), move |&(_, to)| edge(to))
    }
}
