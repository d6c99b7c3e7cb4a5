//! The spelling of `generate`, for people to read: names for numbers, and ranges for sets.

mod codes;
mod sets;
mod states;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::CharSet;
use lexgen_core::lexer::Context;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
pub use states::state_name;

use super::number;
use super::spelling::{Note, Spelling, Table, byte, each};
use crate::check::{Model, unraw};
use crate::plan::{BLANK, GAVE_UP, KeywordTable, LOOKED_UP, Plan, WORD};
use sets::{comment, described};
use states::State;

const PREFACE: &str = "\
`scan` is the DFA as code. It reads from `at`, and returns the code of the rule with the
longest match. A state has the name that `lexgen min` gives it; `'state_X` is a loop that
starts at X, and `'to_X` a block that X follows. `NO_RULE` is a mismatch, and `GAVE_UP`
leaves something rare to the runtime, which walks the same DFA in `TABLES`.";

pub(crate) struct Named<'a> {
    model: &'a Model,
    codes: BTreeMap<u32, Ident>,
    modes: Vec<String>,
    /// By mode, and then by node.
    states: Vec<Vec<State>>,
    used: RefCell<Used>,
}

/// What has been spelt, and so needs a definition.
#[derive(Default)]
struct Used {
    states: BTreeMap<String, usize>,
    ranges: BTreeSet<(u8, u8)>,
    packed: Vec<u128>,
    tables: BTreeMap<Table, Vec<Vec<u8>>>,
}

/// The place of `item` in `list`, which it joins if it is new.
fn intern<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl<'a> Named<'a> {
    pub(crate) fn new(model: &'a Model, plans: &[Plan]) -> Self {
        let mut modes: Vec<String> = Vec::new();
        for mode in &model.modes {
            let name =
                unraw(&mode.name).to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
            let is_new = !name.is_empty() && !modes.contains(&name);
            modes.push(if is_new { name } else { format!("mode_{}", modes.len()) });
        }
        let states =
            model.modes.iter().zip(plans).map(|(mode, plan)| states::name(model, mode, plan));
        let (codes, states) = (codes::names(model), states.collect());
        Self { model, codes, modes, states, used: RefCell::default() }
    }

    fn keywords(&self, table: &KeywordTable) -> String {
        let line = |(text, code): (&[u8], u32)| match self.codes.get(&(code & !LOOKED_UP)) {
            Some(name) if code != GAVE_UP => format!("  \"{}\" is {name}", text.escape_ascii()),
            _ => format!("  \"{}…\" is left to the runtime", text.escape_ascii()),
        };
        let mut lines: Vec<String> = table.words().map(line).collect();
        lines.sort();
        format!(
            "The keywords have no states, and are found by a perfect hash:\n{}",
            lines.join("\n")
        )
    }
}

impl Spelling for Named<'_> {
    fn is_for_file(&self) -> bool {
        true
    }

    fn code(&self, code: u32) -> TokenStream {
        let Some(name) = self.codes.get(&(code & !LOOKED_UP)) else { return quote!(#code) };
        if code >= LOOKED_UP { quote!((code::#name | LOOKED_UP)) } else { quote!(code::#name) }
    }

    fn outer_code(&self, code: u32) -> TokenStream {
        self.codes.get(&code).map_or(quote!(#code), |name| quote!(lexgen_generated::code::#name))
    }

    fn sort(&self, sort: u8) -> TokenStream {
        match sort {
            WORD => quote!(WORD),
            BLANK => quote!(BLANK),
            _ => quote!(#sort),
        }
    }

    fn mode(&self, mode: usize) -> String {
        self.modes[mode].clone()
    }

    fn label(&self, mode: usize, node: usize) -> String {
        self.states[mode][node].name.clone()
    }

    fn state(&self, mode: usize, node: usize) -> TokenStream {
        let of_mode = if mode == 0 { String::new() } else { format!("_in_{}", self.modes[mode]) };
        let name = format_ident!("{}{of_mode}", self.label(mode, node));
        self.used.borrow_mut().states.insert(name.to_string(), node);
        quote!(state::#name)
    }

    fn each(&self, low: u8, high: u8) -> TokenStream {
        if high - low < 3 {
            return each(low, high);
        }
        self.used.borrow_mut().ranges.insert((low, high));
        let (low, high) = (byte(low), byte(high));
        quote!(each!(#low..=#high))
    }

    fn packed(&self, set: u128) -> TokenStream {
        let name = format_ident!("SET_{}", intern(&mut self.used.borrow_mut().packed, set));
        quote!(#name)
    }

    fn note(&self, note: Note<'_>) -> Option<TokenStream> {
        let text = match note {
            Note::Text(text) => text.to_owned(),
            Note::Preface => PREFACE.to_owned(),
            Note::State(mode, node) => self.states[mode][node].description.clone(),
            Note::Symbols(symbols) => {
                let ranges = symbols.iter().flat_map(|&s| self.model.alphabet.class(s).ranges());
                described(&CharSet::new(ranges.map(|&(low, high)| (low.max(0x80), high))))
            }
            Note::Contexts(bits) => {
                let contexts =
                    Context::ALL.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
                let names: Vec<String> =
                    contexts.map(|(_, context)| format!("{context:?}")).collect();
                format!("Before the token: {}.", names.join(", "))
            }
            Note::Keywords(table) => self.keywords(table),
        };
        Some(comment(&text))
    }

    fn table(&self, holds: Table, table: &[u8]) -> Ident {
        let number =
            intern(self.used.borrow_mut().tables.entry(holds).or_default(), table.to_vec());
        sets::table_name(holds, number)
    }

    fn definitions(&self) -> TokenStream {
        let Used { states, ranges, packed, tables } = self.used.take();
        let codes = constants(self.codes.iter().map(|(&code, name)| (name.clone(), code as usize)));
        let has_states = !states.is_empty();
        let states =
            constants(states.into_iter().map(|(name, node)| (format_ident!("{name}"), node)));
        let states =
            has_states.then(|| quote!(#[allow(non_upper_case_globals)] mod state { #states }));
        let about_codes = comment(
            "The codes: first the variants, for rules that need only the text, and then other rules.",
        );
        let sets = sets::definitions(&ranges, &packed, &tables, &|code| self.code(code));
        quote! {
            #about_codes
            #[allow(non_upper_case_globals)]
            pub mod code { #codes }
            #states
            #sets
        }
    }
}

fn constants(list: impl Iterator<Item = (Ident, usize)>) -> TokenStream {
    let constant = |(name, value)| {
        let value = number(value);
        quote!(pub const #name: u32 = #value;)
    };
    list.map(constant).collect()
}
