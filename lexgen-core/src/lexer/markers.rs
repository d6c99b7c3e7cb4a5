//! Makes a rule for the text up to a marker give way at the marker itself.
//!
//! `.+?` with the look-ahead `<%` has to take one character. At a `<%` it would therefore read on to
//! the next one, and by the longest match hide the rule for the marker. So where its marker is
//! already next, such a rule matches only if no other does.

use rustc_hash::FxHashSet;

use crate::Pattern;
use crate::pattern::tree::Node;

/// The rules, with that condition before each that needs it.
pub(super) fn give_way(rules: &[Pattern]) -> Vec<Pattern> {
    let here = || Pattern::sequence(Vec::new());
    let markers: Vec<Option<Pattern>> = rules.iter().map(marker).collect();
    let elsewhere = |rule: usize| match markers[rule].clone() {
        Some(marker) => {
            Pattern::sequence(vec![here().not_followed_by(marker), rules[rule].clone()])
        }
        None => rules[rule].clone(),
    };
    let changed = |(rule, marker): (usize, &Option<Pattern>)| {
        let Some(marker) = marker else { return rules[rule].clone() };
        let others = (0..rules.len()).filter(|&other| other != rule && !rules[other].is_nullable());
        let unrivalled = here()
            .followed_by(marker.clone())
            .not_followed_by(Pattern::choice(others.map(elsewhere).collect()));
        let may_start = Pattern::choice(vec![here().not_followed_by(marker.clone()), unrivalled]);
        Pattern::sequence(vec![may_start, rules[rule].clone()])
    };
    markers.iter().enumerate().map(changed).collect()
}

/// If the rule is one regex that starts with a lazy repetition and reads on to its look-ahead: the
/// choices of that look-ahead which are text. One such as `\b` marks no token.
fn marker(rule: &Pattern) -> Option<Pattern> {
    let Node::Sequence(parts) = rule.node() else { return None };
    let mut regex = parts.first().filter(|_| parts.len() == 2)?;
    while let Node::Capture { inner, .. } = regex.node() {
        regex = inner;
    }
    let Node::LeftmostFirst(regex) = regex.node() else { return None };
    let Node::Sequence(parts) = regex.node() else { return None };
    let Node::Ahead { inner: ahead, negated: false } = parts.last()?.node() else { return None };
    let mut first = regex;
    loop {
        first = match first.node() {
            Node::Sequence(parts) => parts.first()?,
            Node::Capture { inner, .. } | Node::LeftmostFirst(inner) => inner,
            Node::Repeat { greedy: false, .. } => break,
            _ => return None,
        }
    }
    let (mut texts, mut worklist, mut seen) = (Vec::new(), vec![ahead], FxHashSet::default());
    while let Some(part) = worklist.pop() {
        match part.node() {
            _ if !part.is_nullable() => texts.push(part.clone()),
            Node::Choice(parts) if seen.insert(parts.as_ptr()) => worklist.extend(parts),
            Node::Capture { inner, .. } | Node::LeftmostFirst(inner) => worklist.push(inner),
            _ => {}
        }
    }
    (!texts.is_empty()).then(|| Pattern::choice(texts))
}
