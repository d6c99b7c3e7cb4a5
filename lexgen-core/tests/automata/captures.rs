//! Captures against the `regex` crate's engine, on patterns anchored at both ends.

use fastrand::Rng;
use lexgen_core::captures::{Captures, Offset};
use lexgen_core::{Alphabet, Encoding, Limit, Pattern, Syntax, lexer};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input, util::syntax};

use crate::random::{self, Features};
use crate::seeds;

fn parse(regex: &str) -> Pattern {
    Pattern::regex(regex, Syntax::default()).unwrap()
}

fn build(pattern: &Pattern, encoding: Encoding) -> (Captures, Alphabet) {
    let (names, limit) = (pattern.capture_names(), Limit::default());
    let alphabet = lexer::alphabet([pattern], encoding, limit).unwrap();
    (Captures::new(pattern, &names, &alphabet, encoding, limit).unwrap(), alphabet)
}

fn parts<'a>(pattern: &Pattern, text: &'a str) -> Vec<Option<&'a str>> {
    let (captures, alphabet) = build(pattern, Encoding::Chars);
    let spans = captures.find(&alphabet, text.as_bytes(), 0..text.len());
    spans.into_iter().map(|span| Some(&text[span?])).collect()
}

/// A random regex in which most groups have names.
fn named_regex(rng: &mut Rng, features: Features) -> String {
    let [a, b] = [3, 2].map(|depth| random::regex(rng, features, depth));
    // Most texts must match, in many ways.
    let plain = match rng.u8(..4) {
        0 => format!("(({a})|({b})|(?s:.))*"),
        1 => format!("((?s:.*))({a})((?s:.*?))({b})?"),
        2 => format!("((?s:.*?))(({a})|({b}))+((?s:.*))"),
        _ => format!("({a})*({b})*"),
    };
    // A long count makes enough states for compatible ones to be merged.
    let plain = if rng.u8(..4) == 0 { format!("((x{{1,110}});)?{plain}") } else { plain };
    // The crate builds loops around an empty class in another shape.
    let plain = plain.replace("[a&&b]", "[ab]");
    let name = |(number, rest): (usize, &str)| match rest.starts_with('?') || rng.u8(..4) == 0 {
        true => format!("({rest}"),
        false => format!("(?<n{number}>{rest}"),
    };
    plain.split('(').enumerate().skip(1).map(name).collect()
}

