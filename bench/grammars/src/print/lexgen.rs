//! This project's `lexer!`.

use super::{lines, raw_string};
use crate::{Grammar, Pattern};

pub fn definition(grammar: &Grammar) -> String {
    let rules = lines(&grammar.rules, |rule| {
        let name = rule.token.as_ref().map_or("_", |(name, _)| name);
        let pattern = match &rule.pattern {
            Pattern::Literal(text) => format!("{text:?}"),
            Pattern::Caseless(text) => format!("nocase({text:?})"),
            Pattern::Regex(regex) => raw_string(regex),
        };
        format!("        {name} = {pattern},")
    });
    format!(
        "lexgen::lexer! {{\n    #[derive(Clone, Copy)]\n    pub enum Token {{\n{rules}    }}\n}}\n"
    )
}

/// An iterator of `Result<(Token, Range<usize>), Range<usize>>` over the `&str` `input`.
pub fn tokens(input: &str) -> String {
    format!("Token::lexer({input}).map(|item| item.map_err(|error| error.span()))")
}

pub fn module(grammar: &Grammar) -> String {
    super::module("lexgen", grammar, &definition(grammar), &tokens("text.as_str()"))
}
