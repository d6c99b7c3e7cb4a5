//! Where a pattern's matches end, straight from the definitions and with no automaton.

use std::cell::Cell;
use std::collections::BTreeSet;

use crate::grammar::pattern::{Case, Class, Look, Pattern, Property};

/// The characters outside ASCII that inputs hold. For these, the standard library's predicates
/// agree with the regex classes and with simple case folding.
pub const WIDE: &str =
    "éÉſ\u{212a}λΛ語🦀𝒳×٣\u{80}\u{a0}\u{7ff}\u{800}\u{2028}\u{feff}\u{ffff}\u{10000}\u{10ffff}";

/// All the cases of a character, itself included.
pub fn cases(c: u32, ascii_only: bool) -> impl Iterator<Item = u32> {
    let wide: &[char] = match char::from_u32(c) {
        _ if ascii_only => &[],
        Some('s' | 'S' | 'ſ') => &['s', 'S', 'ſ'],
        Some('k' | 'K' | '\u{212a}') => &['k', 'K', '\u{212a}'],
        Some('é' | 'É') => &['é', 'É'],
        Some('λ' | 'Λ') => &['λ', 'Λ'],
        _ => &[],
    };
    let is_letter = u8::try_from(c).is_ok_and(|byte| byte.is_ascii_alphabetic());
    wide.iter().map(|&c| c.into()).chain([c]).chain(is_letter.then_some(c ^ 0x20))
}

impl Case {
    /// The characters that match as `c` does.
    fn variants(self, c: u32, of_bytes: bool) -> impl Iterator<Item = u32> {
        cases(c, of_bytes || self != Self::Any)
            .filter(move |&other| other == c || self != Self::Exact)
    }
}

impl Class {
    pub fn contains(&self, c: u32, case: Case) -> bool {
        let has = |c: u32| {
            let letter = char::from_u32(c).filter(|c| c.is_ascii() || !self.of_bytes);
            self.ranges.iter().any(|&(low, high)| low <= c && c <= high)
                || self.property.zip(letter).is_some_and(|(property, c)| match property {
                    Property::Word => c.is_alphanumeric() || c == '_',
                    Property::Space => c.is_whitespace(),
                    Property::Alphabetic => c.is_alphabetic(),
                })
        };
        self.negated != case.variants(c, self.of_bytes).any(has)
    }
}

pub struct Matcher<'a> {
    pub input: &'a [u8],
    /// Where the input starts, after a byte-order mark.
    pub origin: usize,
    /// The furthest offset that any match, whole or not, has reached.
    pub reached: Cell<usize>,
}

