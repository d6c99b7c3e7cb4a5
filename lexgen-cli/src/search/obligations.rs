//! What the rest of the input must be like, for the tokens guessed so far to be the right ones.

use lexgen_core::lexer::Accept;
use lexgen_core::{StateId, Symbol};

use super::view::View;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Obligation {
    /// A scan that goes on from this state finds no longer match.
    NoLonger { mode: usize, state: StateId },
    /// Logos' error, whose scan is in this state, does not take in the next character.
    ErrorEnds { mode: usize, state: StateId },
    /// This question about the look-ahead gets this answer.
    Answer { mode: usize, question: StateId, rule: Option<usize> },
    /// What follows is not the byte-order mark from this unit on.
    NoMark(usize),
}

/// A sorted set. Each method that adds to it or steps it gives `None` if it cannot be met.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Obligations(Vec<Obligation>);

impl Obligations {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether any input that meets `other` meets these, by their being among the other's.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|obligation| other.0.binary_search(obligation).is_ok())
    }

    fn with(mut self, obligation: Obligation) -> Self {
        if let Err(at) = self.0.binary_search(&obligation) {
            self.0.insert(at, obligation);
        }
        self
    }

    pub fn without_mark(self) -> Self {
        self.with(Obligation::NoMark(0))
    }

    pub fn ending_error(self, mode: usize, state: StateId) -> Self {
        self.with(Obligation::ErrorEnds { mode, state })
    }

    /// Adds that `rule` matches in `state`, or that none does, and that no longer match follows.
    pub fn longest(
        self,
        view: &View<'_>,
        mode: usize,
        state: StateId,
        rule: Option<usize>,
    ) -> Option<Self> {
        let automaton = view.automaton(mode);
        let this = self.answer(mode, automaton.accept(state), rule)?;
        let goes_on = automaton.minimal().successors(state).any(|to| to.is_some());
        Some(if goes_on { this.with(Obligation::NoLonger { mode, state }) } else { this })
    }

    fn answer(self, mode: usize, accept: Option<Accept>, rule: Option<usize>) -> Option<Self> {
        match accept {
            None => rule.is_none().then_some(self),
            Some(Accept::Rule(winner)) => (rule == Some(winner)).then_some(self),
            Some(Accept::Ask(question)) => {
                Some(self.with(Obligation::Answer { mode, question, rule }))
            }
        }
    }

    /// What is left of them after `symbol`.
    pub fn step(&self, view: &View<'_>, symbol: Symbol) -> Option<Self> {
        self.0.iter().try_fold(Self::default(), |left, &obligation| match obligation {
            Obligation::NoLonger { mode, state } => match view.next(mode, state, symbol) {
                Some(state) => left.longest(view, mode, state, None),
                None => Some(left),
            },
            Obligation::ErrorEnds { mode, state } => {
                (!view.error_goes_on(mode, state, symbol)).then_some(left)
            }
            Obligation::Answer { mode, question, rule } => {
                left.answer(mode, view.ask(mode, question, symbol), rule)
            }
            Obligation::NoMark(unit) => match &view.symbols.mark[unit..] {
                [first, ..] if *first != symbol => Some(left),
                [_] => None,
                _ => Some(left.with(Obligation::NoMark(unit + 1))),
            },
        })
    }

    /// Whether they are met if the input ends here.
    pub fn hold_at_end(&self, view: &View<'_>) -> bool {
        self.0.iter().all(|obligation| match *obligation {
            Obligation::Answer { mode, question, rule } => {
                view.answer_at_end(mode, Accept::Ask(question)) == rule
            }
            _ => true,
        })
    }
}
