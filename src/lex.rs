//! What a definition and the runtime share: the traits that `lexer!` implements, and the context
//! that its actions get.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::ops::Range;

use crate::captures::Captures;
use crate::code::Found;
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::modes::Modes;
use crate::rebind::Texts;
use crate::seen::Seen;
use crate::tables::dfa::Tables;
use crate::tables::scans::Scans;

/// A token enum defined by [`lexer!`](crate::lexer!), which alone implements this trait.
pub trait Lex<'src>: Sized {
    /// `str`, or what `type Input` declares.
    type Input: ?Sized + Input;
    /// What actions fail with: `Infallible`, or what `type Error` declares.
    type Error;
    /// The user's own state: `()`, or what `type State` declares. See also [`Act`].
    type State;
    /// The enum of modes, or `()` if there is only one.
    type Mode: Copy + Debug + Eq + 'static;
    /// An enum with the same variants as the token's, and no payloads. See [`Kind`].
    type Kind: Copy + Debug + Display + Ord + Hash + Send + Sync + 'static;

    /// Every kind, in the order of the variants. It is `Kind::ALL` by a name that no variant hides.
    const KINDS: &'static [Self::Kind];

    /// Which variant this token is.
    fn kind(&self) -> Self::Kind;

    /// Room for the scans that [`crate::support::Walk`] runs side by side.
    #[doc(hidden)]
    type Scans: Scans + Clone + Default;
    #[doc(hidden)]
    type Captures: Captures;
    /// Whether any rule has a command or an action, or is for `eof`.
    #[doc(hidden)]
    const HAS_EFFECTS: bool;
    /// Whether any rule can match at the end of the input.
    #[doc(hidden)]
    const HAS_ENDING: bool;
    /// Whether to look for kept text after each scan. If not, `more` still works: the token after
    /// it is left to the tables.
    #[doc(hidden)]
    const EXPECTS_MORE: bool;
    #[doc(hidden)]
    const SKIPS_MARK: bool;

    #[doc(hidden)]
    fn tables() -> &'static Tables;
    /// The direct code: finds the next match that is not skipped, or finds none, or gives up.
    /// `origin` is where the input starts, for assertions.
    #[doc(hidden)]
    fn scan(bytes: &[u8], at: usize, mode: u32, origin: usize) -> Found;
    /// Whether `code` is that of a kind whose token [`Lex::plain`] makes.
    #[doc(hidden)]
    fn is_plain(code: u32) -> bool;
    #[doc(hidden)]
    fn plain(code: u32, input: &'src Self::Input, start: usize, end: usize) -> Self;
    /// Like [`Lex::plain`] for a token without a payload; see [`crate::support::LOOKED_UP`].
    #[doc(hidden)]
    fn unit(_code: u32) -> Self {
        unreachable!("only generated code looks tokens up")
    }
    /// Whether `code` is that of a kind without a payload.
    #[doc(hidden)]
    fn is_unit(_code: u32) -> bool {
        false
    }
    /// [`Lex::unit`] as a `match`, which can merge with the caller's own.
    #[doc(hidden)]
    fn unit_by_match(code: u32) -> Self {
        Self::unit(code)
    }
    /// Runs the rule of any other code. A failure is left in the context.
    #[doc(hidden)]
    fn act(code: u32, context: &mut Context<'src, Self>) -> Option<Self>;
    #[doc(hidden)]
    fn mode_number(mode: Self::Mode) -> u32;
    #[doc(hidden)]
    fn numbered_mode(number: u32) -> Self::Mode;
}

/// A token enum whose rules can run on a state of the type `S`.
///
/// That is [`Lex::State`], unless the state has a lifetime of its own, as in
/// `type State<'t> = &'t mut Table;`. No associated type of the token could name that lifetime, so
/// [`lexer!`](crate::lexer!) implements this trait for it instead.
pub trait Act<'src, S>: Lex<'src> {
    #[doc(hidden)]
    fn act_on(code: u32, context: &mut Context<'src, Self, S>) -> Option<Self>;
}

impl<'src, T: Lex<'src>> Act<'src, T::State> for T {
    #[inline(always)]
    fn act_on(code: u32, context: &mut Context<'src, T>) -> Option<T> {
        T::act(code, context)
    }
}

/// The [`Lex::State`] of a definition whose state has a lifetime of its own. There is no such value.
#[doc(hidden)]
#[derive(Debug)]
pub enum StateWithItsOwnLifetime {}

/// The `lex` that an action gets: the match, the user's state, and the mode commands.
///
/// `S` is the definition's `type State`. It has to be written only if it has a lifetime of its own.
pub struct Context<'src, T: Lex<'src>, S = <T as Lex<'src>>::State> {
    /// The value of the definition's `type State`.
    pub state: S,
    pub(crate) input: &'src T::Input,
    /// The token, as offsets into `input`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The absolute offset of `input`, which only in a stream is not 0.
    pub(crate) base: usize,
    pub(crate) in_stream: bool,
    pub(crate) modes: Modes,
    pub(crate) captures: T::Captures,
    /// Made by the first `emit`.
    #[cfg(feature = "alloc")]
    pub(crate) queue: Option<VecDeque<Item<'src, T>>>,
    /// The first failure of the running rule, with its detail.
    pub(crate) fault: Option<(ErrorKind<T::Error>, u32)>,
    /// Whether the running rule has failed, emitted, or kept text where that was not expected. For
    /// a rule that does none of these, the compiler drops the test.
    pub(crate) unusual: bool,
    pub(crate) seen: Seen,
}

