//! `regex`: a regex for a source's language, by state elimination.

use anyhow::{Result, bail};
use lexgen_core::{Label, Limit, as_nfa, minimize, subset, to_regex};

use super::printer::Printer;
use crate::args::Sources;
use crate::automaton::Automaton;
use crate::console::during;
use crate::escape::quoted;
use crate::notation::to_textbook;

pub fn regex(sources: &Sources, out: &mut Printer) -> Result<()> {
    /// A DFA larger than this is not worth building in the hope of a shorter regex.
    const SMALL: Limit = Limit::new(2000);
    let [pipeline] = sources.pipelines()?;
    let Automaton { alphabet, nfa, .. } = pipeline.language();
    if let Some(name) = alphabet.first_name() {
        bail!("a regex reads characters, and the symbol {} is not one", quoted(name));
    }
    let classes: Vec<_> = alphabet.symbols().map(|symbol| alphabet.chars(&[symbol])).collect();
    let regex = during("state elimination", || {
        let direct = to_regex(nfa, &classes, alphabet.encoding, pipeline.limit);
        // Either automaton may give a regex that is exponentially longer than the other's.
        let limit = direct.as_ref().map_or(pipeline.limit, |regex| Limit::new(regex.len()));
        let accepts = |state| nfa.accept(state).map(|_| Label::ACCEPT);
        let plain = Automaton::rebuilt(nfa, classes.len(), Clone::clone, accepts, nfa.starts());
        let minimal = subset(&plain, SMALL).map(|subsets| as_nfa(&minimize(&subsets.dfa).dfa));
        let other =
            minimal.ok().and_then(|nfa| to_regex(&nfa, &classes, alphabet.encoding, limit).ok());
        match other {
            Some(other) if !direct.as_ref().is_ok_and(|direct| direct.len() <= other.len()) => {
                Ok(other)
            }
            _ => direct,
        }
    })?;
    let regex = if sources.textbook { to_textbook(&regex) } else { regex };
    out.print(&(regex + "\n"))
}
