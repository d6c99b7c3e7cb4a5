//! The constructions, through the public interface. The random tests are seeded; set
//! `LEXGEN_ROUNDS` to multiply their length.

mod captures;
mod minimal;
mod model;
mod oracle;
mod patterns;
mod random;
mod textbook;
mod toolbox;

use lexgen_core::{Alphabet, Dfa, Limit, Nfa, Pattern, Symbol, Syntax, subset, thompson};

/// One generator for each of `count` seeds.
fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let rounds = std::env::var("LEXGEN_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (0..count * rounds).map(fastrand::Rng::with_seed)
}

fn nfa_of(regex: &str) -> (Nfa, Alphabet) {
    let pattern = Pattern::regex(regex, Syntax::default()).unwrap();
    let alphabet = Alphabet::of([&pattern], Limit::default()).unwrap();
    (thompson(&pattern, &alphabet, Limit::default()).unwrap(), alphabet)
}

fn dfa_of(nfa: &Nfa) -> Dfa {
    subset(nfa, Limit::default()).unwrap().dfa
}

fn label_of(dfa: &Dfa, word: &[Symbol]) -> Option<lexgen_core::Label> {
    dfa.accept(word.iter().try_fold(dfa.start(), |state, &symbol| dfa.next(state, symbol))?)
}

/// Every word of up to `longest` symbols, shortest first.
fn words(symbol_count: usize, longest: usize) -> Vec<Vec<Symbol>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < longest).cloned() {
        words.extend((0..symbol_count).map(|n| [&word[..], &[Symbol::new(n)]].concat()));
        next += 1;
    }
    words
}
