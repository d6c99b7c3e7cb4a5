//! Finds the functions of a file that take logos' lexer, and so may be callbacks.

use std::ops::Range;

use lexgen_codegen::internals::text::{Cursor, tokens, walk};
use proc_macro2::TokenTree;

use super::returns::words;

pub struct Function {
    pub name: String,
    /// From its attributes to the end of its body.
    pub range: Range<usize>,
    /// The name of the parameter that is the lexer.
    pub lexer: String,
    /// Whether its type is an alias, `Lexer` or `Lexer<'a>`, that does not name the enum.
    pub has_alias: bool,
    /// The words of its parameters, and of its result's type.
    pub parameters: Vec<String>,
    pub result: Vec<String>,
    /// The module or block that it lies in.
    pub scope: Range<usize>,
}

pub fn functions(source: &str) -> Vec<Function> {
    let mut functions = Vec::new();
    walk(tokens(source), |cursor, around| {
        if cursor.has(-1, &["fn"]) && matches!(cursor.token(0), Some(TokenTree::Ident(_))) {
            let scope = around.last().map_or(0..source.len(), |outer| outer.range(0, 0));
            functions.extend(function(cursor, scope));
        }
        true
    });
    functions
}

/// The innermost module or block that holds an offset.
pub fn scope_of(source: &str, at: usize) -> Range<usize> {
    let mut scope = 0..source.len();
    walk(tokens(source), |cursor, _| {
        let holds = cursor.has(0, &["{"]) && cursor.range(0, 0).contains(&at);
        scope = if holds { cursor.range(0, 0) } else { scope.clone() };
        holds
    });
    scope
}

fn function(cursor: &Cursor, scope: Range<usize>) -> Option<Function> {
    let ahead = || (1..).take_while(|&at| cursor.token(at).is_some() && !cursor.has(at, &[";"]));
    let body = ahead().find(|&at| cursor.has(at, &["{"]))?;
    let has_lexer = |at: &isize| words(&cursor.inside(*at)).iter().any(|word| word == "Lexer");
    let list = (1..body).filter(|&at| cursor.has(at, &["("])).find(has_lexer)?;
    let parameters = words(&cursor.inside(list));
    let before = &parameters[..parameters.iter().position(|word| word == "Lexer")?];
    let colon = before.windows(2).rposition(|pair| pair == [":", "&"])?;
    let after: Vec<&str> = parameters[before.len() + 1..].iter().map(String::as_str).collect();
    let has_alias = matches!(after[..], [] | [",", ..] | ["<", "'", _, ">", ..]);
    let result = (list + 3..body).take_while(|&at| !cursor.has(at, &["where"]));
    Some(Function {
        name: cursor.token(0)?.to_string(),
        range: cursor.range(cursor.item_start(), body),
        lexer: before.get(colon.checked_sub(1)?)?.clone(),
        result: words(&Vec::from_iter(result.filter_map(|at| cursor.token(at).cloned()))),
        has_alias,
        parameters,
        scope,
    })
}
