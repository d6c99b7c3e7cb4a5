//! Prints the direct code of a plan.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::{data, number};
use crate::check::Model;
use crate::plan::{ByteSet, Placement, Plan, Run, Step, Wide};

/// With this many arms, bytes are listed one by one: rustc makes a jump table of single values,
/// and a chain of comparisons of ranges.
const JUMP_TABLE_ARMS: usize = 5;

pub(super) fn scan(model: &Model, plans: &[Plan]) -> TokenStream {
    let mut sets = BTreeMap::new();
    let names: Vec<Ident> = (0..plans.len()).map(|mode| format_ident!("scan_{mode}")).collect();
    let functions = plans.iter().zip(&names).map(|(plan, name)| {
        Printer { plan, skip: model.skip, symbol_count: model.alphabet.len(), sets: &mut sets }
            .function(name)
    });
    let functions: Vec<TokenStream> = functions.collect();
    let sets = sets.iter().map(|(set, name)| {
        let table = Literal::byte_string(&std::array::from_fn::<u8, 256, _>(|byte| {
            set.contains(byte as u8).into()
        }));
        quote!(const #name: &[u8; 256] = #table;)
    });
    let (main, others) = (&names[0], &names[1..]);
    let modes = (1..names.len()).map(number);
    quote! {
        #[inline(always)]
        pub fn scan(bytes: &[u8], at: usize, mode: u32, origin: usize) -> Found {
            match mode {
                #(#modes => #others(bytes, at, origin),)*
                _ => #main(bytes, at, origin),
            }
        }

        #(#functions)*
        #(#sets)*
    }
}

struct Printer<'a> {
    plan: &'a Plan,
    skip: u32,
    symbol_count: usize,
    /// The name of each set's table.
    sets: &'a mut BTreeMap<ByteSet, Ident>,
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
    fn function(&mut self, name: &Ident) -> TokenStream {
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
        let mut constants = TokenStream::new();
        if let Some(table) = plan.keywords.as_ref().filter(|_| probes || plan.fallback_probes) {
            constants.extend(data::keywords(table));
            body = quote! {
                let code: u32 = 'probe: { #body };
                return Found { code: KEYWORDS.find(bytes, start, at, code), start, end: at };
            };
        }
        if !plan.singles.is_empty() {
            let table = Literal::byte_string(&plan.singles);
            constants.extend(quote!(const SINGLES: &[u8; 256] = #table;));
        }
        let blanks = plan.blanks.as_ref().map(|blanks| {
            let table = self.table(blanks.bytes);
            quote!(if at < length { at += #table[bytes[at] as usize] as usize; })
        });
        quote! {
            #[inline(always)]
            fn #name(bytes: &[u8], mut at: usize, origin: usize) -> Found {
                #constants
                let length = bytes.len();
                'token: loop {
                    #blanks
                    let start = at;
                    #body
                }
            }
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
        let blanks = self.plan.blanks.as_ref().filter(|_| number == 0);
        if node.arms.is_empty() && node.wide.is_none() && blanks.is_none() {
            return quote!(#run #otherwise);
        }
        let one_by_one = node.arms.len() >= JUMP_TABLE_ARMS;
        let mut arms = TokenStream::new();
        if let Some(blanks) = blanks {
            let (pattern, run) = (pattern(blanks.bytes, one_by_one), self.run(blanks));
            arms.extend(quote!(#pattern => { #run continue 'token; }));
        }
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
            #run
            if at < length {
                match bytes[at] {
                    #arms
                    _ => {}
                }
            }
            #otherwise
        }
    }

    fn wide(&mut self, wide: &Wide, number: usize, in_dispatch: bool) -> TokenStream {
        let run = wide.run.as_ref().map(|symbols| {
            let mut stays = vec![0; self.symbol_count];
            symbols.iter().for_each(|symbol| stays[symbol.index()] = 1);
            let (stays, again) =
                (Literal::byte_string(&stays), self.jump(number, number, in_dispatch));
            quote! {
                let end = TABLES.classes.skip(bytes, at, #stays);
                if end != at {
                    at = end;
                    #again
                }
            }
        });
        if wide.arms.is_empty() {
            let code = self.step(&wide.otherwise, number, Width::Unknown, in_dispatch);
            return quote!(#run #code);
        }
        let mut arms = TokenStream::new();
        for (symbols, step) in &wide.arms {
            let symbols = symbols.iter().map(|symbol| super::number(symbol.index()));
            let code = self.step(step, number, Width::Decoded, in_dispatch);
            arms.extend(quote!(#(#symbols)|* => { #code }));
        }
        let otherwise = self.step(&wide.otherwise, number, Width::Decoded, in_dispatch);
        quote! {
            #run
            let (symbol, width) = TABLES.classes.wide(bytes, at);
            match symbol {
                #arms
                _ => { #otherwise }
            }
        }
    }

    fn table(&mut self, set: ByteSet) -> Ident {
        let count = self.sets.len();
        self.sets.entry(set).or_insert_with(|| format_ident!("SET_{count}")).clone()
    }

    fn run(&mut self, run: &Run) -> TokenStream {
        let table = self.table(run.bytes);
        match run.packed.map(Literal::u128_unsuffixed) {
            Some(packed) => quote!(at = support::skip::<#packed>(bytes, at, #table);),
            None => quote!(at = support::skip_by_table(bytes, at, #table);),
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
            Step::Single => {
                quote!(return Found { code: SINGLES[bytes[at] as usize] as u32, start, end: at + 1 };)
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
