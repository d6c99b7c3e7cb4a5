//! Decides, as plain data, what the direct code of each mode will be. Emitting only prints it.
//!
//! The direct code need not be complete: wherever it meets something rare it gives up, and leaves
//! the match to the runtime's tables. Each optimisation is one pass, in a file of its own
//! that gives its reason.

mod blanks;
mod byte_set;
mod captures;
mod certain;
mod closers;
mod fast_path;
mod first_bytes;
mod hash;
mod keywords;
mod layout;
mod nodes;
mod runs;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub(crate) use blanks::Blanks;
pub(crate) use byte_set::ByteSet;
pub(crate) use captures::captures;
pub(crate) use closers::Closer;
pub(crate) use fast_path::Inlined;
#[cfg(feature = "files")]
pub(crate) use first_bytes::OTHER;
pub(crate) use first_bytes::{BLANK, FirstBytes, WORD};
pub(crate) use hash::KeywordTable;
pub(crate) use layout::{Layout, Placement};
use lexgen_core::Symbol;
use lexgen_core::captures::{Assignment, Offset};

use crate::check::Model;
use crate::tables::{LookAheads, Tables};
use keywords::Source;

/// The runtime's code for leaving a match to the tables.
pub(crate) const GAVE_UP: u32 = 0x7FFF;

/// The runtime's mark on the code of a token that is to be made by a table.
pub(crate) const LOOKED_UP: u32 = 0x8000;

/// A code as a table of the direct code gives it.
fn looked_up(model: &Model, code: u32) -> u32 {
    if model.is_unit(code) { code | LOOKED_UP } else { code }
}

/// The direct code of one mode, or of one rule's captures.
pub(crate) struct Plan {
    /// Bytes that are passed over before each token.
    pub(crate) blanks: Option<Blanks>,
    /// A token starts in node 0.
    pub(crate) nodes: Vec<Node>,
    pub(crate) keywords: Option<KeywordTable>,
    /// Whether a match that is fallen back to may be a keyword.
    pub(crate) fallback_probes: bool,
    pub(crate) first_bytes: FirstBytes,
    pub(crate) layout: Layout,
}

/// The code of one DFA state.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// Bytes that stay in this state. They are skipped first, so no arm need cover them.
    pub(crate) run: Option<Run>,
    /// Bits by character of the Basic Multilingual Plane, for those that stay in this state, if
    /// some outside ASCII do and others do not. They are skipped after `run`.
    pub(crate) wide_run: Option<Vec<u8>>,
    /// In node 0, the step of a word's first byte.
    pub(crate) word: Option<Step>,
    /// What each byte does, where that is not `otherwise`. In text, only ASCII is here.
    pub(crate) arms: Vec<(ByteSet, Step)>,
    /// What characters outside ASCII do, where that is not `otherwise`.
    pub(crate) wide: Option<Wide>,
    /// What all else does, the end of the input included.
    pub(crate) otherwise: Step,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) bytes: ByteSet,
    /// The set as the runtime's vector kernels take it, if they are to be used.
    pub(crate) packed: Option<u128>,
    /// Whether the run is mostly empty, so that its first byte is tested alone.
    pub(crate) peeks: bool,
    /// Whether it has to be stopped at the end of the token, which is known in a pass for captures.
    pub(crate) is_cut: bool,
    pub(crate) closer: Option<Closer>,
}

#[derive(Clone, Debug)]
pub(crate) struct Wide {
    /// The character has to be decoded only if there are any of these.
    pub(crate) arms: Vec<(Vec<Symbol>, Step)>,
    pub(crate) otherwise: Step,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Takes the character and goes to a node, first noting a match of this code to fall back to.
    Go { node: usize, save: Option<u32> },
    /// The token ends before the character, with this code.
    Finish(u32),
    /// Like `Finish`, unless the token's text is a keyword.
    Probe(u32),
    /// The token is the match that was noted last.
    FallBack,
    /// No rule matches, and the scan stops before the character.
    Fail,
    /// The match is left to the tables.
    GiveUp,
    /// Settles a look-ahead from this state of the tables, notes the match if any, and goes on.
    Ask { look_ahead: u32, then: Box<Step> },
    /// A step for each set of contexts, as bits, that the token may follow.
    ByContext(Vec<(u8, Step)>),
    /// Changes the registers of captures, and goes on.
    Assign { assignments: Vec<Assignment>, then: Box<Step> },
    /// Gives the offsets of the captures: one list, or one for each context that may follow.
    Tags(Vec<Vec<Offset>>),
}

