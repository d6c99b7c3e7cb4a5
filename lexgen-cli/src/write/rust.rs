//! A DFA as a Rust function: one `match` on the state and the next symbol, as in a textbook.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;

use anyhow::{Result, ensure};
use lexgen_core::{CharSet, Encoding, StateId, Symbol, spell};

use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::escape::{shorten, visible};

/// More ranges than this outside ASCII, as `\w` has, are tested by a function.
const FEW_RANGES: usize = 8;

const WIDTH: usize = 100;

pub fn rust(automaton: &Automaton) -> Result<String> {
    let nfa = &automaton.nfa;
    let has_choice = |state| automaton.row(&[state]).iter().any(|targets| targets.len() > 1);
    ensure!(
        nfa.starts().len() == 1 && !automaton.has_epsilon() && !nfa.states().any(has_choice),
        "`--format rust` needs a DFA, and this is not one; `lexgen dfa` and `lexgen min` make one"
    );
    let names = variants(automaton, reachable(automaton));
    Ok(Writer { automaton, names, classes: Vec::new() }.file())
}

/// The compiler would warn of any other state.
fn reachable(automaton: &Automaton) -> BTreeSet<StateId> {
    let mut worklist = automaton.nfa.starts().to_vec();
    let mut seen = BTreeSet::from_iter(worklist.clone());
    while let Some(state) = worklist.pop() {
        worklist.extend(automaton.edges(state).into_keys().filter(|&to| seen.insert(to)));
    }
    seen
}

/// Each state's path, with its name in camel case, and distinct from the others.
fn variants(automaton: &Automaton, states: BTreeSet<StateId>) -> BTreeMap<StateId, String> {
    let mut taken = HashSet::from(["Self".to_owned()]);
    let capitalized = |word: &str| word[..1].to_uppercase() + &word[1..];
    let variant = |state: StateId| {
        let words = automaton.name(state).split(|c: char| !c.is_ascii_alphanumeric());
        let mut name: String = words.filter(|word| !word.is_empty()).map(capitalized).collect();
        if !name.starts_with(char::is_alphabetic) {
            name.insert(0, 'S');
        }
        while !taken.insert(name.clone()) {
            let _ = write!(name, "x{}", state.index());
        }
        (state, format!("State::{name}"))
    };
    states.into_iter().map(variant).collect()
}

struct Writer<'a> {
    automaton: &'a Automaton,
    names: BTreeMap<StateId, String>,
    /// The sets that have functions of their own.
    classes: Vec<CharSet>,
}

