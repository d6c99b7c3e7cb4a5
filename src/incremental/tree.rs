//! A B-tree of the pieces of a text, in which no piece knows its own offset.
//!
//! Each node sums up the pieces below it. An offset is the sum of the lengths before it, so an edit
//! moves all that follows by changing one path, and a search passes over whole subtrees. Nodes that
//! become small are not merged: the height is then that of the largest text so far.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// A node with more children is split.
const MOST_CHILDREN: usize = 16;

/// What is known of some pieces in a row.
pub(super) trait Summary: Copy {
    /// That of no piece.
    const EMPTY: Self;

    /// The bytes that they cover.
    fn length(&self) -> usize;

    /// The summary of these pieces followed by those of `next`.
    fn then(self, next: &Self) -> Self;
}

#[derive(Clone)]
pub(super) struct Tree<S, P> {
    summary: S,
    node: Node<S, P>,
}

#[derive(Clone)]
enum Node<S, P> {
    Leaf(Box<P>),
    /// All of one height.
    Inner(Vec<Tree<S, P>>),
}

/// A piece in its place.
pub(super) struct Placed<'a, P> {
    pub(super) span: Range<usize>,
    pub(super) piece: &'a P,
}

impl<S: Summary, P> Tree<S, P> {
    pub(super) fn leaf(summary: S, piece: P) -> Self {
        Self { summary, node: Node::Leaf(Box::new(piece)) }
    }

    /// The tree of some leaves, or of subtrees of one height.
    pub(super) fn of(mut children: Vec<Self>) -> Self {
        while children.len() > MOST_CHILDREN {
            children = Self::group(children);
        }
        Self::parent(children)
    }

    pub(super) fn summary(&self) -> &S {
        &self.summary
    }

