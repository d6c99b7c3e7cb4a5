//! Prints tables. Byte strings cost rustc next to nothing, however long they are.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::number;
use crate::plan::KeywordTable;
use crate::tables::{Numbers, Tables};

fn numbers(numbers: &Numbers) -> TokenStream {
    let (width, bytes) = (number(numbers.width), Literal::byte_string(&numbers.bytes));
    quote!(support::Numbers { width: #width, bytes: #bytes })
}

pub(super) fn tables(tables: &Tables) -> TokenStream {
    let Tables { is_text, symbol_count, names, kinds, skip, .. } = tables;
    let [low, index, blocks, contexts] =
        [&tables.low[..], &tables.index, &tables.blocks, &tables.contexts]
            .map(Literal::byte_string);
    let [ranges, modes, states, rows, expected, name_bounds] = [
        &tables.ranges,
        &tables.modes,
        &tables.states,
        &tables.rows,
        &tables.expected,
        &tables.name_bounds,
    ]
    .map(numbers);
    quote! {
        pub static TABLES: support::Tables = support::Tables {
            is_text: #is_text,
            classes: support::Classes { low: #low, index: #index, blocks: #blocks, ranges: #ranges },
            symbol_count: #symbol_count,
            contexts: #contexts,
            modes: #modes,
            states: #states,
            rows: #rows,
            expected: #expected,
            names: #names,
            name_bounds: #name_bounds,
            kinds: #kinds,
            skip: #skip,
        };
    }
}

pub(super) fn keywords(table: &KeywordTable, name: &Ident) -> TokenStream {
    let KeywordTable { long, caseless, multiplier, .. } = table;
    let [filter, displacements, keys, masks, entries] =
        [&table.filter[..], &table.displacements, &table.keys, &table.masks, &table.entries]
            .map(Literal::byte_string);
    quote! {
        const #name: support::Keywords = support::Keywords {
            long: #long,
            caseless: #caseless,
            multiplier: #multiplier, filter: #filter,
            displacements: #displacements,
            keys: #keys,
            masks: #masks,
            entries: #entries,
        };
    }
}
