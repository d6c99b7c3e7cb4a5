//! Writes the command's own JSON, with one line for each state.

use lexgen_core::{Encoding, StateId};
use serde_json::Value;

use crate::alphabet::InputSymbol;
use crate::automaton::Automaton;
use crate::read::{VERSION, header_cell};

fn string(text: &str) -> String {
    Value::from(text).to_string()
}

fn list<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    format!("[{}]", items.into_iter().map(string).collect::<Vec<_>>().join(", "))
}

pub fn json(automaton: &Automaton) -> String {
    let Automaton { alphabet, nfa, origin, .. } = automaton;
    let mut classes = Vec::new();
    let mut symbols = Vec::new();
    for input in &alphabet.list {
        let only = input.as_char().filter(|c| c.is_ascii() || alphabet.encoding == Encoding::Chars);
        symbols.push(match (input, only) {
            (_, Some(only)) => only.into(),
            (InputSymbol::Named(name), _) => name.clone(),
            // The ranges are what counts, as `\p{L}` grows with each version of Unicode.
            (InputSymbol::Chars(set), _) => {
                let name = header_cell(input, alphabet.encoding);
                classes.push(format!(
                    "\n    {}: {}",
                    string(&name),
                    serde_json::json!(set.ranges())
                ));
                name
            }
        });
    }
    let mut text = format!("{{\n  \"version\": {VERSION},\n");
    if alphabet.encoding == Encoding::Bytes {
        text += "  \"bytes\": true,\n";
    }
    text += &format!("  \"alphabet\": {},\n", list(symbols.iter().map(String::as_str)));
    if !classes.is_empty() {
        text += &format!("  \"classes\": {{{}\n  }},\n", classes.join(","));
    }

    text += "  \"states\": [";
    let names = |states: &[StateId]| list(states.iter().map(|&state| automaton.name(state)));
    for state in nfa.states() {
        let mut fields = vec![
            ("name", string(automaton.name(state))),
            ("start", automaton.is_start(state).to_string()),
            ("accept", nfa.accept(state).is_some().to_string()),
        ];
        fields.extend(automaton.token(state).map(|token| ("token", string(token))));
        fields.extend(automaton.entries.get(&state).map(|after| ("after", list(after.split('/')))));
        fields.extend(
            origin.as_ref().map(|o| (if o.is_pair { "pair" } else { "subset" }, list(o.of(state)))),
        );
        let moves = symbols.iter().zip(automaton.row(&[state])).filter(|(_, to)| !to.is_empty());
        let moves: Vec<String> =
            moves.map(|(symbol, to)| format!("{}: {}", string(symbol), names(&to))).collect();
        fields.push(("moves", format!("{{{}}}", moves.join(", "))));
        fields.push(("epsilon", names(&automaton.epsilon(state))));
        let fields: Vec<String> =
            fields.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
        text +=
            &format!("{}\n    {{{}}}", if state.index() > 0 { "," } else { "" }, fields.join(", "));
    }
    text + "\n  ]\n}\n"
}
