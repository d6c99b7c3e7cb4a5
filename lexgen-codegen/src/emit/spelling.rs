//! How codes, states and sets are written. Either way they compile to the same.

use std::cell::RefCell;
use std::collections::BTreeMap;

use lexgen_core::Symbol;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::plan::KeywordTable;

/// What a table of the direct code holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Table {
    /// By byte, the sort of token that it starts.
    FirstBytes,
    /// By byte, some bits.
    Guards,
    /// By byte, 1 for a member.
    Run,
    /// By character, a bit for a member.
    Bitmap,
}

/// What a comment is about.
#[cfg_attr(not(feature = "files"), allow(dead_code))]
pub(crate) enum Note<'a> {
    Text(&'a str),
    /// The top of the module.
    Preface,
    /// A mode, and a node of its plan.
    State(usize, usize),
    Symbols(&'a [Symbol]),
    /// A set of contexts, as bits.
    Contexts(u8),
    Keywords(&'a KeywordTable),
}

/// Each method's own body is what the macro writes: bare numbers, which cost the compiler least.
pub(crate) trait Spelling {
    /// Whether the code goes to a file. It is then linted as any other code is, while rustc holds
    /// few lints against what a macro wrote.
    fn is_for_file(&self) -> bool {
        false
    }

    /// A code, within the private module.
    fn code(&self, code: u32) -> TokenStream {
        quote::ToTokens::into_token_stream(number(code))
    }

    /// A code, beside that module.
    fn outer_code(&self, code: u32) -> TokenStream {
        self.code(code)
    }

    /// `WORD` or `BLANK`.
    fn sort(&self, sort: u8) -> TokenStream {
        quote!(#sort)
    }

    /// The end of the names of what belongs to a mode.
    fn mode(&self, mode: usize) -> String {
        mode.to_string()
    }

    /// The end of the labels of a node.
    fn label(&self, _mode: usize, node: usize) -> String {
        node.to_string()
    }

    /// The number of a node.
    fn state(&self, _mode: usize, node: usize) -> TokenStream {
        quote::ToTokens::into_token_stream(number(node))
    }

    /// A pattern that lists each byte of a range.
    fn each(&self, low: u8, high: u8) -> TokenStream {
        each(low, high)
    }

    /// A set as the vector kernels take it.
    fn packed(&self, set: u128) -> TokenStream {
        quote::ToTokens::into_token_stream(Literal::u128_unsuffixed(set))
    }

    /// A comment, to stand as a statement or an item.
    fn note(&self, _note: Note<'_>) -> Option<TokenStream> {
        None
    }

    /// The name of a table.
    fn table(&self, holds: Table, table: &[u8]) -> Ident;

    /// The items that give meaning to all that was spelt before.
    fn definitions(&self) -> TokenStream;
}

/// The macro's spelling.
#[derive(Default)]
pub(crate) struct Terse {
    tables: RefCell<BTreeMap<Vec<u8>, Ident>>,
}

impl Spelling for Terse {
    fn table(&self, _: Table, table: &[u8]) -> Ident {
        let mut tables = self.tables.borrow_mut();
        let count = tables.len();
        tables.entry(table.to_vec()).or_insert_with(|| format_ident!("TABLE_{count}")).clone()
    }

    fn definitions(&self) -> TokenStream {
        self.tables.borrow().iter().map(|(table, name)| byte_string(name, table)).collect()
    }
}

pub(super) fn byte_string(name: &Ident, table: &[u8]) -> TokenStream {
    let (length, table) = (number(table.len()), Literal::byte_string(table));
    quote!(const #name: &[u8; #length] = #table;)
}

pub(super) fn byte(byte: u8) -> Literal {
    if byte.is_ascii() { Literal::byte_character(byte) } else { number(byte) }
}

pub(super) fn each(low: u8, high: u8) -> TokenStream {
    let bytes = (low..=high).map(byte);
    quote!(#(#bytes)|*)
}

pub(super) fn range(low: u8, high: u8) -> TokenStream {
    if low == high {
        return each(low, high);
    }
    let (low, high) = (byte(low), byte(high));
    quote!(#low..=#high)
}
