//! Random regexes, texts and automata.

use fastrand::Rng;
use lexgen_core::{Dfa, Encoding, Label, Nfa, StateId, Symbol};

/// What a random regex may hold.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub assertions: bool,
    pub lazy: bool,
    pub encoding: Encoding,
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A regex in which `^` and `$` stand only as assertions, and `?` follows a quantifier only to
/// make it lazy.
pub fn regex(rng: &mut Rng, features: Features, depth: usize) -> String {
    let part = |rng: &mut Rng| regex(rng, features, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..10) } {
        0 | 1 => leaf(rng, features).to_owned(),
        2..=4 => (0..rng.u8(2..4)).map(|_| part(rng)).collect(),
        5 | 6 => {
            let count = if depth == 1 && rng.u8(..8) == 0 { 10 } else { rng.u8(2..4) };
            format!("({})", (0..count).map(|_| part(rng)).collect::<Vec<_>>().join("|"))
        }
        7 | 8 => {
            let count = pick(rng, &["*", "*", "+", "?", "{2}", "{0}", "{0,2}", "{1,3}", "{2,}"]);
            let lazy = if features.lazy && rng.bool() { "?" } else { "" };
            format!("({}){count}{lazy}", part(rng))
        }
        _ => {
            format!("({}{})", pick(rng, &["?i:", "?s:", "?-i:", "(?i)", "?x: ", "?R:"]), part(rng))
        }
    }
}

fn leaf(rng: &mut Rng, features: Features) -> &'static str {
    let bytes = features.encoding == Encoding::Bytes;
    match rng.u8(..12) {
        0..=2 if features.assertions => match rng.u8(..3) {
            0 => pick(rng, &["^", "$", r"\A", r"\z"]),
            1 if !bytes => pick(rng, &[r"\b", r"\B", r"\<", r"\>", r"\b{end-half}"]),
            _ => pick(rng, &[r"(?-u:\b)", r"(?-u:\B)", r"(?-u:\b{start-half})", "^", "$"]),
        },
        3 if bytes => pick(rng, &[r"(?-u:\xFF)", r"(?-u:.)", r"(?-u:[\x80-\xC3])", r"(?-u:\W)"]),
        4 | 5 => pick(rng, &[".", "[ab]", "[[:^alpha:]]", r"\s", "[a-é]", r"(?-u:\w)", "(?-u:k)"]),
        6 => pick(rng, &["é", "🦀", "k", r"\n", r"\r", r"\x20", "()", "[a&&b]", r"\p{Greek}"]),
        _ => pick(rng, &["a", "b"]),
    }
}

pub fn text(rng: &mut Rng, encoding: Encoding) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..rng.u8(..7) {
        match rng.u8(..10) {
            0 if encoding == Encoding::Bytes => text.push([0xFF, 0xC3, 0xA9][rng.usize(..3)]),
            0 | 1 => text.extend(pick(rng, &["é", "É", "A", "\u{212A}", "🦀", "λ", "k"]).bytes()),
            2 | 3 => text.extend(pick(rng, &[" ", "\n", "\r", "\r\n"]).bytes()),
            _ => text.extend(pick(rng, &["a", "b"]).bytes()),
        }
    }
    text
}

/// A DFA that may have missing moves, unreachable states and several labels.
pub fn dfa(rng: &mut Rng, symbol_count: usize, most_states: usize, labels: usize) -> Dfa {
    let mut dfa = Dfa::new(symbol_count);
    for _ in 1..rng.usize(1..=most_states) {
        dfa.add_state();
    }
    let (missing, accepting) = (rng.u8(..5), rng.u8(1..6));
    for state in dfa.states() {
        dfa.set_accept(state, (rng.u8(..8) < accepting).then(|| Label::new(rng.usize(..labels))));
        for symbol in (0..symbol_count).map(Symbol::new) {
            if rng.u8(..8) >= missing {
                dfa.set_next(state, symbol, StateId::new(rng.usize(..dfa.len())));
            }
        }
    }
    dfa
}

/// An NFA that may have cycles of ε-moves and several start states.
pub fn nfa(rng: &mut Rng, symbol_count: usize) -> Nfa {
    let mut nfa = Nfa::new(symbol_count);
    let states: Vec<StateId> = (0..rng.u8(1..8)).map(|_| nfa.add_state()).collect();
    let any = |rng: &mut Rng| states[rng.usize(..states.len())];
    for _ in 0..rng.u8(1..3) {
        nfa.add_start(any(rng));
        nfa.set_accept(any(rng), Some(Label::ACCEPT));
    }
    for _ in 0..rng.usize(..=states.len()) {
        nfa.add_epsilon(any(rng), any(rng));
    }
    for _ in 0..rng.usize(..=3 * states.len()) {
        let symbols: Vec<_> = (0..symbol_count).filter(|_| rng.bool()).map(Symbol::new).collect();
        nfa.add_move(any(rng), symbols, any(rng));
    }
    nfa
}
