//! A lexer's modes and state, apart from any text.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::lex::Act;
use crate::lexer::Lexer;
use crate::modes::Modes;

/// The modes and the state of a lexer, to go on with in another text.
///
/// `M` is the enum of modes and `S` the definition's `type State`. A snapshot holds the current
/// mode, the stack, the state, and whether `more` has kept text. It holds no offset, so two are
/// equal if a lexer would go on alike from both.
///
/// ```
/// lexgen::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token {
///         Word = r"\w+",
///         Quote = '"' -> goto(Quoted),
///         mode Quoted { Text = r#"[^"]+"#, Quote = '"' -> goto(Main) }
///     }
/// }
///
/// let mut first = Token::lexer("\"one");
/// first.by_ref().for_each(drop);
/// let snapshot: lexgen::Snapshot<TokenMode> = first.snapshot();
///
/// let mut second = Token::lexer("two\"");
/// second.restore(&snapshot);
/// assert_eq!(second.next(), Some(Ok((Token::Text, 0..3))));
/// ```
#[derive(Clone)]
pub struct Snapshot<M = (), S = ()> {
    mode: M,
    /// Its offsets are those of the text that it was taken in.
    pub(crate) modes: Modes,
    pub(crate) state: S,
}

impl<M: Copy, S> Snapshot<M, S> {
    pub(crate) fn new(mode: M, modes: &Modes, state: S) -> Self {
        Self { mode, modes: modes.clone(), state }
    }

    /// The current mode.
    pub fn mode(&self) -> M {
        self.mode
    }

    /// The number of modes on the stack.
    pub fn depth(&self) -> usize {
        self.modes.depth()
    }

    /// The value of the definition's `type State`.
    pub fn state(&self) -> &S {
        &self.state
    }
}

impl<M, S: PartialEq> PartialEq for Snapshot<M, S> {
    fn eq(&self, other: &Self) -> bool {
        self.modes.is_like(&other.modes) && self.state == other.state
    }
}

impl<M, S: Eq> Eq for Snapshot<M, S> {}

impl<M, S: Hash> Hash for Snapshot<M, S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.modes.current, self.modes.depth(), &self.state).hash(hasher);
        // A deep stack is told apart well enough by its top.
        #[cfg(feature = "alloc")]
        self.modes.openers().take(16).for_each(|opener| opener.outer.hash(hasher));
    }
}

impl<M: fmt::Debug, S: fmt::Debug> fmt::Debug for Snapshot<M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("mode", &self.mode)
            .field("depth", &self.modes.depth())
            .field("state", &self.state)
            .finish_non_exhaustive()
    }
}

impl<'src, T: Act<'src, S>, S: Clone> Lexer<'src, T, S> {
    /// The modes and the state, for [`Lexer::restore`]. After [`Lexer::peek`] they are those after
    /// the item.
    pub fn snapshot(&self) -> Snapshot<T::Mode, S> {
        Snapshot::new(self.mode(), &self.context.modes, self.context.state.clone())
    }

    /// Replaces the modes and the state by those of a snapshot, which may be of another text.
    ///
    /// The offset stays, and so does an item that was peeked at or emitted. What the snapshot has
    /// open or kept counts as starting here.
    pub fn restore(&mut self, snapshot: &Snapshot<T::Mode, S>) {
        self.context.state.clone_from(&snapshot.state);
        self.context.modes.take_over(&snapshot.modes, self.at);
        if self.held.is_none() {
            self.reopen();
        }
    }
}
