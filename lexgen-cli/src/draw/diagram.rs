//! The part of an automaton that is drawn, with its labels.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use lexgen_core::{StateId, Symbol};

use crate::automaton::Automaton;
use crate::escape::{short_label, visible};

/// A diagram may have this many edges for each state that it is allowed.
const EDGES_PER_STATE: usize = 4;

pub struct Diagram {
    /// In the order of their states. If some are hidden, there follow a stub for each state that
    /// leads to them, and last a node that counts them.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub hidden: usize,
}

#[derive(Default)]
pub struct Node {
    pub state: Option<StateId>,
    pub name: String,
    pub accept: bool,
    pub token: Option<String>,
    /// The label of an arrow from nowhere, if the node has one.
    pub entry: Option<String>,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Edge {
    pub fn short_label(&self) -> String {
        short_label(&self.label)
    }
}

impl Diagram {
    /// At most `most` states: those nearest to the start.
    pub fn new(automaton: &Automaton, most: usize) -> Self {
        let shown = nearest(automaton, most);
        let hidden = automaton.nfa.len() - shown.len();
        let node_of: BTreeMap<StateId, usize> = shown.iter().copied().zip(0..).collect();
        let mut diagram = Self { nodes: Vec::new(), edges: Vec::new(), hidden };
        let mut labels: HashMap<Vec<Symbol>, String> = HashMap::new();
        let mut stubs = 0;
        for (&state, &from) in &node_of {
            let after = automaton.entries.get(&state).map(|after| format!("after {after}"));
            diagram.nodes.push(Node {
                state: Some(state),
                name: visible(automaton.name(state)),
                accept: automaton.nfa.accept(state).is_some(),
                token: automaton.token(state).filter(|token| !token.is_empty()).map(visible),
                entry: after.or(automaton.is_start(state).then(String::new)),
            });
            let node = |state| node_of.get(&state).copied().unwrap_or(shown.len() + stubs);
            let mut moves: BTreeMap<usize, (bool, BTreeSet<Symbol>)> = BTreeMap::new();
            for &to in automaton.nfa.epsilon(state) {
                moves.entry(node(to)).or_default().0 = true;
            }
            for (to, symbols) in automaton.edges(state) {
                moves.entry(node(to)).or_default().1.extend(symbols);
            }
            stubs += usize::from(moves.contains_key(&(shown.len() + stubs)));
            for (to, (epsilon, symbols)) in moves {
                let label = labels.entry(symbols.into_iter().collect());
                let label = label.or_insert_with_key(|symbols| automaton.alphabet.label(symbols));
                let label = match epsilon {
                    true if label.is_empty() => "ε".to_owned(),
                    true => format!("ε,{label}"),
                    false => label.clone(),
                };
                diagram.edges.push(Edge { from, to, label });
            }
        }
        diagram.nodes.extend((0..stubs).map(|_| Node { name: "…".to_owned(), ..Node::default() }));
        if hidden > 0 {
            let name = format!("{hidden} more state{}", if hidden == 1 { "" } else { "s" });
            diagram.nodes.push(Node { name, ..Node::default() });
        }
        diagram
    }
}

fn nearest(automaton: &Automaton, most: usize) -> BTreeSet<StateId> {
    let nfa = &automaton.nfa;
    let mut queue: VecDeque<StateId> =
        nfa.starts().iter().chain(automaton.entries.keys()).copied().collect();
    let (mut shown, mut unreached) = (BTreeSet::new(), nfa.states());
    // By state, the edges into it from the states that are shown.
    let mut incoming: HashMap<StateId, usize> = HashMap::new();
    let mut edges = 0;
    while let Some(state) = queue.pop_front().or_else(|| unreached.next()) {
        if shown.contains(&state) {
            continue;
        }
        let moves = nfa.moves(state).iter().map(|edge| edge.to);
        let targets: BTreeSet<StateId> = moves.chain(nfa.epsilon(state).iter().copied()).collect();
        edges += incoming.get(&state).unwrap_or(&0)
            + targets.iter().filter(|&to| shown.contains(to)).count();
        if shown.len() == most || edges > most.saturating_mul(EDGES_PER_STATE) {
            break;
        }
        shown.insert(state);
        targets.iter().for_each(|&to| *incoming.entry(to).or_default() += 1);
        queue.extend(targets);
    }
    shown
}
