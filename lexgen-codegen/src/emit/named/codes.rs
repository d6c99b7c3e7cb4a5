//! Names the codes: a variant's own name, or for any other rule its variant and its line.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use quote::format_ident;

use crate::check::{Model, unraw};

pub(super) fn names(model: &Model) -> BTreeMap<u32, Ident> {
    let variants = model.variants.iter().map(|variant| variant.name.clone());
    let mut names: BTreeMap<u32, Ident> = (0..).zip(variants).collect();
    let mut taken: BTreeSet<String> = names.values().map(unraw).collect();
    let rules = model.rules.iter().map(|rule| {
        let name = if rule.variant.is_some() { &rule.name } else { "Rule" };
        (rule.code, format!("{name}_line_{}", rule.place.first.start().line))
    });
    for (code, stem) in [(model.skip, "Skip".to_owned())].into_iter().chain(rules) {
        names.entry(code).or_insert_with(|| {
            let mut name = stem;
            while !taken.insert(name.clone()) {
                name = format!("{name}_{code}");
            }
            format_ident!("{name}")
        });
    }
    names
}
