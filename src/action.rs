//! Runs actions and makes payloads.
//!
//! # Why methods and not one trait
//! An action may return its payload or a `Result` of it, with any error that converts. A trait
//! with two implementations would leave `text.parse().unwrap()` or `Ok(1)` ambiguous. Method
//! lookup tries an inherent method first, which settles an open type, and a trait's only if the
//! type is known to differ. Generated code is `finish(run(..).result().converted(), context)`.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::input::Sealed;
use crate::{Context, ErrorKind, Input, Lex};

/// What an action returned, where the payload is `P` and the lexer's error is `E`.
pub struct Returned<P, E, R>(R, PhantomData<(P, E)>);

/// An action's result, whose error `F` is yet to become an `E`.
pub struct Failed<P, E, F>(Result<P, F>, PhantomData<E>);

#[inline(always)]
pub fn run<'src, P, T: Lex<'src>, R>(
    context: &mut Context<'src, T>,
    action: impl FnOnce(&mut Context<'src, T>) -> R,
) -> Returned<P, T::Error, R> {
    Returned(action(context), PhantomData)
}

impl<P, E> Returned<P, E, P> {
    #[inline(always)]
    pub fn result(self) -> Failed<P, E, E> {
        Failed(Ok(self.0), PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "this action returns `{Self}`, but its rule needs `{P}`",
    label = "this must return `{P}`, or a `Result` of it",
    note = "an action returns its token's payload, or `()` if there is none"
)]
pub trait Fallible<P> {
    type Error;
    fn into_result(self) -> Result<P, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<P, F> Fallible<P> for Result<P, F> {
    type Error = F;

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

pub trait FromResult<P, E, R> {
    fn result(self) -> Failed<P, E, R::Error>
    where
        R: Fallible<P>;
}

impl<P, E, R> FromResult<P, E, R> for Returned<P, E, R> {
    #[inline(always)]
    fn result(self) -> Failed<P, E, R::Error>
    where
        R: Fallible<P>,
    {
        Failed(self.0.into_result(), PhantomData)
    }
}

impl<P, E> Failed<P, E, E> {
    #[inline(always)]
    pub fn converted(self) -> Result<P, E> {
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
    fn converted(self) -> Result<P, E>
    where
        F: ActionError<E>;
}

impl<P, E, F> IntoError<P, E, F> for Failed<P, E, F> {
    #[inline(always)]
    fn converted(self) -> Result<P, E>
    where
        F: ActionError<E>,
    {
        self.0.map_err(F::into_error)
    }
}

#[inline(always)]
pub fn finish<'src, P, T: Lex<'src>>(
    result: Result<P, T::Error>,
    context: &mut Context<'src, T>,
) -> Option<P> {
    result.map_err(|error| context.fail(ErrorKind::Action(error), 0)).ok()
}

/// The command `push`. Without an allocator `needs_alloc!` stops the build, with one error.
#[inline(always)]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub fn push<'src, T: Lex<'src>>(context: &mut Context<'src, T>, mode: T::Mode) {
    #[cfg(feature = "alloc")]
    context.push(mode);
}

/// The command `pop`. If it fails, the rest of the rule is not run.
#[inline(always)]
pub fn pop<'src, T: Lex<'src>>(context: &mut Context<'src, T>) -> Option<()> {
    context.pop();
    context.fault.is_none().then_some(())
}

/// The token's text as a `str`. `name` is that of the payload, for the message.
#[inline]
pub fn utf8<'src, T: Lex<'src>>(context: &mut Context<'src, T>, name: u32) -> Option<&'src str> {
    let text = context.text().to_text();
    if text.is_none() {
        context.fail(ErrorKind::Payload, name);
    }
    text
}

#[diagnostic::on_unimplemented(
    message = "a payload of type `{Self}` cannot be made from the token's text",
    label = "this does not implement `FromStr`",
    note = "implement `FromStr`, or give the rule an action: `=> |lex| …`",
    note = "for the text itself, write `&'src str`, in an enum that has `<'src>`"
)]
pub trait FromText: Sized {
    fn from_text(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<P: FromStr> FromText for P {
    #[inline(always)]
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

/// The payload that `FromStr` makes of the token's text.
#[inline]
pub fn parse<'src, P: FromText, T: Lex<'src>>(
    context: &mut Context<'src, T>,
    name: u32,
) -> Option<P> {
    let payload = P::from_text(utf8(context, name)?);
    if payload.is_none() {
        context.fail(ErrorKind::Payload, name);
    }
    payload
}

#[inline(always)]
pub fn text<I: Input + ?Sized>(input: &I, start: usize, end: usize) -> &I {
    input.between(start, end)
}

/// A token that no longer borrows, or the parts from which it can be made again.
pub enum Rebound<'a, I: ?Sized, T> {
    Owned(T),
    /// The code of a plain token, and its text if it has any.
    Plain(u32, Option<&'a I>),
    /// The payload borrows in a way that is not known.
    Borrowed,
}
