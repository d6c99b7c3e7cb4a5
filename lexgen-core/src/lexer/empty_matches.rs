//! Which empty matches can win at one and the same place, in several modes.

use rustc_hash::FxHashSet;

use super::contest::Contest;
use super::mode::Mode;
use crate::Symbol;
use crate::dfa::reachable::Numbering;
use crate::pattern::assertion::CONTEXTS;

/// The steps that the search may take.
const SEARCH_STEPS: usize = 200_000;

/// What the empty matches of several modes do at one place in some input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct EmptyMatches {
    /// By mode, the rule that wins there by matching the empty string.
    pub winners: Vec<Option<usize>>,
    /// Whether the place is the end of the input.
    pub at_end: bool,
}

/// Every such case, each with a shortest text after its place, unless there are too many to list.
/// The modes share one alphabet.
pub fn empty_matches(modes: &[&Mode]) -> Option<Vec<(EmptyMatches, Vec<Symbol>)>> {
    let symbols = modes.first().map_or(0, |mode| mode.minimal().symbol_count());
    // A node has each mode's contest, and whether nothing has been read.
    let mut nodes: Numbering<(Vec<Option<Contest>>, bool)> = Numbering::new();
    for before in CONTEXTS {
        let start = |mode: &&Mode| Contest::new(mode, mode.subsets.dfa.entries[before.index()]);
        nodes.number((modes.iter().map(start).collect(), true));
    }
    let mut texts = vec![Vec::new(); nodes.keys.len()];
    let (mut cases, mut seen, mut next) = (Vec::new(), FxHashSet::default(), 0);
    while let Some((contests, at_end)) = nodes.keys.get(next).cloned() {
        let each = || contests.iter().map(Option::as_ref).zip(modes);
        let winners = each().map(|(contest, mode)| match contest?.at_end(mode) {
            (own, None) => own,
            _ => None,
        });
        let case = EmptyMatches { winners: winners.collect(), at_end };
        if seen.insert(case.clone()) {
            cases.push((case, texts[next].clone()));
        }
        if next * symbols * modes.len() > SEARCH_STEPS {
            return None;
        }
        for symbol in (0..symbols).map(Symbol::new) {
            let stepped = each().map(|(contest, mode)| contest?.step(mode, symbol).ok());
            if nodes.number((stepped.collect(), false)).index() == texts.len() {
                texts.push([&texts[next][..], &[symbol]].concat());
            }
        }
        next += 1;
    }
    Some(cases)
}
