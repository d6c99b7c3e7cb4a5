//! Prints the pieces that all of the direct code is made of: sets of bytes, runs and guards.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::spelling::{Spelling, Table, range};
use crate::plan::{ByteSet, Closer, Plan, Run};

pub(super) struct Printer<'a> {
    pub(super) plan: &'a Plan,
    pub(super) mode: usize,
    pub(super) skip: u32,
    pub(super) spelling: &'a dyn Spelling,
}

impl Printer<'_> {
    pub(super) fn guard(&self, is_wanted: impl Fn(u8) -> bool) -> Option<TokenStream> {
        let first_bytes = &self.plan.first_bytes;
        first_bytes.is_guarded(is_wanted).then(|| {
            let [guards, trips] =
                first_bytes.guards.map(|table| self.spelling.table(Table::Guards, &table));
            quote!(&& support::is_clear(bytes, at, #guards, #trips))
        })
    }

    /// The name of a table with a nonzero entry for each member.
    pub(super) fn members(&self, set: ByteSet) -> Ident {
        let mut table = [0; 256];
        set.iter().for_each(|byte| table[byte as usize] = 1);
        self.spelling.table(Table::Run, &table)
    }

    pub(super) fn run(&self, run: &Run) -> TokenStream {
        let table = self.members(run.bytes);
        let bytes = if run.is_cut { quote!(&bytes[..length]) } else { quote!(bytes) };
        let skip = match (run.closer, run.packed) {
            (Some(Closer { passed, first, second }), _) => {
                let sets = [passed, first, second].map(|set| self.spelling.packed(set));
                quote!(at = support::skip_to_closer::<#(#sets),*>(bytes, at, #table);)
            }
            (None, Some(packed)) => {
                let packed = self.spelling.packed(packed);
                quote!(at = support::skip::<#packed>(#bytes, at, #table);)
            }
            (None, None) => return quote!(at = support::skip_by_table(#bytes, at, #table);),
        };
        if run.peeks {
            quote!(if at < length && #table[bytes[at] as usize] != 0 { #skip })
        } else {
            skip
        }
    }

    pub(super) fn pattern(&self, set: ByteSet, one_by_one: bool) -> TokenStream {
        let alternatives = set.ranges().into_iter().map(|(low, high)| {
            if one_by_one && (high < 0x80 || high - low < 64) {
                self.spelling.each(low, high)
            } else {
                range(low, high)
            }
        });
        quote!(#(#alternatives)|*)
    }
}