    /// The first piece that is wanted. `is_wanted` gets the span and the summary of a piece or of
    /// several, and must hold for several if it holds for one of them.
    pub(super) fn first(
        &self,
        is_wanted: impl Fn(Range<usize>, &S) -> bool,
    ) -> Option<Placed<'_, P>> {
        self.first_from(0, &is_wanted)
    }

    /// The last piece whose summary is wanted, on the terms of [`Tree::first`].
    pub(super) fn last(&self, is_wanted: impl Fn(&S) -> bool) -> Option<Placed<'_, P>> {
        let (mut tree, mut end) = (self, self.summary.length());
        loop {
            match &tree.node {
                Node::Leaf(piece) => {
                    return Some(Placed { span: end - tree.summary.length()..end, piece });
                }
                Node::Inner(children) => {
                    let index = children.iter().rposition(|child| is_wanted(&child.summary))?;
                    end -= Self::sum(&children[index + 1..]).length();
                    tree = &children[index];
                }
            }
        }
    }

    /// The piece that holds the byte at `offset`.
    pub(super) fn at(&self, offset: usize) -> Option<Placed<'_, P>> {
        self.first(|span, _| span.end > offset)
    }

    /// Puts leaves in place of the pieces that cover exactly `span`. Only the one piece of an empty
    /// text may be empty.
    pub(super) fn replace(&mut self, span: Range<usize>, leaves: Vec<Self>) {
        if span == (0..self.summary.length()) {
            *self = Self::of(leaves);
            return;
        }
        self.splice(span, leaves);
        if let Node::Inner(children) = &mut self.node {
            if children.len() > MOST_CHILDREN {
                *self = Self::of(core::mem::take(children));
            }
        }
    }

    /// Like [`Tree::replace`], but it may leave this node with too many children, or with none.
    fn splice(&mut self, span: Range<usize>, mut leaves: Vec<Self>) {
        let Node::Inner(children) = &mut self.node else { return };
        let (mut first, mut start) = (0, 0);
        while start + children[first].summary.length() <= span.start {
            (first, start) = (first + 1, start + children[first].summary.length());
        }
        let mut past = first;
        while start < span.end {
            let child = &mut children[past];
            let end = start + child.summary.length();
            if child.child_count().is_some() {
                let within = span.start.saturating_sub(start)..span.end.min(end) - start;
                child.splice(within, core::mem::take(&mut leaves));
            }
            (past, start) = (past + 1, end);
        }
        let is_sound = |child: &Self| matches!(child.child_count(), Some(1..=MOST_CHILDREN));
        if !children[first..past].iter().all(is_sound) {
            let mut new = leaves;
            for child in children.drain(first..past) {
                if let Node::Inner(grandchildren) = child.node {
                    new.extend(Self::group(grandchildren));
                }
            }
            children.splice(first..first, new);
        }
        self.summary = Self::sum(children);
    }

    fn first_from(
        &self,
        mut start: usize,
        is_wanted: &impl Fn(Range<usize>, &S) -> bool,
    ) -> Option<Placed<'_, P>> {
        let children = match &self.node {
            Node::Leaf(piece) => {
                return Some(Placed { span: start..start + self.summary.length(), piece });
            }
            Node::Inner(children) => children,
        };
        for child in children {
            let end = start + child.summary.length();
            if is_wanted(start..end, &child.summary) {
                if let Some(found) = child.first_from(start, is_wanted) {
                    return Some(found);
                }
            }
            start = end;
        }
        None
    }

    fn child_count(&self) -> Option<usize> {
        if let Node::Inner(children) = &self.node { Some(children.len()) } else { None }
    }

    /// As few parents as can hold `children`, with about as many for each.
    fn group(children: Vec<Self>) -> Vec<Self> {
        let count = children.len().div_ceil(MOST_CHILDREN);
        let mut children = children.into_iter();
        let parent = |left| {
            let share = children.len() / left;
            Self::parent(children.by_ref().take(share).collect())
        };
        (1..=count).rev().map(parent).collect()
    }

    fn parent(children: Vec<Self>) -> Self {
        Self { summary: Self::sum(&children), node: Node::Inner(children) }
    }

    fn sum(children: &[Self]) -> S {
        children.iter().fold(S::EMPTY, |sum, child| sum.then(&child.summary))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Summary for usize {
        const EMPTY: Self = 0;

        fn length(&self) -> usize {
            *self
        }

        fn then(self, next: &Self) -> Self {
            self + next
        }
    }

    /// Checks the sizes of the nodes, and returns the height.
    fn height(tree: &Tree<usize, usize>) -> usize {
        let Node::Inner(children) = &tree.node else { return 0 };
        assert!((1..=MOST_CHILDREN).contains(&children.len()));
        let heights = Vec::from_iter(children.iter().map(height));
        assert!(heights.iter().all(|height| *height == heights[0]));
        heights[0] + 1
    }

    #[test]
    fn replacing_pieces_does_what_it_does_in_a_vector_and_keeps_the_tree_level() {
        let length = |piece: &usize| 1 + piece % 3;
        let leaves = |pieces: Range<usize>| pieces.map(|n| Tree::leaf(length(&n), n)).collect();
        let (mut tree, mut pieces) = (Tree::of(leaves(0..1)), Vec::from_iter(0..1));
        for round in 1..150 {
            let first = round * 7919 % pieces.len();
            let past = pieces.len().min(first + [1, 2, 1, 20, 1, 1, 300][round % 7]);
            let new = 1000 * round..1000 * round + [1, 2, 17, 1, 290][round % 5];
            let offset = |index| pieces[..index].iter().map(length).sum();
            tree.replace(offset(first)..offset(past), leaves(new.clone()));
            pieces.splice(first..past, new);

            assert!(height(&tree) <= 4);
            let mut start = 0;
            for (index, piece) in pieces.iter().enumerate() {
                if index % 13 == round % 13 {
                    let found = tree.at(start).unwrap();
                    assert_eq!((found.span, found.piece), (start..start + length(piece), piece));
                }
                start += length(piece);
            }
            let last = tree.last(|_| true).unwrap();
            assert_eq!((last.span.end, Some(last.piece)), (start, pieces.last()));
        }
    }
}