impl Matcher<'_> {
    /// The byte or character at `at`, and its end.
    pub fn read(&self, at: usize, of_bytes: bool) -> Option<(u32, usize)> {
        let first = *self.input.get(at)?;
        if of_bytes || first.is_ascii() {
            return Some((first.into(), at + 1));
        }
        let bytes = self.input.get(at..at + first.leading_ones() as usize)?;
        Some((str::from_utf8(bytes).ok()?.chars().next()?.into(), at + bytes.len()))
    }

    fn take(&self, at: usize, of_bytes: bool, test: impl Fn(u32) -> bool) -> Option<usize> {
        let (_, end) = self.read(at, of_bytes).filter(|&(c, _)| test(c))?;
        self.reached.set(self.reached.get().max(end));
        Some(end)
    }

    /// The end of a pattern that can match in only one way.
    pub fn leaf(&self, pattern: &Pattern, at: usize, case: Case) -> Option<usize> {
        let one = |at, wanted: u32, of_bytes| {
            self.take(at, of_bytes, |c| case.variants(wanted, of_bytes).any(|other| other == c))
        };
        match pattern {
            Pattern::Text(text) => text.chars().try_fold(at, |at, c| one(at, c.into(), false)),
            Pattern::Bytes(bytes) => bytes.iter().try_fold(at, |at, &b| one(at, b.into(), true)),
            Pattern::Class(class) => self.take(at, class.of_bytes, |c| class.contains(c, case)),
            Pattern::Look(look) => self.holds(*look, at).then_some(at),
            _ => unreachable!("not a leaf"),
        }
    }

    fn holds(&self, look: Look, at: usize) -> bool {
        let (before, after) = (self.input[self.origin..at].last(), self.input.get(at));
        let is_word = |at: usize| {
            let word = Class::new("", Some(Property::Word), !look.unicode);
            self.read(at, word.of_bytes).is_some_and(|(c, _)| word.contains(c, Case::Exact))
        };
        let previous =
            (self.origin..at).rfind(|&at| !look.unicode || self.input[at] & 0xC0 != 0x80);
        let (left, right) = (previous.is_some_and(is_word), is_word(at));
        let in_crlf = (before, after) == (Some(&b'\r'), Some(&b'\n'));
        match look.spelling {
            "^" => matches!(before, None | Some(b'\r' | b'\n')) && !in_crlf,
            "$" => matches!(after, None | Some(b'\r' | b'\n')) && !in_crlf,
            r"\A" => before.is_none(),
            r"\z" => after.is_none(),
            r"\b" => left != right,
            r"\B" => left == right,
            r"\<" | r"\b{start}" => !left && right,
            r"\>" | r"\b{end}" => left && !right,
            r"\b{start-half}" => !left,
            r"\b{end-half}" => !right,
            other => unreachable!("{other} is not an assertion"),
        }
    }

    /// The ends of the matches from any of `starts`, in ascending order.
    pub fn ends(&self, pattern: &Pattern, starts: &[usize], case: Case) -> Vec<usize> {
        if starts.is_empty() {
            return Vec::new();
        }
        let each = starts.iter().copied();
        let mut ends: Vec<usize> = match pattern {
            Pattern::Sequence(parts) => {
                parts.iter().fold(starts.to_vec(), |at, part| self.ends(part, &at, case))
            }
            Pattern::Choice(parts) => {
                parts.iter().flat_map(|part| self.ends(part, starts, case)).collect()
            }
            Pattern::Repeat { inner, min, max, .. } => {
                let mut new = (0..*min).fold(starts.to_vec(), |at, _| self.ends(inner, &at, case));
                let mut all: BTreeSet<usize> = new.iter().copied().collect();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    new = self.ends(inner, &new, case);
                    new.retain(|&end| all.insert(end));
                    if new.is_empty() {
                        break;
                    }
                }
                all.into_iter().collect()
            }
            Pattern::Both(a, b) | Pattern::Except(a, b) => each
                .flat_map(|at| {
                    let (ends, others) = (self.ends(a, &[at], case), self.ends(b, &[at], case));
                    let wanted = matches!(pattern, Pattern::Both(..));
                    ends.into_iter().filter(move |end| others.binary_search(end).is_ok() == wanted)
                })
                .collect(),
            Pattern::NoCase(inner, case) => self.ends(inner, starts, *case),
            Pattern::Regex(inner) if inner.is_lazy() => {
                each.filter_map(|at| self.preferred_ends(inner, at, case).next()).collect()
            }
            Pattern::Regex(inner) | Pattern::Named(inner) | Pattern::Capture(inner, _) => {
                self.ends(inner, starts, case)
            }
            leaf => each.filter_map(|at| self.leaf(leaf, at, case)).collect(),
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    /// Like [`Matcher::ends`], for a pattern that a look-ahead follows, which `holds` at some offsets.
    pub fn ends_before(
        &self,
        pattern: &Pattern,
        starts: &[usize],
        case: Case,
        holds: &dyn Fn(usize) -> bool,
    ) -> Vec<usize> {
        let within = |inner, starts| self.ends_before(inner, starts, case, holds);
        let ends = match pattern {
            _ if !pattern.ends_lazily() => self.ends(pattern, starts, case),
            Pattern::Regex(regex) => {
                let first =
                    |&at: &usize| self.preferred_ends(regex, at, case).find(|&end| holds(end));
                starts.iter().filter_map(first).collect()
            }
            Pattern::Sequence(parts) => {
                let (last, others) = parts.split_last().unwrap();
                let starts =
                    others.iter().fold(starts.to_vec(), |at, part| self.ends(part, &at, case));
                self.ends_before(last, &starts, case, holds)
            }
            Pattern::Choice(parts) => parts.iter().flat_map(|part| within(part, starts)).collect(),
            Pattern::Repeat { inner, min: 0, max: Some(1), .. } => {
                [starts, &within(inner, starts)].concat()
            }
            Pattern::NoCase(inner, case) => self.ends_before(inner, starts, *case, holds),
            Pattern::Capture(inner, _) | Pattern::Named(inner) => within(inner, starts),
            _ => self.ends(pattern, starts, case),
        };
        ends.into_iter().filter(|&end| holds(end)).collect()
    }
}
