//! logos: a derive, with `skip` patterns and no callbacks.

use super::{lines, raw_string};
use crate::{Grammar, Pattern};

pub fn definition(grammar: &Grammar) -> String {
    let (mut skips, mut variants) = (Vec::new(), Vec::new());
    for (index, rule) in grammar.rules.iter().enumerate() {
        let priority = grammar.rules.len() - index;
        let (attribute, pattern, option) = match &rule.pattern {
            Pattern::Literal(text) => ("token", format!("{text:?}"), ""),
            Pattern::Caseless(text) => ("token", format!("{text:?}"), ", ignore(case)"),
            Pattern::Regex(regex) => ("regex", raw_string(regex), ", allow_greedy = true"),
        };
        let arguments = format!("{pattern}, priority = {priority}{option}");
        match &rule.token {
            Some((name, _)) => variants.push(format!("    #[{attribute}({arguments})] {name},")),
            None => skips.push(format!("#[logos(skip({arguments}))]")),
        }
    }
    let (skips, variants) = (lines(skips, |line| line), lines(variants, |line| line));
    format!("#[derive(logos::Logos, Clone, Copy)]\n{skips}pub enum Token {{\n{variants}}}\n")
}

/// An iterator of `Result<(Token, Range<usize>), Range<usize>>` over the `&str` `input`.
pub fn tokens(input: &str) -> String {
    format!(
        "logos::Lexer::<Token>::new({input}).spanned().map(|(token, span)| \
         match token {{ Ok(token) => Ok((token, span)), Err(()) => Err(span) }})"
    )
}

pub fn module(grammar: &Grammar) -> String {
    super::module("logos", grammar, &definition(grammar), &tokens("text.as_str()"))
}
