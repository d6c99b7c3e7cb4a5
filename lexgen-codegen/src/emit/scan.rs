//! Prints the direct code of a plan.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::{data, number};
use crate::check::Model;
use crate::plan::{BLANK, ByteSet, Closer, Placement, Plan, Run, Step, WORD, Wide};

/// With this many arms, bytes are listed one by one: rustc makes a jump table of single values,
/// and a chain of comparisons of ranges.
const JUMP_TABLE_ARMS: usize = 5;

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

struct Printer<'a> {
    plan: &'a Plan,
    mode: usize,
    skip: u32,
    /// The name of each table that the code reads.
    tables: &'a mut BTreeMap<Vec<u8>, Ident>,
}

/// How long the character is that a step takes.
#[derive(Clone, Copy)]
enum Width {
    One,
    /// It is in the variable `width`.
    Decoded,
    /// Its first byte tells.
    Unknown,
}

fn label(kind: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}_{node}"), Span::call_site())
}

impl Printer<'_> {
    fn function(&mut self) -> TokenStream {
        let plan = self.plan;
        let (mut falls_back, mut probes) = (false, false);
        for (node, _) in
            plan.nodes.iter().zip(&plan.layout.placement).filter(|(_, p)| **p != Placement::Nowhere)
        {
            node.walk(&mut |step| {
                falls_back |= matches!(
                    step,
                    Step::FallBack | Step::Ask { .. } | Step::Go { save: Some(_), .. }
                );
                probes |= matches!(step, Step::Probe(_));
            });
        }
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

    /// The start, and then the `match` of the nodes that could not be nested.
    fn states(&mut self) -> TokenStream {
        let placement = &self.plan.layout.placement;
        let dispatched: Vec<usize> =
            (0..placement.len()).filter(|&node| placement[node] == Placement::Dispatched).collect();
        let start = self.nest(0, false);
        if dispatched.is_empty() {
            return start;
        }
        let arms = dispatched.into_iter().map(|node| {
            let (state, code) = (number(node), self.nest(node, true));
            quote!(#state => { #code })
        });
        quote! {
            let mut state: u32;
            'enter: { #start }
            'dispatch: loop {
                match state {
                    #(#arms)*
                    _ => return Found { code: DETOUR, start, end: at },
                }
            }
        }
    }

    /// A node and all that it dominates. The layout bounds the recursion.
    fn nest(&mut self, node: usize, in_dispatch: bool) -> TokenStream {
        let mut code = self.node(node, in_dispatch);
        for &join in &self.plan.layout.joins[node] {
            let (label, after) = (label("to", join), self.nest(join, in_dispatch));
            code = quote!(#label: { #code } #after);
        }
        if self.plan.layout.loops[node] {
            let label = label("state", node);
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn node(&mut self, number: usize, in_dispatch: bool) -> TokenStream {
        let node = &self.plan.nodes[number];
        let run = node.run.as_ref().map(|run| self.run(run));
        let otherwise = self.step(&node.otherwise, number, Width::One, in_dispatch);
        let wide_run = node.wide_run.as_ref().map(|bits| {
            let bits = self.table(bits);
            quote!(if at < length && bytes[at] >= 128 { at = support::skip_characters(bytes, at, #bits); })
        });
        let shortcuts = node.word.as_ref().map(|step| {
            let (is_clear, code) =
                (self.guard(|sort| sort == WORD), self.step(step, 0, Width::One, false));
            quote!(if first == #WORD #is_clear { #code })
        });
        if node.arms.is_empty() && node.wide.is_none() {
            return quote!(#shortcuts #run #otherwise);
        }
        let one_by_one = node.arms.len() >= JUMP_TABLE_ARMS;
        let mut arms = TokenStream::new();
        for (bytes, step) in &node.arms {
            let (pattern, code) =
                (pattern(*bytes, one_by_one), self.step(step, number, Width::One, in_dispatch));
            arms.extend(quote!(#pattern => { #code }));
        }
        if let Some(wide) = &node.wide {
            let code = self.wide(wide, number, in_dispatch);
            arms.extend(quote!(128..=255 => { #code }));
        }
        quote! {
            #shortcuts
            #run
            #wide_run
            if at < length {
                match bytes[at] {
                    #arms
                    _ => {}
                }
            }
            #otherwise
        }
    }

    fn guard(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<TokenStream> {
        let shortcuts = &self.plan.shortcuts;
        shortcuts.is_guarded(is_wanted).then(|| {
            let [guards, trips] = shortcuts.guards.map(|table| self.table(&table));
            quote!(&& support::is_clear(bytes, at, #guards, #trips))
        })
    }

    fn wide(&mut self, wide: &Wide, number: usize, in_dispatch: bool) -> TokenStream {
        if wide.arms.is_empty() {
            return self.step(&wide.otherwise, number, Width::Unknown, in_dispatch);
        }
        let mut arms = TokenStream::new();
        for (symbols, step) in &wide.arms {
            let symbols = symbols.iter().map(|symbol| super::number(symbol.index()));
            let code = self.step(step, number, Width::Decoded, in_dispatch);
            arms.extend(quote!(#(#symbols)|* => { #code }));
        }
        let otherwise = self.step(&wide.otherwise, number, Width::Decoded, in_dispatch);
        quote! {
            let (symbol, width) = TABLES.classes.wide(bytes, at);
            match symbol {
                #arms
                _ => { #otherwise }
            }
        }
    }

    fn table(&mut self, table: &[u8]) -> Ident {
        let count = self.tables.len();
        self.tables.entry(table.to_vec()).or_insert_with(|| format_ident!("TABLE_{count}")).clone()
    }

    fn run(&mut self, run: &Run) -> TokenStream {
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

    /// Every step ends in a jump or a return.
    fn step(&mut self, step: &Step, from: usize, width: Width, in_dispatch: bool) -> TokenStream {
        match step {
            &Step::Go { node, save } => {
                let save = save.map(number).map(|code| quote!(saved = #code; saved_at = at;));
                let width = match width {
                    Width::One => quote!(1),
                    Width::Decoded => quote!(width),
                    Width::Unknown => quote!(support::width(bytes[at])),
                };
                let jump = self.jump(from, node, in_dispatch);
                quote!(#save at += #width; #jump)
            }
            &Step::Finish(code) if code == self.skip => quote!(continue 'token;),
            &Step::Finish(code) => {
                let code = number(code);
                quote!(return Found { code: #code, start, end: at };)
            }
            &Step::Probe(code) => {
                let code = number(code);
                quote!(break 'probe #code;)
            }
            Step::FallBack => quote!(break 'fall_back;),
            Step::Detour => quote!(return Found { code: DETOUR, start, end: at };),
            Step::Ask { question, then } => {
                let (question, then) =
                    (number(*question), self.step(then, from, width, in_dispatch));
                quote! {
                    match TABLES.ask(#question, bytes, at) {
                        DETOUR => return Found { code: DETOUR, start, end: at },
                        NO_RULE => {}
                        code => (saved, saved_at) = (code, at),
                    }
                    #then
                }
            }
            Step::ByContext(cases) => {
                let mut arms = TokenStream::new();
                for (index, (contexts, step)) in cases.iter().enumerate() {
                    let contexts = (0..8_u8).filter(|bit| contexts >> bit & 1 == 1).map(number);
                    let pattern =
                        if index + 1 == cases.len() { quote!(_) } else { quote!(#(#contexts)|*) };
                    let code = self.step(step, from, width, in_dispatch);
                    arms.extend(quote!(#pattern => { #code }));
                }
                quote!(match TABLES.context(bytes, at, origin) { #arms })
            }
        }
    }

    fn jump(&mut self, from: usize, to: usize, in_dispatch: bool) -> TokenStream {
        let state = number(to);
        match self.plan.layout.placement[to] {
            Placement::Dispatched if in_dispatch => quote!(state = #state; continue 'dispatch;),
            Placement::Dispatched => quote!(state = #state; break 'enter;),
            _ if self.plan.layout.leads_back(from, to) => {
                let label = label("state", to);
                quote!(continue #label;)
            }
            Placement::Join => {
                let label = label("to", to);
                quote!(break #label;)
            }
            Placement::Inline | Placement::Nowhere => self.nest(to, in_dispatch),
        }
    }
}

fn pattern(set: ByteSet, one_by_one: bool) -> TokenStream {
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
