//! What logos' documentation says that an enum does, with no automaton: each rule is tried at each
//! place, and the longest match wins, and then the highest priority.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::grammar::{Effect, Grammar, Pattern, Rule};

/// The number of a variant or an error, and its span.
pub type Item = (Result<usize, ()>, Range<usize>);

pub fn lex(grammar: &Grammar, input: &str) -> Vec<Item> {
    let (mut items, mut start) = (Vec::new(), 0);
    while start < input.len() {
        let (mut best, mut reach) = (None, start);
        for (number, rule) in grammar.rules.iter().enumerate() {
            let mut matcher = Matcher { input, ignores_case: rule.ignores_case, reach };
            let ends = matcher.ends(&rule.pattern, [start].into());
            let end = ends.last().filter(|&&end| end > start);
            best = best.max(end.map(|&end| (end, priority(rule), number)));
            reach = matcher.reach;
        }
        let Some((mut end, _, number)) = best else {
            let is_boundary = |&end: &usize| !grammar.is_utf8 || input.is_char_boundary(end);
            let end = (reach.max(start + 1)..).find(is_boundary).unwrap();
            items.push((Err(()), start..end));
            start = end;
            continue;
        };
        let (effect, is_odd) = (grammar.rules[number].effect, (end - start) % 2 == 1);
        if effect == Effect::TakeOneMore && input.as_bytes().get(end).is_some_and(u8::is_ascii) {
            end += 1;
        }
        match (effect, is_odd) {
            (Effect::Skip, _) | (Effect::SkipIfOdd, true) => {}
            (Effect::FailIfOdd, true) => items.push((Err(()), start..end)),
            _ => items.push((Ok(number), start..end)),
        }
        start = end;
    }
    items
}

fn priority(rule: &Rule) -> usize {
    rule.priority.unwrap_or(match &rule.pattern {
        Pattern::Text(text) if rule.is_token => 2 * text.len(),
        pattern => 2 * pattern.shortest(),
    })
}

struct Matcher<'a> {
    input: &'a str,
    ignores_case: bool,
    /// The end of the longest run of bytes that could start a match.
    reach: usize,
}

impl Matcher<'_> {
    fn ends(&mut self, pattern: &Pattern, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match pattern {
            Pattern::Text(text) => text.chars().fold(starts, |at, c| self.step(&[c], false, at)),
            Pattern::Set { members, is_negated } => self.step(members, *is_negated, starts),
            Pattern::Sequence(parts) => parts.iter().fold(starts, |at, part| self.ends(part, at)),
            Pattern::Choice(parts) => {
                parts.iter().flat_map(|part| self.ends(part, starts.clone())).collect()
            }
            Pattern::Repeat(inner, min, max) => {
                let mut fresh = (0..*min).fold(starts, |at, _| self.ends(inner, at));
                let mut all = fresh.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    fresh = &self.ends(inner, fresh) - &all;
                    all.extend(&fresh);
                    if fresh.is_empty() {
                        break;
                    }
                }
                all
            }
            Pattern::End { of_line } => {
                let next = |at: usize| self.input.as_bytes().get(at);
                starts
                    .into_iter()
                    .filter(|&at| next(at).is_none_or(|&b| *of_line && b == b'\n'))
                    .collect()
            }
        }
    }

    fn step(
        &mut self,
        members: &[char],
        is_negated: bool,
        starts: BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        let lead = |c: char| c.to_string().as_bytes()[0];
        let mut ends = BTreeSet::new();
        for at in starts {
            let Some(c) = self.input.get(at..).and_then(|rest| rest.chars().next()) else {
                continue;
            };
            let is_same = |&member: &char| {
                member == c || (self.ignores_case && member.eq_ignore_ascii_case(&c))
            };
            if members.iter().any(is_same) != is_negated {
                ends.insert(at + c.len_utf8());
                self.reach = self.reach.max(at + c.len_utf8());
            } else if is_negated {
                // Some other character differs from it only in the last byte.
                self.reach = self.reach.max(at + c.len_utf8() - 1);
            } else if members.iter().any(|&member| lead(member) == lead(c)) {
                self.reach = self.reach.max(at + 1);
            }
        }
        ends
    }
}
