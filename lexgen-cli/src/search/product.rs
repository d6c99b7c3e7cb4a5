//! Machines that read one input side by side, as a pushdown automaton.
//!
//! The mode stacks have no bound, so they are no part of a [`State`]. Whenever a state has openers,
//! [`State::push`] moves the lowest into a [`Frame`] for the search to keep, and [`State::pop`]
//! brings them back. Two lexers that push and pop at about the same places then have finitely many
//! states.

use std::array;

use lexgen_core::Symbol;
use rustc_hash::FxHashSet;

use super::machine::{Here, Machine, Opener, Phase, Place, Underflow};
use super::obligations::Obligations;
use super::view::View;

/// The inputs that are followed, by what the first lexer makes of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inputs {
    All,
    WithoutErrors,
    WithoutErrorsOrActions,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State<const N: usize> {
    pub machines: [Machine; N],
    /// Whether the input ends here, once that is guessed.
    pub is_end: Option<bool>,
    /// Whether the machines have given different items.
    pub differs: bool,
    here: Place,
    /// The places below this number also stand in the frames, and keep their numbers.
    pinned: Place,
}

/// By machine, what the input still owes it.
pub type Owed<const N: usize> = [Obligations; N];

/// A move: what it reads, if anything, and where it leads.
pub type Move<const N: usize> = (Option<Symbol>, State<N>, Owed<N>);

/// What was moved out of a state, with that state's numbers for places.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Frame<const N: usize> {
    /// By machine, its lowest opener, and what was below that.
    stacks: [(Option<Opener>, Option<Place>); N],
    pinned: Place,
    /// What the pinned places of the state above stand for.
    pins: Vec<Place>,
}

pub struct Product<'a, const N: usize> {
    pub views: [&'a View<'a>; N],
    pub inputs: Inputs,
}

impl<const N: usize> Product<'_, N> {
    pub fn moves(&self, state: &State<N>, owed: &Owed<N>) -> Result<Vec<Move<N>>, Underflow> {
        let Some(is_end) = state.is_end else {
            let guess = |is_end| (State { is_end: Some(is_end), ..state.clone() }, owed.clone());
            return Ok([true, false].into_iter().filter_map(|e| self.settle(guess(e))).collect());
        };
        if state.machines.iter().all(Machine::waits) {
            return Ok(if is_end { Vec::new() } else { self.read(state, owed) });
        }
        let mut guesses = vec![(state.clone(), owed.clone())];
        // One that has given an item stays until the others have given theirs, or wait.
        for (at, machine) in state.machines.iter().enumerate() {
            if machine.waits() || machine.item.is_some() {
                continue;
            }
            let here = Here { place: state.here, is_end };
            let own = machine.guesses(self.views[at], &owed[at], here)?;
            let each = |before: &(State<N>, Owed<N>)| {
                let with = |guess: &(Machine, Obligations)| {
                    let (mut state, mut owed) = before.clone();
                    (state.machines[at], owed[at]) = guess.clone();
                    (state, owed)
                };
                own.iter().map(with).collect::<Vec<_>>()
            };
            guesses = guesses.iter().flat_map(each).collect();
        }
        Ok(guesses.into_iter().filter_map(|guess| self.settle(guess)).collect())
    }

    /// The moves that read. Of several symbols that lead to one place, the first stands for all.
    fn read(&self, state: &State<N>, owed: &Owed<N>) -> Vec<Move<N>> {
        let (mut moves, mut seen) = (Vec::new(), FxHashSet::default());
        let step = |symbol| {
            let mut phases = [Phase::Done; N];
            for (at, phase) in phases.iter_mut().enumerate() {
                *phase = state.machines[at].read(self.views[at], symbol)?;
            }
            let mut left: Owed<N> = array::from_fn(|_| Obligations::default());
            for at in 0..N {
                left[at] = owed[at].step(self.views[at], symbol)?;
            }
            Some((phases, left))
        };
        let mut last = None;
        for &symbol in &self.views[0].symbols.all {
            let Some(stepped) = step(symbol).filter(|new| last.as_ref() != Some(new)) else {
                continue;
            };
            if seen.insert(stepped.clone()) {
                let mut next = State { is_end: None, here: Place::MAX, ..state.clone() };
                next.machines.iter_mut().zip(stepped.0).for_each(|(m, phase)| m.phase = phase);
                next.renumber();
                moves.push((Some(symbol), next, stepped.1.clone()));
            }
            last = Some(stepped);
        }
        moves
    }

    /// Drops a guess that is wrong or is not followed, and compares the items of any other.
    fn settle(&self, (mut state, mut owed): (State<N>, Owed<N>)) -> Option<Move<N>> {
        if state.is_end == Some(true) {
            for ((machine, owed), view) in state.machines.iter().zip(&mut owed).zip(self.views) {
                let is_cut_short = machine.waits() && machine.phase != Phase::Done;
                if is_cut_short || !std::mem::take(owed).hold_at_end(view) {
                    return None;
                }
            }
        }
        let first = &state.machines[0];
        if (self.inputs != Inputs::All && first.item.is_some_and(|item| item.variant.is_none()))
            || (self.inputs == Inputs::WithoutErrorsOrActions && first.skipped_action)
        {
            return None;
        }
        state.machines.iter_mut().for_each(|machine| machine.skipped_action = false);
        if state.differs || state.machines.iter().all(|m| m.item.is_some() || m.waits()) {
            let items: [_; N] = array::from_fn(|at| {
                let (item, variants) =
                    (state.machines[at].item.take()?, &self.views[at].model.variants);
                Some((item.variant.map(|variant| &variants[variant].name), item.start))
            });
            state.differs |= items.iter().any(|item| *item != items[0]);
        }
        // After a difference it remains to make the guesses true, and to keep out the first's errors.
        if state.differs {
            let going_on = usize::from(self.inputs != Inputs::All);
            state.machines[going_on..].iter_mut().for_each(Machine::wind_down);
        }
        state.renumber();
        Some((None, state, owed))
    }
}

