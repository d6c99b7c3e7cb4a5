//! The automata of random patterns against `regex-automata`.

use fastrand::Rng;
use lexgen_core::lexer::{self, Accept, Context, Fate, Mode};
use lexgen_core::{Alphabet, Encoding, Limit, Pattern, Symbol, minimize, thompson};

use crate::model::Model;
use crate::random::{self, Features};
use crate::{dfa_of, label_of, seeds};

const PLAIN: Features = Features { assertions: false, lazy: false, encoding: Encoding::Chars };
const ALL: Features = Features { assertions: true, lazy: true, ..PLAIN };
const BYTES: Features = Features { encoding: Encoding::Bytes, ..ALL };

/// Each step of reading `text`: its offset, and the character or byte.
fn units(text: &[u8], encoding: Encoding) -> Vec<(usize, u32)> {
    match encoding {
        Encoding::Bytes => text.iter().map(|&byte| byte.into()).enumerate().collect(),
        _ => std::str::from_utf8(text)
            .unwrap()
            .char_indices()
            .map(|(at, c)| (at, c.into()))
            .collect(),
    }
}

fn check_whole_inputs(rng: &mut Rng, model: &Model, encoding: Encoding) {
    let pattern = model.pattern();
    let alphabet = Alphabet::of([&pattern], Limit::default()).unwrap();
    let dfa = dfa_of(&thompson(&pattern, &alphabet, Limit::default()).unwrap());
    let minimal = minimize(&dfa).dfa;
    for _ in 0..24 {
        let text = random::text(rng, encoding);
        let word: Option<Vec<Symbol>> =
            units(&text, encoding).iter().map(|&(_, unit)| alphabet.symbol_of(unit)).collect();
        let expected = model.matches_whole(&text);
        for dfa in [&dfa, &minimal] {
            let accepted = word.as_ref().and_then(|word| label_of(dfa, word)).is_some();
            assert_eq!(accepted, expected, "{model:?} on \"{}\"", text.escape_ascii());
        }
    }
}

fn context(before: Option<u32>, encoding: Encoding) -> Context {
    match before.and_then(char::from_u32) {
        None => Context::Edge,
        Some('\n') => Context::LineFeed,
        Some('\r') => Context::CarriageReturn,
        Some(c) if c.is_ascii_alphanumeric() => Context::AsciiWord,
        Some(c) if c.is_alphabetic() && encoding == Encoding::Chars => Context::UnicodeWord,
        Some(_) => Context::Other,
    }
}

fn settle(mode: &Mode, accept: Accept, rest: &[Symbol]) -> Option<usize> {
    match (accept, rest) {
        (Accept::Rule(rule), _) => Some(rule),
        (Accept::Ask(state), []) => mode.decisions().accept(state).map(|label| label.index()),
        (Accept::Ask(state), [next, rest @ ..]) => {
            settle(mode, mode.verdict(mode.decisions().next(state, *next)?), rest)
        }
    }
}

/// The length in symbols and the rule of the longest match at the start of `word`.
fn longest_match(mode: &Mode, before: Context, word: &[Symbol]) -> Option<(usize, usize)> {
    let (mut state, mut best) = (Some(mode.entry(before)), None);
    for length in 0..=word.len() {
        let Some(here) = state else { break };
        let rule = mode.accept(here).and_then(|accept| settle(mode, accept, &word[length..]));
        best = rule.map(|rule| (length, rule)).or(best);
        state = word.get(length).and_then(|&symbol| mode.minimal().next(here, symbol));
    }
    best
}

fn check_tokens(rng: &mut Rng, models: &[Model], encoding: Encoding) {
    let rules: Vec<Pattern> = models.iter().map(Model::pattern).collect();
    let alphabet = lexer::alphabet(&rules, encoding, Limit::default()).unwrap();
    let mode = Mode::new(&rules, &alphabet, Limit::default()).unwrap();
    let fates = mode.fates();
    for _ in 0..6 {
        let text = random::text(rng, encoding);
        let units = units(&text, encoding);
        let offset = |index: usize| units.get(index).map_or(text.len(), |unit| unit.0);
        let word: Vec<Symbol> = units.iter().map(|u| alphabet.symbol_of(u.1).unwrap()).collect();
        for index in 0..=word.len() {
            let case = format!("{models:?} on \"{}\" at {}", text.escape_ascii(), offset(index));
            let ends = models.iter().map(|model| model.ends(&text, offset(index)));
            let mut expected: Option<(usize, usize)> = None;
            for (rule, ends) in ends.enumerate() {
                assert!(ends.is_empty() || fates[rule] != Fate::MatchesNothing, "{case}");
                if ends.contains(&offset(index)) {
                    assert_eq!(fates[rule], Fate::MatchesEmpty, "{case}");
                }
                if ends.last().copied() > expected.map(|(end, _)| end) {
                    expected = ends.last().map(|&end| (end, rule));
                }
            }
            let before = context(index.checked_sub(1).map(|last| units[last].1), encoding);
            let found = longest_match(&mode, before, &word[index..]);
            assert_eq!(found.map(|(n, rule)| (offset(index + n), rule)), expected, "{case}");
            if let Some((_, rule)) = found {
                assert!(!matches!(fates[rule], Fate::Hidden { .. }), "{case}");
            }
        }
    }
}

fn check_regexes(features: Features) {
    for mut rng in seeds(150) {
        let regexes = [3, 2, 2].map(|depth| random::regex(&mut rng, features, depth));
        let models = regexes.map(|text| Model::regex(&text, features.encoding));
        check_whole_inputs(&mut rng, &models[0], features.encoding);
        let count = rng.usize(1..=3);
        check_tokens(&mut rng, &models[..count], features.encoding);
    }
}

fn check_operators(features: Features) {
    for mut rng in seeds(100) {
        let models = [2, 1].map(|depth| Model::random(&mut rng, features, depth));
        check_whole_inputs(&mut rng, &models[0], features.encoding);
        check_tokens(&mut rng, &models, features.encoding);
    }
}

#[test]
fn plain_regexes_match_as_the_oracle_does() {
    check_regexes(PLAIN);
}

#[test]
fn assertions_match_as_the_oracle_does() {
    check_regexes(Features { assertions: true, ..PLAIN });
}

#[test]
fn lazy_regexes_end_where_the_oracle_does() {
    check_regexes(Features { lazy: true, ..PLAIN });
    check_regexes(ALL);
}

#[test]
fn regexes_of_bytes_match_as_the_oracle_does() {
    check_regexes(BYTES);
}

#[test]
fn look_ahead_and_set_operators_match_as_the_model_does() {
    check_operators(ALL);
    check_operators(BYTES);
}

#[test]
fn the_flag_that_swaps_greed_makes_a_regex_lazy() {
    for (mut rng, text) in seeds(4).zip(["(?U)a+", "(?U)a*b?a", "(?U:a+)b+", "(?U)(a|b)+?b*"]) {
        check_tokens(&mut rng, &[Model::regex(text, Encoding::Chars)], Encoding::Chars);
    }
}
