//! Prints the direct code of a plan: all but its states.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::states::pattern;
use super::{data, number};
use crate::check::Model;
use crate::plan::{BLANK, Closer, Plan, Run, Step, WORD};

pub(super) fn scan(model: &Model, plans: &[Plan]) -> TokenStream {
    let mut tables = BTreeMap::new();
    let (mut functions, mut front) = (TokenStream::new(), None);
    for (mode, plan) in plans.iter().enumerate() {
        let mut printer = Printer { plan, mode, skip: model.skip, tables: &mut tables };
        functions.extend(printer.function());
        if mode == 0 && !plan.is_small() {
            front = Some(printer.front(plans.len() > 1));
        }
    }
    let tables = tables.iter().map(|(table, name)| {
        let (length, table) = (number(table.len()), Literal::byte_string(table));
        quote!(const #name: &[u8; #length] = #table;)
    });
    let inline = match plans {
        [only] if only.is_small() => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        _ => quote!(#[inline]),
    };
    let (modes, others) =
        ((1..plans.len()).map(number), (1..plans.len()).map(|mode| format_ident!("scan_{mode}")));
    quote! {
        #[inline(always)]
        pub fn scan(bytes: &[u8], mut at: usize, mode: u32, origin: usize) -> Found {
            #front
            scan_mode(bytes, at, mode, origin)
        }

        #inline
        fn scan_mode(bytes: &[u8], at: usize, mode: u32, origin: usize) -> Found {
            match mode {
                #(#modes => #others(bytes, at, origin),)*
                _ => scan_0(bytes, at, origin),
            }
        }

        #functions
        #(#tables)*
    }
}

pub(super) struct Printer<'a> {
    pub(super) plan: &'a Plan,
    mode: usize,
    pub(super) skip: u32,
    /// The name of each table that the code reads.
    tables: &'a mut BTreeMap<Vec<u8>, Ident>,
}

impl Printer<'_> {
    fn function(&mut self) -> TokenStream {
        let plan = self.plan;
        let falls_back = plan.has_step(|step| {
            matches!(step, Step::FallBack | Step::Ask { .. } | Step::Go { save: Some(_), .. })
        });
        let probes = plan.has_step(|step| matches!(step, Step::Probe(_)));
        let mut body = self.states();
        if falls_back {
            let finish = if plan.fallback_probes {
                quote!(break 'probe saved;)
            } else {
                quote!(return Found { code: saved, start, end: at };)
            };
            body = quote! {
                let mut saved = DETOUR;
                let mut saved_at = start;
                'fall_back: { #body }
                if saved == DETOUR || at - saved_at > REACH {
                    return Found { code: DETOUR, start, end: at };
                }
                at = saved_at;
                #finish
            };
        }
        let keywords = plan.keywords.as_ref().filter(|_| probes || plan.fallback_probes);
        if keywords.is_some() {
            let probe = self.probe();
            body = quote!(let code: u32 = 'probe: { #body }; #probe);
        }
        let keywords =
            keywords.map(|table| data::keywords(table, &format_ident!("KEYWORDS_{}", self.mode)));
        let (name, start) = (format_ident!("scan_{}", self.mode), self.start());
        quote! {
            #[inline(always)]
            fn #name(bytes: &[u8], mut at: usize, origin: usize) -> Found {
                let length = bytes.len();
                'token: loop {
                    #start
                    #body
                }
            }

            #keywords
        }
    }

    /// The shortcuts alone, for every caller to have a copy of.
    fn front(&mut self, has_modes: bool) -> TokenStream {
        let start = self.start();
        let word = self.plan.front_word().map(|(node, code, probes)| {
            let (is_clear, run) =
                (self.guard(|sort| sort == WORD), node.run.as_ref().map(|run| self.run(run)));
            let exits = node.exits();
            let goes_on = (exits.len() > 0).then(|| {
                let exits = pattern(exits, false);
                quote!(if at < length && matches!(bytes[at], #exits) {
                    break 'front start;
                })
            });
            let finish =
                if probes { self.probe() } else { quote!(return Found { code, start, end: at };) };
            quote! {
                if first == #WORD #is_clear {
                    at += 1;
                    #run
                    #goes_on
                    let code = #code;
                    #finish
                }
            }
        });
        let in_main = has_modes.then(|| quote!(mode == 0 &&));
        quote! {
            if #in_main !cfg!(debug_assertions) {
                let length = bytes.len();
                at = 'front: {
                    #start
                    #word
                    start
                };
            }
        }
    }

    /// Passes over blanks, and returns the token if it is a single.
    fn start(&mut self) -> TokenStream {
        let table = self.table(&self.plan.shortcuts.first);
        let sort = quote!(first = support::sort(bytes, at, #table););
        let blanks = self.plan.blanks.as_ref().map(|blanks| {
            let run = self.run(&Run { peeks: false, ..blanks.clone() });
            quote!(if first == #BLANK { at += 1; #sort if first == #BLANK { #run #sort } })
        });
        let (singles, is_clear) = (self.plan.shortcuts.singles, self.guard(|sort| sort < WORD));
        let single = (singles > 0).then(|| {
            quote!(if first < #singles #is_clear { return Found { code: first as u32 | LOOKED_UP, start, end: at + 1 }; })
        });
        quote!(let mut #sort #blanks let start = at; #single)
    }

    /// Returns the token of `code`, or the keyword that its text is.
    fn probe(&self) -> TokenStream {
        let keywords = format_ident!("KEYWORDS_{}", self.mode);
        quote! {
            if #keywords.may_hold(bytes, start, at) {
                let keyword = #keywords.find(bytes, start, at);
                if keyword != NO_RULE {
                    return Found { code: keyword, start, end: at };
                }
            }
            return Found { code, start, end: at };
        }
    }

    pub(super) fn guard(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<TokenStream> {
        let shortcuts = &self.plan.shortcuts;
        shortcuts.is_guarded(is_wanted).then(|| {
            let [guards, trips] = shortcuts.guards.map(|table| self.table(&table));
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