/// Compares the captures in each part of some texts that `regex` matches, and counts those parts.
fn compare(rng: &mut Rng, regex: &str, encoding: Encoding) -> usize {
    let mut syntax = Syntax::default();
    syntax.encoding = encoding;
    let pattern = Pattern::regex(regex, syntax).unwrap();
    let (names, limit) = (pattern.capture_names(), Limit::new(2000));
    let alphabet = lexer::alphabet([&pattern], encoding, limit).unwrap();
    // A few of these regexes have very many orders of threads.
    let Ok(captures) = Captures::new(&pattern, &names, &alphabet, encoding, limit) else {
        return 0;
    };
    let theirs = regex
        .replace("[:^", "\0")
        .replace('^', "(?mR:^)")
        .replace('$', "(?mR:$)")
        .replace('\0', "[:^");
    // The engine cannot be told where to end, so the regex goes on to match what comes after.
    let after = rng.usize(..3);
    let engine = PikeVM::builder()
        .syntax(syntax::Config::new().utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build(&format!(r"(?:{theirs})(?s-u:.){{{after}}}\z"))
        .unwrap();
    let (mut cache, mut found, mut compared) = (engine.create_cache(), engine.create_captures(), 0);
    for _ in 0..12 {
        let text = random::text(rng, encoding);
        let is_boundary = |&at: &usize| {
            encoding == Encoding::Bytes || text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
        };
        let Some(end) = text.len().checked_sub(after).filter(is_boundary) else { continue };
        for start in (0..=end).filter(is_boundary) {
            engine.captures(
                &mut cache,
                Input::new(&text).range(start..).anchored(Anchored::Yes),
                &mut found,
            );
            if found.is_match() {
                let span = |name| found.get_group_by_name(name).map(|span| span.range());
                let expected: Vec<_> = names.iter().copied().map(span).collect();
                let case = format!("/{regex}/ on \"{}\" in {start}..{end}", text.escape_ascii());
                assert_eq!(captures.find(&alphabet, &text, start..end), expected, "{case}");
                assert!(
                    expected
                        .iter()
                        .zip(&captures.optional)
                        .all(|(span, &may)| may || span.is_some()),
                    "{case}"
                );
                compared += 1;
            }
        }
    }
    compared
}

#[test]
fn random_captures_are_the_regex_crates() {
    let all = Features { assertions: true, lazy: true, encoding: Encoding::Chars };
    for features in
        [Features { assertions: false, ..all }, all, Features { encoding: Encoding::Bytes, ..all }]
    {
        let compare = |mut rng: Rng| {
            let regex = named_regex(&mut rng, features);
            compare(&mut rng, &regex, features.encoding)
        };
        assert!(seeds(80).map(compare).sum::<usize>() > 500);
    }
}

#[test]
fn loops_in_loops_and_threads_that_overtake_are_the_regex_crates() {
    let regexes = [
        "(?<x>a*?)*",
        "(?<x>a*)*",
        "(?<x>a*)+",
        "(?<x>|a)+",
        "(?<x>a|ab)(?<y>b*)",
        "((?<x>a)|(?<y>b))+",
        "(?<x>.*)a(?<y>.{2})(?<z>.*)",
        "((?<x>a.)|(?<y>.b)|.)*",
        r"(?<x>.+?)(?<y>\b)?",
        r"(?<x>^)?(?<y>.+)",
    ];
    for regex in regexes {
        assert!(
            seeds(3).map(|mut rng| compare(&mut rng, regex, Encoding::Chars)).sum::<usize>() > 0,
            "{regex}"
        );
    }
}

#[test]
fn a_capture_at_a_fixed_distance_from_an_end_reads_nothing() {
    let (captures, _) =
        build(&parse(r"(?<sign>[+-])(é|ab)(?<digits>\d+)(?<unit>px|em);"), Encoding::Chars);
    let [state] = &captures.states[..] else { panic!("{captures:?}") };
    use Offset::{AfterStart, BeforeEnd};
    assert_eq!(
        state.ends,
        [[AfterStart(0), AfterStart(1), AfterStart(3), BeforeEnd(3), BeforeEnd(3), BeforeEnd(1)]]
    );
    assert!(state.edges.is_empty());
}

#[test]
fn reading_stops_after_the_last_tag_that_is_not_fixed() {
    let (captures, _) = build(&parse(r"(?<key>[a-z]+)=(?<value>.{1,50})"), Encoding::Chars);
    assert!(captures.states.len() <= 4, "{captures:?}");
}

#[test]
fn counts_and_encodings_that_only_reject_texts_need_no_states() {
    let mut syntax = Syntax::default();
    syntax.encoding = Encoding::Bytes;
    let words = Pattern::regex(r"(?<a>\w+) (?<b>\d+) (?<c>\w+)!?", syntax).unwrap();
    let (captures, alphabet) = build(&words, Encoding::Bytes);
    assert!(captures.states.len() < 20, "{}", captures.states.len());
    assert_eq!(
        captures.find(&alphabet, "é語 ٣1 λ!".as_bytes(), 0..13),
        [Some(0..5), Some(6..9), Some(10..12)]
    );

    let address = parse(r"(?<user>[a-z]{1,64})@(?<host>[a-z]{1,255})\.(?<top>[a-z]+)");
    assert!(build(&address, Encoding::Chars).0.states.len() < 10);
    assert_eq!(parts(&address, "ab@cde.f"), [Some("ab"), Some("cde"), Some("f")]);
}

#[test]
fn one_name_may_be_in_several_places() {
    let radix =
        |prefix, digits| Pattern::sequence(vec![parse(prefix), parse(digits).capture("digits")]);
    let number = Pattern::choice(vec![radix("0x", "[0-9a-f]+"), radix("#", "[0-9]+")]);
    assert_eq!([parts(&number, "0x1f"), parts(&number, "#12")], [[Some("1f")], [Some("12")]]);
    assert_eq!(build(&number, Encoding::Chars).0.optional, [false]);
}

#[test]
fn a_difference_keeps_the_captures_and_preferences_of_its_first_operand() {
    let word = parse("(?<head>[a-z]+?)(?<tail>[a-z]*)!").difference(parse("(?<ignored>if!)"));
    assert_eq!(parts(&word, "in!"), [Some("i"), Some("n")]);
    let name = parse("[a-z]+").difference(parse("abc")).capture("name");
    let pair = Pattern::sequence(vec![name, parse("(?<rest>[a-z]+)")]);
    assert_eq!(parts(&pair, "abcd"), [Some("ab"), Some("cd")]);
    assert_eq!(parts(&pair, "abcde"), [Some("abcd"), Some("e")]);
}

#[test]
fn the_construction_stops_at_the_limit() {
    let (pattern, limit) = (parse("(?<x>[ab]*)a[ab]{20}(?<y>[ab]*)"), Limit::new(2000));
    let alphabet = lexer::alphabet([&pattern], Encoding::Chars, limit).unwrap();
    let built = Captures::new(&pattern, &["x", "y"], &alphabet, Encoding::Chars, limit);
    assert_eq!(built.err().map(|error| error.limit), Some(limit));
}
