//! Keeps the items of a text current while it is edited, by lexing again only what may have changed.
//!
//! The method is Wagner and Graham's ("General incremental lexical analysis", 1997), on blocks of
//! items in place of single ones. A block records how far its scans have looked, and a snapshot of
//! the lexer at its end. After an edit, lexing starts at the first block that has looked at the
//! edit. It stops where the offset and the snapshot meet those of an old block's end, and starts
//! again at the next block that has looked at the edit, if there is one.

mod block;
mod change;
mod edit;
mod recorder;
mod relex;
mod tree;

use alloc::vec::Vec;
use core::fmt;
use core::iter::successors;
use core::ops::Range;

use crate::error::Error;
use crate::input::Sealed;
use crate::lex::{Editable, Lex};
use block::{BlockOf, Facts, Item, View, Views};
use change::Change;
pub use edit::BadEdit;
use edit::Edit;
use recorder::{Recorder, Size};
use relex::{Patch, Relex};
use tree::Tree;

const SIZE: Size = Size { items: 128, bytes: 4096 };

/// The kinds, spans and errors of a text, kept current by [`Incremental::edit`].
///
/// The items are always those of a fresh lexer, without their payloads. The caller owns the text.
/// `S` is the definition's `type State`. It has to be written only if it has a lifetime of its own.
///
/// ```
/// lexgen::lexer! {
///     enum Token { _ = " ", Word = r"[a-z]+", Number = r"[0-9]+" }
/// }
/// type Kind = lexgen::Kind<Token>;
///
/// let mut text = String::from("one two three");
/// let mut tokens = lexgen::Incremental::<Token>::new(&text);
///
/// text.replace_range(5..6, "22");
/// let changed = tokens.edit(&text, 5..6, 2)?;
/// assert_eq!(changed, 4..8);
/// let new: Vec<_> = tokens.within(changed).flatten().collect();
/// assert_eq!(new, [(Kind::Word, 4..5), (Kind::Number, 5..7), (Kind::Word, 7..8)]);
/// # Ok::<(), lexgen::BadEdit>(())
/// ```
pub struct Incremental<T: Editable<S>, S = <T as Lex<'static>>::State> {
    blocks: Tree<Facts, BlockOf<'static, T, S>>,
    /// The last item, if the text ends with something open. No block holds it, since it starts at
    /// an opener that may lie in any of them.
    unclosed: Option<Error<T::Error>>,
    first_state: S,
    affected: Range<usize>,
    size: Size,
}

impl<T: Editable<S>, S: Clone + PartialEq> Incremental<T, S> {
    /// Lexes `text`.
    pub fn new(text: &(impl AsRef<T::Input> + ?Sized)) -> Self
    where
        S: Default,
    {
        Self::with_state(text, S::default())
    }

    /// Like [`Incremental::new`], with a first value for the definition's `type State`.
    pub fn with_state(text: &(impl AsRef<T::Input> + ?Sized), state: S) -> Self {
        Self::in_blocks_of(SIZE.items, text.as_ref(), state)
    }

    /// For tests, which want many blocks in a short text.
    #[doc(hidden)]
    pub fn in_blocks_of(items: usize, text: &T::Input, state: S) -> Self {
        let size = Size { items, ..SIZE };
        let mut recorder = Recorder::<T::For<'_>, S>::new(text, state.clone(), size);
        let (mut leaves, mut goes_on) = (Vec::new(), true);
        while goes_on {
            goes_on = recorder.advance(usize::MAX);
            let (facts, block) = recorder.cut();
            leaves.push(Tree::leaf(facts, block));
        }
        let (blocks, affected) = (Tree::of(leaves), 0..text.raw().len());
        Self { blocks, unclosed: recorder.unclosed, first_state: state, affected, size }
    }

