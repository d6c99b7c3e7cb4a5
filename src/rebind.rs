//! Moves a token to another lifetime, so that it can wait in a stream's queue while the buffer changes.
//!
//! Generated code takes the token apart and builds it again, with each text that it borrows
//! replaced by [`Texts`]. What a type allows is found by method lookup, as in `action`.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

/// Gives a text of the new lifetime for each of the old, in the order that a token holds them.
pub trait Texts<'b> {
    fn text(&mut self, text: &str) -> &'b str;
    fn bytes(&mut self, bytes: &[u8]) -> &'b [u8];
}

/// A token to be taken apart.
pub struct Whole<T>(pub Option<T>);

/// The token's fields can be moved out of it.
#[derive(Clone, Copy)]
pub struct ByValue;

/// The token has a destructor, so its fields can only be cloned.
#[derive(Clone, Copy)]
pub struct ByReference;

#[allow(drop_bounds, reason = "it is exactly `Drop` that forbids moving a field")]
impl<T: Drop> Whole<T> {
    pub fn lexgen_open(&mut self) -> Option<(ByReference, &T)> {
        Some((ByReference, self.0.as_ref()?))
    }
}

pub trait Open<T> {
    fn lexgen_open(&mut self) -> Option<(ByValue, T)>;
}

impl<T> Open<T> for Whole<T> {
    fn lexgen_open(&mut self) -> Option<(ByValue, T)> {
        Some((ByValue, self.0.take()?))
    }
}

/// A field, as a pattern has bound it.
pub struct Field<How, V>(pub How, pub V);

impl<V> Field<ByValue, V> {
    pub fn lexgen_owned(self) -> Option<V> {
        Some(self.1)
    }
}

impl<V: Clone> Field<ByReference, &V> {
    pub fn lexgen_owned(self) -> Option<V> {
        Some(self.1.clone())
    }
}

pub trait Immovable<V>: Sized {
    fn lexgen_owned(self) -> Option<V> {
        None
    }
}

impl<V> Immovable<V> for Field<ByReference, &V> {}

/// A value that borrows from the input.
pub struct Borrowing<V>(pub V);

impl<'b, V: Rebind<'b>> Borrowing<V> {
    pub fn lexgen_rebind(self, texts: &mut dyn Texts<'b>) -> Option<V::Rebound> {
        Some(self.0.rebind(texts))
    }
}

pub trait Opaque: Sized {
    fn lexgen_rebind<V>(self, _: &mut dyn Texts<'_>) -> Option<V> {
        None
    }
}

impl<V> Opaque for Borrowing<V> {}

/// A type with just one lifetime, that of some texts. With two, one might be `'static`.
pub trait Rebind<'b> {
    type Rebound;
    fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound;
}

macro_rules! rebind_texts {
    ($($text:ty => $method:ident),*) => {$(
        impl<'b> Rebind<'b> for &$text {
            type Rebound = &'b $text;

            fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound {
                texts.$method(self)
            }
        }

        #[cfg(feature = "alloc")]
        impl<'b> Rebind<'b> for Cow<'_, $text> {
            type Rebound = Cow<'b, $text>;

            fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound {
                match self {
                    Cow::Borrowed(text) => Cow::Borrowed(texts.$method(text)),
                    Cow::Owned(text) => Cow::Owned(text),
                }
            }
        }
    )*};
}

rebind_texts!(str => text, [u8] => bytes);

impl<'b, V: Rebind<'b>> Rebind<'b> for Option<V> {
    type Rebound = Option<V::Rebound>;

    fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound {
        self.map(|value| value.rebind(texts))
    }
}

#[cfg(feature = "alloc")]
impl<'b, V: Rebind<'b>> Rebind<'b> for Vec<V> {
    type Rebound = Vec<V::Rebound>;

    fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound {
        self.into_iter().map(|value| value.rebind(texts)).collect()
    }
}

#[cfg(feature = "alloc")]
impl<'b, V: Rebind<'b>> Rebind<'b> for Box<V> {
    type Rebound = Box<V::Rebound>;

    fn rebind(self, texts: &mut dyn Texts<'b>) -> Self::Rebound {
        Box::new((*self).rebind(texts))
    }
}
