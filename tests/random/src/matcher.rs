//! Where a pattern's matches end, straight from the definitions and with no automaton.

use std::cell::Cell;
use std::collections::BTreeSet;

use crate::grammar::pattern::{Class, Look, Pattern, Property};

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

impl Class {
    pub fn contains(&self, c: u32, nocase: bool) -> bool {
        let has = |c: u32| {
            let letter = char::from_u32(c).filter(|c| c.is_ascii() || !self.of_bytes);
            self.ranges.iter().any(|&(low, high)| low <= c && c <= high)
                || self.property.zip(letter).is_some_and(|(property, c)| match property {
                    Property::Word => c.is_alphanumeric() || c == '_',
                    Property::Space => c.is_whitespace(),
                    Property::Alphabetic => c.is_alphabetic(),
                })
        };
        self.negated != if nocase { cases(c, self.of_bytes).any(has) } else { has(c) }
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
    fn leaf(&self, pattern: &Pattern, at: usize, nocase: bool) -> Option<usize> {
        let one = |at, wanted: u32, of_bytes| {
            let is_case = |c| nocase && cases(wanted, of_bytes).any(|case| case == c);
            self.take(at, of_bytes, |c| c == wanted || is_case(c))
        };
        match pattern {
            Pattern::Text(text) => text.chars().try_fold(at, |at, c| one(at, c.into(), false)),
            Pattern::Bytes(bytes) => bytes.iter().try_fold(at, |at, &b| one(at, b.into(), true)),
            Pattern::Class(class) => self.take(at, class.of_bytes, |c| class.contains(c, nocase)),
            Pattern::Look(look) => self.holds(*look, at).then_some(at),
            _ => unreachable!("not a leaf"),
        }
    }

    fn holds(&self, look: Look, at: usize) -> bool {
        let (before, after) = (self.input[self.origin..at].last(), self.input.get(at));
        let is_word = |at: usize| {
            let word = Class::new("", Some(Property::Word), !look.unicode);
            self.read(at, word.of_bytes).is_some_and(|(c, _)| word.contains(c, false))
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
    pub fn ends(&self, pattern: &Pattern, starts: &[usize], nocase: bool) -> Vec<usize> {
        if starts.is_empty() {
            return Vec::new();
        }
        let each = starts.iter().copied();
        let mut ends: Vec<usize> = match pattern {
            Pattern::Sequence(parts) => {
                parts.iter().fold(starts.to_vec(), |at, part| self.ends(part, &at, nocase))
            }
            Pattern::Choice(parts) => {
                parts.iter().flat_map(|part| self.ends(part, starts, nocase)).collect()
            }
            Pattern::Repeat { inner, min, max, .. } => {
                let mut new =
                    (0..*min).fold(starts.to_vec(), |at, _| self.ends(inner, &at, nocase));
                let mut all: BTreeSet<usize> = new.iter().copied().collect();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    new = self.ends(inner, &new, nocase);
                    new.retain(|&end| all.insert(end));
                    if new.is_empty() {
                        break;
                    }
                }
                all.into_iter().collect()
            }
            Pattern::Both(a, b) | Pattern::Except(a, b) => each
                .flat_map(|at| {
                    let (ends, others) = (self.ends(a, &[at], nocase), self.ends(b, &[at], nocase));
                    let wanted = matches!(pattern, Pattern::Both(..));
                    ends.into_iter().filter(move |end| others.binary_search(end).is_ok() == wanted)
                })
                .collect(),
            Pattern::NoCase(inner) => self.ends(inner, starts, true),
            Pattern::Regex(inner) if inner.is_lazy() => {
                each.filter_map(|at| self.preferred(inner, at, nocase).first().copied()).collect()
            }
            Pattern::Regex(inner) | Pattern::Named(inner) => self.ends(inner, starts, nocase),
            leaf => each.filter_map(|at| self.leaf(leaf, at, nocase)).collect(),
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    /// The ends of a regex's matches, in the order in which a backtracking engine finds them.
    fn preferred(&self, pattern: &Pattern, at: usize, nocase: bool) -> Vec<usize> {
        let distinct = |mut ends: Vec<usize>| {
            let mut seen = BTreeSet::new();
            ends.retain(|&end| seen.insert(end));
            ends
        };
        match pattern {
            Pattern::Sequence(parts) => parts.iter().fold(vec![at], |starts, part| {
                distinct(starts.iter().flat_map(|&at| self.preferred(part, at, nocase)).collect())
            }),
            Pattern::Choice(parts) => {
                distinct(parts.iter().flat_map(|part| self.preferred(part, at, nocase)).collect())
            }
            Pattern::Repeat { inner, min, max, lazy } => {
                // A step is to stop at an offset, or to go on from it after so many rounds.
                let (mut steps, mut seen) = (vec![(at, Some(0))], BTreeSet::new());
                let mut ends = Vec::new();
                while let Some(step) = steps.pop() {
                    let (at, Some(count)) = step else {
                        ends.push(step.0);
                        continue;
                    };
                    if seen.insert((at, if max.is_none() { count.min(*min) } else { count })) {
                        let stop = (count >= *min).then_some((at, None));
                        steps.extend(stop.filter(|_| !lazy));
                        if *max != Some(count) {
                            let onward = self.preferred(inner, at, nocase);
                            steps.extend(onward.iter().rev().map(|&end| (end, Some(count + 1))));
                        }
                        steps.extend(stop.filter(|_| *lazy));
                    }
                }
                distinct(ends)
            }
            Pattern::NoCase(inner) => self.preferred(inner, at, true),
            leaf => self.leaf(leaf, at, nocase).into_iter().collect(),
        }
    }
}
