//! Random enums with `#[derive(Logos)]`, against a naive lexer. With the feature `peer`, logos
//! itself builds them too. `LEXGEN_SEED` picks other enums.
#![cfg(test)]

#[allow(dead_code)]
mod grammar;
mod naive;

use fastrand::Rng;
use grammar::{Grammar, characters};
use naive::Item;

struct Built {
    seed: u64,
    /// The rules that were refused, in the order in which they were taken out.
    dropped: &'static [usize],
    /// The items of a whole or a partial input, and the offset at which the lexer stopped.
    lex: fn(&str, bool) -> (Vec<Item>, usize),
}

macro_rules! lexer {
    ($seed:literal, $dropped:expr, $token:ty) => {
        Built {
            seed: $seed,
            dropped: $dropped,
            lex: |input, is_partial| {
                let new = if is_partial { logos::Lexer::new_partial } else { logos::Lexer::new };
                let mut lexer: logos::SpannedIter<'_, $token> = new(input.as_ref()).spanned();
                let items = lexer.by_ref().map(|(item, span)| (item.map(|t| number(&t)), span));
                (items.collect(), lexer.span().end)
            },
        }
    };
}

/// The 3 of `V3`.
fn number(token: &dyn std::fmt::Debug) -> usize {
    format!("{token:?}")[1..].split('(').next().unwrap().parse().unwrap()
}

#[allow(dead_code)]
mod with_lexgen {
    use ours::{self as logos, Logos};

    use super::{Built, number};

    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

#[cfg(feature = "peer")]
#[allow(dead_code, clippy::all)]
mod with_logos {
    use theirs::{self as logos, Logos};

    use super::{Built, number};

    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

impl Built {
    fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::random(self.seed);
        self.dropped.iter().for_each(|&rule| drop(grammar.rules.remove(rule)));
        grammar
    }

    /// Some are long runs of few characters, on which scans backtrack far.
    fn inputs(&self) -> impl Iterator<Item = String> + use<> {
        let mut rng = Rng::with_seed(self.seed);
        (0..100).map(move |_| {
            let mut input = String::new();
            let most = if rng.u8(..8) == 0 { 80 } else { 8 };
            for _ in 0..rng.u8(..most) {
                let (count, copies) = (rng.usize(1..4), if rng.u8(..16) == 0 { 30 } else { 1 });
                input += &characters(&mut rng, count).collect::<String>().repeat(copies);
            }
            input
        })
    }
}

#[test]
fn the_items_are_the_naive_lexers() {
    for built in with_lexgen::LEXERS {
        let grammar = built.grammar();
        for input in built.inputs() {
            let expected = (naive::lex(&grammar, &input), input.len());
            assert_eq!((built.lex)(&input, false), expected, "{input:?}\n{}", grammar.source());
        }
    }
}

#[test]
fn a_partial_input_gives_only_items_that_the_whole_has() {
    let mut decided = 0;
    for built in with_lexgen::LEXERS {
        let grammar = built.grammar();
        // A callback that reads on cannot know what is to come.
        if grammar.rules.iter().any(|rule| rule.effect == grammar::Effect::TakeOneMore) {
            continue;
        }
        for input in built.inputs() {
            let cut = (0..=input.len() * 2 / 3).rfind(|&at| input.is_char_boundary(at)).unwrap();
            let (items, stop) = (built.lex)(&input[..cut], true);
            let mut expected = (built.lex)(&input, false).0;
            expected.retain(|(_, span)| span.start < stop);
            assert_eq!(items, expected, "{input:?} cut at {cut}\n{}", grammar.source());
            decided += items.len();
        }
    }
    assert!(decided > 1000);
}

#[cfg(feature = "peer")]
#[test]
fn the_items_are_those_of_logos() {
    for (ours, theirs) in with_lexgen::LEXERS.iter().zip(with_logos::LEXERS) {
        let source = ours.grammar().source();
        for input in ours.inputs() {
            assert_eq!(
                (ours.lex)(&input, false),
                (theirs.lex)(&input, false),
                "{input:?}\n{source}"
            );
            // On a partial input, logos takes `$` to hold where the part ends.
            if !source.contains('$') {
                assert_eq!(
                    (ours.lex)(&input, true),
                    (theirs.lex)(&input, true),
                    "partial {input:?}\n{source}"
                );
            }
        }
    }
}
