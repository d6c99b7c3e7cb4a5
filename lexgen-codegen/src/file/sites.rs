//! Finds each `lexer!` in a file of Rust, with the conditions and the module that it lies in.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

use super::text::{Cursor, Edits, tokens, walk};
use crate::diagnostic::Diagnostic;

/// One use of the macro. Ranges are of the file's bytes.
pub(super) struct Site {
    pub(super) definition: TokenStream,
    /// From its attributes to its `;`.
    pub(super) range: Range<usize>,
    /// Its own `#[cfg]`s, as the brackets and what is in them.
    pub(super) conditions: Vec<Range<usize>>,
    /// Those of the file and of the items around it.
    pub(super) outer_conditions: Vec<Range<usize>>,
    /// The outermost item around it, if that is a module or the call of a macro such as `cfg_if!`.
    pub(super) home: Option<Range<usize>>,
    /// The file's own conditions, which are the first of the outer ones.
    pub(super) file_conditions: usize,
}

/// The inside of each `lexer! { … }` in a file of Rust, in order. Those in the body of a
/// `macro_rules!` are not yet definitions, and are left out.
pub fn find_definitions(source: &str) -> Result<Vec<TokenStream>, Diagnostic> {
    Ok(sites(source)?.into_iter().map(|site| site.definition).collect())
}

pub(super) fn sites(source: &str) -> Result<Vec<Site>, Diagnostic> {
    let tokens: TokenStream = source.parse().map_err(|error: proc_macro2::LexError| {
        Diagnostic::error(error.span(), "this is not valid Rust: a bracket, a quote or a comment is not closed, or a literal is malformed")
    })?;
    let mut sites = Vec::new();
    walk(tokens, |cursor, around| {
        let Some(TokenTree::Group(group)) = cursor.token(0) else { return false };
        let is_site = cursor.has(-2, &["lexer", "!"]);
        sites.extend(is_site.then(|| site(group.stream(), cursor, around)));
        !is_site && !cursor.has(-3, &["macro_rules", "!"])
    });
    Ok(sites)
}

fn site(definition: TokenStream, cursor: &Cursor, around: &[Cursor]) -> Site {
    let inner = |cursor: &Cursor| conditions(cursor, cursor.list_start(), &["#", "!", "["]);
    let outer = |cursor: &Cursor| conditions(cursor, cursor.item_start(), &["#", "["]);
    let whole = |cursor: &Cursor| cursor.range(cursor.item_start(), cursor.has(1, &[";"]).into());
    let outer_conditions = around.iter().flat_map(|cursor| [inner(cursor), outer(cursor)]);
    let home = around.first().filter(|top| top.is_module_body() || top.has(-1, &["!"]));
    Site {
        definition,
        range: whole(cursor),
        conditions: outer(cursor),
        outer_conditions: outer_conditions.flatten().chain(inner(cursor)).collect(),
        home: home.map(whole),
        file_conditions: inner(around.first().unwrap_or(cursor)).len(),
    }
}

/// Those of a run of attributes that can leave an item out.
fn conditions(cursor: &Cursor, first: isize, attribute: &[&str]) -> Vec<Range<usize>> {
    let starts = (first..).step_by(attribute.len()).take_while(|&at| cursor.has(at, attribute));
    let is_condition = |&at: &isize| match &cursor.inside(at)[..] {
        [TokenTree::Ident(name), TokenTree::Group(group)] if name == "cfg_attr" => {
            group.stream().into_iter().any(|token| token.to_string() == "cfg")
        }
        [TokenTree::Ident(name), _] => name == "cfg",
        _ => false,
    };
    let brackets = starts.map(|at| at + attribute.len() as isize - 1);
    brackets.filter(is_condition).map(|at| cursor.range(at, at)).collect()
}

/// Removes the imports of `lexer!`, which nothing uses once it is expanded.
pub(super) fn remove_imports(source: &str, edits: &mut Edits) {
    let ends_import = |cursor: &Cursor| {
        cursor.has(-3, &["lexgen", ":", ":"])
            && (cursor.has(-4, &["use"]) || cursor.has(-6, &["use", ":", ":"]))
    };
    walk(tokens(source), |cursor, around| {
        if cursor.has(0, &["lexer", ";"]) && ends_import(cursor) {
            edits.remove(source, cursor.range(cursor.item_start(), 1));
        } else if cursor.has(0, &["lexer"]) && around.last().is_some_and(ends_import) {
            let outer = &around[around.len() - 1];
            if cursor.token(-1).is_none() && cursor.token(2).is_none() {
                edits.remove(source, outer.range(outer.item_start(), 1));
            } else if cursor.has(1, &[","]) {
                edits.remove(source, cursor.range(0, 1));
            } else if cursor.token(1).is_none() {
                edits.remove(source, cursor.range(-1, 0));
            }
        }
        true
    });
}
