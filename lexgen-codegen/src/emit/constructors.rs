//! Prints the functions that make a token from its code, and take one apart for a stream.

use lexgen_core::Encoding;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::number;
use super::tokens::Tokens;
use crate::check::{Model, Payload};
use crate::plan::{Plan, constant_codes};
use crate::syntax::{calls_method, flattened, mentions_lifetime};

impl Tokens<'_> {
    /// The body of `Lex::plain`. Every caller of `next` has a copy, so a token without a payload
    /// has an arm only where that may fold away.
    pub(super) fn plain(&self, plans: &[Plan]) -> TokenStream {
        let (model, runtime, constant) = (self.model, self.runtime, constant_codes(plans));
        let text = quote!(#runtime::support::text(input, start, end));
        let arms = model.variants.iter().zip(&self.names).enumerate().filter_map(
            |(code, (variant, name))| {
                let payload = match variant.payload().map(|field| field.sort) {
                    None if variant.fields.is_empty() && constant.contains(&(code as u32)) => None,
                    Some(Payload::Bytes) if model.encoding == Encoding::Chars => {
                        Some(quote!((#text.as_bytes())))
                    }
                    Some(_) if model.is_plain(variant) => Some(quote!((#text))),
                    _ => return None,
                };
                let code = self.spelling.outer_code(code as u32);
                Some(quote!(#code => Self::#name #payload,))
            },
        );
        quote!(match code { #(#arms)* _ => <Self as #runtime::Lex>::unit(code) })
    }

    /// The function that makes a token without a payload, and without a jump. A token that is not
    /// `Copy` cannot be read from a table, but a `match` that stands alone compiles to the same.
    pub(super) fn unit(&self, word: &TokenStream) -> Option<TokenStream> {
        let units = self
            .model
            .variants
            .iter()
            .zip(&self.names)
            .map(|(v, name)| v.fields.is_empty().then_some(name));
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
            let (code, name) =
                (self.spelling.outer_code(code as u32), name.filter(|name| name != last)?);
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

    pub(super) fn streamable(&self) -> Option<TokenStream> {
        let Self { model, runtime, .. } = self;
        let Model { name, lifetime: (lifetime, has_lifetime), .. } = model;
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        if model.error.iter().chain(&model.state).any(|ty| mentions_lifetime(ty, lifetime))
            || actions.any(|action| {
                ["rest", "advance", "input"].iter().any(|name| calls_method(action, name))
            })
        {
            return None;
        }
        let [own, borrowing] = [quote!('static), quote!('a)]
            .map(|l| if *has_lifetime { quote!(#name<#l>) } else { quote!(#name) });
        let rebound = quote!(#runtime::support::Rebound);
        let body = if *has_lifetime {
            let arms = model.variants.iter().zip(&self.names).enumerate().filter_map(|(code, (variant, variant_name))| {
                let (path, code) = (quote!(#name::#variant_name), number(code));
                let Some(crate::check::Field { ty, sort: payload, .. }) = variant.payload() else {
                    return variant.fields.first().map(|_| quote!(#path { .. } => #rebound::Borrowed,));
                };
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
