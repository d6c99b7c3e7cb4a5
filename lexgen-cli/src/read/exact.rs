//! The exact symbols behind a diagram's label, where that is cut short or could be misread.
//!
//! Both directions are here so that they stay inverses.

use lexgen_core::{Encoding, Limit, Symbol, spell};

use super::cells::escaped_name;
use super::label::{Label, Reads, label, single};
use crate::alphabet::{InputAlphabet, InputSymbol};
use crate::escape::short_label;

/// A label that reads just these symbols, if the one that a diagram shows for them does not.
pub fn exact_label(
    alphabet: &InputAlphabet,
    epsilon: bool,
    symbols: &[Symbol],
    shown: &str,
) -> Option<String> {
    let mut exact = Label::default();
    exact.reads.extend(epsilon.then_some(Reads::Epsilon));
    exact
        .reads
        .extend(symbols.iter().map(|symbol| Reads::Input(alphabet.list[symbol.index()].clone())));
    let exact = exact.merged();
    let is_exact = |label: Label| label.guess.is_none() && label.merged().reads == exact.reads;
    if !shown.ends_with('…')
        && shown.trim() == shown
        && label(shown, alphabet.encoding).is_ok_and(is_exact)
    {
        return None;
    }
    let set = alphabet.chars(symbols);
    let class = (!set.is_empty()).then(|| match spell(&set, alphabet.encoding).as_str() {
        "(?s:.)" => r"[\s\S]".to_owned(),
        "." => r"[^\n]".to_owned(),
        "," => r"\x2C".to_owned(),
        class if class.starts_with(['[', '\\']) => class.replace(',', r"\x2C"),
        only => format!("[{only}]"),
    });
    let names = symbols.iter().filter_map(|symbol| match &alphabet.list[symbol.index()] {
        InputSymbol::Named(name) => Some(format!("<{}>", escaped_name(name))),
        InputSymbol::Chars(_) => None,
    });
    Some(
        epsilon
            .then(|| "ε".to_owned())
            .into_iter()
            .chain(class)
            .chain(names)
            .collect::<Vec<_>>()
            .join(","),
    )
}

/// Reads what [`exact_label`] wrote, unless a diagram would not show it as `shown`: then it is some
/// other remark, or the label has been edited since.
pub(super) fn behind(shown: &str, exact: &str, encoding: Encoding) -> Option<Label> {
    let reads: Vec<Reads> =
        exact.split(',').map(|item| single(item, encoding)).collect::<Option<_>>()?;
    let label = Label { reads, guess: None };
    let inputs: Vec<InputSymbol> = label.inputs().cloned().collect();
    let (alphabet, _) = InputAlphabet::refine(&inputs, encoding, Limit::default()).ok()?;
    let symbols: Vec<Symbol> = alphabet.symbols().collect();
    let epsilon = label.reads.contains(&Reads::Epsilon).then(|| "ε".to_owned());
    let listed = (!symbols.is_empty()).then(|| alphabet.label(&symbols));
    let whole = epsilon.into_iter().chain(listed).collect::<Vec<_>>().join(",");
    (short_label(&whole) == shown).then_some(label)
}
