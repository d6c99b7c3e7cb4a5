//! Makes paths that start at a crate relative, so that the file works as a root or as any module.

use proc_macro2::TokenTree;

use crate::file::text::{Cursor, Edits, tokens, walk};

/// The user's file, in which `lexgen` is now a module at the top.
pub(super) fn into_runtime(text: &str) -> String {
    let mut edits = Edits::default();
    walk(tokens(text), |cursor, around| {
        if cursor.has(-2, &["extern", "crate", "lexgen", ";"]) {
            edits.remove(text, cursor.range(cursor.item_start(), 1));
        } else if let Some(first) = path_start(cursor, "lexgen") {
            let range = cursor.range(first, 0);
            let gap = if text[..range.start].ends_with(char::is_alphanumeric) { " " } else { "" };
            edits.replace(range, format!("{gap}{}lexgen", "super::".repeat(depth(around))));
        }
        true
    });
    edits.apply_to_all(text)
}

/// The runtime, which is no longer the root of a crate.
pub(super) fn within_runtime(text: &str) -> String {
    let mut edits = Edits::default();
    walk(tokens(text), |cursor, around| {
        let root = || match depth(around) {
            0 => "self".to_owned(),
            depth => vec!["super"; depth].join("::"),
        };
        if cursor.has(-1, &["$", "crate"]) {
            edits.replace(cursor.range(-1, 0), "lexgen");
        } else if path_start(cursor, "crate").is_some() {
            edits.replace(cursor.range(0, 0), root());
        } else if let Some(first) = path_start(cursor, "alloc") {
            edits.replace(cursor.range(first, 0), root() + "::alloc");
        }
        true
    });
    edits.apply_to_all(text)
}

/// The number of modules around a token.
fn depth(around: &[Cursor]) -> usize {
    around.iter().filter(|cursor| cursor.is_module_body()).count()
}

/// If the cursor is at `name` as the first of a path, the offset of that or of the `::` before it.
fn path_start(cursor: &Cursor, name: &str) -> Option<isize> {
    if !cursor.has(0, &[name, ":", ":"]) && !cursor.has(-1, &["use", name, "as"]) {
        return None;
    }
    if !cursor.has(-2, &[":", ":"]) {
        return Some(0);
    }
    const BEFORE_PATH: &str = "as break const dyn else for if impl in let match mut return use \
                               where while";
    let goes_on = matches!(cursor.token(-3), Some(TokenTree::Ident(_)))
        && !cursor.has(-4, &["'"])
        && !BEFORE_PATH.split(' ').any(|keyword| cursor.has(-3, &[keyword]));
    (!goes_on).then_some(-2)
}
