//! The matches of a pattern in the order in which a backtracking engine finds them, which decides
//! where a lazy regex ends and what is captured.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::grammar::pattern::{CAPTURES, Case, Pattern};
use crate::matcher::Matcher;

/// The span of each capture.
pub type Spans = [Option<Range<usize>>; CAPTURES];

/// Where a match has got to, and what it has captured.
pub type Found = (usize, Spans);

/// Of two ways to one offset, whatever follows prefers the first.
fn distinct(matches: impl IntoIterator<Item = Found>) -> Vec<Found> {
    let mut seen = BTreeSet::new();
    matches.into_iter().filter(|(end, _)| seen.insert(*end)).collect()
}

impl Matcher<'_> {
    /// The ends of a regex's matches, by preference.
    pub fn preferred_ends(
        &self,
        regex: &Pattern,
        at: usize,
        case: Case,
    ) -> impl Iterator<Item = usize> {
        self.preferred(regex, (at, Spans::default()), case).into_iter().map(|(end, _)| end)
    }

    /// What a pattern captures where it matches `span`.
    pub fn captures(&self, pattern: &Pattern, span: Range<usize>) -> Spans {
        if pattern.captures() == 0 {
            return Spans::default();
        }
        let matches = self.preferred(pattern, (span.start, Spans::default()), Case::Exact);
        matches.into_iter().find(|(end, _)| *end == span.end).expect("the pattern matches").1
    }

    fn preferred(&self, pattern: &Pattern, from: Found, case: Case) -> Vec<Found> {
        let at = from.0;
        match pattern {
            Pattern::Sequence(parts) => parts.iter().fold(vec![from], |starts, part| {
                distinct(starts.into_iter().flat_map(|from| self.preferred(part, from, case)))
            }),
            Pattern::Choice(parts) => {
                distinct(parts.iter().flat_map(|part| self.preferred(part, from.clone(), case)))
            }
            Pattern::Repeat { inner, min, max, lazy } => {
                // A step is to stop, or to go on after so many rounds.
                let (mut steps, mut seen) = (vec![(from, Some(0))], BTreeSet::new());
                let mut ends = Vec::new();
                while let Some((from, count)) = steps.pop() {
                    let Some(count) = count else {
                        ends.push(from);
                        continue;
                    };
                    if seen.insert((from.0, if max.is_none() { count.min(*min) } else { count })) {
                        let stop = (count >= *min).then(|| (from.clone(), None));
                        steps.extend(stop.clone().filter(|_| !lazy));
                        if *max != Some(count) {
                            let onward = self.preferred(inner, from, case).into_iter().rev();
                            steps.extend(onward.map(|found| (found, Some(count + 1))));
                        }
                        steps.extend(stop.filter(|_| *lazy));
                    }
                }
                distinct(ends)
            }
            Pattern::Capture(inner, number) => {
                let mut matches = self.preferred(inner, from, case);
                matches
                    .iter_mut()
                    .for_each(|(end, spans)| spans[number.unwrap_or(0)] = Some(at..*end));
                matches
            }
            Pattern::Both(first, _) | Pattern::Except(first, _) => {
                let (ends, mut matches) =
                    (self.ends(pattern, &[at], case), self.preferred(first, from, case));
                matches.retain(|(end, _)| ends.contains(end));
                matches
            }
            Pattern::NoCase(inner, case) => self.preferred(inner, from, *case),
            Pattern::Regex(inner) | Pattern::Named(inner) => self.preferred(inner, from, case),
            leaf => self.leaf(leaf, at, case).map(|end| (end, from.1)).into_iter().collect(),
        }
    }
}