impl<const N: usize> State<N> {
    pub fn start(modes: [usize; N]) -> Self {
        let machines = modes.map(|mode| Machine::new(Phase::Start, mode));
        Self { machines, is_end: None, differs: false, here: 0, pinned: 0 }
    }

    /// Whether the input has ended, and every guess was right.
    pub fn is_final(&self) -> bool {
        self.is_end == Some(true) && self.machines.iter().all(|m| m.phase == Phase::Done)
    }

    /// The state in which each machine only finishes the scan that it is in.
    pub fn wound_down(&self) -> Self {
        let mut state = Self { differs: true, pinned: 0, ..self.clone() };
        state.machines.iter_mut().for_each(Machine::wind_down);
        state.renumber();
        state
    }

    pub fn openers(&self) -> usize {
        self.machines.iter().map(|machine| machine.stack.len()).sum()
    }

    fn places(&mut self) -> impl Iterator<Item = &mut Place> {
        std::iter::once(&mut self.here).chain(self.machines.iter_mut().flat_map(Machine::places))
    }

    /// Numbers the places in order, so that states which differ only in those numbers are equal.
    fn renumber(&mut self) {
        let (pinned, mut seen) = (self.pinned, Vec::new());
        for place in self.places().filter(|place| **place >= pinned) {
            *place = pinned + number(&mut seen, *place);
        }
    }

    pub fn push(&mut self) -> Frame<N> {
        let stacks = self.machines.each_mut().map(|machine| {
            let lowest = (!machine.stack.is_empty()).then(|| machine.stack.remove(0));
            let below = machine.below;
            machine.below = lowest.map(|opener| opener.start).or(below);
            (lowest, below)
        });
        let mut frame = Frame { stacks, pinned: self.pinned, pins: Vec::new() };
        for place in self.places() {
            let mut openers = frame.stacks.iter().flat_map(|(lowest, _)| lowest);
            *place = if *place < frame.pinned || openers.any(|opener| opener.start == *place) {
                number(&mut frame.pins, *place)
            } else {
                Place::MAX - *place
            };
        }
        self.pinned = frame.pins.len() as Place;
        self.renumber();
        frame
    }

    pub fn pop(&self, frame: &Frame<N>) -> Self {
        let mut state = Self { pinned: frame.pinned, ..self.clone() };
        for place in state.places() {
            *place = frame.pins.get(*place as usize).copied().unwrap_or(Place::MAX - *place);
        }
        for (machine, (lowest, below)) in state.machines.iter_mut().zip(&frame.stacks) {
            // One that is winding down has given up its stack.
            if machine.below.is_some() {
                machine.stack.splice(..0, *lowest);
                machine.below = *below;
            }
        }
        state.renumber();
        state
    }
}

/// The index of `place` in `list`, to which it is added if need be.
fn number(list: &mut Vec<Place>, place: Place) -> Place {
    let known = list.iter().position(|&other| other == place);
    known.unwrap_or_else(|| {
        list.push(place);
        list.len() - 1
    }) as Place
}
