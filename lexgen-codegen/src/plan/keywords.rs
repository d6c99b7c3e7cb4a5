//! Takes keywords out of the automaton.
//!
//! # Reason
//! In the DFA every letter of a keyword is a state, with a branch that identifiers mispredict and
//! code that the compiler must optimise. Where another rule matches the same text, the direct code
//! scans by that rule alone and then looks the text up. Lengths cannot change, because the other
//! rule matches wherever the keyword did.

use lexgen_core::lexer::{self, Accept, Context};
use lexgen_core::{Alphabet, CharSet, Encoding, Pattern, StateId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::certain::certain_states;
use super::hash::{Key, KeywordTable};
use super::{GAVE_UP, looked_up};
use crate::check::{Mode, Model};

/// Each round builds an automaton, so a grammar that needs more keeps its keywords.
const ROUNDS: usize = 4;

/// The automaton that the direct code of a mode follows.
pub(crate) struct Source<'a> {
    pub(super) mode: &'a Mode,
    /// The automaton without keywords, if any were taken out, and the codes of its rules.
    stripped: Option<lexer::Mode>,
    pub(super) codes: Vec<u32>,
    pub(super) table: Option<KeywordTable>,
    /// What the states accept in which a keyword may have ended.
    pub(super) probing: FxHashSet<Option<Accept>>,
    /// Moves that the table cannot follow, if the character is not ASCII: `ſ` for a caseless `s`.
    pub(super) rare: FxHashSet<(StateId, Symbol)>,
}

impl Source<'_> {
    pub(super) fn automaton(&self) -> &lexer::Mode {
        self.stripped.as_ref().unwrap_or(&self.mode.automaton)
    }
}

/// One of the texts of a rule that has few.
struct Word<'a> {
    rule: usize,
    sets: Vec<&'a CharSet>,
    /// Its key, for as long as it is to be taken out.
    key: Option<Key>,
}

pub(super) fn strip<'a>(model: &'a Model, mode: &'a Mode) -> Source<'a> {
    let codes: Vec<u32> = mode.rules.iter().map(|&rule| model.rules[rule].code).collect();
    let patterns: Vec<&Pattern> =
        mode.rules.iter().filter_map(|&rule| model.rules[rule].pattern.as_ref()).collect();
    let mut words = Vec::new();
    for (rule, pattern) in patterns.iter().enumerate() {
        for sets in pattern.words(KeywordTable::CAPACITY).unwrap_or_default() {
            let key = key(&sets, model.encoding).and_then(|key| {
                // The table gives the true winner, which need not be this word's own rule.
                let ends = follow(&mode.automaton, &model.alphabet, &sets, |_, _| {})?;
                let winner = mode
                    .automaton
                    .accept(ends[0])
                    .filter(|w| ends.iter().all(|&end| mode.automaton.accept(end) == Some(*w)));
                let Accept::Rule(winner) = winner? else { return None };
                Some(Key {
                    code: if key.length > 16 { GAVE_UP } else { looked_up(model, codes[winner]) },
                    ..key
                })
            });
            words.push(Word { rule, sets, key });
        }
    }
    let whole = Source {
        mode,
        stripped: None,
        codes,
        table: None,
        probing: FxHashSet::default(),
        rare: FxHashSet::default(),
    };
    (0..ROUNDS)
        .find_map(|_| attempt(model, &whole, &patterns, &mut words))
        .flatten()
        .unwrap_or(whole)
}

