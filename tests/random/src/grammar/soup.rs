//! Patterns with no plan, over so few characters that they overlap.

use super::families::Draft;
use super::pattern::{LOOKS, Look, Pattern, Property, sequence, text};

const LETTERS: &str = "aaabbbccskK1 \n\ré語🦀";

/// What may be in a pattern.
#[derive(Clone, Copy)]
struct Allowed {
    depth: usize,
    in_regex: bool,
    lazy: bool,
    /// Whether the order of preference matters, as it does to captures.
    ordered: bool,
    looks: bool,
}

impl Draft<'_> {
    /// A pattern that cannot match the empty string.
    pub fn any_pattern(&mut self, depth: usize) -> Pattern {
        self.solid(Allowed { depth, in_regex: false, lazy: false, ordered: false, looks: true })
    }

    /// The same, where no loop can go round without reading.
    pub fn unambiguous_loops(&mut self, depth: usize) -> Pattern {
        self.solid(Allowed { depth, in_regex: false, lazy: false, ordered: true, looks: true })
    }

    pub fn look(&mut self) -> Pattern {
        let unicode = !self.of_bytes && !self.rng.one_in(3);
        Pattern::Look(Look { spelling: self.rng.pick(LOOKS), unicode })
    }

    fn solid(&mut self, allowed: Allowed) -> Pattern {
        match self.tree(allowed) {
            pattern if !pattern.may_be_empty() => pattern,
            pattern if self.rng.one_in(2) => sequence([pattern, self.leaf()]),
            pattern => sequence([self.leaf(), pattern]),
        }
    }

    fn tree(&mut self, outer: Allowed) -> Pattern {
        let Some(depth) = outer.depth.checked_sub(1) else { return self.leaf() };
        let inner = Allowed { depth, ..outer };
        match self.rng.below(20) {
            0..6 => Pattern::Sequence(self.trees(inner)),
            6..8 => Pattern::Choice(self.trees(inner)),
            8..12 => self.repetition(inner),
            12 if outer.looks => self.look(),
            13 => self.tree(inner).nocase(),
            14..17 if !outer.in_regex => {
                let lazy = self.rng.one_in(2);
                let inner = Allowed { in_regex: true, lazy, ..inner };
                let parts = [self.tree(inner), self.repetition(inner), self.tree(inner)];
                sequence(parts).regex()
            }
            17 if !outer.in_regex => {
                let inner = Allowed { looks: false, ..inner };
                let wide = Box::new(self.any_class().plus());
                let (a, b) = (Box::new(self.tree(inner)), Box::new(self.tree(inner)));
                match self.rng.below(4) {
                    0 => Pattern::Both(a, wide),
                    1 => Pattern::Both(a, b),
                    2 => Pattern::Except(wide, b),
                    _ => Pattern::Except(a, b),
                }
            }
            18 if !outer.in_regex => Pattern::Named(Box::new(self.tree(inner))),
            _ => self.leaf(),
        }
    }

    fn trees(&mut self, allowed: Allowed) -> Vec<Pattern> {
        (0..self.rng.between(2, 3)).map(|_| self.tree(allowed)).collect()
    }

    fn repetition(&mut self, allowed: Allowed) -> Pattern {
        let counts = [(0, None), (1, None), (0, None), (1, None), (0, Some(1)), (2, None)];
        let (min, max) = match self.rng.below(8) {
            0 => (2, Some(2)),
            1 => (self.rng.below(2), Some(3)),
            _ => self.rng.pick(&counts),
        };
        // Engines differ on the preference of a loop whose body matches the empty string.
        let inner =
            if allowed.lazy || allowed.ordered { self.solid(allowed) } else { self.tree(allowed) };
        let lazy = allowed.lazy && !self.rng.one_in(3);
        Pattern::Repeat { inner: Box::new(inner), min, max, lazy }
    }

    fn leaf(&mut self) -> Pattern {
        match self.rng.below(8) {
            0..3 => self.any_class(),
            3 if self.of_bytes => Pattern::Bytes(vec![self.rng.pick(b"ak\0\x80\xC3\xFF")]),
            _ => text(&self.rng.word(LETTERS, 1, 2)),
        }
    }

    fn any_class(&mut self) -> Pattern {
        match self.rng.below(12) {
            0 => self.property("", Property::Word),
            1 => self.property("^a", Property::Space),
            2 => self.characters("aé-λ\u{10000}-🦀"),
            3 => self.characters("^é\u{800}-\u{ffff}"),
            4 => self.class("b\u{80}-\u{ff}"),
            _ => {
                let members = ["ab", "a-c", "b-s", "^a", "^\n", "^bc", "0-9a", "\r\n", "A-Z", "ks"];
                let members = self.rng.pick(&members);
                self.class(members)
            }
        }
    }
}
