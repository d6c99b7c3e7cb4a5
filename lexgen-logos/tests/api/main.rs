//! `lexgen-logos` as its users see it.

mod attributes;
mod callbacks;
mod lexer;
mod matching;

use logos::{Logos, Span};

type Item<'s, T> = (Result<T, <T as Logos<'s>>::Error>, Span);

fn items<'s, T: Logos<'s, Extras: Default>>(source: &'s T::Source) -> Vec<Item<'s, T>> {
    T::lexer(source).spanned().collect()
}

fn tokens<'s, T: Logos<'s, Extras: Default>>(source: &'s T::Source) -> Vec<T> {
    T::lexer(source).map(Result::unwrap).collect()
}
