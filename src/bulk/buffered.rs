//! The iterator that draws on lanes.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use core::sync::atomic::{Ordering, compiler_fence};

use crate::code::Found;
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
    /// An iterator over the same items, which finds them by lanes wherever it measures that to be
    /// faster. It gains most on short tokens that are hard to predict.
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
    #[track_caller]
    pub fn buffered(self) -> Buffered<'src, T, S> {
        Buffered::new(self, None)
    }
}

impl<'src, T: Act<'src, S>, S> Buffered<'src, T, S> {
    #[inline(always)]
    #[track_caller]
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
                    return Some(Ok(plain_token(cursor, lexer.input(), found)));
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

    /// Here the direct code and the lanes each get a loop of their own, which `for` cannot give them.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut sum: B, mut add: F) -> B {
        let Self { lexer, until, lanes: Lanes { cursor, engine } } = &mut self;
        loop {
            while lexer.at < *until {
                let Some(item) = lexer.next() else { return sum };
                sum = add(sum, item);
            }
            while let Some(found) = cursor.peek().filter(|found| found.code != LOST.into()) {
                if is_plain::<T>(found.code) {
                    sum = add(sum, Ok(plain_token(cursor, lexer.input(), found)));
                } else if let Some(token) = cursor.run_rule(lexer, found) {
                    sum = add(sum, Ok(token));
                }
            }
            *until = cursor.resume(lexer, engine);
        }
    }
}

/// Makes the cursor's next token, and passes it.
///
/// A jump on the code would be mispredicted at most tokens. The compiler drops it from a `match`
/// whose arms are all alike, but only while that is not merged with the branches before or after
/// it. So there is a fence on one side, which costs no instruction, and a store on the other.
#[inline(always)]
fn plain_token<'src, T: Lex<'src>>(
    cursor: &mut Cursor,
    input: &'src T::Input,
    Found { code, start, end }: Found,
) -> (T, Range<usize>) {
    if !T::is_unit(code) {
        cursor.advance(1);
        return (T::plain(code, input, start, end), start..end);
    }
    compiler_fence(Ordering::Release);
    let token = T::unit_by_match(code);
    cursor.advance(1);
    (token, start..end)
}

impl<'src, T: Act<'src, S>, S> FusedIterator for Buffered<'src, T, S> {}

impl<'src, T: Act<'src, S>, S> fmt::Debug for Buffered<'src, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffered").field("mode", &self.lexer.mode()).finish_non_exhaustive()
    }
}
