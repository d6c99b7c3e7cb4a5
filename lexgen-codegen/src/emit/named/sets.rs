//! Defines the direct code's tables and sets by their ranges, for the compiler to fill in.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::CharSet;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::spelling::{Table, byte, byte_string, each, range};
use crate::plan::{BLANK, ByteSet, OTHER, WORD};

/// The ranges that a comment lists of a large set.
const LISTED: usize = 4;

/// A comment. `file::tidy` takes away the statement that bears it.
pub(super) fn comment(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| format!(" {line}"));
    quote!(#(#[comment = #lines])* use lexgen_comment;)
}

pub(super) fn described(set: &CharSet) -> String {
    let range = |&(low, high): &(u32, u32)| match low == high {
        true => format!("U+{low:04X}"),
        false => format!("U+{low:04X} to U+{high:04X}"),
    };
    let listed: Vec<String> = set.ranges().iter().take(LISTED).map(range).collect();
    match set.ranges().len().saturating_sub(LISTED) {
        0 => listed.join(", "),
        more => format!("{}, and {more} more", listed.join(", ")),
    }
}

pub(super) fn table_name(holds: Table, number: usize) -> Ident {
    let stem = match holds {
        Table::FirstBytes => "FIRST",
        Table::Guards => "GUARDS",
        Table::Run => "RUN",
        Table::Bitmap => "WIDE_RUN",
    };
    format_ident!("{stem}_{number}")
}

pub(super) fn definitions(
    ranges: &BTreeSet<(u8, u8)>,
    packed: &[u128],
    tables: &BTreeMap<Table, Vec<Vec<u8>>>,
    code: &dyn Fn(u32) -> TokenStream,
) -> TokenStream {
    let mut items = comment("A table of what a function gives for each byte.");
    items.extend(quote! {
        macro_rules! table {
            ($function:ident) => {{
                let (mut table, mut byte) = ([0; 256], 0);
                while byte < 256 {
                    table[byte] = $function(byte as u8) as u8;
                    byte += 1;
                }
                table
            }};
        }
        const WORD: u8 = #WORD;
        const BLANK: u8 = #BLANK;
        const OTHER: u8 = #OTHER;
    });
    for (&holds, tables) in tables {
        items.extend(comment(match holds {
            Table::FirstBytes => {
                "What a token's first byte tells: its code, if it is the whole token."
            }
            Table::Guards => {
                "If the first byte shares a bit with the second, the table above does not hold."
            }
            Table::Run => "The bytes on which a state moves to itself.",
            Table::Bitmap => "The characters on which a state moves to itself, a bit for each.",
        }));
        for (number, entries) in tables.iter().enumerate() {
            items.extend(table(holds, &table_name(holds, number), entries, code));
        }
    }
    items.extend((!packed.is_empty()).then(|| {
        comment("Sets for the vector code. A byte `b` is in `(bit, range)` if `b | bit` is in the range.")
    }));
    items.extend(packed.iter().enumerate().map(|(number, &set)| unpacked(number, set)));
    if !ranges.is_empty() {
        let arms = ranges.iter().map(|&(low, high)| {
            let (bytes, low, high) = (each(low, high), byte(low), byte(high));
            quote!((#low..=#high) => { #bytes };)
        });
        items.extend(comment(
            "The compiler makes a jump table of single bytes, but compares with a range.",
        ));
        items.extend(quote!(
            macro_rules! each { #(#arms)* }
            use each;
        ));
    }
    items
}

fn pattern(set: ByteSet) -> TokenStream {
    let ranges = set
        .ranges()
        .into_iter()
        .map(|(low, high)| if high - low < 2 { each(low, high) } else { range(low, high) });
    quote!(#(#ranges)|*)
}

fn table(
    holds: Table,
    name: &Ident,
    entries: &[u8],
    code: &dyn Fn(u32) -> TokenStream,
) -> TokenStream {
    if holds == Table::Bitmap {
        let has = |c: &u32| entries[*c as usize / 8] >> (c % 8) & 1 == 1;
        let set = CharSet::new((0..entries.len() as u32 * 8).filter(has).map(|c| (c, c)));
        return [comment(&described(&set)), byte_string(name, entries)].into_iter().collect();
    }
    let mut sets: BTreeMap<u8, ByteSet> = BTreeMap::new();
    (0..=u8::MAX)
        .zip(entries)
        .for_each(|(byte, &entry)| sets.entry(entry).or_default().insert(byte));
    let value = |entry: u8| match (holds, entry) {
        (Table::FirstBytes, WORD) => quote!(WORD),
        (Table::FirstBytes, BLANK) => quote!(BLANK),
        (Table::FirstBytes, OTHER) => quote!(OTHER),
        (Table::FirstBytes, _) => [code(entry.into()), quote!(as u8)].into_iter().collect(),
        _ => format!("{entry:#010b}").parse().unwrap_or_default(),
    };
    let function = format_ident!("{}", name.to_string().to_lowercase());
    let (ty, body) = if holds == Table::Run {
        let members = sets.get(&1).copied().unwrap_or_default();
        let (negation, listed) = match members.len() {
            ..=128 | 256 => (None, pattern(members)),
            _ => (Some(quote!(!)), pattern(members.complement())),
        };
        (quote!(bool), quote!(#negation ::core::matches!(byte, #listed)))
    } else {
        let commonest = sets.iter().max_by_key(|(_, set)| set.len()).map_or(0, |(&entry, _)| entry);
        let arms = sets.iter().filter(|(entry, _)| **entry != commonest).map(|(&entry, &set)| {
            let (pattern, value) = (pattern(set), value(entry));
            quote!(#pattern => #value,)
        });
        let otherwise = value(commonest);
        (quote!(u8), quote!(match byte { #(#arms)* _ => #otherwise }))
    };
    quote! {
        const #name: &[u8; 256] = &table!(#function);
        const fn #function(byte: u8) -> #ty { #body }
    }
}

fn unpacked(number: usize, set: u128) -> TokenStream {
    let (name, (tests, is_negated)) = (format_ident!("SET_{number}"), ByteSet::unpacked(set));
    let tests = tests.into_iter().map(|(bit, low, high)| {
        let (bit, low, high) = (Literal::u8_unsuffixed(bit), byte(low), byte(high));
        quote!((#bit, #low..=#high))
    });
    let function = if is_negated { quote!(none_of) } else { quote!(any_of) };
    quote!(const #name: u128 = support::#function(&[#(#tests),*]);)
}
