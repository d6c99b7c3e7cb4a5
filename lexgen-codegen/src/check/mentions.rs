//! The places where a definition names a variant or a mode again, for an editor to follow.

use proc_macro2::Ident;
use rustc_hash::FxHashSet;

use crate::syntax::{Command, Definition, Entry};

#[derive(Default)]
pub(crate) struct Mentions {
    pub(crate) variants: Vec<Ident>,
    pub(crate) modes: Vec<Ident>,
}

pub(super) fn mentions(definition: &Definition) -> Mentions {
    let Definition { rules, modes, .. } = definition;
    let mut seen = FxHashSet::default();
    let names = rules.iter().filter_map(|rule| rule.name.clone());
    let variants = names.filter(|name| !seen.insert(name.to_string())).collect();

    let entered =
        rules.iter().flat_map(|rule| &rule.commands).filter_map(|command| match command {
            Command::Push(name) | Command::Goto(name) => Some(name),
            Command::Pop | Command::More => None,
        });
    let used = modes.iter().flat_map(|mode| &mode.entries).filter_map(|entry| match entry {
        Entry::Use(name) => Some(name),
        Entry::Rule(_) => None,
    });
    let known: FxHashSet<String> = modes.iter().map(|mode| mode.name.to_string()).collect();
    let modes = entered.chain(used).filter(|name| known.contains(&name.to_string()));
    Mentions { variants, modes: modes.cloned().collect() }
}