/// What a lexer yields.
pub(crate) type Item<'src, T> = Result<(T, Range<usize>), Error<<T as Lex<'src>>::Error>>;

/// The payload-free twin of a token enum.
///
/// It is `Copy`, ordered and hashable, and `as usize` numbers its variants from 0. `Kind::ALL`
/// lists them and `kind.name()` is the variant's name. It displays as messages want it: as the
/// text in backquotes if that is always the same, and otherwise as the name.
/// `type Kind = Name;` in the definition gives it a name of its own, for `use`, `impl` and derives.
///
/// ```
/// use lexgen::Lex;
///
/// lexgen::lexer! {
///     enum Token<'src> { Plus = "+", Word(&'src str) = r"\w+" }
/// }
/// type Kind = lexgen::Kind<Token<'static>>;
///
/// assert_eq!(Token::Word("x").kind(), Kind::Word);
/// assert_eq!(format!("expected {} or {}", Kind::Plus, Kind::Word), "expected `+` or Word");
/// assert_eq!(Kind::Plus.name(), "Plus");
/// ```
pub type Kind<T> = <T as Lex<'static>>::Kind;

/// A token enum that can be lexed from input that arrives in parts.
///
/// [`lexer!`](crate::lexer!) implements it for `Token<'static>`, unless the definition needs the
/// whole input at once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be lexed from a stream",
    note = "a stream holds only a part of the input, so its actions cannot call `rest` or `advance`, and its `type State` and `type Error` cannot borrow",
    note = "use a mode or `if next(…)` in place of `rest`, or read the whole input and call `lexer`"
)]
pub trait Streamable: Lex<'static> {
    /// The same enum, borrowing from a stream's buffer for `'a`.
    type Token<'a>: Lex<'a, Input = Self::Input, Error = Self::Error, State = Self::State>;

    /// Gives a token another lifetime, so that it can wait in a queue while the buffer changes. It
    /// fails if the payload borrows in a way that is not known.
    #[doc(hidden)]
    fn rebind<'a, 'b>(token: Self::Token<'a>, texts: &mut dyn Texts<'b>)
    -> Option<Self::Token<'b>>;
}

/// A token enum whose items an `Incremental` can keep while their text changes.
///
/// [`lexer!`](crate::lexer!) implements it for `Token<'static>`, unless the definition's `type State`
/// or `type Error` borrows from the input.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be lexed incrementally",
    note = "the text changes while states and errors are kept, so `type State` and `type Error` cannot borrow from it",
    note = "if the state has a lifetime of its own, write `Incremental::<Token, _>`"
)]
pub trait Editable<S = <Self as Lex<'static>>::State>: Lex<'static> {
    /// The same enum, for a text that lasts for `'a`.
    #[doc(hidden)]
    type For<'a>: Act<'a, S, Input = Self::Input, Error = Self::Error, Mode = Self::Mode, Kind = Self::Kind>;

    #[doc(hidden)]
    fn are_same(_: &Self::Error, _: &Self::Error) -> bool {
        false
    }
}

/// The size of a lexer at each stage, summed over its modes. The dead state is not counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StateCounts {
    /// The states of the ε-NFA from Thompson's construction.
    pub nfa: usize,
    /// The states of the DFA from the subset construction.
    pub dfa: usize,
    /// The states of the minimal DFA.
    pub minimal: usize,
}

#[doc(hidden)]
pub const fn state_counts(nfa: usize, dfa: usize, minimal: usize) -> StateCounts {
    StateCounts { nfa, dfa, minimal }
}
