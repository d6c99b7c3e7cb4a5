//! Every path gives the naive lexer's items, on random lexers and inputs.

use crate::RandomLexer;
use crate::grammar::rng::Rng;
use crate::inputs::input;
use crate::paths::{Case, arrays};
use crate::subject::Item;

/// For each lexer.
const INPUTS: usize = if option_env!("OPTIMISED").is_some() { 600 } else { 60 };

/// Drops parts of a failing input for as long as it still fails, and gives the last report.
fn shrink(lexer: &RandomLexer, mut input: Vec<u8>, mut report: String) -> String {
    for length in [64, 16, 4, 3, 2, 1] {
        let mut at = 0;
        while at + length <= input.len() {
            let shorter = [&input[..at], &input[at + length..]].concat();
            let is_valid = lexer.grammar.of_bytes || str::from_utf8(&shorter).is_ok();
            match is_valid.then(|| lexer.check(&shorter, &mut Rng::new(0, 0), false)) {
                Some(Err(new)) => (input, report) = (shorter, new),
                _ => at += length,
            }
        }
    }
    report
}

#[test]
fn every_path_gives_the_tokens_of_a_naive_lexer() {
    let (mut reports, mut tokens, mut errors) = (Vec::new(), 0, 0);
    for lexer in RandomLexer::all() {
        let rng = &mut Rng::new(!lexer.subject.seed, lexer.subject.number);
        for round in 0..INPUTS {
            let input = input(&lexer.grammar, rng, [1, 5, 20, 60, 150, 300][round % 6]);
            let thorough = input.len() < 40 || (round % 30 == 4 && input.len() < 400);
            match lexer.check(&input, rng, thorough) {
                Ok(items) => {
                    let failed =
                        items.iter().filter(|item| matches!(item, Item::Error { .. })).count();
                    (tokens, errors) = (tokens + items.len() - failed, errors + failed);
                }
                Err(report) => {
                    reports.push(shrink(&lexer, input, report));
                    break;
                }
            }
        }
    }
    assert!(reports.is_empty(), "{}", reports.join("\n\n"));
    println!("{tokens} tokens and {errors} errors");
    assert!(tokens > 50 * INPUTS && errors > 10 * INPUTS, "the inputs miss the rules");
}

/// The naive lexer is too slow for inputs on which lanes take several strides.
#[test]
fn arrays_hold_the_tokens_of_the_iterator_on_long_inputs() {
    for lexer in RandomLexer::all() {
        let (subject, grammar) = (&lexer.subject, &lexer.grammar);
        let rng = &mut Rng::new(subject.seed, subject.number);
        for round in 0..INPUTS / 30 {
            let input = &input(grammar, rng, 12_000);
            let mut plain = (subject.open)(input);
            let items = std::iter::from_fn(|| plain.next()).collect();
            let case = Case { subject, grammar, input, items, thorough: false };
            if let Err(report) = arrays(&case, rng, round % 2 == 1) {
                panic!("round {round}: {report}\n{}", subject.source);
            }
        }
    }
}
