//! Prints the direct code of a plan: all but its states.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::printer::Printer;
use super::spelling::{Note, Spelling, Table};
use super::{data, number};
use crate::check::Model;
use crate::plan::{BLANK, Inlined, Plan, Run, Step, WORD};

pub(super) fn scan(model: &Model, plans: &[Plan], spelling: &dyn Spelling) -> TokenStream {
    let (mut functions, mut fast_paths) = (TokenStream::new(), TokenStream::new());
    let inlined = Inlined::of(plans);
    // Each mode's own function has the attribute. On a function that only chose among them, rustc
    // would take it to be small, and inline it whatever LLVM thought.
    let inline = match inlined {
        Inlined::All => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        Inlined::FastPaths(_) => quote!(#[inline]),
    };
    for (mode, plan) in plans.iter().enumerate() {
        let printer = Printer { plan, mode, skip: model.skip, spelling };
        functions.extend(printer.function(&inline));
        if matches!(&inlined, Inlined::FastPaths(modes) if modes.contains(&mode)) {
            fast_paths.extend(printer.fast_path(plans.len() > 1));
        }
    }
    let (preface, definitions) = (spelling.note(Note::Preface), spelling.definitions());
    let function = |mode| format_ident!("scan_in_{}", spelling.mode(mode));
    let (modes, others, main) =
        ((1..plans.len()).map(number), (1..plans.len()).map(function), function(0));
    quote! {
        #preface
        #[inline(always)]
        pub fn scan(bytes: &[u8], mut at: usize, mode: u32, origin: usize) -> Found {
            #fast_paths
            match mode {
                #(#modes => #others(bytes, at, origin),)*
                _ => #main(bytes, at, origin),
            }
        }

        #functions
        #definitions
    }
}

impl Printer<'_> {
    fn function(&self, inline: &TokenStream) -> TokenStream {
        let plan = self.plan;
        let falls_back = plan.has_step(|step| {
            matches!(step, Step::FallBack | Step::Ask { .. } | Step::Go { save: Some(_), .. })
        });
        let probes = plan.has_step(|step| matches!(step, Step::Probe(_)));
        let mut body = self.states();
        if falls_back {
            let finish = if plan.fallback_probes {
                // The match of an empty rule has no byte to look up.
                quote!(if at > start { break 'probe saved; } return Found { code: saved, start, end: at };)
            } else {
                quote!(return Found { code: saved, start, end: at };)
            };
            let note =
                self.spelling.note(Note::Text("No move is left: go back to the last match."));
            body = quote! {
                let mut saved = NO_RULE;
                let mut saved_at = start;
                'fall_back: { #body }
                #note
                if saved == NO_RULE {
                    return Found { code: NO_RULE, start, end: at };
                }
                if at - saved_at > REACH {
                    return Found { code: GAVE_UP, start, end: at };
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
        let keywords = keywords.map(|table| {
            let (note, table) = (
                self.spelling.note(Note::Keywords(table)),
                data::keywords(table, &self.keywords()),
            );
            quote!(#note #table)
        });
        let (name, start) =
            (format_ident!("scan_in_{}", self.spelling.mode(self.mode)), self.start());
        quote! {
            #inline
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

    /// The fast path alone, for every caller to have a copy of.
    fn fast_path(&self, has_modes: bool) -> TokenStream {
        let start = self.start();
        let word = self.plan.fast_word().map(|(node, code, probes)| {
            let (is_clear, run) =
                (self.guard(|sort| sort == WORD), node.run.as_ref().map(|run| self.run(run)));
            let exits = node.exits();
            let goes_on = (exits.len() > 0).then(|| {
                let exits = self.pattern(exits, false);
                quote!(if at < length && ::core::matches!(bytes[at], #exits) {
                    break 'fast_path start;
                })
            });
            let finish =
                if probes { self.probe() } else { quote!(return Found { code, start, end: at };) };
            let (code, word) = (self.spelling.code(code), self.spelling.sort(WORD));
            quote! {
                if first == #word #is_clear {
                    at += 1;
                    #run
                    #goes_on
                    let code: u32 = #code;
                    #finish
                }
            }
        });
        let in_mode = has_modes.then(|| number(self.mode)).map(|mode| quote!(mode == #mode &&));
        let note = self
            .spelling
            .note(Note::Text("The commonest tokens, for each caller to have a copy of."));
        quote! {
            #note
            if #in_mode !::core::cfg!(debug_assertions) {
                let length = bytes.len();
                at = 'fast_path: {
                    #start
                    #word
                    start
                };
            }
        }
    }

    /// Passes over blanks, and returns the token if it is a single.
    fn start(&self) -> TokenStream {
        let table = self.spelling.table(Table::FirstBytes, &self.plan.first_bytes.first);
        let sort = quote!(first = support::sort(bytes, at, #table););
        let blanks = self.plan.blanks.as_ref().map(|blanks| {
            let run = self.run(&Run { peeks: false, ..blanks.run.clone() });
            let follows = blanks.after.map(|after| {
                let table = self.members(after);
                quote!(&& support::follows(bytes, at, origin, #table))
            });
            let blank = self.spelling.sort(BLANK);
            quote!(if first == #blank #follows { at += 1; #sort if first == #blank { #run #sort } })
        });
        let (singles, is_clear) = (self.plan.first_bytes.singles, self.guard(|sort| sort < WORD));
        let single = (singles > 0).then(|| {
            let note = self.spelling.note(Note::Text("A token of one byte."));
            quote!(#note if first < #singles #is_clear { return Found { code: first as u32 | LOOKED_UP, start, end: at + 1 }; })
        });
        quote!(let mut #sort #blanks let start = at; #single)
    }

    fn keywords(&self) -> Ident {
        format_ident!("KEYWORDS_{}", self.spelling.mode(self.mode).to_uppercase())
    }

    /// Returns the token of `code`, or the keyword that its text is.
    fn probe(&self) -> TokenStream {
        let keywords = self.keywords();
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
}
