//! One mode of a lexer, as a list of named patterns.

use std::collections::BTreeSet;

use anyhow::{Context as _, Result, anyhow};
use lexgen_core::lexer::{self, Accept, Mode, RuleTooLarge};
use lexgen_core::{Alphabet, Encoding, Label, Limit, Pattern, as_nfa, minimize};

use crate::alphabet::InputAlphabet;
use crate::automaton::{Automaton, capitals, numbers};
use crate::console;
use crate::pipeline::{LexerStages, NamedDfa, Pipeline, entries};

#[derive(Clone)]
pub struct Rule {
    /// Its index in the model.
    pub index: usize,
    /// The token's name, or `_`.
    pub token: String,
    pub line: usize,
    pub pattern: Pattern,
}

#[derive(Clone)]
pub struct Rules {
    /// The lexer's place in its file.
    pub number: usize,
    pub lexer: String,
    pub mode: String,
    pub encoding: Encoding,
    pub limit: Limit,
    pub rules: Vec<Rule>,
}

impl Rules {
    /// The first mode of the only lexer.
    pub fn only(modes: &[Self]) -> Result<&Self> {
        let lexers: Vec<&[Self]> = modes.chunk_by(|a, b| a.number == b.number).collect();
        if lexers.len() > 1 {
            return Err(choose_one(lexers.iter().map(|modes| modes[0].lexer.clone())));
        }
        if let [first, others @ ..] = modes
            && !others.is_empty()
        {
            let others: Vec<&str> = others.iter().map(|mode| mode.mode.as_str()).collect();
            console::note(&format!(
                "this is the mode {}; `--mode` also offers {}",
                first.mode,
                others.join(", ")
            ));
        }
        modes.first().context("there is no lexer")
    }

    pub fn name(&self) -> String {
        if self.mode == "Main" {
            self.lexer.clone()
        } else {
            format!("{}::{}", self.lexer, self.mode)
        }
    }

    /// What a state that accepts a rule is labelled with. Skipped rules have only a line to go by.
    pub fn label(&self, rule: usize) -> String {
        let Rule { token, line, .. } = &self.rules[rule];
        if token == "_" { format!("_:{line}") } else { token.clone() }
    }

    pub fn patterns(&self) -> Vec<Pattern> {
        self.rules.iter().map(|rule| rule.pattern.clone()).collect()
    }

    /// The stages of some of the rules, as the macro would build them.
    pub fn build(&self, patterns: &[Pattern]) -> Result<(Alphabet, Result<Mode, RuleTooLarge>)> {
        let alphabet = lexer::alphabet(patterns, self.encoding, self.limit)?;
        let mode = Mode::new(patterns, &alphabet, self.limit);
        Ok((alphabet, mode))
    }

    pub fn blame(&self, error: RuleTooLarge) -> anyhow::Error {
        let Rule { token, line, .. } = &self.rules[error.rule];
        anyhow::Error::new(error.cause)
            .context(format!("{}: the rule `{token}` on line {line}", self.name()))
    }

    pub fn pipeline(&self) -> Result<Pipeline> {
        let (alphabet, mode) =
            console::during("building the lexer", || self.build(&self.patterns()))?;
        let mode = mode.map_err(|error| self.blame(error))?;
        let inputs = InputAlphabet::of(&alphabet, self.encoding);
        let labels: Vec<String> = (0..self.rules.len()).map(|rule| self.label(rule)).collect();
        let (nfa, subsets, minimal) = (mode.nfa(), mode.subsets(), mode.minimal());

        // The NFA's start for a context is the one in the subset that the DFA starts with.
        let start_in =
            |&entry| subsets.members(entry).into_iter().find(|s| nfa.starts().contains(s));
        let starts: Vec<_> = subsets.dfa.entries().iter().filter_map(start_in).collect();
        let rule = |state| nfa.accept(state).and(mode.rule_of(state)).map(Label::new);
        let copy = Automaton::rebuilt(nfa, alphabet.len(), Clone::clone, rule, &starts[..1]);
        let conditional = |(label, rule): (&String, &Rule)| {
            format!("{label}{}", if rule.pattern.has_assertion() { "?" } else { "" })
        };
        let first_stage = Automaton {
            tokens: labels.iter().zip(&self.rules).map(conditional).collect(),
            entries: entries(&starts),
            ..Automaton::new(inputs.clone(), copy, numbers(nfa.len()))
        };

        let mut whole = as_nfa(minimal);
        for state in minimal.states() {
            whole.set_accept(
                state,
                mode.accept(state).and_then(|accept| match accept {
                    Accept::Rule(rule) => Some(Label::new(rule)),
                    Accept::Ask(decision) => mode.decisions().accept(decision),
                }),
            );
        }
        let used = subsets.dfa.states().filter_map(|state| subsets.dfa.accept(state)).max();
        let meanings = (0..used.map_or(1, |label| label.index() + 1)).map(Label::new);
        let tokens = meanings
            .filter(|_| used.is_some())
            .map(|l| describe(&mode, mode.meaning(l), &labels))
            .collect();
        let names =
            NamedDfa::minimal(&subsets.dfa, capitals(subsets.dfa.len()), minimize(&subsets.dfa))
                .names;
        let language = Automaton { tokens: labels, ..Automaton::new(inputs, whole, names) };
        let lexer = Some(LexerStages { mode, starts, tokens, language });
        Ok(Pipeline {
            name: self.name(),
            nfa: first_stage,
            is_named: false,
            limit: self.limit,
            lexer,
        })
    }
}

pub(super) fn choose_one(lexers: impl Iterator<Item = String>) -> anyhow::Error {
    let names: Vec<String> = lexers.collect();
    anyhow!("there are several lexers; choose one with `--lexer`: {}", names.join(", "))
}

/// A rule's label; or, where the text that follows decides, each rule that may win, and a `?`.
fn describe(mode: &Mode, accept: Accept, labels: &[String]) -> String {
    let decision = match accept {
        Accept::Rule(rule) => return labels[rule].clone(),
        Accept::Ask(decision) => decision,
    };
    let (mut seen, mut worklist) = (BTreeSet::from([decision]), vec![decision]);
    while let Some(state) = worklist.pop() {
        worklist.extend(mode.decisions().successors(state).flatten().filter(|&to| seen.insert(to)));
    }
    let winners: BTreeSet<Label> =
        seen.into_iter().filter_map(|s| mode.decisions().accept(s)).collect();
    let mut names: Vec<&str> = winners.iter().map(|rule| labels[rule.index()].as_str()).collect();
    names.dedup();
    names.join("/") + "?"
}
