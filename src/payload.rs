//! Makes the token of a rule that has no action: a payload from its text, or else a bare variant.
//!
//! Generated code for a payload is `convert::<P, _>(text).lexgen_payload()`. Method lookup takes the first of
//! these that `P` has, which no single trait could: `FromStr`; `TryFrom` the text as the lexer reads
//! it; `TryFrom` the text as the other of `&str` and `&[u8]`.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::input::Sealed;
use crate::{Context, ErrorKind, Input, Lex};

/// Text that is to become a `P`.
pub struct Convert<'src, P, I: ?Sized>(&'src I, PhantomData<P>);

#[inline(always)]
pub fn convert<P, I: ?Sized>(text: &I) -> Convert<'_, P, I> {
    Convert(text, PhantomData)
}

impl<P: FromStr, I: Input + ?Sized> Convert<'_, P, I> {
    #[inline(always)]
    pub fn lexgen_payload(self) -> Option<P> {
        self.0.to_text()?.parse().ok()
    }
}

pub trait Converted<P> {
    fn lexgen_payload(self) -> Option<P>;
}

impl<'src, P: TryFrom<&'src I>, I: ?Sized> Converted<P> for Convert<'src, P, I> {
    #[inline(always)]
    fn lexgen_payload(self) -> Option<P> {
        P::try_from(self.0).ok()
    }
}

impl<'src, P: TryFrom<&'src [u8]>> Converted<P> for &Convert<'src, P, str> {
    #[inline(always)]
    fn lexgen_payload(self) -> Option<P> {
        P::try_from(self.0.as_bytes()).ok()
    }
}

impl<'src, P: TryFrom<&'src str>> Converted<P> for &Convert<'src, P, [u8]> {
    #[inline(always)]
    fn lexgen_payload(self) -> Option<P> {
        P::try_from(self.0.to_text()?).ok()
    }
}

#[diagnostic::on_unimplemented(
    message = "a payload of type `{Self}` cannot be made from the token's text",
    label = "this implements neither `FromStr` nor `From<&str>`",
    note = "implement one of them, or give the rule an action: `=> |lex| …`"
)]
pub trait FromText {}

/// The last resort, which only words the error.
pub trait Refused<P>: Sized {
    fn lexgen_payload(self) -> Option<P>
    where
        P: FromText,
    {
        None
    }
}

impl<P, I: ?Sized> Refused<P> for &mut Convert<'_, P, I> {}

/// Makes the token an error if its payload could not be made. `name` is for the message.
#[inline(always)]
pub fn payload<'src, P, T: Lex<'src>, S>(
    payload: Option<P>,
    context: &mut Context<'src, T, S>,
    name: u32,
) -> Option<P> {
    if payload.is_none() {
        context.fail(ErrorKind::Payload, name);
    }
    payload
}

/// The tokens that have no payload, by their codes.
pub struct Units<'a, T, const N: usize>(pub &'a [T; N]);

impl<T: Copy, const N: usize> Units<'_, T, N> {
    #[inline(always)]
    pub fn lexgen_unit(self, code: u32, _by_match: impl FnOnce(u32) -> T) -> T {
        self.0[code as usize]
    }
}

/// A token that is not `Copy` cannot be read from the table, but a `match` that stands alone in a
/// function compiles to the same.
pub trait NotCopy<T>: Sized {
    #[inline(always)]
    fn lexgen_unit(self, code: u32, by_match: impl FnOnce(u32) -> T) -> T {
        #[inline(never)]
        fn alone<T>(code: u32, by_match: impl FnOnce(u32) -> T) -> T {
            by_match(code)
        }
        alone(code, by_match)
    }
}

impl<T, const N: usize> NotCopy<T> for Units<'_, T, N> {}
