//! Families of rules with captures, with lazy endings, and with the other ways to write a pattern.

use super::families::Draft;
use super::pattern::{CAPTURES, Case, Pattern, choice, sequence, text};
use super::rng::Rng;

/// Marks some parts of `pattern` as captures, numbered from `count` on. It also moves some parts of
/// a regex to a `let`, and makes some others caseless in ASCII.
fn mark(pattern: &mut Pattern, rng: &mut Rng, in_regex: bool, count: &mut usize) {
    let before = *count;
    match pattern {
        Pattern::Sequence(parts) | Pattern::Choice(parts) => {
            parts.iter_mut().for_each(|part| mark(part, rng, in_regex, count));
        }
        Pattern::Regex(inner) => mark(inner, rng, true, count),
        Pattern::Repeat { inner, .. }
        | Pattern::NoCase(inner, _)
        | Pattern::Named(inner)
        | Pattern::Both(inner, _)
        | Pattern::Except(inner, _) => mark(inner, rng, in_regex, count),
        _ => {}
    }
    let inner = Box::new(pattern.clone());
    match rng.below(12) {
        0..4 if *count < CAPTURES => {
            *pattern = Pattern::Capture(inner, Some(*count));
            *count += 1;
        }
        4 | 5 if in_regex && !inner.is_lazy() && *count == before => {
            *pattern = Pattern::Named(inner)
        }
        4 if !in_regex => *pattern = Pattern::NoCase(inner, Case::AnyAscii),
        _ => {}
    }
}

/// Each rule starts with a character of its own, so that none hides another.
pub fn captures(draft: &mut Draft<'_>) {
    for opener in ["#", "$", "%", "@", "~", "&"] {
        let (letters, any) = (draft.class("a-cé").plus(), draft.class("^#-&@~\n"));
        let mut pattern = match draft.rng.below(7) {
            0 => {
                sequence([any.clone().star(), text("a"), any.clone().star(), text("b"), any.star()])
            }
            1 => sequence([
                letters.clone(),
                sequence([text("="), letters]).star(),
                text(";").optional(),
            ]),
            2 => {
                sequence([any.clone().lazy_star(), draft.look().optional(), any.star(), text(";")])
                    .regex()
            }
            3 => sequence([any.plus(), choice([draft.look(), text("")]), letters.optional()]),
            _ => sequence([draft.unambiguous_loops(2), draft.unambiguous_loops(3)]),
        };
        let mut count = 0;
        mark(&mut pattern, draft.rng, false, &mut count);
        draft.token(sequence([text(opener), pattern]));
    }
    let payload = Pattern::Capture(Box::new(draft.unambiguous_loops(2)), None);
    draft.token(sequence([text("<"), draft.class("a-c").star(), payload.optional(), text(">")]));
    // What these capture depends on the characters on either side of the token.
    let [first, last] =
        [0, 1].map(|number| Pattern::Capture(Box::new(draft.look()), Some(number)).optional());
    draft.token(sequence([first, draft.class("0-9"), last]));
}

pub fn lazy_endings(draft: &mut Draft<'_>) {
    for opener in ["(", "[", "{", "="] {
        let lazy = draft.class("^(\\[{=").lazy_star();
        let own = match draft.rng.below(4) {
            0 => sequence([text(opener), lazy, text(" ").star()]).regex(),
            1 => sequence([text(opener), draft.class("kop").star(), lazy]).regex(),
            2 => sequence([text(opener), choice([lazy.regex(), text("kop")])]),
            _ => sequence([text(opener), Pattern::Capture(Box::new(lazy.regex()), Some(0))]),
        };
        let ahead = match draft.rng.below(4) {
            0 => choice([text("!?"), draft.look()]),
            1 => sequence([draft.class("kop ").star(), text("!")]),
            2 => draft.class("^!?"),
            _ => draft.any_pattern(2),
        };
        draft.token(own);
        draft.ahead(ahead);
    }
    let (marker, any) = (text(&draft.rng.word("!?", 1, 2)), Box::new(draft.class("kop!?")));
    draft.token(Pattern::Repeat { inner: any, min: 1, max: None, lazy: true }.regex());
    let markers = choice([marker.clone(), text("kk"), draft.look()]);
    draft.rules.last_mut().unwrap().0.ahead = Some((markers, true));
    let closer = draft.class("op").optional();
    draft.token(sequence([marker, closer]));
    draft.ahead(draft.class("k!"));
}
