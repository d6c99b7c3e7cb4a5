//! What generated code calls. None of this is public interface: it changes with the generator.
#![allow(missing_docs)]

pub use lexgen;
pub use lexgen::support::LOOKED_UP;
use lexgen::support::{Found, GAVE_UP, Tables};

pub use crate::__private_module as private_module;
pub use crate::callback::{Returned, Skipped};
use crate::lexer::{Lexer, Logos};
pub use crate::mismatch::error_end;
use crate::source::{Chunk, Source};
use crate::walker::{UNDECIDED, Walker};

/// A module in which none of the user's names can shadow anything. Only `$crate` leads from there
/// to this crate, since `#[logos(crate = …)]` may be relative to a function's body.
#[doc(hidden)]
#[macro_export]
macro_rules! __private_module {
    ($($items:tt)*) => {
        mod lexgen_generated {
            use $crate::internal::lexgen as lexgen_runtime;
            $($items)*
        }
    };
}

/// Makes the next match the current token, and returns its code.
#[inline(always)]
pub fn next_match<'s, T: Logos<'s, Source: AsRef<[u8]>>>(
    lexer: &mut Lexer<'s, T>,
    scan: impl FnOnce(&[u8], usize) -> Found,
    tables: &'static Tables,
) -> u32 {
    let bytes = lexer.source.as_ref();
    let mut found = Found { code: GAVE_UP, start: lexer.end, end: lexer.end };
    if !lexer.walker.is_needed() {
        found = scan(bytes, lexer.end);
    }
    if found.code == GAVE_UP {
        // Lending out a part of the lexer would keep all of it out of registers.
        let mut walker = core::mem::replace(&mut lexer.walker, Walker::new(None));
        found = walker.walk(bytes, found.start, tables);
        lexer.walker = walker;
    }
    (lexer.start, lexer.end) = (found.start, found.end);
    found.code
}

/// Runs a closure, whose parameter thereby has a type.
#[inline(always)]
pub fn call<'a, 's, T: Logos<'s>, R>(
    lexer: &'a mut Lexer<'s, T>,
    callback: impl FnOnce(&'a mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// The item of a variant with a field. The variant comes first, so that the compiler learns the
/// field's type from it, and blames a callback that returns another.
#[inline(always)]
pub fn with_field<'s, T: Logos<'s>, P>(
    variant: impl FnOnce(P) -> T,
    returned: impl Returned<'s, P, T>,
    lexer: &mut Lexer<'s, T>,
) -> Option<Result<T, T::Error>> {
    returned.item(variant, lexer)
}

#[inline(always)]
pub fn token<T, E>(token: T) -> Option<Result<T, E>> {
    Some(Ok(token))
}

#[inline(always)]
pub fn unit<'s, T: Logos<'s>>(code: u32) -> Option<Result<T, T::Error>> {
    token(T::unit_token(code))
}

/// The item for any other code: a token without a field, an error, or nothing at the end of the input.
#[inline(always)]
pub fn without_arm<'s, T: Logos<'s, Source: AsRef<[u8]>>>(
    lexer: &mut Lexer<'s, T>,
    code: u32,
    tables: &Tables,
    leads: &[u8],
) -> Option<Result<T, T::Error>> {
    if code < UNDECIDED {
        return unit(code);
    }
    if code == UNDECIDED {
        return None;
    }
    lexer.end = error_end(lexer.source.as_ref(), lexer.start, lexer.end, tables, leads)?;
    Some(Err(T::default_error(lexer)))
}

/// What logos hides for its own generated code, and some callbacks use all the same.
pub trait LexerInternal<'source> {
    type Token: Logos<'source>;

    /// Where the current token starts.
    fn offset(&self) -> usize;
    /// The chunk at an offset of the source.
    fn read<C: Chunk<'source>>(&self, offset: usize) -> Option<C>;
    /// Empties the current token, at its end.
    fn trivia(&mut self);
    /// Ends the current token at the first boundary from `offset` on.
    fn end_to_boundary(&mut self, offset: usize);
    /// Ends the current token at `offset`, which is a boundary and not before its start.
    fn end(&mut self, offset: usize);
    /// Whether the source is only the first part of the input.
    fn is_prefix(&self) -> bool;
}

impl<'source, T: Logos<'source>> LexerInternal<'source> for Lexer<'source, T> {
    type Token = T;

    fn offset(&self) -> usize {
        self.start
    }

    fn read<C: Chunk<'source>>(&self, offset: usize) -> Option<C> {
        self.source.read(offset)
    }

    fn trivia(&mut self) {
        self.start = self.end;
    }

    fn end_to_boundary(&mut self, offset: usize) {
        self.end(self.source.find_boundary(offset));
    }

    fn end(&mut self, offset: usize) {
        assert!(
            offset >= self.start && self.source.is_boundary(offset),
            "a token cannot end there"
        );
        self.end = offset;
        // A memo holds only for the text after the match that it came from.
        self.walker = Walker::new(self.walker.partial);
    }

    fn is_prefix(&self) -> bool {
        self.walker.partial.is_some()
    }
}
