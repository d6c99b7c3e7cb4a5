//! The iterator that draws on lanes.

use core::fmt;
use core::iter::FusedIterator;

use crate::input::Sealed;
use crate::lanes::cursor::{Cursor, is_plain};
use crate::lanes::engine::Engine;
use crate::lanes::marks::LOST;
use crate::lex::{Act, Item, Lex};
use crate::lexer::Lexer;

/// An iterator with exactly a [`Lexer`]'s items, which finds them a block ahead where that is
/// faster. [`Lexer::buffered`] makes one.
pub struct Buffered<'src, T: Lex<'src>, S = <T as Lex<'src>>::State> {
    lexer: Lexer<'src, T, S>,
    /// The lexer works by itself until it has reached this offset.
    until: usize,
    lanes: Lanes,
}

/// It is apart from the lexer so that its `Drop` asks nothing of the input's lifetime.
struct Lanes {
    cursor: Cursor,
    engine: Engine,
}

impl Drop for Lanes {
    #[inline(always)]
    fn drop(&mut self) {
        if self.cursor.peek().is_some() {
            self.cursor.close(&mut self.engine);
        }
    }
}

impl<'src, T: Act<'src, S>, S> Lexer<'src, T, S> {
    /// An iterator over the same items, which is faster on inputs of more than a few kilobytes.
    ///
    /// Only matching is done ahead, in bounded memory. A rule's action runs, and its payload is
    /// made, when `next` comes to it, as they would be here.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token { _ = " ", Number(u32) = r"[0-9]+", Plus = "+" }
    /// }
    ///
    /// let text = "12 + 3 ".repeat(1000);
    /// assert!(Token::lexer(&text).buffered().eq(Token::lexer(&text)));
    /// ```
    #[inline(always)]
    pub fn buffered(self) -> Buffered<'src, T, S> {
        Buffered::new(self, None)
    }
}

impl<'src, T: Act<'src, S>, S> Buffered<'src, T, S> {
    #[inline(always)]
    fn new(lexer: Lexer<'src, T, S>, forced: Option<usize>) -> Self {
        let engine = Engine::new(T::tables(), forced);
        let until = if Engine::wants(forced, lexer.input().raw().len() - lexer.at) {
            0
        } else {
            usize::MAX
        };
        Self { lexer, until, lanes: Lanes { cursor: Cursor::NEW, engine } }
    }

    /// For tests: speculates on every block of this length, even where that does not pay.
    #[doc(hidden)]
    pub fn always_guessing(lexer: Lexer<'src, T, S>, block: usize) -> Self {
        Self::new(lexer, Some(block))
    }

    /// The value of the definition's `type State`, as it is after the last item.
    pub fn state(&self) -> &S {
        self.lexer.state()
    }

    /// The value of the definition's `type State`, to change.
    pub fn state_mut(&mut self) -> &mut S {
        self.lexer.state_mut()
    }

    /// The lexer, standing after the last item. What was found ahead of that is dropped.
    pub fn into_lexer(mut self) -> Lexer<'src, T, S> {
        self.lanes.cursor.release(&mut self.lexer);
        self.lexer
    }
}

impl<'src, T: Act<'src, S>, S> Iterator for Buffered<'src, T, S> {
    type Item = Item<'src, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { lexer, until, lanes: Lanes { cursor, engine } } = self;
        while lexer.at >= *until {
            match cursor.peek() {
                Some(found) if is_plain::<T>(found.code) => {
                    cursor.advance(1);
                    let token = T::plain(found.code, lexer.input(), found.start, found.end);
                    return Some(Ok((token, found.start..found.end)));
                }
                Some(found) if found.code != LOST.into() => {
                    if let Some(token) = cursor.run_rule(lexer, found) {
                        return Some(Ok(token));
                    }
                }
                _ => *until = cursor.resume(lexer, engine),
            }
        }
        lexer.next()
    }
}

impl<'src, T: Act<'src, S>, S> FusedIterator for Buffered<'src, T, S> {}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Buffered<'src, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffered").field("mode", &self.lexer.mode()).finish_non_exhaustive()
    }
}