    /// Follows an edit. `text` is the new text, in which `length` bytes have replaced `range` of
    /// the old one.
    ///
    /// Returns the smallest range of the new text that covers those bytes and every item that is
    /// not an old one, moved. If `type Error` is not `PartialEq`, an action's error that is lexed
    /// again counts as new. See also [`Incremental::affected`].
    ///
    /// # Errors
    /// If the edit cannot be true of `text`. Nothing has changed then, as also if an action panics.
    pub fn edit(
        &mut self,
        text: &T::Input,
        range: Range<usize>,
        length: usize,
    ) -> Result<Range<usize>, BadEdit> {
        let edit = Edit::checked(text, self.length(), range, length)?;
        let mut recorder =
            Recorder::<T::For<'_>, S>::new(text, self.first_state.clone(), self.size);
        let mut change = Change::new(edit, T::are_same);
        let relex = Relex { old: &self.blocks, edit, recorder: &mut recorder, change: &mut change };
        let patches = relex.patches()?;

        let has_ended = patches.last().is_some_and(|patch| patch.old.end == self.length());
        // From the last to the first, the old offsets stay true.
        for Patch { old, blocks } in patches.into_iter().rev() {
            let leaves = blocks.into_iter().map(|(facts, block)| Tree::leaf(facts, block));
            self.blocks.replace(old, leaves.collect());
        }
        let old = self.unclosed.take();
        self.unclosed = if has_ended { recorder.unclosed.as_ref() } else { old.as_ref() }
            .and_then(|error| Some(error.unclosed_over(self.open_from()?..self.length())));
        change.compare::<T::Kind>(old.iter().map(View::of), self.unclosed.iter().map(View::of));
        self.affected = change.affected;
        Ok(change.new)
    }

    /// The range that the last edit returned, widened to cover the places of old items that have
    /// gone, as when a comment that is skipped has swallowed them. This is what a highlighter must
    /// paint again. Before any edit it is the whole text.
    pub fn affected(&self) -> Range<usize> {
        self.affected.clone()
    }

    fn length(&self) -> usize {
        self.blocks.summary().length
    }

    /// Where the innermost opener at the end of the text starts, or else the kept text.
    fn open_from(&self) -> Option<usize> {
        let last = self.blocks.last(|_| true)?;
        let depth = last.piece.after.depth();
        let (block, start) = if depth == 0 {
            let kept = last.piece.after.modes.kept?;
            (last, kept)
        } else {
            let block = self.blocks.last(|facts| facts.lowest_depth < depth)?;
            let after = &block.piece.after;
            let opener = after.modes.openers().nth(after.depth() - depth)?;
            (block, opener.start)
        };
        Some(start - block.piece.lexed_at + block.span.start)
    }
}

impl<T: Editable<S>, S> Incremental<T, S> {
    /// Every item, in the lexer's order.
    pub fn iter(&self) -> impl Iterator<Item = Item<T::Kind, T::Error>> + '_
    where
        T::Error: Clone,
    {
        self.views(|_, _| true).map(|view| view.item(Error::clone))
    }

    /// The items that share a byte with `range`, and the empty ones in it or at its ends. An empty
    /// range gives the item that it lies inside.
    pub fn within(&self, range: Range<usize>) -> impl Iterator<Item = Item<T::Kind, T::Error>> + '_
    where
        T::Error: Clone,
    {
        self.views_within(range).map(|view| view.item(Error::clone))
    }

    /// Like [`Incremental::within`], without the errors.
    pub fn tokens(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (T::Kind, Range<usize>)> + '_ {
        self.views_within(range).filter_map(|view| Some((view.what.ok()?, view.span)))
    }

    /// The errors alone, in a time that hardly depends on the number of tokens.
    pub fn errors(&self) -> impl Iterator<Item = Error<&T::Error>> {
        self.views(|_, facts| facts.has_error).filter_map(|view| view.item(Error::by_ref).err())
    }

    fn views_within(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = View<'_, T::Kind, T::Error>> {
        let Range { start, end } = range;
        let touches = move |span: &Range<usize>| start <= span.end && span.start <= end;
        self.views(move |span, _| touches(&span)).filter(move |View { span, .. }| {
            if span.is_empty() { touches(span) } else { start < span.end && span.start < end }
        })
    }

    /// The items of the blocks that are wanted, and the error at the end.
    fn views(
        &self,
        is_wanted: impl Fn(Range<usize>, &Facts) -> bool,
    ) -> impl Iterator<Item = View<'_, T::Kind, T::Error>> {
        let first = self.blocks.first(&is_wanted);
        let blocks = successors(first, move |last| {
            let is_later = |span: &Range<usize>| span.end > last.span.end;
            self.blocks.first(|span, facts| is_later(&span) && is_wanted(span, facts))
        });
        let views = Views::new(blocks.map(|block| (block.span.start, &block.piece.items)));
        views.chain(self.unclosed.iter().map(View::of))
    }
}

impl<T: Editable<S, Error: Clone>, S: Clone> Clone for Incremental<T, S> {
    fn clone(&self) -> Self {
        Self {
            blocks: self.blocks.clone(),
            unclosed: self.unclosed.clone(),
            first_state: self.first_state.clone(),
            affected: self.affected.clone(),
            size: self.size,
        }
    }
}

impl<T: Editable<S>, S> fmt::Debug for Incremental<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = self.blocks.summary().length;
        f.debug_struct("Incremental").field("length", &length).finish_non_exhaustive()
    }
}
