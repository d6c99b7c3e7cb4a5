//! Finds each enum with `#[derive(Logos)]` in a file of Rust.

use proc_macro2::{TokenStream, TokenTree};

use super::text::{tokens, walk};
use crate::syntax::logos::{attribute_groups, derives_logos};

/// Each enum with `#[derive(Logos)]`, from its attributes to its closing brace, in order. Those in
/// the body of a `macro_rules!` are not yet enums, and are left out.
pub fn find_derives(source: &str) -> Vec<TokenStream> {
    let mut items = Vec::new();
    walk(tokens(source), |cursor, _| {
        if cursor.has(0, &["{"]) {
            let item: Vec<TokenTree> =
                (cursor.item_start()..=0).filter_map(|at| cursor.token(at).cloned()).collect();
            if attribute_groups(&item).any(derives_logos) {
                items.push(item.into_iter().collect());
            }
        }
        !cursor.has(-3, &["macro_rules", "!"])
    });
    items
}
