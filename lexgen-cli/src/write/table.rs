//! Writes an automaton as a transition table.

use lexgen_core::{Encoding, StateId};

use super::sheet::Sheet;
use crate::automaton::Automaton;
use crate::read::{header_cell, name_cell};

/// `∅`, or the names in braces.
pub fn set_cell<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let cells: Vec<String> = names.into_iter().map(name_cell).collect();
    if cells.is_empty() { "∅".to_owned() } else { format!("{{{}}}", cells.join(",")) }
}

/// The table of the first `most` states. No cell is empty, so it reads back however it is aligned.
pub fn table(automaton: &Automaton, most: usize) -> Sheet {
    let Automaton { alphabet, nfa, origin, tokens, entries, .. } = automaton;
    // With no column at all, nothing would show that this is a table.
    let epsilon = automaton.has_epsilon() || alphabet.list.is_empty();
    let mut header =
        vec![if alphabet.encoding == Encoding::Bytes { "state/byte" } else { "state" }.to_owned()];
    header.extend(alphabet.list.iter().map(|input| header_cell(input, alphabet.encoding)));
    let notes = [
        epsilon.then_some("ε"),
        (!tokens.is_empty()).then_some("(token)"),
        (!entries.is_empty()).then_some("(after)"),
        origin.as_ref().map(|origin| if origin.is_pair { "(pair)" } else { "(subset)" }),
    ];
    header.extend(notes.into_iter().flatten().map(str::to_owned));
    let mut sheet = Sheet::new(header);

    let targets = |states: &Vec<StateId>| match states[..] {
        [only] => name_cell(automaton.name(only)),
        _ => set_cell(states.iter().map(|&state| automaton.name(state))),
    };
    let or_nothing =
        |text: Option<String>| text.filter(|text| !text.is_empty()).unwrap_or("∅".to_owned());
    let marks = |state| {
        let accept = if nfa.accept(state).is_some() { "*" } else { "" };
        if automaton.is_start(state) { format!("→{accept}") } else { accept.to_owned() }
    };
    let indent = nfa.starts().iter().map(|&state| marks(state).chars().count()).max().unwrap_or(1);
    for state in nfa.states().take(most) {
        let mut row =
            vec![format!("{:>indent$}{}", marks(state), name_cell(automaton.name(state)))];
        row.extend(automaton.row(&[state]).iter().map(targets));
        row.extend(epsilon.then(|| targets(&automaton.epsilon(state))));
        row.extend((!tokens.is_empty()).then(|| or_nothing(automaton.token(state).map(name_cell))));
        row.extend((!entries.is_empty()).then(|| or_nothing(entries.get(&state).cloned())));
        row.extend(origin.as_ref().map(|origin| match origin.is_pair {
            true => format!("({})", origin.of(state).map(name_cell).collect::<Vec<_>>().join(",")),
            false => set_cell(origin.of(state)),
        }));
        sheet.push(row);
    }
    sheet
}
