//! Turns moves on whole words into moves on one character each, through new states.

use std::collections::{BTreeSet, HashMap};

use lexgen_core::StateId;

use super::reads::Word;
use crate::alphabet::InputSymbol;
use crate::escape::shorten;
use crate::read::draft::Draft;

pub(super) fn add_paths(
    paths: Vec<(StateId, Word, StateId)>,
    draft: &mut Draft,
) -> Result<(), String> {
    // The file has no alphabet, so the symbols come in the order of their characters.
    for set in paths.iter().flat_map(|path| &path.1).collect::<BTreeSet<_>>() {
        draft.input(InputSymbol::Chars(set.clone()))?;
    }
    let mut inner_states = HashMap::new();
    for (from, word, to) in paths {
        let (mut here, length) = (from, word.len());
        if word.is_empty() {
            draft.add_move(from, None, to);
        }
        for (done, set) in (1..).zip(word) {
            let mut next = to;
            if done < length {
                let count = inner_states.entry(from).and_modify(|count| *count += 1).or_insert(1);
                next = draft.state(format!("{}.{count}", shorten(draft.name(from), 40)))?;
            }
            let input = draft.input(InputSymbol::Chars(set))?;
            draft.add_move(here, Some(input), next);
            here = next;
        }
    }
    Ok(())
}