impl Writer<'_> {
    fn file(mut self) -> String {
        let (alphabet, has_tokens) = (&self.automaton.alphabet, !self.automaton.tokens.is_empty());
        let (word, symbols) = match (alphabet.first_name(), alphabet.encoding) {
            (Some(_), _) => ("&str", "word.split_whitespace()"),
            (None, Encoding::Bytes) => ("impl AsRef<[u8]>", "word.as_ref().iter().copied()"),
            (None, _) => ("&str", "word.chars()"),
        };
        let parted = alphabet.first_name().map_or("", |_| ", whose symbols are parted by spaces");
        let mut text = format!(
            "/// Whether the DFA accepts `word`{parted}.\npub fn accepts(word: {word}) -> bool {{\n"
        );
        if has_tokens {
            text += "    token(word).is_some()\n}\n\n/// The token that all of `word` is.\n";
            let _ = writeln!(text, "pub fn token(word: {word}) -> Option<&'static str> {{");
        }
        let (start, arms) = (self.automaton.nfa.starts()[0], self.arms());
        let no = if has_tokens { "None" } else { "false" };
        text += &self.enumeration();
        if arms.is_empty() {
            let _ = writeln!(text, "    let state = {};", self.names[&start]);
            let _ = writeln!(text, "    if {symbols}.next().is_some() {{");
            let _ = writeln!(text, "        return {no};\n    }}");
        } else {
            let _ = writeln!(text, "    let mut state = {};", self.names[&start]);
            let _ = writeln!(text, "    for symbol in {symbols} {{");
            let _ = write!(text, "        state = match (state, symbol) {{\n{arms}");
            if !self.names.keys().all(|&state| self.is_complete(state)) {
                let _ = writeln!(text, "            _ => return {no},");
            }
            text += "        };\n    }\n";
        }
        text += &if has_tokens { self.token() } else { self.verdict() };
        text + "}\n" + &self.functions()
    }

    fn enumeration(&self) -> String {
        let mut text = String::from("    enum State {\n");
        for (&state, name) in &self.names {
            let (own, name) = (self.automaton.name(state), &name["State::".len()..]);
            let comment = if own == name { String::new() } else { format!(" // {}", visible(own)) };
            let _ = writeln!(text, "        {name},{comment}");
        }
        text + "    }\n\n"
    }

    /// Whether the state has a move on all that a word can hold.
    fn is_complete(&self, state: StateId) -> bool {
        let alphabet = &self.automaton.alphabet;
        let symbols: Vec<Symbol> = self.automaton.edges(state).into_values().flatten().collect();
        alphabet.first_name().is_none() && alphabet.chars(&symbols) == alphabet.encoding.universe()
    }

    fn arms(&mut self) -> String {
        let (automaton, mut text) = (self.automaton, String::new());
        for state in Vec::from_iter(self.names.keys().copied()) {
            let mut edges = Vec::from_iter(automaton.edges(state));
            edges.sort_by_key(|(_, symbols)| symbols[0]);
            let size = |&edge: &usize| automaton.alphabet.chars(&edges[edge].1).len();
            let widest = (0..edges.len()).max_by_key(size).filter(|_| self.is_complete(state));
            let otherwise = widest.map(|edge| edges.remove(edge).0);
            let mut arms = Vec::new();
            for (to, symbols) in edges {
                arms.extend(self.tests(&symbols).into_iter().map(|test| (test, to)));
            }
            arms.extend(otherwise.map(|to| ((vec!["_".to_owned()], String::new()), to)));
            for ((patterns, guard), to) in arms {
                let (head, tail) = (
                    format!("({}, ", self.names[&state]),
                    format!("){guard} => {},", self.names[&to]),
                );
                text += &alternatives(12, &head, &patterns, &tail);
            }
        }
        text
    }

    /// The patterns and the guard of each arm that it takes to test for some symbols.
    fn tests(&mut self, symbols: &[Symbol]) -> Vec<(Vec<String>, String)> {
        let alphabet = &self.automaton.alphabet;
        let (mut listed, mut tested) = (Vec::new(), CharSet::default());
        if alphabet.first_name().is_some() {
            for symbol in symbols {
                let input = &alphabet.list[symbol.index()];
                match (input, input.as_char()) {
                    (InputSymbol::Named(name), _) => listed.push(format!("{name:?}")),
                    (_, Some(only)) => listed.push(format!("{:?}", only.to_string())),
                    (InputSymbol::Chars(set), None) => tested = tested.union(set),
                }
            }
        } else {
            let mut set = alphabet.chars(symbols);
            let part = |from: u32, to: u32| {
                CharSet::new(set.ranges().iter().map(|&(low, high)| (low.max(from), high.min(to))))
            };
            let (ascii, others) = (part(0, 0x7F), part(0x80, u32::MAX));
            if alphabet.encoding == Encoding::Chars && others.ranges().len() > FEW_RANGES {
                (set, tested) = (ascii, others);
            }
            listed = ranges(&set, alphabet.encoding);
        }
        let mut tests = Vec::from_iter((!listed.is_empty()).then(|| (listed, String::new())));
        if !tested.is_empty() {
            let number = self.classes.iter().position(|set| *set == tested).unwrap_or_else(|| {
                self.classes.push(tested);
                self.classes.len() - 1
            });
            let guard = match alphabet.first_name() {
                Some(_) => format!(" if symbol.parse().is_ok_and(in_class_{number})"),
                None => format!(" if in_class_{number}(symbol)"),
            };
            tests.push((vec!["_".to_owned()], guard));
        }
        tests
    }

    fn verdict(&self) -> String {
        let accepting = self.names.iter().filter(|(s, _)| self.automaton.nfa.accept(**s).is_some());
        match &Vec::from_iter(accepting.map(|(_, name)| name.clone()))[..] {
            [] => "    let _ = state;\n    false\n".to_owned(),
            names => alternatives(4, "matches!(state, ", names, ")"),
        }
    }

    fn token(&self) -> String {
        let mut states: BTreeMap<Option<&str>, Vec<String>> = BTreeMap::new();
        for (&state, name) in &self.names {
            states.entry(self.automaton.token(state)).or_default().push(name.clone());
        }
        let mut text = String::from("    match state {\n");
        for (token, names) in states.iter().filter_map(|(token, names)| Some(((*token)?, names))) {
            text += &alternatives(8, "", names, &format!(" => Some({token:?}),"));
        }
        text + if states.contains_key(&None) { "        _ => None,\n    }\n" } else { "    }\n" }
    }

    fn functions(&self) -> String {
        let function = |(number, set): (usize, &CharSet)| {
            format!(
                "\n// {}\nfn in_class_{number}(symbol: char) -> bool {{\n{}}}\n",
                shorten(&spell(set, Encoding::Chars), WIDTH - 3),
                alternatives(4, "matches!(symbol, ", &ranges(set, Encoding::Chars), ")")
            )
        };
        self.classes.iter().enumerate().map(function).collect()
    }
}

/// A pattern for each range of a set.
fn ranges(set: &CharSet, encoding: Encoding) -> Vec<String> {
    let literal = |member: u32| match (encoding, char::from_u32(member).unwrap_or_default()) {
        (Encoding::Bytes, c) if c.is_ascii_graphic() || c == ' ' => format!("b{c:?}"),
        (Encoding::Bytes, _) => format!("{member:#04x}"),
        // A long list runs through many scripts, some of which are written from right to left.
        (_, c) if set.ranges().len() > FEW_RANGES => format!("'{}'", c.escape_default()),
        (_, c) => format!("{c:?}"),
    };
    let mut joined = set.ranges().to_vec();
    // No `char` is a surrogate, so a range may span them.
    joined.dedup_by(|next, kept| {
        let touches = (kept.1, next.0) == (0xD7FF, 0xE000);
        kept.1 = if touches { next.1 } else { kept.1 };
        touches
    });
    let patterns = |(low, high): (u32, u32)| match high - low {
        0 | 1 => (low..=high).map(literal).collect(),
        _ => vec![format!("{}..={}", literal(low), literal(high))],
    };
    joined.into_iter().flat_map(patterns).collect()
}

/// `head a | b | c tail`, on as many lines as it needs.
fn alternatives(indent: usize, head: &str, patterns: &[String], tail: &str) -> String {
    let (mut text, mut line) = (String::new(), format!("{:indent$}{head}{}", "", patterns[0]));
    for pattern in &patterns[1..] {
        if line.len() + pattern.len() + tail.len() + 3 > WIDTH {
            let _ = writeln!(text, "{line}");
            line = " ".repeat(indent + 3);
        }
        let _ = write!(line, " | {pattern}");
    }
    text + &line + tail + "\n"
}
