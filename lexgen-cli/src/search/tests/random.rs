//! The searches, on seeded random lexers, against the runtime on every short input.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use lexgen_codegen::internals::{Level, Model, analyze, analyze_derive};
use lexgen_core::lexer::Context;
use lexgen_core::{Limit, StateId, Symbol};

use crate::rust::Interpreter;
use crate::search::{difference, gaps, samples};

const LIMIT: Limit = Limit::new(20_000);
const MODES: [&str; 3] = ["Main", "One", "Two"];
/// One character of each class that the random patterns tell apart.
const CHARACTERS: [&str; 5] = ["a", "b", "c", "\n", "-"];

#[derive(Clone)]
struct Rule {
    mode: usize,
    token: &'static str,
    pattern: String,
    /// The look-ahead and the commands.
    rest: String,
}

/// `LEXGEN_SEED` picks other lexers.
fn seeds(count: u64) -> Range<u64> {
    let first = std::env::var("LEXGEN_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() * count);
    first..first + count
}

fn pick<T: Copy>(rng: &mut Rng, list: &[T]) -> T {
    list[rng.usize(..list.len())]
}

fn regex(rng: &mut Rng) -> String {
    let atom =
        |rng: &mut Rng| pick(rng, &["a", "a", "b", "b", "c", "[ab]", "[^a]", r"\n", "(a|bc)"]);
    let mut regex = format!("{}{}", atom(rng), pick(rng, &["", "", "+"]));
    for _ in 0..rng.usize(..3) {
        regex += &format!("{}{}", atom(rng), pick(rng, &["", "", "*", "?"]));
    }
    match rng.usize(..24) {
        0 => format!("^{regex}"),
        1 => format!(r"\A{regex}"),
        2 => format!("{regex}$"),
        _ => regex,
    }
}

fn rest(rng: &mut Rng) -> String {
    let mut rest = match rng.usize(..10) {
        0 => format!(" if next(r\"{}\")", regex(rng)),
        1 => format!(" if !next(r\"{}\")", regex(rng)),
        _ => String::new(),
    };
    while rng.usize(..5) < 2 {
        rest += &match rng.usize(..8) {
            0..3 => format!(" -> push({})", pick(rng, &MODES)),
            3 => format!(" -> goto({})", pick(rng, &MODES)),
            4 => " -> more".to_owned(),
            _ => " -> pop".to_owned(),
        };
    }
    rest
}

fn rule(rng: &mut Rng) -> Rule {
    let (mode, token) = (pick(rng, &[0, 0, 1, 1, 2]), pick(rng, &["A", "B", "C", "_"]));
    match rng.usize(..16) {
        0 => Rule { mode, token, pattern: "eof".to_owned(), rest: String::new() },
        1 | 2 => {
            let ahead = pick(rng, &["", "", r#" if next("a")"#, r#" if !next(r"b+c")"#]);
            let command = pick(rng, &["pop", "pop", "goto(Main)", "push(Two)", "more -> pop"]);
            Rule { mode, token, pattern: "\"\"".to_owned(), rest: format!("{ahead} -> {command}") }
        }
        _ => Rule { mode, token, pattern: format!("r\"{}\"", regex(rng)), rest: rest(rng) },
    }
}

fn source(rules: &[Rule]) -> String {
    let list = |mode| -> String {
        let line = |r: &Rule| format!("  {} = {}{},\n", r.token, r.pattern, r.rest);
        rules.iter().filter(|rule| rule.mode == mode).map(line).collect()
    };
    format!("enum T {{\n{}mode One {{\n{}}}\nmode Two {{\n{}}} }}", list(0), list(1), list(2))
}

fn model(source: &str) -> Option<Model> {
    let (model, diagnostics) = analyze(source.parse().unwrap());
    model.filter(|_| diagnostics.iter().all(|diagnostic| diagnostic.level != Level::Error))
}

/// The first result of `make` that compiles.
fn lexer(mut make: impl FnMut() -> Vec<Rule>) -> (Vec<Rule>, Model) {
    let compiles = |rules: Vec<Rule>| model(&source(&rules)).map(|model| (rules, model));
    (0..1000).find_map(|_| compiles(make())).expect("some lexer compiles")
}

fn random_lexer(rng: &mut Rng) -> (Vec<Rule>, Model) {
    lexer(|| {
        let mut rules: Vec<Rule> = (0..rng.usize(3..8)).map(|_| rule(rng)).collect();
        // So that the other modes matter, the first rules lead into them.
        for (mode, rule) in rules.iter_mut().filter(|r| r.pattern != "eof").take(2).enumerate() {
            let command = pick(rng, &["push", "push", "goto"]);
            (rule.mode, rule.rest) = (mode, format!(" -> {command}({})", MODES[mode + 1]));
        }
        rules
    })
}

fn edited(rules: &[Rule], rng: &mut Rng) -> Vec<Rule> {
    let (mut rules, at) = (rules.to_vec(), rng.usize(..rules.len()));
    match rng.usize(..6) {
        0 => rules.insert(at, rule(rng)),
        1 => rules.swap(at, 0),
        2 => rules[at].token = pick(rng, &["A", "_"]),
        3 => rules[at].pattern += &format!(" r\"{}\"?", regex(rng)),
        _ => rules[at].rest = rest(rng),
    }
    rules
}

/// Each token's name, or `None` for an error, and its span.
fn items<'a>(lexer: &'a Interpreter, input: &'a [u8]) -> Vec<(Option<&'a str>, Range<usize>)> {
    let items = lexer.lex(input).unwrap().map(|(outcome, span)| (outcome.ok(), span));
    items.filter(|(name, _)| *name != Some("_")).collect()
}

/// Every input of fewer than `length` characters.
fn shorter_than(length: usize, characters: &[&str; 5]) -> Vec<String> {
    let longer = |inputs: &Vec<String>| {
        Some(inputs.iter().flat_map(|input| characters.map(|c| format!("{input}{c}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length).flatten().collect()
}

/// The length of the input that is found, after the runtime has borne it out.
fn checked_difference(
    models: [&Model; 2],
    only_valid: bool,
    characters: &[&str; 5],
    sources: &str,
) -> anyhow::Result<Option<usize>> {
    let lexers = models.map(Interpreter::new);
    let differs = |input: &String| {
        let [old, new] = lexers.each_ref().map(|lexer| items(lexer, input.as_bytes()));
        old != new && (!only_valid || old.iter().all(|(name, _)| name.is_some()))
    };
    let found = difference(models, [0, 0], only_valid, LIMIT)?;
    let found = found.map(|input| String::from_utf8(input).unwrap());
    let length = found.as_ref().map(|input| input.chars().count());
    assert!(found.iter().all(differs), "{found:?}\n{sources}");
    let missed = shorter_than(length.unwrap_or(5).min(6), characters).into_iter().find(differs);
    assert_eq!(missed, None, "found {found:?}, only valid: {only_valid}\n{sources}");
    Ok(length)
}

#[test]
fn a_logos_enum_differs_from_its_port_only_in_its_errors() {
    let mut lengths = BTreeSet::new();
    for seed in seeds(25) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, _) = lexer(|| {
            let pattern = |rng: &mut Rng| regex(rng).replace(['^', '$'], "").replace('c', "é");
            let rule = |token| Rule {
                mode: 0,
                token,
                pattern: format!("r\"{}\"", pattern(rng)),
                rest: String::new(),
            };
            ["A", "B", "C"].map(rule).into()
        });
        let port = model(&format!("const SKIP_BOM = false; {}", source(&rules))).unwrap();
        let variant = |(rule, priority): (&Rule, u8)| {
            format!("#[regex({}, priority = {priority})] {},", rule.pattern, rule.token)
        };
        let variants: String = rules.iter().zip([3, 2, 1]).map(variant).collect();
        let source = format!("#[derive(Logos)] enum T {{ {variants} }}");
        // One more literal makes some errors longer.
        let longer = source
            .replace('}', &format!("#[token({:?})] D }}", ["abaéz", "bbéz"][seed as usize % 2]));
        let [logos, longer] =
            [&source, &longer].map(|s| analyze_derive(s.parse().unwrap(), None).0.unwrap());
        let characters = ["a", "b", "é", "è", "\n"];
        let check =
            |new, valid| checked_difference([&logos, new], valid, &characters, &source).unwrap();
        assert_eq!(check(&port, true), None, "{source}");
        lengths.extend([check(&port, false), check(&longer, false)].into_iter().flatten());
    }
    assert!(lengths.len() > 2, "{lengths:?}");
}

#[test]
fn a_difference_is_real_and_none_is_shorter() {
    let (mut lengths, mut equal, mut answered) = (BTreeSet::new(), 0, 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, old) = random_lexer(rng);
        let (new_rules, new) = lexer(|| edited(&rules, rng));
        let (only_valid, both) = (seed % 3 == 0, source(&rules) + "\n" + &source(&new_rules));
        // Stacks that grow apart have no end of states.
        let Ok(length) = checked_difference([&old, &new], only_valid, &CHARACTERS, &both) else {
            continue;
        };
        lengths.extend(length);
        equal += usize::from(length.is_none());
        answered += 1;
    }
    assert!(answered >= 140, "only {answered} searches ended");
    assert!(lengths.len() > 5 && equal > 20, "the lexers are too plain: {lengths:?}, {equal}");
}

#[test]
fn a_harmless_rewriting_makes_no_difference() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let (rules, old) = random_lexer(rng);
        let rewrite = |rule: &Rule, rng: &mut Rng| {
            let Rule { pattern, rest, .. } = rule;
            let with = |pattern, rest| Rule { pattern, rest, ..rule.clone() };
            let halves = [r#" if next("a")"#, r#" if !next("a")"#];
            match rng.usize(..5) {
                _ if pattern == "eof" || pattern == "\"\"" => vec![rule.clone()],
                0 => vec![with(pattern.replace("[ab]", "(b|a)"), rest.clone())],
                1 => vec![with(format!(r#"{pattern} | {pattern} (r"x" & r"y")"#), rest.clone())],
                2 => vec![with(pattern.clone(), format!("{rest} -> push(Two) -> pop"))],
                3 if !rest.contains("if") => {
                    halves.map(|half| with(pattern.clone(), format!("{half}{rest}"))).into()
                }
                _ => vec![rule.clone()],
            }
        };
        let (rewritten, _) = lexer(|| rules.iter().flat_map(|rule| rewrite(rule, rng)).collect());
        let renamed = source(&rewritten).replace("One", "Other");
        let found = difference([&old, &model(&renamed).unwrap()], [0, 0], seed % 4 == 0, LIMIT);
        assert!(matches!(found, Ok(None)), "{found:?}\n{}\n{renamed}", source(&rules));
    }
}

#[test]
fn gaps_are_errors_and_no_error_is_shorter() {
    let mut examples = 0;
    for seed in seeds(100) {
        let (rules, model) = random_lexer(&mut Rng::with_seed(seed));
        let (lexer, source) = (Interpreter::new(&model), source(&rules));
        let gaps = gaps(&model, LIMIT).unwrap().remove(0);
        let is_unmatched = |input: &[u8]| {
            let first = lexer.lex(input).unwrap().next();
            matches!(first, Some((Err(message), span)) if span.start == 0 && message.starts_with("un"))
        };
        let errors = gaps.unfinished.values().filter(|unfinished| unfinished.instead.is_none());
        let shortest = errors.clone().map(|unfinished| unfinished.example.len()).min();
        for example in errors.map(|unfinished| &unfinished.example) {
            assert!(is_unmatched(example), "{example:?}\n{source}");
            examples += 1;
        }
        for input in shorter_than(shortest.unwrap_or(4).max(2), &CHARACTERS).iter().skip(1) {
            let is_listed = gaps.characters.contains(input.as_bytes()[0].into());
            if is_unmatched(input.as_bytes()) {
                assert!(is_listed || shortest == Some(1), "{input:?}\n{source}");
            } else {
                let may_leave = model.modes[0].rules.iter().any(|&rule| model.rules[rule].is_empty);
                assert!(!is_listed || may_leave, "{input:?}\n{source}");
            }
        }
    }
    assert!(examples > 30, "{examples}");
}

/// The moves of the minimal DFAs that the scans of `input` take. The mode of each scan is followed
/// by the tokens, which are named for their commands.
fn moves_taken(model: &Model, lexer: &Interpreter, input: &[u8]) -> Vec<(usize, StateId, Symbol)> {
    let symbol = |c: char| model.alphabet.symbol_of(c.into()).unwrap();
    let (text, mut mode, mut moves) = (str::from_utf8(input).unwrap(), 0, Vec::new());
    let origin = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
    for (outcome, span) in lexer.lex(input).unwrap() {
        let before = text[origin..span.start].chars().next_back();
        let context = before.map(|c| Context::of(model.alphabet.class(symbol(c))));
        let automaton = &model.modes[mode].automaton;
        let mut state = automaton.entry(context.unwrap_or(Context::Edge));
        for symbol in text[span.start..].chars().map(symbol) {
            let Some(to) = automaton.minimal().next(state, symbol) else { break };
            moves.push((mode, std::mem::replace(&mut state, to), symbol));
        }
        mode = MODES.iter().position(|&name| outcome == Ok(name)).unwrap_or(mode);
    }
    moves
}

#[test]
fn samples_take_every_move_that_a_short_input_takes() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let switching = |mut rule: Rule, token| {
            rule.rest.truncate(rule.rest.find(" ->").unwrap_or(rule.rest.len()));
            Rule { token, rest: format!("{} -> goto({token})", rule.rest), ..rule }
        };
        let is_plain = |rule: &Rule| rule.pattern.starts_with('r');
        let (rules, model) = lexer(|| {
            let rules: Vec<Rule> = (0..6).map(|_| rule(rng)).filter(is_plain).collect();
            rules.into_iter().map(|rule| switching(rule, pick(rng, &MODES))).collect()
        });
        let lexer = Interpreter::new(&model);
        let taken = |input: &[u8]| moves_taken(&model, &lexer, input);
        let found = samples(&model, 0, &[0, 1, 2], LIMIT).unwrap();
        let covered: BTreeSet<_> = found.inputs.iter().flat_map(|input| taken(input)).collect();
        for input in shorter_than(5, &CHARACTERS) {
            let is_covered = taken(input.as_bytes()).iter().all(|own| covered.contains(own));
            assert!(is_covered, "{input:?}\n{}", source(&rules));
        }
    }
}
