//! Short inputs that between them take every move of a lexer's minimal DFAs.
//!
//! A sample is what leads into a mode, and then one scan there.

use anyhow::Result;
use lexgen_codegen::internals::Model;
use lexgen_core::lexer::Accept;
use lexgen_core::{Limit, Symbol};
use rustc_hash::FxHashSet;

use super::budget::{Budget, Exhausted};
use super::machine::Phase;
use super::product::{Inputs, Product};
use super::scans::{At, Opening, Scans};
use super::shortest::Search;
use super::view::{Symbols, View};

/// How many new moves a sample takes, at most, before it heads for the end of its token.
const NEW_MOVES: usize = 12;

pub struct Samples {
    pub inputs: Vec<Vec<u8>>,
    /// By mode, how many moves are taken and how many there are.
    pub moves: Vec<(usize, usize)>,
}

/// For the modes in `wanted`, of a lexer that starts in `start`.
pub fn samples(model: &Model, start: usize, wanted: &[usize], limit: Limit) -> Result<Samples> {
    let (symbols, mut budget) = (Symbols::of(&[model], limit)?, Budget::new(limit));
    let view = &View::new(model, &symbols);
    let mut covers: Vec<Cover<'_>> = wanted.iter().map(|&mode| Cover::new(view, mode)).collect();
    // An action may do anything, and an error spoils a seed, so they lead in only where nothing else does.
    for inputs in [Inputs::WithoutErrorsOrActions, Inputs::WithoutErrors, Inputs::All] {
        let mut openings = openings(Product { views: [view], inputs }, start, &mut budget)?;
        for cover in covers.iter_mut().filter(|cover| !cover.left.is_empty()) {
            let openings = std::mem::take(&mut openings[cover.mode]);
            cover.add(&Scans::new(view, cover.mode, openings, &mut budget)?, &mut budget)?;
        }
        if covers.iter().all(|cover| cover.left.is_empty()) {
            break;
        }
    }
    let mut seen = FxHashSet::default();
    let words = covers.iter().flat_map(|cover| &cover.words).filter(|&word| seen.insert(word));
    Ok(Samples {
        inputs: words.map(|word| symbols.input(word)).collect(),
        moves: covers.iter().map(|cover| (cover.moves - cover.left.len(), cover.moves)).collect(),
    })
}

/// By mode, the ways to begin a scan in it, leaving out those that owe more than another.
fn openings(
    product: Product<'_, 1>,
    start: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<Opening>>, Exhausted> {
    let [view] = product.views;
    let mut openings: Vec<Vec<Opening>> = view.model.modes.iter().map(|_| Vec::new()).collect();
    let mut search = Search::new(product, [start], budget);
    while let Some(id) = search.next()? {
        let node = &search.nodes[id];
        let ([machine], [owed]) = (&node.state.machines, &node.owed);
        if let (Phase::Between(context), Some(false)) = (machine.phase, node.state.is_end) {
            let entry = view.automaton(machine.mode).entry(context);
            let known = &mut openings[machine.mode];
            if !known.iter().any(|other| other.entry == entry && other.owed.is_subset(owed)) {
                known.push(Opening { before: search.word(id), entry, owed: owed.clone() });
            }
        }
    }
    Ok(openings)
}

/// The samples of one mode.
struct Cover<'a> {
    view: &'a View<'a>,
    mode: usize,
    moves: usize,
    /// The moves that no sample takes yet, on the lexer's own symbols.
    left: FxHashSet<(At, Symbol)>,
    words: Vec<Vec<Symbol>>,
}

impl<'a> Cover<'a> {
    fn new(view: &'a View<'a>, mode: usize) -> Self {
        let automaton = view.automaton(mode);
        let (minimal, decisions) = (automaton.minimal(), automaton.decisions());
        let is_open = |&question: &_| matches!(automaton.verdict(question), Accept::Ask(_));
        let scans = minimal.states().map(|state| (At::Scan(state), minimal.edges(state)));
        let questions =
            decisions.states().filter(is_open).map(|q| (At::Question(q), decisions.edges(q)));
        let mut left = FxHashSet::default();
        for (at, edges) in scans.chain(questions) {
            left.extend(edges.into_iter().flat_map(|(_, symbols)| symbols).map(|s| (at, s)));
        }
        Self { view, mode, moves: left.len(), left, words: Vec::new() }
    }

    /// An edge out of `node` whose move is not taken yet, and after which the input can end.
    fn new_edge(&self, scans: &Scans, node: usize) -> Option<(Symbol, usize)> {
        let node = &scans.nodes[node];
        let is_new = |symbol| self.left.contains(&(node.at, self.view.own_symbol(symbol)));
        node.edges.iter().copied().find(|&(s, to)| is_new(s) && scans.nodes[to].finish.is_some())
    }

    fn add(&mut self, scans: &Scans, budget: &mut Budget) -> Result<(), Exhausted> {
        for first in 0..scans.nodes.len() {
            while self.new_edge(scans, first).is_some() {
                let (mut word, mut node) = (scans.word(first), first);
                let mut take = |this: &mut Self, from: usize, (symbol, to): (Symbol, usize)| {
                    this.left.remove(&(scans.nodes[from].at, this.view.own_symbol(symbol)));
                    word.push(symbol);
                    to
                };
                for _ in 0..NEW_MOVES {
                    let Some(edge) = self.new_edge(scans, node) else { break };
                    node = take(self, node, edge);
                }
                scans.finish(node).fold(node, |from, edge| take(self, from, edge));
                budget.spend(word.len() + self.view.symbols.all.len())?;
                self.words.push(word);
            }
        }
        Ok(())
    }
}
