//! The `lexgen` package, version 0.16. It always counts lines and columns too.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::{lines, parse, token_enum};
use crate::{Grammar, Pattern};

pub fn module(grammar: &Grammar) -> String {
    let rules = lines(&grammar.rules, |rule| {
        let pattern = match &rule.pattern {
            Pattern::Literal(text) => format!("{text:?}"),
            Pattern::Caseless(text) => {
                text.chars().map(|c| format!("[{c:?} {:?}]", c.to_ascii_uppercase())).collect()
            }
            Pattern::Regex(regex) => print(&parse(regex)),
        };
        match &rule.token {
            Some((name, _)) => format!("{pattern} = Token::{name},"),
            None => format!("{pattern},"),
        }
    });
    let body = format!("{}lexgen::lexer! {{\nLexer -> Token;\n{rules}}}", token_enum(grammar));
    let tokens = "Lexer::new(text.as_str()).map(|item| match item {
        Ok((start, token, end)) => Ok((token, start.byte_idx..end.byte_idx)),
        Err(error) => Err(error.location.byte_idx..error.location.byte_idx),
    })";
    super::module("lexgen_016", grammar, &body, tokens)
}

fn print(hir: &Hir) -> String {
    let join = |parts: &[Hir], separator| {
        format!("({})", parts.iter().map(print).collect::<Vec<_>>().join(separator))
    };
    match hir.kind() {
        HirKind::Literal(text) => format!("{:?}", String::from_utf8_lossy(&text.0)),
        HirKind::Class(Class::Unicode(set)) => {
            let ranges = set.iter().map(|range| match (range.start(), range.end()) {
                (start, end) if start == end => format!("{start:?} "),
                (start, end) => format!("{start:?}-{end:?} "),
            });
            format!("[{}]", ranges.collect::<String>())
        }
        HirKind::Capture(group) => print(&group.sub),
        HirKind::Concat(parts) => join(parts, " "),
        HirKind::Alternation(parts) => join(parts, " | "),
        HirKind::Repetition(repeat) if repeat.max == Some(repeat.min) => {
            join(&vec![(*repeat.sub).clone(); repeat.min as usize], " ")
        }
        HirKind::Repetition(repeat) => {
            format!("({}){}", print(&repeat.sub), super::quantifier(repeat.min, repeat.max))
        }
        other => panic!("the grammars have no {other:?}"),
    }
}
