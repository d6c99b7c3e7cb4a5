//! One printer for each generator. `definition` is what a user would write; `module` adds the
//! exported consumers.

mod bytes;
pub mod flex;
pub mod lexgen;
pub mod lexgen_016;
pub mod logos;
pub mod re2c;

use crate::{Grammar, Role};

/// A Rust module that holds `body` and exports consumers of the iterator `tokens`.
fn module(generator: &str, grammar: &Grammar, body: &str, tokens: &str) -> String {
    let roles = [Role::Name, Role::Literal, Role::Open, Role::Close, Role::Separator];
    let arms = lines(roles, |role| {
        let members = grammar.tokens().filter(|token| token.1 == role);
        let members: Vec<_> = members.map(|(name, _)| format!("Token::{name}")).collect();
        let label = format!("{role:?}").to_lowercase();
        if members.is_empty() {
            String::new()
        } else {
            format!("{label}: {},", members.join(" | "))
        }
    });
    let name = grammar.name;
    format!(
        "#[allow(non_camel_case_types)]\nmod {name} {{\n{body}\n\
         consumers::export! {{\n\"{generator}_{name}\", |text| {tokens},\n{arms}}}\n}}\n"
    )
}

/// The token type, for generators that do not declare it themselves.
fn token_enum(grammar: &Grammar) -> String {
    let variants = lines(grammar.tokens(), |(name, _)| format!("    {name},"));
    format!(
        "#[allow(dead_code)]\n#[derive(Clone, Copy)]\n#[repr(u8)]\npub enum Token {{\n{variants}}}\n"
    )
}

fn lines<T>(items: impl IntoIterator<Item = T>, mut line: impl FnMut(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

fn raw_string(text: &str) -> String {
    format!("r####\"{text}\"####")
}

fn parse(regex: &str) -> regex_syntax::hir::Hir {
    regex_syntax::parse(regex).expect("the grammar's regexes are valid")
}

/// The suffix that repeats a pattern, as regexes write it.
fn quantifier(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}
