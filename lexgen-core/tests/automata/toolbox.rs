//! Every construction keeps the language.

use std::collections::BTreeSet;

use lexgen_core::*;

use crate::{dfa_of, label_of, nfa_of, random, seeds, words};

/// A search of all paths, which shares nothing with the closures under test.
fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    let mut seen = BTreeSet::new();
    let mut worklist: Vec<_> = nfa.starts().iter().map(|&state| (state, 0)).collect();
    while let Some((state, at)) = worklist.pop() {
        if seen.insert((state, at)) {
            worklist.extend(nfa.epsilon(state).iter().map(|&to| (to, at)));
            let reads = |edge: &&Move| word.get(at).is_some_and(|s| edge.symbols.contains(s));
            worklist.extend(nfa.moves(state).iter().filter(reads).map(|edge| (edge.to, at + 1)));
        }
    }
    seen.iter().any(|&(state, at)| at == word.len() && nfa.accept(state).is_some())
}

#[test]
fn conversions_keep_the_language() {
    let limit = Limit::default();
    for mut rng in seeds(200) {
        let nfa = random::nfa(&mut rng, 2);
        let dfa = dfa_of(&nfa);
        let methods = [EpsilonRemoval::Closure, EpsilonRemoval::Copy];
        let without = methods.map(|method| remove_epsilon(&nfa, method, limit).unwrap());
        assert!(without.iter().all(|nfa| nfa.states().all(|state| nfa.epsilon(state).is_empty())));
        let (total, back) = (complete(&minimize(&dfa).dfa), as_nfa(&dfa));
        assert!(total.states().all(|state| total.successors(state).all(|to| to.is_some())));
        for word in words(2, 5) {
            let ran = run(&nfa, word.iter().copied().map(Some), limit).unwrap();
            let answers = [
                accepts(&without[0], &word),
                accepts(&without[1], &word),
                accepts(&back, &word),
                label_of(&dfa, &word).is_some(),
                label_of(&total, &word).is_some(),
                ran.accept.is_some(),
            ];
            assert_eq!(answers, [accepts(&nfa, &word); 6], "{nfa:?} on {word:?}");
        }
    }
}

#[test]
fn products_combine_languages_and_a_witness_is_the_first_difference() {
    let (limit, words) = (Limit::default(), words(2, 7));
    for mut rng in seeds(200) {
        // With their dead states these have 9 states at most, so 7 symbols tell them apart.
        let [left, right] = [3, 4].map(|most| random::dfa(&mut rng, 2, most, 1));
        let both = |word: &[Symbol]| [&left, &right].map(|dfa| label_of(dfa, word).is_some());
        let products = [Operation::And, Operation::Or, Operation::Minus, Operation::Xor]
            .map(|operation| product(&left, &right, operation, limit).unwrap().dfa);
        for word in &words {
            let [a, b] = both(word);
            let found = products.each_ref().map(|dfa| label_of(dfa, word).is_some());
            assert_eq!(found, [a && b, a || b, a && !b, a != b]);
        }
        let first = words.iter().find(|word| both(word)[0] != both(word)[1]);
        let witness = distinguish(&left, &right, limit).unwrap();
        let witness = witness.map(|witness| (witness.word, witness.in_left));
        assert_eq!(witness, first.map(|word| (word.clone(), both(word)[0])));
        assert_eq!(distinguish(&left, &minimize(&left).dfa, limit), Ok(None));
    }
}

#[test]
fn a_regex_reads_back_as_the_same_language() {
    let limit = Limit::default();
    let classes = ['*', 'a', '|'].map(CharSet::single);
    let alphabet = Alphabet::new(&classes, limit).unwrap();
    for mut rng in seeds(600) {
        let nfa = match rng.bool() {
            true => random::nfa(&mut rng, 3),
            false => as_nfa(&random::dfa(&mut rng, 3, 5, 1)),
        };
        let regex = to_regex(&nfa, &classes, Encoding::Chars, limit).unwrap();
        let pattern = Pattern::regex(&regex, Syntax::default()).unwrap();
        let back = dfa_of(&thompson(&pattern, &alphabet, limit).unwrap());
        assert_eq!(distinguish(&dfa_of(&nfa), &back, limit), Ok(None), "{regex} for {nfa:?}");
    }
}

