//! Plans the pass that finds a rule's captures, from its tagged DFA.
//!
//! # Reason
//! The token is known to match, so this pass tests far less than the scan did. A character that can
//! lead to only one state is passed unread, and a run looks only for what ends it: `[0-9a-f]+ ` is a
//! search for the space.

use lexgen_core::captures::{Captures, Offset, State};
use lexgen_core::{Alphabet, Encoding, Symbol};

use super::nodes::symbols_as_bytes;
use super::{ByteSet, FirstBytes, Layout, Node, Plan, Run, Step, Wide};

/// What each symbol does, unless it cannot come next.
type Steps = Vec<Option<Step>>;

/// Node 0 takes the first character, and state `n` is node `n + 1`.
pub(crate) fn captures(automaton: &Captures, alphabet: &Alphabet, encoding: Encoding) -> Plan {
    let (bytes, wide) = symbols_as_bytes(alphabet, encoding);
    let steps: Vec<Steps> =
        automaton.states.iter().map(|state| steps(automaton, state, alphabet)).collect();
    let first = alphabet.symbols().map(|symbol| {
        let by_context =
            automaton.entries.iter().map(|entry| &steps[entry.index()][symbol.index()]);
        Step::by_context(by_context.cloned())
    });
    let nothing = Step::Tags(vec![vec![Offset::Absent; 2 * automaton.optional.len()]]);
    let mut nodes = vec![node(0, &first.collect(), None, &nothing, &bytes, &wide)];
    for (state, steps) in automaton.states.iter().zip(&steps) {
        let at_end = (!state.ends.is_empty()).then(|| Step::Tags(state.ends.clone()));
        nodes.push(node(nodes.len(), steps, at_end, &nothing, &bytes, &wide));
    }
    let (layout, first_bytes) = (Layout::new(&nodes), FirstBytes::NONE);
    Plan { blanks: None, nodes, keywords: None, fallback_probes: false, first_bytes, layout }
}

fn steps(automaton: &Captures, state: &State, alphabet: &Alphabet) -> Steps {
    // Once every tag is known, no character need be passed.
    let stop = |state: &State| {
        (state.edges.is_empty() && !state.ends.is_empty()).then(|| Step::Tags(state.ends.clone()))
    };
    let mut steps = vec![stop(state); alphabet.len()];
    for edge in &state.edges {
        let go = Step::Go { node: edge.to.index() + 1, save: None };
        let mut step = stop(&automaton.states[edge.to.index()]).unwrap_or(go);
        if !edge.assignments.is_empty() {
            step = Step::Assign { assignments: edge.assignments.clone(), then: Box::new(step) };
        }
        edge.symbols.iter().for_each(|symbol| steps[symbol.index()] = Some(step.clone()));
    }
    steps
}

/// `at_end` is what the end of the token does, if it can come here.
fn node(
    number: usize,
    steps: &Steps,
    at_end: Option<Step>,
    nothing: &Step,
    bytes: &[ByteSet],
    wide: &[Symbol],
) -> Node {
    let mut groups: Vec<(&Step, ByteSet, Vec<Symbol>)> = Vec::new();
    for (symbol, step) in steps.iter().enumerate() {
        let Some(step) = step else { continue };
        let group = groups.iter().position(|(other, ..)| *other == step).unwrap_or_else(|| {
            groups.push((step, ByteSet::default(), Vec::new()));
            groups.len() - 1
        });
        groups[group].1 = groups[group].1.union(bytes[symbol]);
        groups[group].2.extend(wide.binary_search(&Symbol::new(symbol)).map(|at| wide[at]));
    }
    groups.sort_by_key(|(_, bytes, _)| bytes.len());
    let arms = groups.iter().filter(|(_, bytes, _)| bytes.len() > 0);
    let mut arms: Vec<(ByteSet, Step)> =
        arms.map(|&(step, bytes, _)| (bytes, step.clone())).collect();
    let wide = groups.into_iter().filter(|(.., symbols)| !symbols.is_empty());
    let mut wide: Vec<(Vec<Symbol>, Step)> =
        wide.map(|(step, _, symbols)| (symbols, step.clone())).collect();

    let stay = Step::Go { node: number, save: None };
    let run = arms.iter().position(|(_, step)| *step == stay).map(|arm| {
        let mut staying = arms.remove(arm).0;
        let mut leaving = arms.iter().fold(ByteSet::default(), |all, arm| all.union(arm.0));
        match &wide[..] {
            [] => {}
            [(_, step)] if *step == stay => {
                (staying, wide) = (staying.union(ByteSet::NOT_ASCII), Vec::new())
            }
            _ => leaving = leaving.union(ByteSet::NOT_ASCII),
        }
        let is_simpler = leaving.ranges().len() <= staying.ranges().len();
        Run {
            is_cut: at_end.is_some(),
            ..Run::new(if is_simpler { leaving.complement() } else { staying })
        }
    });
    // Where the token cannot end, the largest arm needs no test.
    let last = || arms.pop().map(|arm| arm.1).or_else(|| Some(wide.last()?.1.clone()));
    let otherwise = at_end.or_else(last).unwrap_or_else(|| nothing.clone());
    arms.retain(|(_, step)| *step != otherwise);
    let mut moves = false;
    otherwise.walk(&mut |step| moves |= matches!(step, Step::Go { .. }));
    let wide = wide.pop().map(|(_, last)| Wide { arms: wide, otherwise: last });
    let wide = wide.filter(|wide| moves || !wide.arms.is_empty() || wide.otherwise != otherwise);
    Node { run, wide_run: None, word: None, arms, wide, otherwise }
}
