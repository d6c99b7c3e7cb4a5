//! The states of a product, in the order of the shortest inputs that reach them.
//!
//! This is Dijkstra's algorithm with the summary edges of Reps, Horwitz and Sagiv: what follows a
//! push is explored once, as a procedure is, and each of its exits returns to each of its callers.
//! A state is passed over if it was reached as soon with a subset of the obligations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use lexgen_core::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Exhausted};
use super::conflicts::Conflicts;
use super::product::{Frame, Owed, Product, State};

/// Nodes and procedures are named by their indices.
pub struct Node<const N: usize> {
    pub state: Rc<State<N>>,
    pub owed: Owed<N>,
    /// Of the input that reaches it.
    length: usize,
    procedure: usize,
    origin: Origin,
}

impl<const N: usize> Node<N> {
    /// Whether it is an entry with more openers to push. The same state moves on after a return.
    fn only_calls(&self) -> bool {
        matches!(self.origin, Origin::Call(_)) && self.state.openers() > 0
    }
}

#[derive(Clone, Copy)]
enum Origin {
    Start,
    Move(usize, Option<Symbol>),
    /// It is the entry of a procedure, which this node called first.
    Call(usize),
    Return {
        caller: usize,
        exit: usize,
    },
}

/// All that follows from one state, until it needs the stack below.
struct Procedure<const N: usize> {
    /// Of the input that reaches its entry.
    length: usize,
    callers: Vec<(usize, Rc<Frame<N>>)>,
    exits: Vec<usize>,
}

pub struct Search<'a, const N: usize> {
    product: Product<'a, N>,
    budget: &'a mut Budget,
    conflicts: Conflicts<N>,
    pub nodes: Vec<Node<N>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The nodes of each procedure and state.
    known: FxHashMap<(usize, Rc<State<N>>), Vec<usize>>,
    procedures: Vec<Procedure<N>>,
    entries: FxHashMap<(State<N>, Owed<N>), usize>,
    /// The procedure that calls, the one that is called, and the frame.
    calls: FxHashSet<(usize, usize, Rc<Frame<N>>)>,
    /// Every state that a shorter input reaches has been given.
    pub length: usize,
}

impl<'a, const N: usize> Search<'a, N> {
    /// Each lexer starts in the mode that is given for it.
    pub fn new(product: Product<'a, N>, modes: [usize; N], budget: &'a mut Budget) -> Self {
        let (state, owed) = (Rc::new(State::start(modes)), modes.map(|_| Default::default()));
        Self {
            product,
            budget,
            conflicts: Conflicts::default(),
            nodes: vec![Node { state, owed, length: 0, procedure: 0, origin: Origin::Start }],
            queue: BinaryHeap::from([Reverse((0, 0))]),
            known: FxHashMap::default(),
            procedures: vec![Procedure { length: 0, callers: Vec::new(), exits: Vec::new() }],
            entries: FxHashMap::default(),
            calls: FxHashSet::default(),
            length: 0,
        }
    }

    /// The nearest node that has not been given yet.
    pub fn next(&mut self) -> Result<Option<usize>, Exhausted> {
        let Some(Reverse((length, id))) = self.queue.pop() else { return Ok(None) };
        self.length = length;
        let Node { state, owed, procedure, .. } = &self.nodes[id];
        let procedure = *procedure;
        if self.nodes[id].only_calls() {
            return self.call(id, State::clone(state), owed.clone()).map(|()| Some(id));
        }
        let Ok(moves) = self.product.moves(state, owed) else {
            self.procedures[procedure].exits.push(id);
            for (caller, frame) in self.procedures[procedure].callers.clone() {
                self.resume(caller, &frame, id)?;
            }
            return Ok(Some(id));
        };
        self.budget.spend(self.product.views[0].symbols.all.len() / 2)?;
        for (symbol, state, owed) in moves {
            if self.conflicts.is_in(&self.product, (&state, &owed), self.budget)? {
                continue;
            }
            if state.openers() > 0 {
                self.call(id, state, owed)?;
            } else {
                let length = length + usize::from(symbol.is_some());
                let (state, origin) = (Rc::new(state), Origin::Move(id, symbol));
                self.add(Node { state, owed, length, procedure, origin })?;
            }
        }
        Ok(Some(id))
    }

    /// Follows a move of `caller` that leaves openers. Such a move reads nothing.
    fn call(&mut self, caller: usize, mut state: State<N>, owed: Owed<N>) -> Result<(), Exhausted> {
        self.budget.spend(Budget::STEP + state.openers().pow(2))?;
        let (frame, length) = (Rc::new(state.push()), self.length);
        let new = self.procedures.len();
        let procedure = *self.entries.entry((state.clone(), owed.clone())).or_insert(new);
        if procedure == new {
            self.procedures.push(Procedure { length, callers: Vec::new(), exits: Vec::new() });
            let (state, origin) = (Rc::new(state), Origin::Call(caller));
            self.add(Node { state, owed, length, procedure, origin })?;
        }
        if self.calls.insert((self.nodes[caller].procedure, procedure, frame.clone())) {
            self.procedures[procedure].callers.push((caller, frame.clone()));
            for exit in self.procedures[procedure].exits.clone() {
                self.resume(caller, &frame, exit)?;
            }
        }
        Ok(())
    }

    fn resume(&mut self, caller: usize, frame: &Frame<N>, exit: usize) -> Result<(), Exhausted> {
        let (before, inside) = (&self.nodes[caller], &self.nodes[exit]);
        self.add(Node {
            state: Rc::new(inside.state.pop(frame)),
            owed: inside.owed.clone(),
            length: before.length + inside.length - self.procedures[inside.procedure].length,
            procedure: before.procedure,
            origin: Origin::Return { caller, exit },
        })
    }

    fn add(&mut self, node: Node<N>) -> Result<(), Exhausted> {
        let alike = self.known.entry((node.procedure, node.state.clone())).or_default();
        let size: usize = node.owed.iter().map(|owed| owed.len()).sum();
        self.budget.spend(Budget::STEP + size + node.state.openers().pow(2))?;
        let is_as_good = |&other: &usize| {
            let other = &self.nodes[other];
            other.length <= node.length
                && other.owed.iter().zip(&node.owed).all(|(less, more)| less.is_subset(more))
        };
        let better = alike.iter().position(is_as_good);
        self.budget.spend(better.unwrap_or(alike.len()))?;
        if better.is_none() {
            // By returns, an input can be much longer than there are states.
            self.budget.allow_states(node.length.max(self.nodes.len() + 1))?;
            alike.extend((!node.only_calls()).then_some(self.nodes.len()));
            self.queue.push(Reverse((node.length, self.nodes.len())));
            self.nodes.push(node);
        }
        Ok(())
    }

    /// The input that reaches a node.
    pub fn word(&self, node: usize) -> Vec<Symbol> {
        let mut word = Vec::new();
        // With each node, whether only the part after its procedure's entry is wanted.
        let mut worklist = vec![(node, false)];
        while let Some((node, is_inside)) = worklist.pop() {
            match self.nodes[node].origin {
                Origin::Start => {}
                Origin::Call(_) if is_inside => {}
                Origin::Call(caller) => worklist.push((caller, false)),
                Origin::Move(from, symbol) => {
                    word.extend(symbol);
                    worklist.push((from, is_inside));
                }
                Origin::Return { caller, exit } => {
                    worklist.extend([(caller, is_inside), (exit, true)]);
                }
            }
        }
        word.reverse();
        word
    }
}