fn simplified(regex: &str) -> Result<String, RegexTooLong> {
    let (nfa, alphabet) = nfa_of(regex);
    let classes: Vec<CharSet> = alphabet.symbols().map(|s| alphabet.class(s).clone()).collect();
    to_regex(&nfa, &classes, Encoding::Chars, Limit::default())
}

#[test]
fn regexes_come_out_simplified() {
    for (regex, expected) in [
        ("(a|b)*abb", "[ab]*abb"),
        ("aa*", "a+"),
        ("(a*b*)*", "[ab]*"),
        ("ab|ac|a", "a[bc]?"),
        ("", "()"),
        ("a[b&&c]", "[a&&b]"),
        (r"\*\|", r"\*\|"),
        ("k{20000}", "k{20000}"),
        ("k{0,300}", "k{0,300}"),
        ("(ab){0,100}c", "(ab){0,100}c"),
        (r"\p{XID_Start}\p{XID_Continue}*", r"\p{XID_Start}\p{XID_Continue}*"),
    ] {
        assert_eq!(simplified(regex).as_deref(), Ok(expected));
    }
}

#[test]
fn a_regex_that_would_be_vast_is_refused() {
    let dfa = minimize(&dfa_of(&nfa_of("(a|b)*a(a|b){8}").0)).dfa;
    let classes = ['a', 'b'].map(CharSet::single);
    assert!(to_regex(&as_nfa(&dfa), &classes, Encoding::Chars, Limit::new(50_000)).is_err());
}

fn set_of(regex: &str, encoding: Encoding) -> CharSet {
    let mut syntax = Syntax::default();
    (syntax.encoding, syntax.unicode) = (encoding, encoding == Encoding::Chars);
    Pattern::sets([&Pattern::regex(regex, syntax).unwrap()])[0].clone()
}

#[test]
fn large_classes_are_spelled_by_name() {
    let classes = [r"\p{L}", r"\W", r"\s", r"[\w--\d]", r"[\p{L}_]", r"[^\s()]", "[^\"]", "."];
    for class in classes.into_iter().chain([r"[\p{XID_Continue}--\p{XID_Start}--0-9]"]) {
        assert_eq!(spell(&set_of(class, Encoding::Chars), Encoding::Chars), class);
    }
}

#[test]
fn a_spelled_set_reads_back() {
    for mut rng in seeds(300) {
        let encoding = if rng.bool() { Encoding::Chars } else { Encoding::Bytes };
        let top = if encoding == Encoding::Bytes { 0xFF } else { [0x7F, 0x3000][rng.usize(..2)] };
        let count = rng.u8(..8);
        let ranges = (0..count).map(|_| (rng.u32(..=top), rng.u32(..4)));
        let mut set = CharSet::new(ranges.map(|(low, more)| (low, top.min(low + more))));
        if encoding == Encoding::Chars && rng.u8(..30) == 0 {
            set = set.union(&set_of([r"\d", r"[\p{L}--\p{Lu}]", r"\S"][rng.usize(..3)], encoding));
        }
        if encoding == Encoding::Chars && rng.bool() {
            set = set.complement();
        }
        let text = spell(&set, encoding);
        assert!(!text.contains(char::is_whitespace), "{text}");
        assert_eq!(set_of(&text, encoding), set, "{text}");
    }
}

#[test]
fn completing_the_empty_language_adds_no_second_dead_state() {
    assert_eq!(complete(&Dfa::new(2)).len(), 1);
    assert_eq!(complete(&minimize(&dfa_of(&nfa_of("k|kk|kkk").0)).dfa).len(), 5);
}

#[test]
fn a_run_stops_where_it_is_stuck() {
    let word = [Some(Symbol::new(0)), None, Some(Symbol::new(1))];
    let ran = run(&nfa_of("ab").0, word, Limit::default()).unwrap();
    assert_eq!(ran.path, [vec![StateId::new(0)], vec![StateId::new(1)], vec![]]);
    assert_eq!(ran.accept, None);
}
