//! Runs a rule's commands and its action.
//!
//! # Why methods and not one trait
//! An action may return its payload or a `Result` of it, with any error that converts, and either
//! may have to be coerced. A trait with several implementations would leave `text.parse().unwrap()`
//! or `Ok(1)` ambiguous. Method lookup tries an inherent method first, which settles an open type,
//! and a trait's only if the type is known to differ; and it tries `self`, `&self`, `&mut self` and
//! `*self` in turn. So the implementations of `lexgen_result` below are tried from the top down.
//! Generated code is `finish(run(..).lexgen_result().lexgen_converted(), context)`. The methods have
//! such names so that no trait of the user's can stand in for them.

use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::captures::Captured;
use crate::input::{BYTE_ORDER_MARK, Sealed};
use crate::{Context, ErrorKind, Input, Lex};

/// What was written after `=>`, where the payload is `P`.
pub struct Given<P, V>(V, PhantomData<P>);

#[inline(always)]
pub fn given<P, V>(value: V) -> Given<P, V> {
    Given(value, PhantomData)
}

impl<P> Given<P, P> {
    /// A value of the payload's own type is a constant.
    #[inline(always)]
    pub fn lexgen_action<C>(self) -> impl FnOnce(&mut C) -> P {
        |_| self.0
    }
}

pub trait AsFunction<V> {
    fn lexgen_action(self) -> V;
}

impl<P, V> AsFunction<V> for Given<P, V> {
    #[inline(always)]
    fn lexgen_action(self) -> V {
        self.0
    }
}

/// What an action returned, where the payload is `P` and the lexer's error is `E`.
pub struct Returned<P, E, R>(Other<E, R>, PhantomData<P>);

/// The same, whatever the payload. It is in a cell so that a method on a reference can take it.
pub struct Other<E, R>(Cell<Option<R>>, PhantomData<E>);

/// An action's result, whose error `F` is yet to become an `E`.
pub struct Failed<V, E, F>(Result<V, F>, PhantomData<E>);

