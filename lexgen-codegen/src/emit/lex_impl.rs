//! Prints the implementations that tie the token enum to the runtime.

use lexgen_core::Encoding;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::Tokens;
use super::{actions, captures, number};
use crate::check::{Command, Model};
use crate::plan::Plan;
use crate::syntax::flattened;

/// A longer list of scans goes on the heap, so that no lexer is a burden to the stack.
const INLINE_SCANS: usize = 256;

impl Tokens<'_> {
    pub(super) fn implementations(&self, plans: &[Plan]) -> TokenStream {
        let Self { model, runtime, names, .. } = self;
        let Model { name, skips_mark, lifetime: (lifetime, has_lifetime), .. } = model;
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let [byte, text, word, size, flag] = ["u8", "str", "u32", "usize", "bool"].map(|ty| {
            let ty = format_ident!("{ty}");
            quote!(::core::primitive::#ty)
        });
        let input = if model.encoding == Encoding::Bytes { quote!([#byte]) } else { text };
        let error = model.error.clone().unwrap_or_else(|| quote!(::core::convert::Infallible));
        let state = model.state.clone().unwrap_or_else(|| quote!(()));
        let (kind, kinds) = (self.kind_path(), number(names.len()));
        let has_action = model.rules.iter().any(|rule| rule.action.is_some());
        let has_ending = model.rules.iter().any(|rule| rule.is_eof || rule.is_empty);
        let has_effects = has_action || has_ending || self.has_command(|_| true);
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        // Only the speed depends on this guess.
        let expects_more = actions
            .any(|action| flattened(action).iter().any(|word| word == "more"))
            || self.has_command(|command| *command == Command::More);
        let (scans, needs_alloc) = self.storage();
        let captures = captures::storage(model, runtime);
        let (mode, mode_number, numbered_mode) = self.modes(&word);
        let (inherent, editable) = (self.inherent(&input, &state), self.editable(&state));
        let (state, act, act_on_own_state) = self.act(state, &word);
        let unit = self.unit(&word);
        let (plain, streamable) = (self.plain(plans), self.streamable());
        let [always_false, unused] =
            [quote!(unused_comparisons), quote!(unused_variables)].map(|lint| self.allow(lint));
        quote! {
            #needs_alloc

            #inherent

            #[automatically_derived]
            impl<#lifetime> #runtime::Lex<#lifetime> for #name #generics {
                type Input = #input;
                type Error = #error;
                type State = #state;
                type Mode = #mode;
                type Kind = #kind;
                type Scans = #scans;
                type Captures = #captures;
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
                fn scan(lexgen_bytes: &[#byte], lexgen_at: #size, lexgen_mode: #word, lexgen_origin: #size) -> #runtime::support::Found {
                    lexgen_generated::scan(lexgen_bytes, lexgen_at, lexgen_mode, lexgen_origin)
                }

                #[inline(always)]
                #always_false
                fn is_plain(lexgen_code: #word) -> #flag {
                    lexgen_code < #kinds
                }

                #[inline(always)]
                #unused
                fn plain(lexgen_code: #word, lexgen_input: &#lifetime #input, lexgen_start: #size, lexgen_end: #size) -> Self {
                    #plain
                }

                #unit

                #act

                #[inline(always)]
                #mode_number

                #[inline(always)]
                #numbered_mode
            }

            #act_on_own_state
            #editable
            #streamable
        }
    }

    /// `STATES`, `lexer` and `lexer_with`.
    fn inherent(&self, input: &TokenStream, state: &TokenStream) -> TokenStream {
        let Self { model, runtime, .. } = self;
        let visibility = self.visibility();
        let Model { name, state_lifetime, lifetime: (lifetime, has_lifetime), .. } = model;
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let lifetimes: Vec<_> =
            (!has_lifetime).then_some(lifetime).into_iter().chain(state_lifetime).collect();
        let lifetimes = (!lifetimes.is_empty()).then(|| quote!(<#(#lifetimes),*>));
        let own_state = state_lifetime.as_ref().map(|_| quote!(, #state));
        let lexer = quote!(#runtime::Lexer<#lifetime, Self #own_state>);
        let [nfa, dfa, minimal] = self.state_counts().map(number);
        let unused = self.allow(quote!(private_interfaces));
        // Clippy holds this lint against macros too.
        let self_named =
            (name == "Lexer").then(|| quote!(#[allow(clippy::self_named_constructors)]));
        quote! {
            #unused
            #self_named
            const _: () = {
                /// Hides any constant of this name, which a parameter could not.
                fn input() {}
                /// Likewise.
                fn state() {}

                impl #generics #name #generics {
                    /// The number of states at each stage of the lexer's construction.
                    #visibility const STATES: #runtime::StateCounts = #runtime::support::state_counts(#nfa, #dfa, #minimal);

                    /// A lexer at the start of `input`.
                    #[inline]
                    #visibility fn lexer #lifetimes (input: &#lifetime #input) -> #lexer
                    where
                        for<'lexgen_any> #state: ::core::default::Default,
                    {
                        #runtime::Lexer::new(input, <#state as ::core::default::Default>::default())
                    }

                    /// A lexer at the start of `input`, with a first value for its state.
                    #[inline]
                    #visibility fn lexer_with #lifetimes (input: &#lifetime #input, state: #state) -> #lexer {
                        #runtime::Lexer::new(input, state)
                    }
                }
            };
        }
    }

    /// `Lex::State` and `Lex::act`; and for a state with a lifetime of its own, the implementation
    /// of `Act` that stands in for both.
    fn act(
        &self,
        state: TokenStream,
        word: &TokenStream,
    ) -> (TokenStream, TokenStream, Option<TokenStream>) {
        let Self { model, runtime, .. } = self;
        let Model { name, lifetime: (lifetime, has_lifetime), .. } = model;
        let (inline, body) = (actions::inlining(model), actions::act(self));
        let function = |name, context, body| {
            quote! {
                fn #name(lexgen_code: #word, lexgen_context: &mut #runtime::Context<#lifetime, #context>) -> ::core::option::Option<Self> {
                    #body
                }
            }
        };
        let Some(own) = &model.state_lifetime else {
            let act = function(quote!(act), quote!(Self), body);
            return (state, quote!(#inline #act), None);
        };
        let never = quote!(let _ = lexgen_code; match lexgen_context.state {});
        let act_on = function(quote!(act_on), quote!(Self, #state), body);
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let implementation = quote! {
            #[automatically_derived]
            impl<#lifetime, #own> #runtime::Act<#lifetime, #state> for #name #generics {
                #inline #act_on
            }
        };
        let act = function(quote!(act), quote!(Self), never);
        (quote!(#runtime::support::StateWithItsOwnLifetime), act, Some(implementation))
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
            quote!(fn mode_number(lexgen_mode: #name) -> #word { lexgen_mode as #word }),
            quote!(fn numbered_mode(lexgen_number: #word) -> #name { match lexgen_number { #(#numbers => #name::#others,)* _ => #name::Main } }),
        )
    }
}
