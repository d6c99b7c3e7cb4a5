//! Which tokens are still possible in each state where a scan can fail without a match.

use lexgen_core::StateId;
use lexgen_core::lexer::{Accept, Mode};
use rustc_hash::FxHashMap;

/// A list is cut at this length, which keeps the tables linear in the number of states.
const LONGEST: usize = 32;

/// Lists of names, each after its length. The one at 0 is empty.
pub(super) struct Lists {
    pub(super) numbers: Vec<u32>,
    known: FxHashMap<Vec<u32>, u32>,
}

impl Lists {
    pub(super) fn new() -> Self {
        Self { numbers: vec![0], known: FxHashMap::from_iter([(Vec::new(), 0)]) }
    }

    fn add(&mut self, list: Vec<u32>) -> u32 {
        *self.known.entry(list).or_insert_with_key(|list| {
            let start = self.numbers.len() as u32;
            self.numbers.push(list.len() as u32);
            self.numbers.extend(list);
            start
        })
    }
}

/// By state of the minimal DFA, where its list starts in `lists`.
pub(super) fn expected(
    mode: &Mode,
    entries: &[StateId],
    name_of: impl Fn(usize) -> u32,
    lists: &mut Lists,
) -> Vec<u32> {
    let (dfa, decisions) = (mode.minimal(), mode.decisions());
    // One graph holds the DFA's states and, after them, the look-aheads that they ask.
    let successors = |node: usize| -> Vec<usize> {
        let mut targets: Vec<usize> = match node.checked_sub(dfa.len()) {
            Some(look_ahead) => decisions
                .successors(StateId::new(look_ahead))
                .flatten()
                .map(|to| dfa.len() + to.index())
                .collect(),
            None => dfa.successors(StateId::new(node)).flatten().map(StateId::index).collect(),
        };
        targets.dedup();
        if let Some(Accept::Ask(look_ahead)) =
            (node < dfa.len()).then(|| mode.accept(StateId::new(node))).flatten()
        {
            targets.push(dfa.len() + look_ahead.index());
        }
        targets
    };
    let rule_at = |node: usize| match node.checked_sub(dfa.len()) {
        Some(look_ahead) => decisions.accept(StateId::new(look_ahead)).map(|rule| rule.index()),
        None => match mode.accept(StateId::new(node)) {
            Some(Accept::Rule(rule)) => Some(rule),
            _ => None,
        },
    };
    let nodes = dfa.len() + decisions.len();
    let reach = |from: Vec<usize>, enters: &dyn Fn(usize) -> bool| {
        let (mut seen, mut found, mut worklist) = (vec![false; nodes], Vec::new(), from);
        while let Some(node) = worklist.pop() {
            if enters(node) && !std::mem::replace(&mut seen[node], true) {
                found.push(node);
                worklist.extend(successors(node));
            }
        }
        found
    };
    let first_steps = entries.iter().flat_map(|entry| successors(entry.index())).collect();
    let failing = reach(first_steps, &|node| node < dfa.len() && rule_at(node).is_none());

    let mut sources = vec![Vec::new(); nodes];
    let mut ends = Vec::new();
    for node in reach(failing.clone(), &|_| true) {
        successors(node).into_iter().for_each(|to| sources[to].push(node));
        ends.extend(rule_at(node).map(|rule| (name_of(rule), node)));
    }
    // Each name spreads back from where it is accepted. A full list stops it, rightly, because
    // the lists before a full one are full too.
    ends.sort_unstable();
    let mut names: Vec<Vec<u32>> = vec![Vec::new(); nodes];
    for (name, end) in ends {
        let mut worklist = vec![end];
        while let Some(node) = worklist.pop() {
            if names[node].last() != Some(&name) && names[node].len() < LONGEST {
                names[node].push(name);
                worklist.extend(&sources[node]);
            }
        }
    }
    let mut starts = vec![0; dfa.len()];
    for state in failing {
        starts[state] = lists.add(std::mem::take(&mut names[state]));
    }
    starts
}
