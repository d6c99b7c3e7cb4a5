//! What a callback may return, and the item that each type gives.

use crate::lexer::{Lexer, Logos};

/// From a callback: the match gives no token.
pub struct Skip;

/// From a callback: the match gives a token, or is skipped.
pub enum Filter<T> {
    /// The token's field, or the token.
    Emit(T),
    /// No token.
    Skip,
}

/// From a callback: the match gives a token or an error, or is skipped.
pub enum FilterResult<T, E> {
    /// The token's field, or the token.
    Emit(T),
    /// No token.
    Skip,
    /// An error.
    Error(E),
}

/// The callback that skips its match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// What a match gives. It is `None` if the match is skipped.
type Item<'s, T> = Option<Result<T, <T as Logos<'s>>::Error>>;

/// What the callback of a variant may return, where `P` is the variant's field or else `()`.
#[diagnostic::on_unimplemented(
    message = "this variant's callback cannot return `{Self}`",
    note = "a callback returns the field, here `{P}`, alone or in `Option`, `Result`, `Filter` or `FilterResult`",
    note = "without a field it may also return `bool`, `Skip` or a whole token"
)]
pub trait Returned<'s, P, T: Logos<'s>> {
    /// The item, where `variant` makes the token of a field.
    fn item(self, variant: impl FnOnce(P) -> T, lexer: &mut Lexer<'s, T>) -> Item<'s, T>;
}

/// Implements [`Returned`] for a type and a field, with any further parameters.
macro_rules! returned {
    ($($ty:ty, $field:ty [$($parameter:tt)*] |$value:pat_param, $variant:pat_param, $lexer:pat_param| $item:expr;)*) => {$(
        impl<'s, T: Logos<'s>, $($parameter)*> Returned<'s, $field, T> for $ty {
            #[inline(always)]
            fn item(self, $variant: impl FnOnce($field) -> T, $lexer: &mut Lexer<'s, T>) -> Item<'s, T> {
                let $value = self;
                $item
            }
        }
    )*};
}

returned! {
    P, P [P] |field, variant, _| Some(Ok(variant(field)));
    Option<P>, P [P] |field, variant, lexer| match field {
        Some(field) => Some(Ok(variant(field))),
        None => Some(Err(T::default_error(lexer))),
    };
    Result<P, E>, P [P, E: Into<T::Error>] |result, variant, _| match result {
        Ok(field) => Some(Ok(variant(field))),
        Err(error) => Some(Err(error.into())),
    };
    Filter<P>, P [P] |filter, variant, _| match filter {
        Filter::Emit(field) => Some(Ok(variant(field))),
        Filter::Skip => None,
    };
    FilterResult<P, E>, P [P, E: Into<T::Error>] |filter, variant, _| match filter {
        FilterResult::Emit(field) => Some(Ok(variant(field))),
        FilterResult::Skip => None,
        FilterResult::Error(error) => Some(Err(error.into())),
    };

    bool, () [] |is_valid, variant, lexer| Returned::<(), T>::item(is_valid.then_some(()), variant, lexer);
    Skip, () [] |_, _, _| None;
    Result<Skip, E>, () [E: Into<T::Error>] |result, _, _| Skipped::<T>::item(result);

    T, () [] |token, _, _| Some(Ok(token));
    Result<T, E>, () [E: Into<T::Error>] |result, _, lexer| Returned::<T, T>::item(result, |token| token, lexer);
    Filter<T>, () [] |filter, _, lexer| Returned::<T, T>::item(filter, |token| token, lexer);
    FilterResult<T, E>, () [E: Into<T::Error>] |filter, _, lexer| Returned::<T, T>::item(filter, |token| token, lexer);
}

/// What the callback of a `skip` may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "it returns `()` or `Skip`, alone or in a `Result`"
)]
pub trait Skipped<'s, T: Logos<'s>>: Sized {
    /// The error, if there is one.
    #[inline(always)]
    fn item(self) -> Item<'s, T> {
        None
    }
}

impl<'s, T: Logos<'s>> Skipped<'s, T> for () {}

impl<'s, T: Logos<'s>> Skipped<'s, T> for Skip {}

impl<'s, T: Logos<'s>, E: Into<T::Error>> Skipped<'s, T> for Result<(), E> {
    #[inline(always)]
    fn item(self) -> Item<'s, T> {
        Some(Err(self.err()?.into()))
    }
}

impl<'s, T: Logos<'s>, E: Into<T::Error>> Skipped<'s, T> for Result<Skip, E> {
    #[inline(always)]
    fn item(self) -> Item<'s, T> {
        Some(Err(self.err()?.into()))
    }
}
