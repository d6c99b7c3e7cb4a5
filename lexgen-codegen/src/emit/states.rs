//! Prints the states of a plan, nested as its layout says.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::printer::Printer;
use super::spelling::{Note, Table};
use super::{captures, number};
use crate::plan::{Node, Placement, Step, WORD, Wide};

/// With this many arms, bytes are listed one by one: rustc makes a jump table of single values,
/// and a chain of comparisons of ranges.
const JUMP_TABLE_ARMS: usize = 5;

/// How long the character is that a step takes.
#[derive(Clone, Copy)]
enum Width {
    One,
    /// It is in the variable `width`.
    Decoded,
    /// Its first byte tells.
    Unknown,
}

impl Printer<'_> {
    fn label(&self, kind: &str, node: usize) -> Lifetime {
        let name = self.spelling.label(self.mode, node);
        Lifetime::new(&format!("'{kind}_{name}"), Span::call_site())
    }

    /// The start, and then the `match` of the nodes that could not be nested.
    pub(super) fn states(&self) -> TokenStream {
        let placement = &self.plan.layout.placement;
        let dispatched: Vec<usize> =
            (0..placement.len()).filter(|&node| placement[node] == Placement::Dispatched).collect();
        let start = self.nest(0, false);
        if dispatched.is_empty() {
            return start;
        }
        let arms = dispatched.iter().map(|&node| {
            let is_last = dispatched.last() == Some(&node);
            let state = if is_last { quote!(_) } else { self.spelling.state(self.mode, node) };
            let code = self.nest(node, true);
            quote!(#state => { #code })
        });
        quote! {
            let mut state: u32;
            'enter: { #start }
            'dispatch: loop {
                match state {
                    #(#arms)*
                }
            }
        }
    }

    /// A node and all that it dominates. The layout bounds the recursion.
    fn nest(&self, node: usize, in_dispatch: bool) -> TokenStream {
        let mut code = self.node(node, in_dispatch);
        for &join in &self.plan.layout.joins[node] {
            let (label, after) = (self.label("to", join), self.nest(join, in_dispatch));
            code = quote!(#label: { #code } #after);
        }
        if self.plan.layout.loops[node] {
            let label = self.label("state", node);
            code = quote!(#label: loop { #code });
        }
        code
    }

    fn node(&self, number: usize, in_dispatch: bool) -> TokenStream {
        let node = &self.plan.nodes[number];
        let run = node.run.as_ref().map(|run| self.run(run));
        let otherwise = self.step(&node.otherwise, number, Width::One, in_dispatch);
        let wide_run = node.wide_run.as_ref().map(|bits| {
            let bits = self.spelling.table(Table::Bitmap, bits);
            quote!(if at < length && bytes[at] >= 128 { at = support::skip_characters(bytes, at, #bits); })
        });
        let first_bytes = node.word.as_ref().map(|step| {
            let (is_clear, code) =
                (self.guard(|sort| sort == WORD), self.step(step, 0, Width::One, false));
            let word = self.spelling.sort(WORD);
            quote!(if first == #word #is_clear { #code })
        });
        let note = self.spelling.note(Note::State(self.mode, number));
        if node.arms.is_empty() && node.wide.is_none() {
            return quote!(#note #first_bytes #run #otherwise);
        }
        let one_by_one = node.arms.len() >= JUMP_TABLE_ARMS;
        let (mut arms, mut onward) = (TokenStream::new(), None);
        let largest = self.largest_arm(number, node);
        for (arm, (bytes, step)) in node.arms.iter().enumerate() {
            let pattern = self.pattern(*bytes, one_by_one);
            let mut code = Some(self.step(step, number, Width::One, in_dispatch));
            if largest == Some(arm) {
                onward = code.take();
            }
            arms.extend(quote!(#pattern => { #code }));
        }
        if let Some(wide) = &node.wide {
            let code = self.wide(wide, number, in_dispatch);
            arms.extend(quote!(128..=255 => { #code }));
        }
        let moves = match onward {
            None => quote!(if at < length { match bytes[at] { #arms _ => {} } } #otherwise),
            Some(onward) => quote! {
                if at >= length { #otherwise }
                match bytes[at] { #arms _ => { #otherwise } }
                #onward
            },
        };
        quote!(#note #first_bytes #run #wide_run #moves)
    }

    /// The arm that holds the most nodes, if one holds several. It is written after the `match`
    /// and not within it, so that a chain of states is flat, and a tree's depth is logarithmic.
    fn largest_arm(&self, number: usize, node: &Node) -> Option<usize> {
        let layout = &self.plan.layout;
        let size = |&arm: &usize| match node.arms[arm].1 {
            Step::Go { node, .. }
                if layout.placement[node] == Placement::Inline
                    && !layout.leads_back(number, node) =>
            {
                layout.sizes[node]
            }
            _ => 0,
        };
        (0..node.arms.len()).max_by_key(size).filter(|arm| size(arm) > 1)
    }

    fn wide(&self, wide: &Wide, number: usize, in_dispatch: bool) -> TokenStream {
        if wide.arms.is_empty() {
            return self.step(&wide.otherwise, number, Width::Unknown, in_dispatch);
        }
        let mut arms = TokenStream::new();
        for (symbols, step) in &wide.arms {
            let note = self.spelling.note(Note::Symbols(symbols));
            let symbols = symbols.iter().map(|symbol| super::number(symbol.index()));
            let code = self.step(step, number, Width::Decoded, in_dispatch);
            arms.extend(quote!(#(#symbols)|* => { #note #code }));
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

    /// Every step ends in a jump or a return.
    fn step(&self, step: &Step, from: usize, width: Width, in_dispatch: bool) -> TokenStream {
        match step {
            &Step::Go { node, save } => {
                let save = save
                    .map(|code| self.spelling.code(code))
                    .map(|code| quote!(saved = #code; saved_at = at;));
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
                let code = self.spelling.code(code);
                quote!(return Found { code: #code, start, end: at };)
            }
            &Step::Probe(code) => {
                let code = self.spelling.code(code);
                quote!(break 'probe #code;)
            }
            Step::FallBack => quote!(break 'fall_back;),
            Step::Fail => quote!(return Found { code: NO_RULE, start, end: at };),
            Step::GiveUp => quote!(return Found { code: GAVE_UP, start, end: at };),
            Step::Ask { look_ahead, then } => {
                let (look_ahead, then) =
                    (number(*look_ahead), self.step(then, from, width, in_dispatch));
                quote! {
                    match TABLES.ask(#look_ahead, bytes, at) {
                        GAVE_UP => return Found { code: GAVE_UP, start, end: at },
                        NO_RULE => {}
                        code => (saved, saved_at) = (code, at),
                    }
                    #then
                }
            }
            Step::Assign { assignments, then } => {
                let (assign, then) =
                    (captures::assign(assignments), self.step(then, from, width, in_dispatch));
                quote!(#assign #then)
            }
            Step::Tags(lists) => captures::finish(lists),
            Step::ByContext(cases) => {
                let mut arms = TokenStream::new();
                for (index, (contexts, step)) in cases.iter().enumerate() {
                    let note = self.spelling.note(Note::Contexts(*contexts));
                    let contexts = (0..8_u8).filter(|bit| contexts >> bit & 1 == 1).map(number);
                    let pattern =
                        if index + 1 == cases.len() { quote!(_) } else { quote!(#(#contexts)|*) };
                    let code = self.step(step, from, width, in_dispatch);
                    arms.extend(quote!(#pattern => { #note #code }));
                }
                quote!(match TABLES.context(bytes, at, origin) { #arms })
            }
        }
    }

    fn jump(&self, from: usize, to: usize, in_dispatch: bool) -> TokenStream {
        match self.plan.layout.placement[to] {
            Placement::Dispatched => {
                let state = self.spelling.state(self.mode, to);
                let jump =
                    if in_dispatch { quote!(continue 'dispatch) } else { quote!(break 'enter) };
                quote!(state = #state; #jump;)
            }
            _ if self.plan.layout.leads_back(from, to) => {
                let label = self.label("state", to);
                quote!(continue #label;)
            }
            Placement::Join => {
                let label = self.label("to", to);
                quote!(break #label;)
            }
            Placement::Inline | Placement::Nowhere => self.nest(to, in_dispatch),
        }
    }
}
