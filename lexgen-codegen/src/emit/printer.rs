//! Prints the pieces that all of the direct code is made of: sets of bytes, runs and guards.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::plan::{ByteSet, Closer, Plan, Run};

pub(super) struct Printer<'a> {
    pub(super) plan: &'a Plan,
    pub(super) mode: usize,
    pub(super) skip: u32,
    /// The name of each table that the code reads.
    pub(super) tables: &'a mut BTreeMap<Vec<u8>, Ident>,
}

impl Printer<'_> {
    pub(super) fn guard(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<TokenStream> {
        let first_bytes = &self.plan.first_bytes;
        first_bytes.is_guarded(is_wanted).then(|| {
            let [guards, trips] = first_bytes.guards.map(|table| self.table(&table));
            quote!(&& support::is_clear(bytes, at, #guards, #trips))
        })
    }

    pub(super) fn table(&mut self, table: &[u8]) -> Ident {
        let count = self.tables.len();
        self.tables.entry(table.to_vec()).or_insert_with(|| format_ident!("TABLE_{count}")).clone()
    }

    pub(super) fn run(&mut self, run: &Run) -> TokenStream {
        let mut table = [0; 256];
        run.bytes.iter().for_each(|byte| table[byte as usize] = 1);
        let table = self.table(&table);
        let skip = match (run.closer, run.packed.map(Literal::u128_unsuffixed)) {
            (Some(Closer { passed, first, second }), _) => {
                let sets = [passed, first, second].map(Literal::u128_unsuffixed);
                quote!(at = support::skip_to_closer::<#(#sets),*>(bytes, at, #table);)
            }
            (None, Some(packed)) => quote!(at = support::skip::<#packed>(bytes, at, #table);),
            (None, None) => return quote!(at = support::skip_by_table(bytes, at, #table);),
        };
        if run.peeks {
            quote!(if at < length && #table[bytes[at] as usize] != 0 { #skip })
        } else {
            skip
        }
    }
}

pub(super) fn pattern(set: ByteSet, one_by_one: bool) -> TokenStream {
    let byte =
        |byte: u8| if byte.is_ascii() { Literal::byte_character(byte) } else { number(byte) };
    let mut alternatives = Vec::new();
    for (low, high) in set.ranges() {
        if low == high || (one_by_one && (high < 0x80 || high - low < 64)) {
            alternatives.extend((low..=high).map(byte).map(|byte| quote!(#byte)));
        } else {
            let (low, high) = (byte(low), byte(high));
            alternatives.push(quote!(#low..=#high));
        }
    }
    quote!(#(#alternatives)|*)
}
