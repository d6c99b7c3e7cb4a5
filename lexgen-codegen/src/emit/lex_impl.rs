//! Prints the implementations that tie the token enum to the runtime.

use lexgen_core::Encoding;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::Tokens;
use super::{actions, number};
use crate::check::{Command, Model};
use crate::plan::Plan;
use crate::syntax::flattened;

/// A longer list of scans goes on the heap, so that no lexer is a burden to the stack.
const INLINE_SCANS: usize = 256;

impl Tokens<'_> {
    pub(super) fn implementations(&self, plans: &[Plan]) -> TokenStream {
        let Self { model, runtime, names, .. } = self;
        let Model { visibility, name, skips_mark, lifetime: (lifetime, has_lifetime), .. } = model;
        let (generics, method_generics) = (
            has_lifetime.then(|| quote!(<#lifetime>)),
            (!has_lifetime).then(|| quote!(<#lifetime>)),
        );
        let [byte, text, word, size, flag] = ["u8", "str", "u32", "usize", "bool"].map(|ty| {
            let ty = format_ident!("{ty}");
            quote!(::core::primitive::#ty)
        });
        let input = if model.encoding == Encoding::Bytes { quote!([#byte]) } else { text };
        let error = model.error.clone().unwrap_or_else(|| quote!(::core::convert::Infallible));
        let state = model.state.clone().unwrap_or_else(|| quote!(()));
        let [nfa, dfa, minimal] = self.state_counts().map(number);
        let (kind, kinds) = (self.kind_path(), number(names.len()));
        let has_action = model.rules.iter().any(|rule| rule.action.is_some());
        let has_ending = model.rules.iter().any(|rule| rule.is_eof);
        let has_effects = has_action || has_ending || self.has_command(|_| true);
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        // Only the speed depends on this guess.
        let expects_more = actions
            .any(|action| flattened(action).iter().any(|word| word == "more"))
            || self.has_command(|command| *command == Command::More);
        let (scans, needs_alloc) = self.storage();
        let (mode, mode_number, numbered_mode) = self.modes(&word);
        let inline_act = actions::inlining(model);
        let unit = self.unit(&word);
        let (plain, act, streamable) = (self.plain(plans), actions::act(self), self.streamable());
        quote! {
            #needs_alloc

            #[allow(dead_code, private_interfaces, clippy::all, clippy::pedantic)]
            impl #generics #name #generics {
                /// The number of states at each stage of the lexer's construction.
                #visibility const STATES: #runtime::StateCounts = #runtime::support::state_counts(#nfa, #dfa, #minimal);

                /// A lexer at the start of `input`.
                #[inline]
                #visibility fn lexer #method_generics (input: &#lifetime #input) -> #runtime::Lexer<#lifetime, Self>
                where
                    for<'lexgen> #state: ::core::default::Default,
                {
                    #runtime::Lexer::new(input, ::core::default::Default::default())
                }

                /// A lexer at the start of `input`, with a first value for its state.
                #[inline]
                #visibility fn lexer_with #method_generics (input: &#lifetime #input, state: #state) -> #runtime::Lexer<#lifetime, Self> {
                    #runtime::Lexer::new(input, state)
                }
            }

            #[automatically_derived]
            #[allow(deprecated, unused_imports, clippy::pedantic)]
            impl<#lifetime> #runtime::Lex<#lifetime> for #name #generics {
                type Input = #input;
                type Error = #error;
                type State = #state;
                type Mode = #mode;
                type Kind = #kind;
                type Scans = #scans;
                const KINDS: &'static [#kind] = &[#(#kind::#names),*];
                const HAS_EFFECTS: #flag = #has_effects;
                const HAS_ENDING: #flag = #has_ending;
                const EXPECTS_MORE: #flag = #expects_more;
                const SKIPS_MARK: #flag = #skips_mark;

                #[inline]
                fn kind(&self) -> #kind {
                    match *self { #(Self::#names { .. } => #kind::#names,)* }
                }

                #[inline(always)]
                fn tables() -> &'static #runtime::support::Tables {
                    &lexgen_generated::TABLES
                }

                #[inline(always)]
                fn scan(bytes: &[#byte], at: #size, mode: #word, origin: #size) -> #runtime::support::Found {
                    lexgen_generated::scan(bytes, at, mode, origin)
                }

                #[inline(always)]
                #[allow(unused_comparisons, clippy::absurd_extreme_comparisons)]
                fn is_plain(code: #word) -> #flag {
                    code < #kinds
                }

                #[inline(always)]
                #[allow(unused_variables, clippy::match_single_binding)]
                fn plain(code: #word, input: &#lifetime #input, start: #size, end: #size) -> Self {
                    #plain
                }

                #unit

                #inline_act
                fn act(lexgen_code: #word, lexgen_context: &mut #runtime::Context<#lifetime, Self>) -> ::core::option::Option<Self> {
                    #act
                }

                #[inline(always)]
                #mode_number

                #[inline(always)]
                #numbered_mode
            }

            #streamable
        }
    }

    fn has_command(&self, is_wanted: impl Fn(&Command) -> bool) -> bool {
        self.model.rules.iter().flat_map(|rule| &rule.commands).any(is_wanted)
    }

    fn state_counts(&self) -> [usize; 3] {
        self.model.modes.iter().fold([0; 3], |[nfa, dfa, minimal], mode| {
            let automaton = &mode.automaton;
            [
                nfa + automaton.nfa().len(),
                dfa + automaton.subsets().dfa.len(),
                minimal + automaton.minimal().len(),
            ]
        })
    }

    /// The type of a list of scans, and a check for the allocator if the lexer needs one.
    fn storage(&self) -> (TokenStream, Option<TokenStream>) {
        let runtime = self.runtime;
        if self.tables.scans > INLINE_SCANS {
            let check = quote!(#runtime::support::needs_alloc!("a lexer with so many states that can backtrack"););
            return (quote!(#runtime::support::Spilled), Some(check));
        }
        let (capacity, pushes) =
            (number(self.tables.scans), self.has_command(|c| matches!(c, Command::Push(_))));
        (
            quote!(#runtime::support::Inline<#capacity>),
            pushes.then(|| quote!(#runtime::support::needs_alloc!("`push`");)),
        )
    }

    /// The type of a mode, and the functions that number it and read the number back.
    fn modes(&self, word: &TokenStream) -> (TokenStream, TokenStream, TokenStream) {
        let Some(name) = self.mode_enum() else {
            return (
                quote!(()),
                quote!(fn mode_number((): ()) -> #word { 0 }),
                quote!(fn numbered_mode(_: #word) {}),
            );
        };
        let (numbers, others) = (
            (1..self.model.modes.len()).map(number),
            self.model.modes[1..].iter().map(|m| &m.name),
        );
        (
            quote!(#name),
            quote!(fn mode_number(mode: #name) -> #word { mode as #word }),
            quote!(fn numbered_mode(number: #word) -> #name { match number { #(#numbers => #name::#others,)* _ => #name::Main } }),
        )
    }
}
