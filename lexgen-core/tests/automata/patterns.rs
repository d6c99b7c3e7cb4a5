//! What a pattern may hold beside a plain regex: names, ASCII case, lazy endings and deep nesting.

use lexgen_core::{Alphabet, Encoding, Limit, Pattern, RegexErrorKind, Symbol, Syntax, thompson};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};

use crate::random::{self, Features};
use crate::{dfa_of, label_of, seeds};

fn parse(regex: &str) -> Pattern {
    Pattern::regex(regex, Syntax::default()).unwrap()
}

/// The test of whether a pattern matches a whole text.
fn matcher(pattern: &Pattern) -> impl Fn(&str) -> bool + use<> {
    let alphabet = Alphabet::of([pattern], Limit::default()).unwrap();
    let dfa = dfa_of(&thompson(pattern, &alphabet, Limit::default()).unwrap());
    move |text| {
        let word: Option<Vec<Symbol>> =
            text.chars().map(|c| alphabet.symbol_of(c.into())).collect();
        word.is_some_and(|word| label_of(&dfa, &word).is_some())
    }
}

#[test]
fn ascii_case_folds_each_item_before_it_is_negated_and_nothing_outside_ascii() {
    let mut syntax = Syntax::default();
    syntax.ascii_case_insensitive = true;
    for (regex, members) in [
        ("k", "kK"),
        ("[j-s]", "kKsS"),
        ("[^k]", "\u{212a}sSſéÉ"),
        ("ſ|é", "ſé"),
        ("[ſ]", "ſ"),
        ("[^ſ]", "kK\u{212a}sSéÉ"),
        (r"\p{Lu}", "kK\u{212a}sSÉ"),
        (r"\P{Lu}", "ſé"),
        ("[[:^lower:]]", "\u{212a}ſéÉ"),
        ("[a-z--S]", "kK"),
        ("(?-u:k)", "kK"),
        ("(?-i)k", "k"),
        ("(?i)k", "kK\u{212a}"),
    ] {
        let matches = matcher(&Pattern::regex(regex, syntax).unwrap());
        let found: String = "kK\u{212a}sSſéÉ".chars().filter(|c| matches(&c.to_string())).collect();
        assert_eq!(found, members, "{regex}");
    }
}

#[test]
fn a_reference_is_a_group_and_only_where_a_group_can_be() {
    let mut named =
        |name: &str, syntax| (name == "x").then(|| Pattern::regex("a|b", syntax).unwrap());
    let mut regex = |regex| Pattern::regex_with(regex, Syntax::default(), &mut named);
    let matches = matcher(&regex(r"(?&x)+(?i)(?&x)[(?&x)]\(?&x\)(\(?&x)").unwrap());
    assert!(matches("abB&(&x)&x") && !matches("Ab&(&x)&x") && !matches("ab:(&x)&x"));
    let error = regex("é(?&y)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (RegexErrorKind::UnknownName, 2..7));
}

#[test]
fn a_lazy_ending_is_decided_from_the_parsed_regex() {
    for regex in [".*?", "<.{1,9}?", "(?U)a+", "(a|b+?)", "(?x) a+? # more", r".+?\s*", "(?<n>a??)"]
    {
        assert!(parse(regex).ends_lazily(), "{regex}");
    }
    for regex in ["(?U)a+?", r"\*?", "[+]?", ".*?x", ".*?$", "a{2}?"] {
        assert!(!parse(regex).ends_lazily(), "{regex}");
    }
}

#[test]
fn a_lazy_ending_reads_on_as_a_backtracking_engine_would() {
    let features = Features { assertions: false, lazy: true, encoding: Encoding::Chars };
    for mut rng in seeds(100) {
        let [head, body, ahead] = [1, 1, 2].map(|depth| random::regex(&mut rng, features, depth));
        let regex = format!("(?:{head})(?:{body}|[ab]){}?", ["*", "+", "{1,3}"][rng.usize(..3)]);
        let engine = PikeVM::new(&format!("(?<token>{regex})(?:{ahead})")).unwrap();
        let (mut cache, mut found) = (engine.create_cache(), engine.create_captures());
        let token = parse(&regex).with_look_ahead(parse(&ahead), false);
        // By the number of characters that follow the token.
        let matchers = [0, 1, 2, 3].map(|n| {
            matcher(&Pattern::sequence(vec![token.clone(), parse(&format!("(?s).{{{n}}}"))]))
        });
        for _ in 0..24 {
            let text = String::from_utf8(random::text(&mut rng, Encoding::Chars)).unwrap();
            engine.captures(&mut cache, Input::new(&text).anchored(Anchored::Yes), &mut found);
            let after =
                found.get_group_by_name("token").map(|span| text[span.end..].chars().count());
            for (count, matches) in matchers.iter().enumerate() {
                assert_eq!(
                    matches(&text),
                    after == Some(count),
                    "/{regex}/ /{ahead}/ on {text:?}, {count} after"
                );
            }
        }
    }
}

#[test]
fn groups_and_repetitions_nest_to_the_stated_depth() {
    let nested = |open: &str, close: &str, depth| {
        format!("x|y{}[^c-e]{}", open.repeat(depth), close.repeat(depth))
    };
    for (open, close, most) in
        [("(a|b", ")", 150), ("(a|b", ")*", 75), ("(", ")", 150), ("", "?", 300)]
    {
        let deepest = parse(&nested(open, close, most));
        assert!(deepest.depth() <= Pattern::MAX_DEPTH && matcher(&deepest)("x"));
        let error = Pattern::regex(&nested(open, close, most + 1), Syntax::default()).unwrap_err();
        assert!(error.to_string().contains("nest more than 150 deep"), "{error}");
    }
}

#[test]
fn a_choice_of_thousands_of_characters_is_one_symbol() {
    let characters: Vec<String> = ('\u{4e00}'..).step_by(2).take(5000).map(String::from).collect();
    let pattern = parse(&characters.join("|"));
    assert_eq!(Alphabet::of([&pattern], Limit::default()).unwrap().len(), 1);
    assert!(matcher(&pattern)("\u{4e02}") && !matcher(&pattern)("\u{4e01}"));
    let groups = characters.chunks(100).map(|group| parse(&group.join("|")));
    assert_eq!(
        Alphabet::of([&Pattern::choice(groups.collect())], Limit::default()).unwrap().len(),
        1
    );
}
