//! One lexer as a nondeterministic automaton that reads each character once. It runs commands,
//! and no actions.

use lexgen_codegen::internals::Command;
use lexgen_core::lexer::Context;
use lexgen_core::{StateId, Symbol};

use super::obligations::Obligations;
use super::view::View;

/// Stands for an offset in the input. All that is known of two is whether they are equal.
pub type Place = u32;

/// A token or an error that ends where the machine stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Item {
    /// `None` for an error.
    pub variant: Option<usize>,
    pub start: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Opener {
    /// The mode that `pop` returns to.
    outer: usize,
    pub start: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scan {
    /// `None` after a character that it has no move on.
    state: Option<StateId>,
    start: Place,
    ends_in: Ending,
}

/// The guess of what a scan comes to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ending {
    Match,
    Error,
    /// Logos' error covers all that the scan reads, and this one goes past its first character.
    LongError,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    Start,
    /// It waits for this unit of a leading byte-order mark.
    Mark(usize),
    /// Between two matches, after a character of this context.
    Between(Context),
    /// It waits for a character.
    Scanning(Scan),
    /// It has read a character of this context, and is to guess whether the scan ends.
    Scanned(Scan, Context),
    Done,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Machine {
    pub phase: Phase,
    pub mode: usize,
    /// The top of the mode stack.
    pub stack: Vec<Opener>,
    /// If the stack goes on below that, the start of the next opener.
    pub below: Option<Place>,
    /// Where the text that `more` has kept starts.
    kept: Option<Place>,
    /// What it has given, until that is taken.
    pub item: Option<Item>,
    /// Whether it has passed over an action, until that is reset.
    pub skipped_action: bool,
}

/// A `pop` needs more of the stack than the machine holds.
pub struct Underflow;

/// Where a machine stands in the input.
#[derive(Clone, Copy)]
pub struct Here {
    pub place: Place,
    pub is_end: bool,
}

impl Machine {
    pub fn new(phase: Phase, mode: usize) -> Self {
        let stack = Vec::new();
        Self { phase, mode, stack, below: None, kept: None, item: None, skipped_action: false }
    }

    /// Whether it does nothing more before the next character.
    pub fn waits(&self) -> bool {
        matches!(self.phase, Phase::Mark(_) | Phase::Scanning(_) | Phase::Done)
    }

    /// Makes it finish the scan that it is in, and no more.
    pub fn wind_down(&mut self) {
        *self = match self.phase {
            Phase::Between(_) | Phase::Done => Self::new(Phase::Done, 0),
            phase => Self::new(phase, self.mode),
        };
    }

    pub fn places(&mut self) -> impl Iterator<Item = &mut Place> {
        let scan = match &mut self.phase {
            Phase::Scanning(scan) | Phase::Scanned(scan, _) => Some(&mut scan.start),
            _ => None,
        };
        let item = self.item.as_mut().map(|item| &mut item.start);
        let single = [scan, item, self.kept.as_mut(), self.below.as_mut()];
        single.into_iter().flatten().chain(self.stack.iter_mut().map(|opener| &mut opener.start))
    }

    /// The phase after `symbol`, for a machine that waits.
    pub fn read(&self, view: &View<'_>, symbol: Symbol) -> Option<Phase> {
        match self.phase {
            Phase::Mark(unit) => match &view.symbols.mark[unit..] {
                [first, ..] if *first != symbol => None,
                [_] => Some(Phase::Between(Context::Edge)),
                _ => Some(Phase::Mark(unit + 1)),
            },
            Phase::Scanning(scan) => {
                let state = scan.state.and_then(|state| view.next(self.mode, state, symbol));
                let scanned = Phase::Scanned(Scan { state, ..scan }, view.context(symbol));
                let reads = match scan.ends_in {
                    Ending::Match => state.is_some(),
                    Ending::Error => true,
                    Ending::LongError => view.error_goes_on(self.mode, scan.state?, symbol),
                };
                reads.then_some(scanned)
            }
            phase => Some(phase),
        }
    }

    /// Each thing that a machine which does not wait may do next, and what the input owes it then.
    pub fn guesses(
        &self,
        view: &View<'_>,
        owed: &Obligations,
        here: Here,
    ) -> Result<Vec<(Self, Obligations)>, Underflow> {
        let (model, mode) = (view.model, self.mode);
        let entering = |phase| Self { phase, ..self.clone() };
        let mut guesses = Vec::new();
        // The scan from `start` has its longest match in `state`.
        let mut matches = |state, start, context| {
            for rule in view.winners(mode, state) {
                if let Some(owed) = owed.clone().longest(view, mode, state, Some(rule)) {
                    let rule = model.modes[mode].rules[rule];
                    guesses.push((entering(Phase::Between(context)).run(view, rule, start)?, owed));
                }
            }
            Ok(())
        };
        let token_start = self.kept.unwrap_or(here.place);
        match self.phase {
            Phase::Start if model.skips_mark => {
                guesses
                    .push((entering(Phase::Between(Context::Edge)), owed.clone().without_mark()));
                guesses.push((entering(Phase::Mark(0)), owed.clone()));
            }
            Phase::Start => guesses.push((entering(Phase::Between(Context::Edge)), owed.clone())),
            Phase::Between(context) if here.is_end => {
                guesses.push((self.end(view, context, token_start)?, owed.clone()));
            }
            Phase::Between(context) => {
                let entry = view.automaton(mode).entry(context);
                matches(entry, token_start, context)?;
                let scan = Scan { state: Some(entry), start: token_start, ends_in: Ending::Match };
                guesses
                    .push((Self { kept: None, ..entering(Phase::Scanning(scan)) }, owed.clone()));
                if let Some(owed) = owed.clone().longest(view, mode, entry, None) {
                    let scan = Scan { start: here.place, ends_in: Ending::Error, ..scan };
                    guesses.push((entering(Phase::Scanning(scan)), owed));
                }
            }
            Phase::Scanned(scan @ Scan { ends_in: Ending::Match, .. }, context) => {
                scan.state.map_or(Ok(()), |state| matches(state, scan.start, context))?;
                guesses.push((entering(Phase::Scanning(scan)), owed.clone()));
            }
            Phase::Scanned(scan, context) => {
                let mut owed = owed.clone();
                if let Some(state) = scan.state.filter(|_| model.logos.is_some()) {
                    let longer = Scan { ends_in: Ending::LongError, ..scan };
                    guesses.push((entering(Phase::Scanning(longer)), owed.clone()));
                    owed = owed.ending_error(mode, state);
                }
                let item = Some(Item { variant: None, start: scan.start });
                guesses.push((Self { item, ..entering(Phase::Between(context)) }, owed));
            }
            Phase::Mark(_) | Phase::Scanning(_) | Phase::Done => {}
        }
        Ok(guesses)
    }

    /// What the end of the input brings: an `eof` rule, an empty rule, or the error for what is open.
    fn end(&self, view: &View<'_>, context: Context, start: Place) -> Result<Self, Underflow> {
        let (mode, done) = (&view.model.modes[self.mode], Self::new(Phase::Done, 0));
        if let Some(rule) = mode.eof {
            let Self { item, skipped_action, .. } = self.clone().run(view, rule, start)?;
            return Ok(Self { item, skipped_action, ..done });
        }
        if let Some(rule) = view.winner_at_end(self.mode, mode.automaton.entry(context)) {
            let next = self.clone().run(view, mode.rules[rule], start)?;
            let failed = Self { item: Some(Item { variant: None, start }), ..done };
            return Ok(if next.waits() { failed } else { next });
        }
        let open = self.stack.last().map(|opener| opener.start).or(self.below).or(self.kept);
        Ok(Self { item: open.map(|start| Item { variant: None, start }), ..done })
    }

    /// Runs a rule of the model on the text from `start`.
    fn run(mut self, view: &View<'_>, rule: usize, start: Place) -> Result<Self, Underflow> {
        let rule = &view.model.rules[rule];
        self.kept = None;
        self.item = rule.variant.map(|variant| Item { variant: Some(variant), start });
        self.skipped_action = rule.action.is_some();
        for &command in &rule.commands {
            match command {
                Command::Push(mode) => {
                    self.stack.push(Opener { outer: self.mode, start });
                    self.mode = mode;
                }
                Command::Goto(mode) => self.mode = mode,
                Command::More => self.kept = Some(start),
                Command::Pop => match self.stack.pop() {
                    Some(opener) => self.mode = opener.outer,
                    None if self.below.is_some() => return Err(Underflow),
                    // This error takes the next character, so that the rule does not come again.
                    None if rule.is_empty => {
                        let scan = Scan { state: None, start, ends_in: Ending::Error };
                        return Ok(Self { phase: Phase::Scanning(scan), item: None, ..self });
                    }
                    None => return Ok(Self { item: Some(Item { variant: None, start }), ..self }),
                },
            }
        }
        Ok(self)
    }
}
