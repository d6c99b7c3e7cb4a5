//! Prints the function that finds each rule's captures, and the calls of it.

use lexgen_core::captures::{Assignment, Offset};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::number;
use super::printer::Printer;
use super::spelling::{Note, Spelling, Table};
use crate::check::{Model, Rule, RuleCaptures};
use crate::plan;

/// The spelling of the scan, except that states have only numbers: they are not the lexer's.
struct Numbered<'a>(&'a dyn Spelling);

impl Spelling for Numbered<'_> {
    fn each(&self, low: u8, high: u8) -> TokenStream {
        self.0.each(low, high)
    }

    fn packed(&self, set: u128) -> TokenStream {
        self.0.packed(set)
    }

    fn note(&self, note: Note<'_>) -> Option<TokenStream> {
        if matches!(note, Note::State(..)) { None } else { self.0.note(note) }
    }

    fn table(&self, holds: Table, table: &[u8]) -> Ident {
        self.0.table(holds, table)
    }

    fn definitions(&self) -> TokenStream {
        TokenStream::new()
    }
}

fn name(rule: &Rule) -> Ident {
    format_ident!("captures_{}", rule.code)
}

/// For the private module.
pub(super) fn functions(model: &Model, spelling: &dyn Spelling) -> TokenStream {
    let function = |rule: &Rule| {
        let RuleCaptures { names, automaton, .. } = rule.captures.as_ref()?;
        let plan = &plan::captures(automaton, &model.alphabet, model.encoding);
        let states =
            Printer { plan, mode: 0, skip: model.skip, spelling: &Numbered(spelling) }.states();
        let about = format!(
            "The start and the end of `{}`, in a match of `{}`.",
            names.join("`, `"),
            rule.name.escape_debug()
        );
        let inline =
            if plan.placed().count() == 1 { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        let (note, name) = (spelling.note(Note::Text(&about)), name(rule));
        let [count, registers] = [names.len(), automaton.registers].map(number);
        Some(quote! {
            #note
            #inline
            pub fn #name(bytes: &[u8], start: usize, end: usize, origin: usize) -> [[usize; 2]; #count] {
                let (mut at, length) = (start, end);
                let mut tags = [support::ABSENT; #registers];
                #states
            }
        })
    };
    model.rules.iter().filter_map(function).collect()
}

fn register(register: usize) -> TokenStream {
    let register = number(register);
    quote!(tags[#register])
}

/// The assignments of one move, which all read the old values.
pub(super) fn assign(assignments: &[Assignment]) -> TokenStream {
    let targets = assignments.iter().map(|assignment| register(assignment.register));
    let values = assignments.iter().map(|assignment| assignment.from.map_or(quote!(at), register));
    if assignments.iter().all(|assignment| assignment.from.is_none()) || assignments.len() == 1 {
        quote!(#(#targets = #values;)*)
    } else {
        quote!((#(#targets),*) = (#(#values),*);)
    }
}

/// Returns the only list of offsets, or the one for the context that follows the token.
pub(super) fn finish(lists: &[Vec<Offset>]) -> TokenStream {
    let offset = |offset: &Offset| match *offset {
        Offset::Absent => quote!(support::ABSENT),
        Offset::AfterStart(0) => quote!(start),
        Offset::BeforeEnd(0) => quote!(end),
        Offset::AfterStart(distance) => {
            let distance = number(distance);
            quote!(start + #distance)
        }
        Offset::BeforeEnd(distance) => {
            let distance = number(distance);
            quote!(end - #distance)
        }
        Offset::Register(number) => register(number),
    };
    let mut lists = lists.iter().map(|offsets| {
        let pairs =
            offsets.chunks(2).map(|pair| pair.iter().map(offset)).map(|pair| quote!([#(#pair),*]));
        quote!([#(#pairs),*])
    });
    let first = lists.next();
    if lists.len() == 0 {
        return quote!(return #first;);
    }
    let contexts = (1..=lists.len()).map(number);
    quote!(return match TABLES.context_after(bytes, end) { #(#contexts => #lists,)* _ => #first };)
}

/// The most captures that an action can read, if any rule has captures.
fn most_offered(model: &Model) -> Option<usize> {
    let offered = |rule: &Rule| {
        Some(rule.captures.as_ref()?.names.len() * usize::from(rule.action.is_some()))
    };
    model.rules.iter().filter_map(offered).max()
}

/// The type of `Lex::Captures`.
pub(super) fn storage(model: &Model, runtime: &TokenStream) -> TokenStream {
    most_offered(model)
        .map(number)
        .map_or(quote!(()), |most| quote!(#runtime::support::Captured<#most>))
}

/// Statements that find a rule's captures as `lexgen_spans`, and offer them to its action.
/// `are_offered` says that some action has captures, which no other must see.
pub(super) fn find(rule: &Rule, are_offered: bool, runtime: &TokenStream) -> TokenStream {
    let (name, names) = (name(rule), rule.captures.iter().flat_map(|captures| &captures.names));
    let spans = quote!(#runtime::support::find_captures(lexgen_context, lexgen_generated::#name));
    match (&rule.captures, &rule.action) {
        (Some(_), None) => quote!(let lexgen_spans = #spans;),
        (Some(_), Some(_)) => quote! {
            let lexgen_spans = #spans;
            #runtime::support::offer(lexgen_context, &[#(#names),*], lexgen_spans);
        },
        (None, Some(_)) if are_offered => {
            quote!(#runtime::support::offer(lexgen_context, &[], []);)
        }
        (None, _) => TokenStream::new(),
    }
}

pub(super) fn are_offered(model: &Model) -> bool {
    most_offered(model) > Some(0)
}
