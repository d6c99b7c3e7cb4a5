//! Writes an automaton as a transition table.

use std::collections::HashSet;

use lexgen_core::{Encoding, StateId};

use super::sheet::Sheet;
use crate::automaton::Automaton;
use crate::read::{escaped_name, header_cell, name_cell, set_key};

/// `∅`, or the names in braces.
pub fn set_cell<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    braced(names.into_iter().map(name_cell).collect())
}

fn braced(cells: Vec<String>) -> String {
    if cells.is_empty() { "∅".to_owned() } else { format!("{{{}}}", cells.join(",")) }
}

/// Whether a move to several states could be taken for a move to one that is named by a set.
fn sets_collide(automaton: &Automaton) -> bool {
    let sets = automaton.names.iter().filter(|name| name.starts_with(['{', '[']));
    let keys: HashSet<String> = sets.map(|name| set_key(&name_cell(name))).collect();
    let collides = |targets: &Vec<StateId>| {
        targets.len() != 1
            && keys.contains(&set_key(&set_cell(targets.iter().map(|&to| automaton.name(to)))))
    };
    let cells = |state| automaton.row(&[state]).into_iter().chain([automaton.epsilon(state)]);
    !keys.is_empty() && automaton.nfa.states().flat_map(cells).any(|targets| collides(&targets))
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

    let spell = if sets_collide(automaton) { escaped_name } else { name_cell };
    let name = |state| spell(automaton.name(state));
    let targets = |states: &Vec<StateId>| match states[..] {
        [only] => name(only),
        _ => braced(states.iter().copied().map(name).collect()),
    };
    let or_nothing =
        |text: Option<String>| text.filter(|text| !text.is_empty()).unwrap_or("∅".to_owned());
    let marks = |state| {
        let accept = if nfa.accept(state).is_some() { "*" } else { "" };
        if automaton.is_start(state) { format!("→{accept}") } else { accept.to_owned() }
    };
    let indent = nfa.starts().iter().map(|&state| marks(state).chars().count()).max().unwrap_or(1);
    for state in nfa.states().take(most) {
        let mut row = vec![format!("{:>indent$}{}", marks(state), name(state))];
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
