//! Looks up the tokens that are always one byte long.
//!
//! # Reason
//! With an arm each, every change from `(` to `,` to `)` is another target for the jump on the
//! first byte to mispredict. With one arm and a table, a run of punctuation takes one path.

use super::Step;
use super::nodes::Graph;

/// By byte, the code of its token. It is empty if the pass does not apply.
pub(super) fn merge(graph: &mut Graph, kinds: usize) -> Vec<u8> {
    let code_of = |step: &Step| {
        let Step::Go { node, save: None } = *step else { return None };
        let state = &graph.states[node];
        let Step::Finish(code) = state.at_end else { return None };
        let is_leaf = state.rare.is_empty() && state.steps.iter().all(|step| *step == state.at_end);
        u8::try_from(code).ok().filter(|&code| is_leaf && usize::from(code) < kinds)
    };
    let mut codes: Vec<Option<u8>> = graph.states[0].steps.iter().map(code_of).collect();
    graph.wide.iter().for_each(|symbol| codes[symbol.index()] = None);
    if codes.iter().flatten().count() < 2 {
        return Vec::new();
    }
    let mut table = vec![0; 256];
    for (symbol, code) in
        codes.into_iter().enumerate().filter_map(|(symbol, code)| Some((symbol, code?)))
    {
        graph.states[0].steps[symbol] = Step::Single;
        for (low, high) in graph.bytes[symbol].ranges() {
            table[low.into()..=high.into()].fill(code);
        }
    }
    table
}
