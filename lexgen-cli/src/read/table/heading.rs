//! Finds the symbol in a heading such as `Input 'a'`, `x = 0`, `δ(q, a)` or `digit (0-9)`.

use lexgen_core::Encoding;

use crate::alphabet::InputSymbol;
use crate::conventions::{FUNCTION_NAMES, HEADING_WORDS, means};
use crate::read::label::{Label, Reads, label};

/// What a column reads, with all of its characters in one class.
pub(super) fn heading(text: &str, encoding: Encoding) -> Result<Label, String> {
    if text.starts_with('[')
        && let Ok(class) = InputSymbol::class(text, encoding)
    {
        return Ok(Label::of(Reads::Input(class)));
    }
    let core = without_words(text);
    let is_equation = text.starts_with(char::is_alphabetic) && text.contains(" = ");
    let mut candidates = if is_equation { vec![core] } else { vec![text, core] };
    if let Some((before, inside)) = core.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
        match inside.split_once(',') {
            _ if !FUNCTION_NAMES.contains(&before.trim_end_matches(['\'', ' '])) => {
                candidates.extend(before.ends_with(' ').then_some(before));
                candidates.extend((inside.len() > 1 || before.len() > 1).then_some(inside));
            }
            Some((_, symbol)) => candidates.insert(0, symbol),
            None => candidates.push(inside),
        }
    }
    candidates.extend(core.find(" [").map(|at| &core[at..]));
    let mut labels = candidates.iter().filter_map(|text| label(text.trim(), encoding).ok());
    let exact = labels.find(|label| !label.has_word() && !label.reads.is_empty());
    // A name such as `read_error` is not to lose a part.
    let name = if text.contains(' ') { core } else { text };
    exact.map_or_else(|| label(name, encoding), Ok).map(Label::merged)
}

/// `a`, of `next state on input = a`.
fn without_words(text: &str) -> &str {
    let is_filler = |word: &str| word.len() > 1 && means(HEADING_WORDS, word);
    let is_variable = |name: &str| !name.is_empty() && name.chars().all(char::is_alphabetic);
    let mut core = text;
    for _ in 0..6 {
        let first = core
            .split_once([' ', '_'])
            .filter(|(word, _)| is_filler(word) || ["=", ":"].contains(word));
        let named = core.split_once(['=', ':']).filter(|(name, _)| is_variable(name.trim()));
        let last = core.rsplit_once(' ').filter(|(_, word)| is_filler(word));
        let rest = first.or(named).map(|(_, rest)| rest).or(last.map(|(rest, _)| rest));
        core = rest.map(str::trim).filter(|rest| !rest.is_empty()).unwrap_or(core);
    }
    core
}
