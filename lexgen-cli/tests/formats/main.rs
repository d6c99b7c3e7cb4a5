//! What the command writes, it reads back: today, and in every later version.

mod damaged;

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_cli::alphabet::{InputAlphabet, InputSymbol};
use lexgen_cli::automaton::{Automaton, make_distinct};
use lexgen_cli::draw::Diagram;
use lexgen_cli::read::{self, Reader, Reading};
use lexgen_cli::write::{self, sheet::Paint};
use lexgen_core::{CharSet, Encoding, Label, Limit, Nfa, StateId, Symbol};

fn read(reader: Reader, text: &str) -> Automaton {
    let mut reading = Reading::default();
    let result =
        read::decode(text.as_bytes(), &mut reading).and_then(|text| reader(&text, &mut reading));
    result.unwrap_or_else(|problem| panic!("{problem:?} in\n{text}"))
}

fn table(automaton: &Automaton) -> String {
    write::table(automaton, usize::MAX).text(Paint(false))
}

fn markdown(automaton: &Automaton) -> String {
    write::table(automaton, usize::MAX).markdown()
}

const AWKWARD: &[&str] = &[
    "a",
    "b",
    "0",
    "1",
    "q",
    "state",
    " ",
    ",",
    ";",
    "|",
    "=",
    "+",
    "-",
    "@",
    "*",
    "→",
    ">",
    "<",
    "ε",
    "λ",
    "∅",
    "Φ",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "\\",
    "\"",
    "'",
    "`",
    ".",
    "?",
    "\t",
    "\n",
    "\r",
    "語",
    "🦀",
    "\u{301}",
    "│",
    "eps",
    "input",
    "#",
    "dead",
    "-1",
    "(r)",
    "$q$",
    "{a,b}",
    "{b,a}",
    "[a]",
    "{0}",
    "(start)",
    "token",
    "accepting",
    "any",
    "Σ",
    "∈",
    "&amp;",
    "…",
    "_",
    "✓",
    "direction LR",
];

const WORDS: &[&str] = &[
    "token",
    "accepting",
    "final",
    "digit",
    "other",
    "any",
    "next",
    "input",
    "closure",
    "eps",
    "a-z",
];

fn text(rng: &mut Rng, parts: std::ops::Range<u8>) -> String {
    (0..rng.u8(parts)).map(|_| AWKWARD[rng.usize(..AWKWARD.len())]).collect()
}

fn random(rng: &mut Rng, for_jflap: bool) -> Automaton {
    let encoding = if !for_jflap && rng.u8(..8) == 0 { Encoding::Bytes } else { Encoding::Chars };
    let mut inputs = Vec::new();
    for _ in 0..rng.u8(..5) {
        let unit = |c: char| if encoding == Encoding::Bytes { c as u32 & 0xFF } else { c as u32 };
        let set = |text: String| CharSet::new(text.chars().map(|c| (unit(c), unit(c))));
        inputs.push(match rng.u8(..8) {
            0 if !for_jflap => InputSymbol::Named(format!(
                "{}{}",
                ["x", "ep", "a-", "(to"][rng.usize(..4)],
                text(rng, 1..3)
            )),
            4 if !for_jflap => InputSymbol::Named(WORDS[rng.usize(..WORDS.len())].to_owned()),
            1 if !for_jflap && encoding == Encoding::Chars => {
                InputSymbol::Chars(set(text(rng, 0..2)).complement())
            }
            2 => InputSymbol::Chars(CharSet::new([(rng.u32(32..60), rng.u32(60..127))])),
            3 => InputSymbol::Chars(set(text(rng, 2..4))),
            _ => InputSymbol::Chars(set(text(rng, 1..2))),
        });
    }
    let alphabet = InputAlphabet::refine(&inputs, encoding, Limit::default()).unwrap().0;
    let mut names: Vec<String> = (0..rng.u8(1..6)).map(|_| text(rng, 1..3)).collect();
    names
        .iter_mut()
        .filter(|name| for_jflap && name.trim().is_empty())
        .for_each(|name| name.push('x'));
    make_distinct(&mut names);
    let tokens = if !for_jflap && rng.u8(..4) == 0 { vec![text(rng, 1..3)] } else { Vec::new() };

    let mut nfa = Nfa::new(alphabet.list.len());
    let states: Vec<StateId> = names.iter().map(|_| nfa.add_state()).collect();
    let any = |rng: &mut Rng| states[rng.usize(..states.len())];
    for _ in 0..if for_jflap { 1 } else { rng.u8(1..3) } {
        nfa.add_start(any(rng));
        nfa.set_accept(any(rng), Some(Label::ACCEPT));
    }
    (0..rng.u8(..3)).for_each(|_| nfa.add_epsilon(any(rng), any(rng)));
    for _ in 0..rng.u8(..8) {
        let symbols: Vec<_> = alphabet.symbols().filter(|_| rng.bool()).collect();
        nfa.add_move(any(rng), symbols, any(rng));
    }
    Automaton { tokens, ..Automaton::new(alphabet, nfa, names) }
}

