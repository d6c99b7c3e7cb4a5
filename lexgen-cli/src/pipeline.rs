//! One source's way from NFA to DFA to minimal DFA, with the names of the states at each stage.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::{Context as _, Result};
use lexgen_core::lexer::{Context, Mode};
use lexgen_core::{Dfa, Limit, Minimized, StateId, Subsets, as_nfa, complete, subset};

use crate::alphabet::InputAlphabet;
use crate::automaton::{Automaton, Origin, capitals, make_distinct};
use crate::console;

pub struct Pipeline {
    pub name: String,
    /// The first stage.
    pub nfa: Automaton,
    /// Whether the user named its states.
    pub is_named: bool,
    pub limit: Limit,
    pub lexer: Option<LexerStages>,
}

/// A mode of a lexer. Its DFA is the macro's own, since only that settles look-ahead.
pub struct LexerStages {
    pub mode: Mode,
    /// The NFA's start state for each context.
    pub starts: Vec<StateId>,
    /// By label of the mode's DFAs.
    pub tokens: Vec<String>,
    /// What the mode makes of a word that is the whole input.
    pub language: Automaton,
}

/// A DFA on its way to being printed.
pub struct NamedDfa<'a> {
    pub dfa: Cow<'a, Dfa>,
    pub names: Vec<String>,
    pub origin: Option<Origin>,
}

impl Pipeline {
    pub fn plain(name: String, nfa: Automaton, is_named: bool, limit: Limit) -> Self {
        Self { name, nfa, is_named, limit, lexer: None }
    }

    /// The name for a message. A regex may be cut short, but a path's end is what tells it apart.
    pub fn short_name(&self) -> String {
        if self.is_named { self.name.clone() } else { crate::escape::shorten(&self.name, 60) }
    }

    /// The automaton that accepts or rejects whole words.
    pub fn language(&self) -> &Automaton {
        self.lexer.as_ref().map_or(&self.nfa, |lexer| &lexer.language)
    }

    pub fn subsets(&self) -> Result<Cow<'_, Subsets>> {
        match &self.lexer {
            Some(lexer) => Ok(Cow::Borrowed(lexer.mode.subsets())),
            None => self.determinize(&self.nfa.nfa).map(Cow::Owned),
        }
    }

    pub fn determinize(&self, nfa: &lexgen_core::Nfa) -> Result<Subsets> {
        let subsets = console::during("the subset construction", || subset(nfa, self.limit));
        subsets.with_context(|| self.short_name())
    }

    /// The subset construction's result, with states A, B, C…
    pub fn dfa<'a>(&self, subsets: &'a Subsets) -> NamedDfa<'a> {
        let members = subsets.dfa.states().map(|state| subsets.members(state)).collect();
        let origin = Origin { is_pair: false, names: self.nfa.names.clone(), members };
        NamedDfa {
            dfa: Cow::Borrowed(&subsets.dfa),
            names: capitals(subsets.dfa.len()),
            origin: Some(origin),
        }
    }

    /// The names of the states of `subsets`, if they are the user's own: a DFA keeps them.
    pub fn own_names(&self, subsets: &Subsets) -> Option<Vec<String>> {
        let own = |state| match subsets.members(state)[..] {
            [only] if self.is_named => Some(self.nfa.name(only).to_owned()),
            _ => None,
        };
        subsets.dfa.states().map(own).collect()
    }

    /// A DFA as something to print.
    pub fn dress(&self, named: NamedDfa<'_>, with_dead_state: bool) -> Automaton {
        let entries = entries(named.dfa.entries());
        let tokens = self.lexer.as_ref().map_or(&self.nfa.tokens, |lexer| &lexer.tokens).clone();
        Automaton {
            tokens,
            entries,
            ..named.into_automaton(self.nfa.alphabet.clone(), with_dead_state)
        }
    }
}

impl NamedDfa<'_> {
    /// A minimal DFA, each state of which is named after the first of those that it merges.
    pub fn minimal(original: &Dfa, names: Vec<String>, minimized: Minimized) -> Self {
        let mut members = vec![Vec::new(); minimized.dfa.len()];
        for state in original.states() {
            minimized.state_of(state).inspect(|merged| members[merged.index()].push(state));
        }
        let own = members.iter().map(|merged| names[merged[0].index()].clone()).collect();
        let origin = Origin { is_pair: false, names, members };
        Self { dfa: Cow::Owned(minimized.dfa), names: own, origin: Some(origin) }
    }

    pub fn into_automaton(mut self, alphabet: InputAlphabet, with_dead_state: bool) -> Automaton {
        if with_dead_state {
            self.dfa = Cow::Owned(complete(&self.dfa));
            self.names.resize(self.dfa.len(), "dead".to_owned());
            make_distinct(&mut self.names);
            self.origin
                .iter_mut()
                .for_each(|origin| origin.members.resize(self.dfa.len(), Vec::new()));
        }
        Automaton { origin: self.origin, ..Automaton::new(alphabet, as_nfa(&self.dfa), self.names) }
    }
}

/// Given a lexer's entry for each context, those that are not the start, with their contexts.
pub fn entries(by_context: &[StateId]) -> BTreeMap<StateId, String> {
    let mut entries: BTreeMap<StateId, Vec<&str>> = BTreeMap::new();
    for (context, &state) in
        Context::ALL.iter().zip(by_context).filter(|(_, s)| **s != by_context[0])
    {
        entries.entry(state).or_default().push(match context {
            Context::LineFeed => "LF",
            Context::CarriageReturn => "CR",
            Context::AsciiWord => "word",
            Context::UnicodeWord => "non-ASCII-word",
            _ => "other",
        });
    }
    let describe = |(state, mut contexts): (StateId, Vec<&str>)| {
        let both = contexts.contains(&"word") && contexts.contains(&"non-ASCII-word");
        contexts.retain(|context| !both || *context != "non-ASCII-word");
        let split = !both && contexts.contains(&"word");
        contexts.iter_mut().filter(|c| split && **c == "word").for_each(|c| *c = "ASCII-word");
        (state, contexts.join("/"))
    };
    entries.into_iter().map(describe).collect()
}
