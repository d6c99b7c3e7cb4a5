//! Reads a regex, and makes its Thompson NFA.

use anyhow::{Context, Result, anyhow, bail};
use lexgen_core::{Alphabet, CharSet, Encoding, Pattern, spell, thompson};

use super::reading::Reading;
use crate::alphabet::{InputAlphabet, InputSymbol, syntax};
use crate::automaton::{Automaton, numbers};
use crate::escape::quoted;
use crate::notation::{doubts, from_textbook};

/// Reads a regex in the usual syntax, or with `textbook` in a textbook's.
pub fn regex(
    given: &str,
    textbook: bool,
    encoding: Encoding,
    reading: &mut Reading,
) -> Result<Automaton> {
    let usual = if textbook {
        let all = CharSet::new(sets(reading)?.iter().flat_map(|set| set.ranges()).copied());
        let sigma = (!all.is_empty()).then(|| format!("(?:{})", spell(&all, Encoding::Chars)));
        from_textbook(given, sigma.as_deref(), &mut |guess| reading.warn(None, guess))
            .map_err(|cause| anyhow!("bad regex: {cause}"))?
    } else {
        doubts(given).into_iter().for_each(|doubt| reading.warn(None, doubt));
        given.to_owned()
    };
    let pattern = Pattern::regex(&usual, syntax(encoding, true)).context("bad regex")?;
    construct(&pattern, encoding, reading).context(quoted(given))
}

/// Thompson's construction, over the pattern's symbols and those of `--alphabet`.
pub(super) fn construct(
    pattern: &Pattern,
    encoding: Encoding,
    reading: &Reading,
) -> Result<Automaton> {
    let mut more = sets(reading)?;
    more.retain(|set| set.union(&encoding.universe()) == encoding.universe());
    let alphabet = match more[..] {
        [] => Alphabet::of([pattern], reading.limit)?,
        _ => {
            let more: Vec<Pattern> = more.into_iter().cloned().map(Pattern::set).collect();
            Alphabet::of(more.iter().chain([pattern]), reading.limit)?
        }
    };
    let nfa = thompson(pattern, &alphabet, reading.limit)?;
    let names = numbers(nfa.len());
    Ok(Automaton::new(InputAlphabet::of(&alphabet, encoding), nfa, names))
}

fn sets(reading: &Reading) -> Result<Vec<&CharSet>> {
    let sets = reading.alphabet.iter().map(|input| match input {
        InputSymbol::Chars(set) => Ok(set),
        InputSymbol::Named(name) => {
            bail!("a regex reads characters, and {} in `--alphabet` is not one", quoted(name))
        }
    });
    sets.collect()
}
