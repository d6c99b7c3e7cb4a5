//! Resolves the names of modes, and splices in the rules of `use`.

use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Command, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Entry, Mode, idents};

pub(super) struct Names<'a> {
    modes: &'a [Mode],
    index_of: FxHashMap<String, usize>,
    /// The modes that a command or a `use` names.
    named: Vec<bool>,
}

/// Drops each mode whose name is taken, so that the enum of modes still compiles.
pub(super) fn drop_duplicates(modes: &mut Vec<Mode>, diagnostics: &mut Diagnostics) {
    let mut seen = FxHashSet::default();
    modes.retain(|Mode { name, .. }| {
        let is_new = seen.insert(name.to_string());
        if !is_new {
            let error =
                Diagnostic::error(name.span(), format!("the mode `{name}` is defined twice"));
            diagnostics.report(if name == "Main" {
                error.help("the rules outside any `mode` are `Main`")
            } else {
                error
            });
        }
        is_new
    });
}

impl<'a> Names<'a> {
    pub(super) fn new(modes: &'a [Mode]) -> Self {
        let index_of =
            modes.iter().enumerate().map(|(index, mode)| (mode.name.to_string(), index)).collect();
        Self { modes, index_of, named: vec![false; modes.len()] }
    }

    fn resolve(&mut self, name: &Ident, diagnostics: &mut Diagnostics) -> Option<usize> {
        let text = name.to_string();
        let index = self.index_of.get(&text).copied();
        match index {
            Some(index) => self.named[index] = true,
            None => {
                let error = Diagnostic::error(name.span(), format!("there is no mode `{name}`"));
                let error = error.help(format!("define it in the enum: `mode {name} {{ … }}`"));
                let known = diagnostics.wants_suggestions().then(|| self.index_of.keys());
                diagnostics
                    .report(error.suggest(&text, known.into_iter().flatten().map(String::as_str)));
            }
        }
        index
    }

    pub(super) fn command(
        &mut self,
        command: &syntax::Command,
        diagnostics: &mut Diagnostics,
    ) -> Option<Command> {
        match command {
            syntax::Command::Push(name) => self.resolve(name, diagnostics).map(Command::Push),
            syntax::Command::Goto(name) => self.resolve(name, diagnostics).map(Command::Goto),
            syntax::Command::Pop => Some(Command::Pop),
            syntax::Command::More => Some(Command::More),
        }
    }

    /// The rules of each mode, by priority. `rule_of` renumbers written rules, leaving out bare
    /// variants. A mode that is used twice is spliced in once, as a second copy could never win.
    pub(super) fn splice(
        &mut self,
        rule_of: &[Option<usize>],
        diagnostics: &mut Diagnostics,
    ) -> Vec<Vec<usize>> {
        for entry in self.modes.iter().flat_map(|mode| &mode.entries) {
            if let Entry::Use(name) = entry {
                self.resolve(name, diagnostics);
            }
        }
        let mut in_reported_cycle = vec![false; self.modes.len()];
        let mut lists = Vec::new();
        for root in 0..self.modes.len() {
            let mut rules = Vec::new();
            let mut seen = FxHashSet::from_iter([root]);
            let mut open = vec![(root, self.modes[root].entries.iter())];
            while let Some((_, entries)) = open.last_mut() {
                match entries.next() {
                    None => drop(open.pop()),
                    Some(Entry::Rule(rule)) => rules.extend(rule_of.get(*rule).copied().flatten()),
                    Some(Entry::Use(name)) => match self.index_of.get(&name.to_string()) {
                        Some(&mode) if seen.insert(mode) => {
                            open.push((mode, self.modes[mode].entries.iter()))
                        }
                        Some(&mode) if mode == root && !in_reported_cycle[root] => {
                            open.iter().for_each(|&(mode, _)| in_reported_cycle[mode] = true);
                            let cycle = open.iter().map(|&(mode, _)| mode).chain([root]);
                            let cycle: Vec<String> =
                                cycle.map(|mode| format!("`{}`", self.modes[mode].name)).collect();
                            let message = format!(
                                "the mode `{name}` uses itself, in the cycle {}",
                                cycle.join(" → ")
                            );
                            let help =
                                "put the shared rules in a mode of their own, and `use` that";
                            diagnostics.report(Diagnostic::error(name.span(), message).help(help));
                        }
                        _ => {}
                    },
                }
            }
            lists.push(rules);
        }
        lists
    }

    /// The modes that nothing names. An action that holds a mode's name is taken to enter it.
    pub(super) fn unused(&self, rules: &[Rule]) -> Vec<usize> {
        let mut unused: Vec<usize> =
            (1..self.modes.len()).filter(|&mode| !self.named[mode]).collect();
        if !unused.is_empty() {
            let in_actions: FxHashSet<String> =
                rules.iter().filter_map(|rule| rule.action.as_ref()).flat_map(idents).collect();
            unused.retain(|&mode| !in_actions.contains(&self.modes[mode].name.to_string()));
        }
        unused
    }
}
