//! Prints the user's enums, and the traits that tie them to the runtime.

use lexgen_core::Encoding;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{actions, number};
use crate::check::{Command, Model, Payload, Variant, unraw};
use crate::syntax::{calls_method, flattened, may_call_method, mentions_lifetime};
use crate::tables::Tables;

/// A longer list of threads goes on the heap, so that no lexer is a burden to the stack.
const INLINE_THREADS: usize = 256;

pub(super) struct Tokens<'a> {
    pub(super) model: &'a Model,
    pub(super) tables: &'a Tables,
    pub(super) runtime: &'a TokenStream,
    /// The variants' names without the user's spans, so that lints speak of each only once.
    names: Vec<Ident>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(model: &'a Model, tables: &'a Tables, runtime: &'a TokenStream) -> Self {
        let names = model.variants.iter().map(|variant| {
            let mut name = variant.name.clone();
            name.set_span(Span::call_site());
            name
        });
        Self { model, tables, runtime, names: names.collect() }
    }

    fn mode_enum(&self) -> Option<Ident> {
        let name = &self.model.name;
        (self.model.modes.len() > 1)
            .then(|| format_ident!("{}Mode", unraw(name), span = name.span()))
    }

    pub(super) fn enums(&self) -> TokenStream {
        let Model { attributes, visibility, name, lifetime: (lifetime, has_lifetime), .. } =
            self.model;
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let variants = self.model.variants.iter().map(
            |Variant { attributes, name, payload, .. }| match payload {
                Some((ty, _)) => quote!(#attributes #name(#ty)),
                None => quote!(#attributes #name),
            },
        );
        let modes = self.mode_enum().map(|mode_enum| {
            let doc = format!("The modes of the lexer for [`{name}`].");
            let variants = self.model.modes.iter().map(|mode| {
                let (attributes, name) = (&mode.attributes, &mode.name);
                let doc = format!("The mode `{name}`.");
                let doc = (!flattened(attributes).iter().any(|word| word == "doc")).then(|| quote!(#[doc = #doc]));
                quote!(#doc #attributes #name)
            });
            quote! {
                #[doc = #doc]
                #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
                #visibility enum #mode_enum { #(#variants,)* }
            }
        });
        quote! {
            #attributes
            #visibility enum #name #generics { #(#variants,)* }
            #modes
        }
    }

    pub(super) fn kind(&self) -> TokenStream {
        let names = &self.names;
        quote! {
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum Kind { #(#names,)* }

            pub const KINDS: &[Kind] = &[#(Kind::#names,)*];

            impl Kind {
                /// Every kind, in the order of the token's variants.
                pub const ALL: &'static [Self] = KINDS;

                /// The variant's name.
                pub fn name(self) -> &'static str {
                    TABLES.name(self as u32)
                }
            }

            impl ::core::fmt::Debug for Kind {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.pad(self.name())
                }
            }

            impl ::core::fmt::Display for Kind {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.pad(TABLES.name(TABLES.kinds + *self as u32))
                }
            }
        }
    }

    pub(super) fn implementations(&self) -> TokenStream {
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
        let kinds = number(names.len());
        let has_action = model.rules.iter().any(|rule| rule.action.is_some());
        let has_effects =
            has_action || model.rules.iter().any(|rule| rule.is_eof || !rule.commands.is_empty());
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        let keeps_text = actions.any(|action| may_call_method(action, "more"))
            || self.has_command(|command| *command == Command::More);
        let (threads, needs_alloc) = self.storage();
        let (mode, mode_number, numbered_mode) = self.modes(&word);
        let unit = self.unit(&word);
        let (plain, act, streamable) = (self.plain(), actions::act(self), self.streamable());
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
            #[allow(deprecated, clippy::pedantic)]
            impl<#lifetime> #runtime::Lex<#lifetime> for #name #generics {
                type Input = #input;
                type Error = #error;
                type State = #state;
                type Mode = #mode;
                type Kind = lexgen_generated::Kind;
                type Threads = #threads;
                const KINDS: &'static [lexgen_generated::Kind] = lexgen_generated::KINDS;
                const HAS_EFFECTS: #flag = #has_effects;
                const KEEPS_TEXT: #flag = #keeps_text;
                const SKIPS_MARK: #flag = #skips_mark;

                #[inline]
                fn kind(&self) -> lexgen_generated::Kind {
                    use lexgen_generated::Kind;
                    match *self { #(Self::#names { .. } => Kind::#names,)* }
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

                #[inline]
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

    /// The type of a list of threads, and a check for the allocator if the lexer needs one.
    fn storage(&self) -> (TokenStream, Option<TokenStream>) {
        let runtime = self.runtime;
        if self.tables.threads > INLINE_THREADS {
            let check = quote!(#runtime::support::needs_alloc!("a lexer with so many states that can backtrack"););
            return (quote!(#runtime::support::Spilled), Some(check));
        }
        let (capacity, pushes) =
            (number(self.tables.threads), self.has_command(|c| matches!(c, Command::Push(_))));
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

    pub(super) fn mode_value(&self, mode: usize) -> TokenStream {
        let name = &self.model.modes[mode].name;
        self.mode_enum().map_or(quote!(()), |mode_enum| quote!(#mode_enum::#name))
    }

    /// The last arm takes all other codes, which lets the compiler turn the `match` into a copy.
    fn plain(&self) -> TokenStream {
        let runtime = self.runtime;
        let plain = self
            .model
            .variants
            .iter()
            .enumerate()
            .filter(|(_, variant)| self.model.is_plain(variant));
        let plain: Vec<(usize, &Variant)> = plain.collect();
        let Some(&(last, _)) = plain.last() else { return quote!(::core::unreachable!()) };
        let borrows = plain.iter().any(|(_, variant)| variant.payload.is_some());
        let text = borrows.then(|| quote!(let text = #runtime::support::text(input, start, end);));
        let arms = plain.into_iter().map(|(code, variant)| {
            let (name, literal) = (&self.names[code], number(code));
            let pattern = if code == last { quote!(_) } else { quote!(#literal) };
            match variant.payload {
                None => quote!(#pattern => Self::#name,),
                Some((_, Payload::Bytes)) if self.model.encoding == Encoding::Chars => {
                    quote!(#pattern => Self::#name(text.as_bytes()),)
                }
                Some(_) => quote!(#pattern => Self::#name(text),),
            }
        });
        quote!(#text match code { #(#arms)* })
    }

    /// The function that makes a token without a payload, and without a jump. A token that is not
    /// `Copy` cannot be read from a table, but a `match` that stands alone compiles to the same.
    fn unit(&self, word: &TokenStream) -> Option<TokenStream> {
        let units = self
            .model
            .variants
            .iter()
            .zip(&self.names)
            .map(|(v, name)| v.payload.is_none().then_some(name));
        let units: Vec<Option<&Ident>> = units.collect();
        let last = units.iter().flatten().next_back()?;
        let attributes = flattened(&self.model.attributes);
        if attributes.iter().any(|word| word == "Copy")
            && attributes.iter().all(|word| word != "cfg_attr")
        {
            let (names, count) =
                (units.iter().map(|name| name.unwrap_or(last)), number(units.len()));
            return Some(quote! {
                #[inline(always)]
                fn unit(code: #word) -> Self {
                    let tokens: &[Self; #count] = const { &[#(Self::#names),*] };
                    tokens[code as ::core::primitive::usize]
                }
            });
        }
        let arms = units.iter().enumerate().filter_map(|(code, name)| {
            let (code, name) = (number(code), name.filter(|name| name != last)?);
            Some(quote!(#code => Self::#name,))
        });
        Some(quote! {
            #[inline(never)]
            #[allow(unused_variables, clippy::match_single_binding)]
            fn unit(code: #word) -> Self {
                match code { #(#arms)* _ => Self::#last }
            }
        })
    }

    fn streamable(&self) -> Option<TokenStream> {
        let Self { model, runtime, .. } = self;
        let Model { name, lifetime: (lifetime, has_lifetime), .. } = model;
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        if model.error.iter().chain(&model.state).any(|ty| mentions_lifetime(ty, lifetime))
            || actions.any(|action| calls_method(action, "rest") || calls_method(action, "advance"))
        {
            return None;
        }
        let [own, borrowing] = [quote!('static), quote!('a)]
            .map(|l| if *has_lifetime { quote!(#name<#l>) } else { quote!(#name) });
        let rebound = quote!(#runtime::support::Rebound);
        let body = if *has_lifetime {
            let arms = model.variants.iter().zip(&self.names).enumerate().filter_map(|(code, (variant, variant_name))| {
                let ((ty, payload), code) = (variant.payload.as_ref()?, number(code));
                let path = quote!(#name::#variant_name);
                let is_own_text = model.is_plain(variant) && (*payload == Payload::Str || model.encoding == Encoding::Bytes);
                Some(if is_own_text {
                    quote!(#path(text) => #rebound::Plain(#code, ::core::option::Option::Some(text)),)
                } else if mentions_lifetime(ty, lifetime) || flattened(ty).iter().any(|word| word == "Self") {
                    quote!(#path(_) => #rebound::Borrowed,)
                } else {
                    quote!(#path(payload) => #rebound::Owned(#path(payload)),)
                })
            });
            quote! {
                let code = #runtime::Lex::kind(&token) as ::core::primitive::u32;
                match token {
                    #(#arms)*
                    _ => #rebound::Plain(code, ::core::option::Option::None),
                }
            }
        } else {
            quote!(#rebound::Owned(token))
        };
        Some(quote! {
            #[automatically_derived]
            #[allow(deprecated, unreachable_patterns, clippy::pedantic)]
            impl #runtime::Streamable for #own {
                type Token<'a> = #borrowing;

                #[inline]
                fn rebind<'a, 'b>(token: <Self as #runtime::Streamable>::Token<'a>) -> #rebound<'a, <Self as #runtime::Lex<'static>>::Input, <Self as #runtime::Streamable>::Token<'b>> {
                    #body
                }
            }
        })
    }
}