/// Builds the automaton without the words that have keys. If no other rule covers some of them,
/// they lose their keys and there is no answer yet. `Some(None)` means to keep all keywords.
fn attempt<'a>(
    model: &Model,
    whole: &Source<'a>,
    patterns: &[&Pattern],
    words: &mut [Word<'_>],
) -> Option<Option<Source<'a>>> {
    if words.iter().all(|word| word.key.is_none()) {
        return Some(None);
    }
    let mut kept: Vec<Option<Pattern>> =
        patterns.iter().map(|&pattern| Some(pattern.clone())).collect();
    for rule in words
        .chunk_by(|a, b| a.rule == b.rule)
        .filter(|rule| rule.iter().any(|word| word.key.is_some()))
    {
        let pattern = |word: &Word<'_>| {
            Pattern::sequence(word.sets.iter().map(|&set| Pattern::set(set.clone())).collect())
        };
        let others: Vec<Pattern> =
            rule.iter().filter(|word| word.key.is_none()).map(pattern).collect();
        kept[rule[0].rule] = (!others.is_empty()).then(|| Pattern::choice(others));
    }
    let (codes, kept): (Vec<u32>, Vec<Pattern>) =
        whole.codes.iter().zip(kept).filter_map(|(&code, p)| Some((code, p?))).unzip();
    let Ok(stripped) = lexer::Mode::new(&kept, &model.alphabet, model.limit) else {
        return Some(None);
    };

    let certain = certain_states(&stripped);
    let caseless = words.iter().filter_map(|word| word.key).any(|key| key.is_caseless());
    let (mut probing, mut rare) = (FxHashSet::default(), FxHashSet::default());
    let (mut keys, mut key_of) = (Vec::new(), FxHashMap::default());
    let mut is_final = true;
    for word in words {
        let Some(key) = word.key else { continue };
        let ends = follow(&stripped, &model.alphabet, &word.sets, |state, symbol| {
            rare.insert((state, symbol));
        });
        let ends = ends.filter(|ends| {
            ends.iter().all(|&end| certain[end.index()] && is_worth_probing(&stripped, end))
        });
        let is_new = !key_of.contains_key(&key.digest(caseless));
        match ends {
            Some(ends)
                if keys.len() < KeywordTable::CAPACITY
                    && *key_of.entry(key.digest(caseless)).or_insert(key) == key =>
            {
                probing.extend(ends.into_iter().map(|end| stripped.accept(end)));
                keys.extend(is_new.then_some(key));
            }
            _ => (word.key, is_final) = (None, false),
        }
    }
    is_final.then(|| {
        let table = Some(KeywordTable::new(&keys, caseless)?);
        Some(Source { mode: whole.mode, stripped: Some(stripped), codes, table, probing, rare })
    })
}

/// A state without moves ends a catch-all such as `.`, where one more arm is cheaper than a probe.
fn is_worth_probing(automaton: &lexer::Mode, state: StateId) -> bool {
    automaton.minimal().successors(state).any(|to| to.is_some())
}

/// The two cases of an ASCII letter, if those are the only ASCII members of `set`.
fn cases(set: &CharSet) -> Option<[u32; 2]> {
    match *set.ranges() {
        [(upper @ 0x41..=0x5A, a), (lower, b), ref others @ ..]
            if (a, lower, b) == (upper, upper + 32, upper + 32) =>
        {
            others.iter().all(|&(low, high)| low == high && low >= 0x100).then_some([upper, lower])
        }
        _ => None,
    }
}

/// The key of a word whose sets are single characters or caseless ASCII letters.
fn key(sets: &[&CharSet], encoding: Encoding) -> Option<Key> {
    let (mut bytes, mut mask) = (Vec::new(), Vec::new());
    for set in sets {
        match (cases(set), set.ranges()) {
            (Some([_, lower]), _) => {
                bytes.push(lower as u8);
                mask.push(!0x20);
            }
            (None, &[(c, same)]) if c == same && (c < 0x80 || encoding == Encoding::Bytes) => {
                bytes.push(c as u8)
            }
            (None, &[(c, same)]) if c == same => {
                bytes.extend(char::from_u32(c)?.encode_utf8(&mut [0; 4]).bytes())
            }
            _ => return None,
        }
        mask.resize(bytes.len(), 0xFF);
    }
    let length = u16::try_from(bytes.len()).ok().filter(|&length| length > 0)?;
    bytes.resize(16, 0);
    mask.resize(16, 0xFF);
    Some(Key { bytes: bytes.try_into().ok()?, mask: mask.try_into().ok()?, length, code: 0 })
}

/// The states that the spellings in a word's key lead to, from any context, unless one of them
/// has no path. `rare` is shown each move for a spelling that the key leaves out.
fn follow(
    automaton: &lexer::Mode,
    alphabet: &Alphabet,
    sets: &[&CharSet],
    mut rare: impl FnMut(StateId, Symbol),
) -> Option<Vec<StateId>> {
    let mut states: Vec<StateId> =
        Context::ALL.iter().map(|&before| automaton.entry(before)).collect();
    states.dedup();
    let mut next = Vec::new();
    for set in sets {
        let spelt = if cases(set).is_some() { 2 } else { 1 };
        for (number, &(c, _)) in set.ranges().iter().enumerate() {
            let symbol = alphabet.symbol_of(c)?;
            for &state in &states {
                if number >= spelt {
                    rare(state, symbol);
                    continue;
                }
                let to = automaton.minimal().next(state, symbol)?;
                if !next.contains(&to) {
                    next.push(to);
                }
            }
        }
        std::mem::swap(&mut states, &mut next);
        next.clear();
    }
    Some(states)
}