fn rounds() -> u64 {
    std::env::var("LEXGEN_ROUNDS").map_or(1, |text| text.parse().unwrap())
}

#[test]
fn tables_markdown_and_json_round_trip() {
    for seed in 0..400 * rounds() {
        let automaton = random(&mut Rng::with_seed(seed), false);
        let json = write::json(&automaton);
        for (reader, text) in [
            (read::table as Reader, table(&automaton)),
            (read::table, markdown(&automaton)),
            (read::json, json.clone()),
        ] {
            let back = read(reader, &text);
            assert_eq!(back.alphabet, automaton.alphabet, "\n{text}");
            assert_eq!(write::json(&back), json, "\n{text}");
        }
    }
}

#[test]
fn dot_and_mermaid_round_trip() {
    // A diagram has no alphabet, and shows a name as it would be printed.
    let states = |a: &Automaton| {
        let state = |state| {
            let edge = |(to, symbols): (StateId, Vec<Symbol>)| {
                let inputs = symbols.iter().map(|symbol| a.alphabet.list[symbol.index()].clone());
                let names: BTreeSet<_> =
                    inputs.filter(|input| matches!(input, InputSymbol::Named(_))).collect();
                (to, a.alphabet.chars(&symbols), names)
            };
            let edges: Vec<_> = a.edges(state).into_iter().map(edge).collect();
            (a.is_start(state), a.nfa.accept(state), a.epsilon(state), edges, a.alphabet.encoding)
        };
        a.nfa.states().map(state).collect::<Vec<_>>()
    };
    for seed in 0..200 * rounds() {
        let automaton = random(&mut Rng::with_seed(seed), false);
        let diagram = Diagram::new(&automaton, usize::MAX);
        for (reader, text) in [
            (read::dot as Reader, write::dot(&automaton, &diagram)),
            (read::mermaid, write::mermaid(&automaton, &diagram)),
        ] {
            let back = read(reader, &text);
            assert_eq!(states(&back), states(&automaton), "\n{text}");
            let mut names = diagram.nodes.iter().zip(&back.names);
            assert!(names.all(|(node, name)| name.starts_with(&node.name) || node.name.trim().is_empty()), "{text}");
        }
    }
}

#[test]
fn jflap_round_trips() {
    // The file has no alphabet, so states are compared by the characters on their edges.
    let states = |a: &Automaton| {
        let state = |state| {
            let edges: BTreeSet<_> = a
                .edges(state)
                .iter()
                .map(|(&to, symbols)| (to, a.alphabet.chars(symbols)))
                .collect();
            (
                a.name(state).to_owned(),
                a.is_start(state),
                a.nfa.accept(state),
                a.epsilon(state),
                edges,
            )
        };
        a.nfa.states().map(state).collect::<Vec<_>>()
    };
    for seed in 0..300 {
        let automaton = random(&mut Rng::with_seed(seed), true);
        let (text, warning) = write::jflap(&automaton).unwrap();
        let warning = warning.filter(|warning| !warning.starts_with("JFLAP has no ranges"));
        assert_eq!(
            (states(&read(read::jflap, &text)), warning),
            (states(&automaton), None),
            "\n{text}"
        );
    }
}

/// The files in `version-1` are what the first release wrote. They are never to be changed.
#[test]
fn the_files_of_version_1_are_read_and_written_as_ever() {
    let json = include_str!("version-1/symbols.json");
    let automaton = read(read::json, json);
    let single = [' ', ',', '=', 'ε'].map(InputSymbol::single);
    let class = InputSymbol::Chars(CharSet::new([(0x30, 0x39)]));
    assert_eq!(
        automaton.alphabet.list,
        [&single[..], &[class, InputSymbol::Named("eps".to_owned())]].concat()
    );
    assert_eq!(automaton.names, ["=p", "q, r", "∅"]);
    assert_eq!(automaton.tokens, ["Word"]);
    for (text, written) in [
        (include_str!("version-1/symbols.txt"), table(&automaton)),
        (include_str!("version-1/symbols.md"), markdown(&automaton)),
    ] {
        assert_eq!(written, text);
        assert_eq!(write::json(&read(read::table, text)), json);
    }

    let from_json = read(read::json, include_str!("version-1/bytes.json"));
    let from_table = read(read::table, include_str!("version-1/bytes.txt"));
    assert_eq!(write::json(&from_json), write::json(&from_table));
    assert_eq!(from_json.alphabet.encoding, Encoding::Bytes);
    assert_eq!(from_json.alphabet.list[1], InputSymbol::Chars(CharSet::new([(0x80, 0xFF)])));
}
