//! Prints the functions that make a token from its code.

use lexgen_core::Encoding;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::spelling::Spelling;
use super::tokens::Tokens;
use crate::check::Payload;
use crate::plan::{Plan, constant_codes};

impl Tokens<'_> {
    /// The body of `Lex::plain`. Every caller of `next` has a copy, so a token without a payload
    /// has an arm only where that may fold away.
    pub(super) fn plain(&self, plans: &[Plan]) -> TokenStream {
        let (model, runtime, constant) = (self.model, self.runtime, constant_codes(plans));
        let text = quote!(#runtime::support::text(lexgen_input, lexgen_start, lexgen_end));
        let arms = model.variants.iter().zip(&self.names).enumerate().filter_map(
            |(code, (variant, name))| {
                let payload = match variant.payload().map(|field| field.sort) {
                    None if variant.fields.is_empty() && constant.contains(&(code as u32)) => None,
                    Some(Payload::Bytes) if model.encoding == Encoding::Chars => {
                        Some(quote!((::core::primitive::str::as_bytes(#text))))
                    }
                    Some(_) if model.is_plain(variant) => Some(quote!((#text))),
                    _ => return None,
                };
                let code = self.spelling.outer_code(code as u32);
                Some(quote!(#code => Self::#name #payload,))
            },
        );
        quote!(match lexgen_code { #(#arms)* _ => <Self as #runtime::Lex>::unit(lexgen_code) })
    }

    /// The functions that make a token without a payload, and without a jump. They offer a table and a
    /// `match`, and the runtime takes the table if the token is `Copy`.
    pub(super) fn unit(&self, word: &TokenStream) -> Option<TokenStream> {
        let units = self
            .model
            .variants
            .iter()
            .zip(&self.names)
            .map(|(v, name)| v.fields.is_empty().then_some(name));
        let units: Vec<Option<&Ident>> = units.collect();
        let (table, by_match) = unit_lookups(&units, self.spelling)?;
        let others = (0..).zip(&units).filter(|(_, name)| name.is_none());
        let others = others.map(|(code, _)| self.spelling.outer_code(code));
        let kinds = super::number(units.len());
        let (runtime, methods) = (self.runtime, self.use_methods());
        Some(quote! {
            #[inline(always)]
            fn unit(lexgen_code: #word) -> Self {
                #methods
                #runtime::support::Units(#table)
                    .lexgen_unit(lexgen_code, <Self as #runtime::Lex>::unit_by_match)
            }

            #[inline(always)]
            fn unit_by_match(lexgen_code: #word) -> Self {
                #by_match
            }

            #[inline(always)]
            fn is_unit(lexgen_code: #word) -> ::core::primitive::bool {
                #(lexgen_code != #others &&)* lexgen_code < #kinds
            }
        })
    }
}

/// A table of the tokens without a payload, and a `match` on `lexgen_code` that gives the same.
/// `units` has the variant of each code, if it is such a one.
pub(super) fn unit_lookups(
    units: &[Option<&Ident>],
    spelling: &dyn Spelling,
) -> Option<(TokenStream, TokenStream)> {
    let last = units.iter().flatten().next_back()?;
    let names = units.iter().map(|name| name.unwrap_or(last));
    let arms = (0..).zip(units).filter_map(|(code, name)| {
        let (code, name) = (spelling.outer_code(code), name.filter(|name| name != last)?);
        Some(quote!(#code => Self::#name,))
    });
    let table = quote!(const { &[#(Self::#names),*] });
    Some((table, quote!(match lexgen_code { #(#arms)* _ => Self::#last })))
}