#[inline(always)]
pub fn run<'src, P, T: Lex<'src>, S, R>(
    context: &mut Context<'src, T, S>,
    action: impl FnOnce(&mut Context<'src, T, S>) -> R,
) -> Returned<P, T::Error, R> {
    Returned(Other(Cell::new(Some(action(context))), PhantomData), PhantomData)
}

impl<E, R> Other<E, R> {
    #[inline(always)]
    fn take(&self) -> R {
        self.0.take().expect("generated code takes the value once")
    }
}

impl<P, E> Returned<P, E, P> {
    #[inline(always)]
    pub fn lexgen_result(self) -> Failed<P, E, E> {
        Failed(Ok(self.take()), PhantomData)
    }
}

pub trait FromResult<V, E, F> {
    fn lexgen_result(self) -> Failed<V, E, F>;
}

impl<P, E, F> FromResult<P, E, F> for Returned<P, E, Result<P, F>> {
    #[inline(always)]
    fn lexgen_result(self) -> Failed<P, E, F> {
        Failed(self.take(), PhantomData)
    }
}

/// A variant's only field may come in a tuple, as several do.
impl<P, E> FromResult<P, E, E> for Returned<P, E, (P,)> {
    #[inline(always)]
    fn lexgen_result(self) -> Failed<P, E, E> {
        Failed(Ok(self.take().0), PhantomData)
    }
}

impl<P, E, F> FromResult<P, E, F> for &Returned<P, E, Result<(P,), F>> {
    #[inline(always)]
    fn lexgen_result(self) -> Failed<P, E, F> {
        Failed(self.take().map(|(field,)| field), PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "this action returns `{Self}`, but its rule needs `{P}`",
    label = "this must return `{P}`, or a `Result` of it",
    note = "an action returns its token's payload, or `()` if there is none"
)]
pub trait Returns<P> {}

/// Words the error where no coercion could help. Elsewhere rustc does, less clearly.
pub trait Mistaken<P, E, R>: Sized {
    fn lexgen_result(self) -> Failed<P, E, E>
    where
        R: Returns<P>,
    {
        unreachable!("nothing implements `Returns`")
    }
}

impl<P, E, V> Mistaken<P, E, Option<V>> for Returned<P, E, Option<V>> {}

macro_rules! never_coerced_to {
    ($($ty:ty),*) => { $(impl<E, R> Mistaken<$ty, E, R> for &mut Returned<$ty, E, R> {})* };
}

never_coerced_to!(
    (),
    bool,
    char,
    f32,
    f64,
    usize,
    u8,
    u16,
    u32,
    u64,
    u128,
    isize,
    i8,
    i16,
    i32,
    i64,
    i128
);
#[cfg(feature = "alloc")]
never_coerced_to!(alloc::string::String);

/// The value is of another type than the payload, which generated code then coerces.
impl<P, E, R> Deref for Returned<P, E, R> {
    type Target = Other<E, R>;

    #[inline(always)]
    fn deref(&self) -> &Other<E, R> {
        &self.0
    }
}

impl<E, V, F> Other<E, Result<V, F>> {
    #[inline(always)]
    pub fn lexgen_result(&self) -> Failed<V, E, F> {
        Failed(self.take(), PhantomData)
    }
}

impl<E, V> FromResult<V, E, E> for &Other<E, V> {
    #[inline(always)]
    fn lexgen_result(self) -> Failed<V, E, E> {
        Failed(Ok(self.take()), PhantomData)
    }
}

impl<P, E> Failed<P, E, E> {
    #[inline(always)]
    pub fn lexgen_converted(self) -> Result<P, E> {
        self.0
    }
}

#[diagnostic::on_unimplemented(
    message = "this action fails with `{Self}`, which does not convert into the lexer's error, `{E}`",
    label = "this can fail",
    note = "declare `type Error = …;` before the enum, with a type that implements `From<{Self}>`"
)]
pub trait ActionError<E> {
    fn into_error(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E, F: Into<E>> ActionError<E> for F {
    #[inline(always)]
    fn into_error(self) -> E {
        self.into()
    }
}

pub trait IntoError<P, E, F> {
    fn lexgen_converted(self) -> Result<P, E>
    where
        F: ActionError<E>;
}

impl<P, E, F> IntoError<P, E, F> for Failed<P, E, F> {
    #[inline(always)]
    fn lexgen_converted(self) -> Result<P, E>
    where
        F: ActionError<E>,
    {
        self.0.map_err(F::into_error)
    }
}

#[inline(always)]
pub fn finish<'src, P, T: Lex<'src>, S>(
    result: Result<P, T::Error>,
    context: &mut Context<'src, T, S>,
) -> Option<P> {
    result.map_err(|error| context.fail(ErrorKind::Action(error), 0)).ok()
}

/// The command `push`. Without an allocator `needs_alloc!` stops the build, with one error.
#[inline(always)]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub fn push<'src, T: Lex<'src>, S>(context: &mut Context<'src, T, S>, mode: T::Mode) {
    #[cfg(feature = "alloc")]
    context.push(mode);
}

/// The command `pop`. If it fails, the rest of the rule is not run.
#[inline(always)]
pub fn pop<'src, T: Lex<'src>, S>(context: &mut Context<'src, T, S>) -> Option<()> {
    if !context.modes.pop() {
        context.fail(ErrorKind::NothingToPop, 0);
        return None;
    }
    Some(())
}

/// Runs the commands of an empty rule. If they fail, or the lexer is going round, the error takes a
/// character with it or ends the input, so that the rule does not come again.
#[inline]
pub fn empty<'src, T: Lex<'src>, S>(
    context: &mut Context<'src, T, S>,
    commands: impl FnOnce(&mut Context<'src, T, S>) -> Option<()>,
) -> Option<()> {
    if context.modes.stall(context.extent().end) && commands(context).is_some() {
        return Some(());
    }
    context.fail(ErrorKind::Stuck, 0);
    match (1..=4).map(|length| context.end + length).find(|&end| context.input.is_boundary(end)) {
        Some(end) => context.end = end,
        None => context.modes.ended = true,
    }
    None
}

#[inline(always)]
pub fn text<I: Input + ?Sized>(input: &I, start: usize, end: usize) -> &I {
    input.between(start, end)
}

/// Calls a rule's function for captures with the input, the start and the end of the match, and
/// the offset at which the input starts for assertions.
#[inline(always)]
pub fn find_captures<'src, T: Lex<'src, Captures = Captured<N>>, S, R, const N: usize>(
    context: &Context<'src, T, S>,
    find: impl FnOnce(&[u8], usize, usize, usize) -> R,
) -> R {
    let bytes = context.input.raw();
    let is_marked = T::SKIPS_MARK && context.base == 0 && bytes.starts_with(BYTE_ORDER_MARK);
    let origin = if is_marked { BYTE_ORDER_MARK.len() } else { 0 };
    find(bytes, context.start + context.captures.kept, context.end, origin)
}

#[inline(always)]
pub fn captured<'src, T: Lex<'src>, S>(
    context: &Context<'src, T, S>,
    [start, end]: [usize; 2],
) -> &'src T::Input {
    context.input.between(start, end)
}

/// Lets the action that runs next read these captures.
#[inline(always)]
pub fn offer<'src, T: Lex<'src, Captures = Captured<N>>, S, const N: usize, const OWN: usize>(
    context: &mut Context<'src, T, S>,
    names: &'static [&'static str; OWN],
    spans: [[usize; 2]; OWN],
) {
    context.captures.names = names;
    context.captures.spans[..OWN].copy_from_slice(&spans);
}

/// Two errors of actions, which differ unless their type can say that they are equal.
pub struct Errors<'a, E>(pub &'a E, pub &'a E);

impl<E: PartialEq> Errors<'_, E> {
    #[inline]
    pub fn lexgen_are_same(self) -> bool {
        self.0 == self.1
    }
}

pub trait Incomparable: Sized {
    #[inline]
    fn lexgen_are_same(self) -> bool {
        false
    }
}

impl<E> Incomparable for Errors<'_, E> {}
