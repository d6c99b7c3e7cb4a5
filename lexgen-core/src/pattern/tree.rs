//! What a rule matches: a regex tree whose leaves are sets of characters.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::CharSet;
use crate::pattern::assertion::Look;
use crate::pattern::utf8::Utf8Graph;

/// In a choice among more single characters than this, neighbours become one set. Each would
/// otherwise have a symbol and a state, and the DFA would grow with the square of their number.
const WIDE_CHOICE: usize = 256;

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
    has_count: bool,
    has_capture: bool,
    /// False only if it cannot match the empty string.
    nullable: bool,
    ends_lazily: bool,
    /// Whether it is a set, or a choice among such.
    is_single: bool,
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
    Capture {
        inner: Pattern,
        name: Arc<str>,
    },
    Intersection([Pattern; 2]),
    Difference([Pattern; 2]),
}

impl Node {
    fn parts(&self) -> &[Pattern] {
        match self {
            Self::Set(_) | Self::Utf8(_) | Self::Look(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Intersection(parts) | Self::Difference(parts) => parts,
            Self::Repeat { inner, .. }
            | Self::Ahead { inner, .. }
            | Self::LeftmostFirst(inner)
            | Self::Capture { inner, .. } => std::slice::from_ref(inner),
        }
    }

    /// Counts what a writer counts: operators, and the brackets that a sequence or a choice needs
    /// inside another. The tree is at most three times as deep.
    fn depth(&self) -> usize {
        let deepest = |is_bracketed: fn(&Self) -> bool| {
            let depth = |part: &Pattern| part.depth() + usize::from(is_bracketed(part.node()));
            self.parts().iter().map(depth).max()
        };
        match self {
            Self::Sequence(_) => {
                deepest(|part| matches!(part, Self::Sequence(_) | Self::Choice(_)))
            }
            Self::Choice(_) => deepest(|part| matches!(part, Self::Choice(_))),
            _ => deepest(|_| false).map(|depth| depth + 1),
        }
        .unwrap_or(0)
    }

    fn nullable(&self) -> bool {
        match self {
            Self::Set(_) | Self::Utf8(_) => false,
            Self::Ahead { .. } | Self::Repeat { min: 0, .. } => true,
            Self::Choice(parts) => parts.iter().any(Pattern::is_nullable),
            Self::Difference([left, _]) => left.is_nullable(),
            _ => self.parts().iter().all(Pattern::is_nullable),
        }
    }

    fn ends_lazily(&self) -> bool {
        match self {
            Self::Repeat { greedy: false, min, max, .. } if Some(*min) != *max => true,
            // A part that always matches the empty string makes nothing before it read on.
            Self::Sequence(parts) => parts
                .iter()
                .rfind(|part| part.ends_lazily() || !part.is_nullable() || part.has_assertion())
                .is_some_and(Pattern::ends_lazily),
            Self::Ahead { .. } | Self::Intersection(_) | Self::Difference(_) => false,
            _ => self.parts().iter().any(Pattern::ends_lazily),
        }
    }
}

impl Pattern {
    /// The deepest nesting that is safe on any thread's stack.
    pub const MAX_DEPTH: usize = 200;

