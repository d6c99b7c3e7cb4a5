//! What a rule matches: a regex tree whose leaves are sets of characters.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::CharSet;
use crate::pattern::assertion::Look;
use crate::pattern::utf8::Utf8Graph;

/// What one step of an automaton reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// A character.
    #[default]
    Chars,
    /// A byte. A character in a pattern stands for its UTF-8 bytes.
    Bytes,
}

impl Encoding {
    /// Everything that one step can read.
    pub fn universe(self) -> CharSet {
        match self {
            Self::Chars => CharSet::any(),
            Self::Bytes => CharSet::new([(0, 0xFF)]),
        }
    }
}

/// A regular pattern. Clones are cheap and share their parts.
///
/// Whoever builds patterns from untrusted input keeps [`Pattern::depth`] within
/// [`Pattern::MAX_DEPTH`]: dropping a pattern, and each nested set operator, uses the stack.
#[derive(Clone, Debug)]
pub struct Pattern(Arc<Measured>);

#[derive(Debug)]
struct Measured {
    node: Node,
    depth: usize,
    /// The nodes that there would be with sharing and counts written out. It saturates.
    size: usize,
    has_assertion: bool,
}

#[derive(Debug)]
pub(crate) enum Node {
    Set(CharSet),
    /// One character of a set, as bytes.
    Utf8(Utf8Graph),
    /// With no parts, the empty string.
    Sequence(Vec<Pattern>),
    /// With no parts, nothing.
    Choice(Vec<Pattern>),
    Repeat {
        inner: Pattern,
        min: u32,
        max: Option<u32>,
        greedy: bool,
    },
    Look(Look),
    Ahead {
        inner: Pattern,
        negated: bool,
    },
    /// Only the match that a backtracking engine would choose.
    LeftmostFirst(Pattern),
    Intersection([Pattern; 2]),
    Difference([Pattern; 2]),
}

impl Node {
    fn parts(&self) -> &[Pattern] {
        match self {
            Self::Set(_) | Self::Utf8(_) | Self::Look(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Intersection(parts) | Self::Difference(parts) => parts,
            Self::Repeat { inner, .. } | Self::Ahead { inner, .. } | Self::LeftmostFirst(inner) => {
                std::slice::from_ref(inner)
            }
        }
    }
}

impl Pattern {
    /// The deepest nesting that is safe on any thread's stack.
    pub const MAX_DEPTH: usize = 200;

    pub(crate) fn new(node: Node) -> Self {
        let (mut depth, mut size) = (0, 0_usize);
        let mut has_assertion = matches!(node, Node::Look(_) | Node::Ahead { .. });
        for part in node.parts() {
            depth = depth.max(part.0.depth);
            size = size.saturating_add(part.0.size);
            has_assertion |= part.0.has_assertion;
        }
        if let Node::Repeat { min, max, .. } = node {
            size = size.saturating_mul(max.unwrap_or(min).max(1) as usize);
        }
        let size = size.saturating_add(1);
        Self(Arc::new(Measured { node, depth: depth + 1, size, has_assertion }))
    }

    /// One member of `set`, read in one step.
    pub fn set(set: CharSet) -> Self {
        Self::new(Node::Set(set))
    }

    /// Each part in turn. With no parts, the empty string.
    pub fn sequence(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(|all| Self::new(Node::Sequence(all)), |[one]| one)
    }

    /// Any one of the parts. With no parts, nothing.
    pub fn choice(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(|all| Self::new(Node::Choice(all)), |[one]| one)
    }

    /// From `min` to `max` copies, or `min` and more if there is no `max`.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        if max.is_some_and(|max| max < min) {
            return Self::choice(Vec::new());
        }
        Self::new(Node::Repeat { inner: self, min, max, greedy: true })
    }

    /// The texts that both patterns match, each text being taken alone as a whole input.
    pub fn intersection(self, other: Self) -> Self {
        Self::new(Node::Intersection([self, other]))
    }

    /// The texts that this pattern matches and `other` does not, each taken as a whole input.
    pub fn difference(self, other: Self) -> Self {
        Self::new(Node::Difference([self, other]))
    }

    /// This pattern, where the text after it starts with a match of `next`.
    pub fn followed_by(self, next: Self) -> Self {
        Self::sequence(vec![self, Self::new(Node::Ahead { inner: next, negated: false })])
    }

    /// This pattern, where the text after it does not start with a match of `next`.
    pub fn not_followed_by(self, next: Self) -> Self {
        Self::sequence(vec![self, Self::new(Node::Ahead { inner: next, negated: true })])
    }

    /// How deeply the pattern nests.
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Whether the pattern has an assertion or a look-ahead.
    pub fn has_assertion(&self) -> bool {
        self.0.has_assertion
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size
    }

    pub(crate) fn node(&self) -> &Node {
        &self.0.node
    }

    /// The pattern as a choice among at most `most` sequences of sets, if it is that simple.
    pub fn words(&self, most: usize) -> Option<Vec<Vec<&CharSet>>> {
        if self.size() > most.saturating_mul(32) {
            return None;
        }
        let mut words = Vec::new();
        // Each item is a word so far, and what remains of it, last part first.
        let mut worklist = vec![(Vec::new(), vec![self])];
        while let Some((mut word, mut rest)) = worklist.pop() {
            while let Some(pattern) = rest.pop() {
                match pattern.node() {
                    Node::Set(set) => word.push(set),
                    Node::Sequence(parts) => rest.extend(parts.iter().rev()),
                    Node::Choice(parts) => {
                        let (first, others) = parts.split_first()?;
                        for other in others.iter().rev() {
                            worklist.push((word.clone(), [&rest[..], &[other]].concat()));
                        }
                        rest.push(first);
                    }
                    Node::Repeat { inner, min: 0, max: Some(1), .. } => {
                        worklist.push((word.clone(), rest.clone()));
                        rest.push(inner);
                    }
                    _ => return None,
                }
                if words.len() + worklist.len() >= most {
                    return None;
                }
            }
            words.push(word);
        }
        Some(words)
    }

    /// The sets that an [`Alphabet`](crate::Alphabet) must tell apart for these patterns.
    pub fn sets<'a>(patterns: impl IntoIterator<Item = &'a Self>) -> Vec<&'a CharSet> {
        let mut sets = Vec::new();
        let mut seen = FxHashSet::default();
        let mut worklist: Vec<&Self> = patterns.into_iter().collect();
        while let Some(pattern) = worklist.pop() {
            // Only a shared node can be met twice.
            if Arc::strong_count(&pattern.0) > 1 && !seen.insert(Arc::as_ptr(&pattern.0)) {
                continue;
            }
            match pattern.node() {
                Node::Set(set) => sets.push(set),
                Node::Utf8(graph) => sets.extend(graph.sets()),
                Node::Look(look) => sets.extend(look.sets()),
                node => worklist.extend(node.parts()),
            }
        }
        sets
    }
}
