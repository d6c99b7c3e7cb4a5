//! Prints the implementations of `Editable` and `Streamable`, which let a lexer outlive its text.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::payloads::with_fields;
use super::tokens::Tokens;
use crate::check::{Model, Variant};
use crate::syntax::{calls_method, idents, mentions_lifetime, tuple_members};

/// What an action cannot call in a stream.
const NEED_WHOLE_INPUT: [&str; 3] = ["rest", "advance", "input"];

impl Tokens<'_> {
    pub(super) fn editable(&self, state: &TokenStream) -> Option<TokenStream> {
        let (runtime, [own, borrowing]) = (self.runtime, self.for_any_text()?);
        let generics = self.model.state_lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
        let are_same = self.model.error.is_some().then(|| {
            let methods = self.use_methods();
            quote! {
                #[inline]
                fn are_same(lexgen_one: &Self::Error, lexgen_other: &Self::Error) -> ::core::primitive::bool {
                    #methods
                    #runtime::support::Errors(lexgen_one, lexgen_other).lexgen_are_same()
                }
            }
        });
        Some(quote! {
            #[automatically_derived]
            impl #generics #runtime::Editable<#state> for #own {
                type For<'lexgen> = #borrowing;
                #are_same
            }
        })
    }

    /// The enum for `'static` and for `'lexgen`, unless its state or its error borrows from the text.
    fn for_any_text(&self) -> Option<[TokenStream; 2]> {
        let Model { name, error, state, lifetime: (lifetime, has_lifetime), .. } = self.model;
        let with = |other| if *has_lifetime { quote!(#name<#other>) } else { quote!(#name) };
        let borrows = error.iter().chain(state).any(|ty| mentions_lifetime(ty, lifetime));
        (!borrows).then(|| [quote!('static), quote!('lexgen)].map(with))
    }

    pub(super) fn streamable(&self) -> Option<TokenStream> {
        let Self { model, runtime, .. } = self;
        let mut actions = model.rules.iter().filter_map(|rule| rule.action.as_ref());
        if model.state_lifetime.is_some()
            || actions.any(|it| NEED_WHOLE_INPUT.iter().any(|method| calls_method(it, method)))
        {
            return None;
        }
        let ([own, borrowing], has_lifetime) = (self.for_any_text()?, model.lifetime.1);
        let token = quote!(<Self as #runtime::Streamable>::Token);
        let (texts, body) = match has_lifetime {
            true => (quote!(lexgen_texts), self.rebuilt()),
            false => (quote!(_), quote!(::core::option::Option::Some(lexgen_token))),
        };
        let unused = has_lifetime.then(|| self.allow(quote!(unused_variables)));
        Some(quote! {
            #[automatically_derived]
            impl #runtime::Streamable for #own {
                type Token<'lexgen> = #borrowing;

                #[inline]
                #unused
                fn rebind<'a, 'b>(
                    lexgen_token: #token<'a>,
                    #texts: &mut dyn #runtime::support::Texts<'b>,
                ) -> ::core::option::Option<#token<'b>> {
                    #body
                }
            }
        })
    }

    /// Takes `lexgen_token` apart, and builds it again for the lifetime `'b`.
    fn rebuilt(&self) -> TokenStream {
        let (token, runtime, variants) = (&self.model.name, self.runtime, &self.model.variants);
        let with_payloads = variants.iter().zip(&self.names).filter(|(v, _)| !v.fields.is_empty());
        let arms = with_payloads.map(|(Variant { fields, .. }, name)| {
            let bound = bindings(fields.len());
            let values = fields.iter().zip(&bound).map(|(field, bound)| {
                let value = quote!(#runtime::support::Field(lexgen_how, #bound).lexgen_owned()?);
                self.rebound(&field.ty, &value)
            });
            let values = with_fields(fields, values.collect());
            let bound = with_fields(fields, bound);
            quote!(#token::#name #bound => #token::#name #values,)
        });
        let methods = self.use_methods();
        let others = (variants.iter().any(|variant| variant.fields.is_empty()))
            .then(|| quote!(_ => #runtime::Lex::unit(lexgen_kind as ::core::primitive::u32),));
        quote! {
            #methods
            let lexgen_kind = #runtime::Lex::kind(&lexgen_token);
            let mut lexgen_whole = #runtime::support::Whole(::core::option::Option::Some(lexgen_token));
            let (lexgen_how, lexgen_token) = lexgen_whole.lexgen_open()?;
            ::core::option::Option::Some(match lexgen_token { #(#arms)* #others })
        }
    }

    /// `value`, of the type `ty`, with the new lifetime.
    fn rebound(&self, ty: &TokenStream, value: &TokenStream) -> TokenStream {
        let (runtime, (lifetime, _)) = (self.runtime, &self.model.lifetime);
        if !mentions_lifetime(ty, lifetime) && idents(ty).all(|word| word != "Self") {
            return value.clone();
        }
        let Some(members) = tuple_members(ty) else {
            return quote!(#runtime::support::Borrowing(#value).lexgen_rebind(lexgen_texts)?);
        };
        let bound = bindings(members.len());
        let values = members.iter().zip(&bound).map(|(ty, bound)| self.rebound(ty, bound));
        quote!({ let (#(#bound,)*) = #value; (#(#values,)*) })
    }
}

fn bindings(count: usize) -> Vec<TokenStream> {
    (0..count).map(|at| format_ident!("lexgen_field_{at}")).map(|name| quote!(#name)).collect()
}
