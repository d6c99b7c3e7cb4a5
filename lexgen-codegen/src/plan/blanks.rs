//! Passes over blanks before a token, without going round the automaton.
//!
//! # Reason
//! Most tokens follow no blank or one. Two plain branches deal with those, which the processor
//! can predict and run past; only a second blank starts a vector run, whose result it must wait
//! for. (Adding the first blank without a branch is slower, for the same reason.)
//!
//! A symbol is a *blank* if it starts a skipped match that only more blanks can lengthen. A run of
//! blanks is then skipped whole, however the rules would divide it.
//!
//! With a rule such as `^ +`, a blank does something else at the start of a line or of the input.
//! Blanks are then passed over only after the other characters.

use lexgen_core::Alphabet;
use lexgen_core::lexer::Context;

use super::nodes::Graph;
use super::{ByteSet, Run, Step};

pub(crate) struct Blanks {
    pub(crate) run: Run,
    /// The bytes that the first blank must follow, if it cannot stand just anywhere.
    pub(crate) after: Option<ByteSet>,
}

/// Also sets the graph's `unseen`, if no blank can reach state 0.
pub(super) fn extract(graph: &mut Graph, alphabet: &Alphabet, skip: u32) -> Option<Blanks> {
    let mut blank: Vec<bool> = vec![true; graph.bytes.len()];
    graph.states[0].rare.iter().for_each(|symbol| blank[symbol.index()] = false);
    narrow(graph, skip, &mut blank);
    let steps = graph.states[0].steps.iter().zip(&blank).filter(|(_, is_blank)| **is_blank);
    let usual = steps.fold(ALL_CONTEXTS, |contexts, (step, _)| contexts & usual_case(step).0);
    let is_usual: Vec<bool> = alphabet
        .symbols()
        .map(|s| usual >> Context::of(alphabet.class(s)).index() & 1 == 1)
        .collect();
    if usual != ALL_CONTEXTS {
        blank.iter_mut().zip(&is_usual).for_each(|(is_blank, is_usual)| *is_blank &= is_usual);
        narrow(graph, skip, &mut blank);
    }
    let bytes = Some(bytes_of(graph, &blank)).filter(|bytes| bytes.len() > 0)?;
    let after = (usual != ALL_CONTEXTS).then(|| bytes_of(graph, &is_usual));
    if after.is_none() {
        graph.unseen = bytes;
    }
    Some(Blanks { run: Run::new(bytes), after })
}

const ALL_CONTEXTS: u8 = (1 << Context::ALL.len()) - 1;

/// What a first step does after a space, and the contexts, as bits, in which it does that.
fn usual_case(step: &Step) -> (u8, &Step) {
    let Step::ByContext(cases) = step else { return (ALL_CONTEXTS, step) };
    let usual = cases.iter().find(|(contexts, _)| contexts >> Context::Other.index() & 1 == 1);
    usual.map_or((0, step), |(contexts, step)| (*contexts, step))
}

/// Takes back the symbols that are not blanks. No answer is ever restored, so this ends.
fn narrow(graph: &Graph, skip: u32, blank: &mut [bool]) {
    let mut skips: Vec<bool> =
        graph.states.iter().map(|s| s.at_end == Step::Finish(skip) && s.rare.is_empty()).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (is_blank, step) in blank.iter_mut().zip(&graph.states[0].steps) {
            *is_blank &= usual_case(step).1.target().is_some_and(|node| skips[node]);
        }
        for (number, state) in graph.states.iter().enumerate() {
            let stays = |(step, &is_blank): (&Step, &bool)| {
                *step == Step::Finish(skip)
                    || (is_blank && step.target().is_some_and(|node| skips[node]))
            };
            if skips[number] && !state.steps.iter().zip(&*blank).all(stays) {
                (skips[number], changed) = (false, true);
            }
        }
    }
}

/// The bytes of the chosen symbols. Characters of several bytes count only if all of them do.
fn bytes_of(graph: &Graph, is_chosen: &[bool]) -> ByteSet {
    let chosen = graph.bytes.iter().zip(is_chosen).filter(|(_, is_chosen)| **is_chosen);
    let bytes = chosen.fold(ByteSet::default(), |all, (&bytes, _)| all.union(bytes));
    let takes_wide = !graph.wide.is_empty() && graph.wide.iter().all(|s| is_chosen[s.index()]);
    if takes_wide { bytes.union(ByteSet::NOT_ASCII) } else { bytes }
}