impl Plan {
    /// The nodes that will be printed.
    pub(crate) fn placed(&self) -> impl Iterator<Item = &Node> {
        let nodes = self.nodes.iter().zip(&self.layout.placement);
        nodes.filter(|(_, place)| **place != Placement::Nowhere).map(|(node, _)| node)
    }

    /// Whether any step that will be printed is of a sort.
    pub(crate) fn has_step(&self, is_wanted: impl Fn(&Step) -> bool) -> bool {
        let mut found = false;
        self.placed().for_each(|node| node.walk(&mut |step| found |= is_wanted(step)));
        found
    }
}

impl Step {
    /// The step that does, after each context, what is given for it. `None` is for one that cannot be.
    fn by_context(steps: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        let mut cases: Vec<(u8, Self)> = Vec::new();
        for (context, step) in
            steps.enumerate().filter_map(|(context, step)| Some((context, step?)))
        {
            match cases.iter_mut().find(|(_, other)| *other == step) {
                Some((contexts, _)) => *contexts |= 1 << context,
                None => cases.push((1 << context, step)),
            }
        }
        if cases.len() > 1 {
            Some(Self::ByContext(cases))
        } else {
            cases.pop().map(|(_, step)| step)
        }
    }

    /// The node that the step goes to, if that is all that it does.
    fn target(&self) -> Option<usize> {
        match *self {
            Self::Go { node, save: None } => Some(node),
            _ => None,
        }
    }

    /// Shows `visit` this step and those inside it.
    pub(crate) fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::Ask { then, .. } | Self::Assign { then, .. } => then.walk(visit),
            Self::ByContext(cases) => cases.iter().for_each(|(_, step)| step.walk(visit)),
            _ => {}
        }
    }
}

impl Node {
    /// Shows `visit` every step, as often as it will be printed.
    pub(crate) fn walk(&self, visit: &mut dyn FnMut(&Step)) {
        self.word.iter().for_each(|step| step.walk(visit));
        self.arms.iter().for_each(|(_, step)| step.walk(visit));
        if let Some(wide) = &self.wide {
            wide.arms.iter().for_each(|(_, step)| step.walk(visit));
            wide.otherwise.walk(visit);
        }
        self.otherwise.walk(visit);
    }
}

/// The plan of each mode.
pub(crate) fn plan(model: &Model, sources: Vec<Source<'_>>, tables: &Tables) -> Vec<Plan> {
    let plan = |(mode, source): (usize, Source<'_>)| {
        let mut graph =
            nodes::Graph::new(model, &source, &|look_ahead| tables.look_ahead(mode, look_ahead));
        let blanks = blanks::extract(&mut graph, &model.alphabet, model.skip);
        let blank_bytes = blanks.as_ref().map_or(ByteSet::default(), |blanks| blanks.run.bytes);
        let first_bytes = first_bytes::find(&mut graph, model, blank_bytes);
        let mut nodes = runs::lower(&graph, &model.alphabet);
        closers::find(&graph, &mut nodes);
        let layout = Layout::new(&nodes);
        Plan {
            blanks,
            nodes,
            fallback_probes: graph.fallback_probes,
            keywords: source.table,
            first_bytes,
            layout,
        }
    };
    sources.into_iter().enumerate().map(plan).collect()
}

/// The codes that the direct code gives as constants, those nearest the start first.
pub(crate) fn constant_codes(plans: &[Plan]) -> BTreeSet<u32> {
    const MOST: usize = 64;
    let mut codes = BTreeSet::new();
    for node in plans.iter().flat_map(Plan::placed) {
        node.walk(&mut |step| {
            if let (Step::Finish(code) | Step::Probe(code), true) = (step, codes.len() < MOST) {
                codes.insert(*code);
            }
        });
    }
    codes
}

/// The automaton that each mode's direct code follows.
pub(crate) fn sources(model: &Model) -> Vec<Source<'_>> {
    model.modes.iter().map(|mode| keywords::strip(model, mode)).collect()
}

/// The look-aheads that the direct code asks of the tables.
pub(crate) fn look_aheads<'a>(sources: &'a [Source<'_>]) -> Vec<LookAheads<'a>> {
    sources
        .iter()
        .map(|source| LookAheads { automaton: source.automaton(), codes: &source.codes })
        .collect()
}