    pub(crate) fn new(node: Node) -> Self {
        let copies = match node {
            Node::Repeat { min, max, .. } => max.unwrap_or(min).max(1) as usize,
            _ => 1,
        };
        let (mut size, mut has_count) = (0_usize, copies > 1);
        let mut has_assertion = matches!(node, Node::Look(_) | Node::Ahead { .. });
        let mut has_capture = matches!(node, Node::Capture { .. });
        for part in node.parts() {
            size = size.saturating_add(part.0.size);
            has_assertion |= part.0.has_assertion;
            has_count |= part.0.has_count;
            has_capture |= part.0.has_capture;
        }
        Self(Arc::new(Measured {
            depth: node.depth(),
            size: size.saturating_mul(copies).saturating_add(1),
            has_assertion,
            has_count,
            has_capture,
            nullable: node.nullable(),
            ends_lazily: node.ends_lazily(),
            is_single: match &node {
                Node::Choice(parts) => parts.iter().all(|part| part.0.is_single),
                node => matches!(node, Node::Set(_)),
            },
            node,
        }))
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
    pub fn choice(mut parts: Vec<Self>) -> Self {
        if Self::sets(parts.iter().filter(|part| part.0.is_single)).len() > WIDE_CHOICE {
            let join = |run: &[Self]| match run {
                [only] if !only.0.is_single => only.clone(),
                _ => Self::set(CharSet::new(
                    Self::sets(run).into_iter().flat_map(CharSet::ranges).copied(),
                )),
            };
            parts = parts.chunk_by(|a, b| a.0.is_single && b.0.is_single).map(join).collect();
        }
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

    /// This pattern with a rule's look-ahead: as [`Pattern::followed_by`], or if it is `negated`
    /// [`Pattern::not_followed_by`], except that a regex which [ends lazily](Pattern::ends_lazily)
    /// reads on to the first place where the look-ahead holds. If it also starts lazily, then in a
    /// [`Mode`](crate::lexer::Mode) it gives way to every other rule where that text is already next.
    pub fn with_look_ahead(self, next: Self, negated: bool) -> Self {
        let ahead = Self::new(Node::Ahead { inner: next, negated });
        Self::sequence(vec![self.reading_on_to(&ahead, &mut FxHashMap::default()), ahead])
    }

    /// Puts `ahead` inside each regex that ends this pattern lazily.
    fn reading_on_to(&self, ahead: &Self, done: &mut FxHashMap<*const Measured, Self>) -> Self {
        if !self.ends_lazily() {
            return self.clone();
        } else if let Some(known) = done.get(&Arc::as_ptr(&self.0)) {
            return known.clone();
        }
        let mut changed = |part: &Self| part.reading_on_to(ahead, done);
        let pattern = Self::new(match self.node() {
            Node::LeftmostFirst(regex) => {
                Node::LeftmostFirst(Self::sequence(vec![regex.clone(), ahead.clone()]))
            }
            Node::Sequence(parts) => {
                let (others, last) = parts.split_at(parts.len() - 1);
                Node::Sequence([others, &[changed(&last[0])]].concat())
            }
            Node::Choice(parts) => Node::Choice(parts.iter().map(changed).collect()),
            Node::Capture { inner, name } => {
                Node::Capture { inner: changed(inner), name: name.clone() }
            }
            &Node::Repeat { ref inner, min, max: max @ Some(1), greedy } => {
                Node::Repeat { inner: changed(inner), min, max, greedy }
            }
            _ => return self.clone(),
        });
        done.insert(Arc::as_ptr(&self.0), pattern.clone());
        pattern
    }

    /// This pattern, with a name for the text that it matches, as `(?<name>…)` gives one in a
    /// regex. [`Captures`](crate::captures::Captures) finds that text.
    pub fn capture(self, name: &str) -> Self {
        Self::new(Node::Capture { inner: self, name: name.into() })
    }

    /// The names of the captures, once each and in the order written. A look-ahead and the second
    /// operand of an intersection or a difference only test the text, and capture nothing.
    pub fn capture_names(&self) -> Vec<&str> {
        let (mut names, mut named) = (Vec::new(), FxHashSet::default());
        let (mut worklist, mut seen) = (vec![self], FxHashSet::default());
        while let Some(pattern) = worklist.pop() {
            if !pattern.0.has_capture || !seen.insert(Arc::as_ptr(&pattern.0)) {
                continue;
            }
            match pattern.node() {
                Node::Capture { inner, name } => {
                    names.extend(named.insert(name).then_some(&**name));
                    worklist.push(inner);
                }
                Node::Ahead { .. } => {}
                Node::Intersection([left, _]) | Node::Difference([left, _]) => worklist.push(left),
                node => worklist.extend(node.parts().iter().rev()),
            }
        }
        names
    }

    /// How deeply groups, repetitions and other operators nest in the pattern.
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Whether the pattern has an assertion or a look-ahead.
    pub fn has_assertion(&self) -> bool {
        self.0.has_assertion
    }

    /// Whether the pattern has a count above one, such as `{40}`.
    pub fn has_count(&self) -> bool {
        self.0.has_count
    }

    /// Whether the pattern ends in a lazy repetition, with nothing after it to make it read on.
    pub fn ends_lazily(&self) -> bool {
        self.0.ends_lazily
    }

    /// The number of sets and operators that the pattern has when its counts are written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub(crate) fn is_nullable(&self) -> bool {
        self.0.nullable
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
                    Node::Capture { inner, .. } => rest.push(inner),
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
