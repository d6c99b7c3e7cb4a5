//! Prints `impl Logos`: a loop around the direct code, with each rule's callback in line after it.
//!
//! As with `lexer!`, each caller of `next` gets the loop and the fast path. An item that a call
//! returns is copied wider than it was written, which stalls the processor for as long as a token takes.

use std::collections::BTreeSet;

use lexgen_core::Encoding;
use proc_macro2::{Delimiter, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::constructors::unit_lookups;
use super::payloads::moved_to;
use super::spelling::Spelling;
use super::{actions, data, scan, shown_at};
use crate::check::{Model, Rule};
use crate::plan::{Plan, constant_codes};
use crate::syntax::logos::{Derive, SourceLifetime};
use crate::syntax::{flattened, with_lifetime};
use crate::tables::Tables;
use crate::tables::leads::leads;

pub(crate) fn implementation(
    model: &Model,
    derive: &Derive,
    tables: &Tables,
    plans: &[Plan],
    spelling: &dyn Spelling,
) -> TokenStream {
    let logos = derive.runtime.clone().unwrap_or_else(|| quote!(::logos));
    let printer = Printer { model, derive, spelling, internal: quote!(#logos::internal) };
    let Some((parameters, this)) = printer.generics() else { return TokenStream::new() };
    let (internal, lifetime) = (&printer.internal, &model.lifetime.0);
    let source = match model.encoding {
        Encoding::Bytes => quote!([::core::primitive::u8]),
        _ => quote!(::core::primitive::str),
    };
    let [extras, error] =
        [&derive.extras, &derive.error].map(|ty| ty.clone().unwrap_or(quote!(())));
    let lexer = quote!(lexgen_lexer: &mut #logos::Lexer<#lifetime, Self>);
    let error_type = quote!(<Self as #logos::Logos<#lifetime>>::Error);
    let default_error = derive.error_callback.as_ref().map(|callback| {
        let call = printer.call(callback);
        quote! {
            #[inline]
            fn default_error(#lexer) -> #error_type {
                use #logos::Logos;
                ::core::convert::Into::into(#call)
            }
        }
    });
    let (scan, data) = (scan::scan(model, plans, spelling), data::tables(tables));
    let (leads, body) = (Literal::byte_string(&leads(model)), printer.body(plans));
    let (inline, unit) = (actions::inlining(model), printer.unit());
    let private = quote! {
        use lexgen_runtime::support::{self, Found, GAVE_UP, LOOKED_UP, NO_RULE, REACH};

        #scan
        #data
        pub const LEADS: &[u8] = #leads;
    };
    let module = match derive.runtime {
        Some(_) => quote!(#internal::private_module! { #private }),
        None => quote!(mod lexgen_generated { use #internal::lexgen as lexgen_runtime; #private }),
    };
    quote! {
        const _: () = {
            #module

            #[automatically_derived]
            impl<#(#parameters),*> #logos::Logos<#lifetime> for #this {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #inline
                fn lex(#lexer) -> ::core::option::Option<::core::result::Result<Self, #error_type>> {
                    use #logos::Logos;
                    #body
                }

                #unit

                #default_error

                #[inline]
                fn direct_code(
                    lexgen_bytes: &[::core::primitive::u8],
                    lexgen_at: ::core::primitive::usize,
                    lexgen_tables: &#internal::lexgen::support::Tables,
                ) -> ::core::option::Option<#internal::lexgen::support::Found> {
                    ::core::ptr::eq(lexgen_tables, &lexgen_generated::TABLES)
                        .then(|| lexgen_generated::scan(lexgen_bytes, lexgen_at, 0, 0))
                }
            }
        };
    }
}

/// The enum without the attributes of logos, for generated files.
#[cfg(feature = "files")]
pub(crate) fn enumeration(derive: &Derive) -> TokenStream {
    let Derive { attributes, visibility, name, generics, .. } = derive;
    let variants = derive.variants.iter().map(|variant| {
        let crate::syntax::logos::DeriveVariant { attributes, name, rest, .. } = variant;
        quote!(#attributes #name #rest)
    });
    let attributes = crate::syntax::logos::without_derive(attributes);
    quote!(#attributes #visibility enum #name #generics { #(#variants,)* })
}

struct Printer<'a> {
    model: &'a Model,
    derive: &'a Derive,
    spelling: &'a dyn Spelling,
    /// The path of the module that generated code calls.
    internal: TokenStream,
}

impl Printer<'_> {
    /// The parameters of the `impl` and the type that it is for, unless one lacks its type.
    fn generics(&self) -> Option<(Vec<TokenStream>, TokenStream)> {
        let (Derive { name, lifetimes, types, .. }, source) = (self.derive, &self.model.lifetime.0);
        let is_implicit =
            matches!(self.derive.source_lifetime, SourceLifetime::Implicit) && lifetimes.len() < 2;
        let (mut arguments, mut parameters): (Vec<_>, Vec<_>) = lifetimes
            .iter()
            .map(|(lifetime, declaration)| (lifetime.to_token_stream(), declaration.clone()))
            .unzip();
        if is_implicit {
            arguments.fill(quote!(#source));
            parameters.clear();
        }
        if is_implicit || matches!(self.derive.source_lifetime, SourceLifetime::Fresh) {
            parameters.insert(0, quote!(#source));
        }
        for (_, ty) in types {
            let ty = ty.as_ref()?;
            arguments.push(if is_implicit { with_lifetime(ty, source).0 } else { ty.clone() });
        }
        Some((parameters, quote!(#name<#(#arguments),*>)))
    }

    /// `Logos::unit_token`, for the variants that have no field and a rule without a callback.
    fn unit(&self) -> Option<TokenStream> {
        let (model, internal) = (self.model, &self.internal);
        let mut units = vec![None; model.variants.len()];
        for rule in model.rules.iter().filter(|rule| model.is_unit(rule.code)) {
            units[rule.code as usize] = Some(&model.variants[rule.code as usize].name);
        }
        let (table, by_match) = unit_lookups(&units, self.spelling)?;
        Some(quote! {
            #[inline(always)]
            fn unit_token(lexgen_code: ::core::primitive::u32) -> Self {
                use #internal::lexgen::support::methods::*;
                #internal::lexgen::support::Units(#table).lexgen_unit(lexgen_code, |lexgen_code| #by_match)
            }
        })
    }

    /// The body of `Logos::lex`. A unit has an arm only where that may fold away.
    fn body(&self, plans: &[Plan]) -> TokenStream {
        let (model, internal, constant) = (self.model, &self.internal, constant_codes(plans));
        let mut codes = BTreeSet::from([model.skip]);
        let rules = model.rules.iter().filter(|rule| {
            let has_arm = !model.is_unit(rule.code) || constant.contains(&rule.code);
            rule.pattern.is_some() && has_arm && codes.insert(rule.code)
        });
        let arms = rules.map(|rule| {
            let (code, item) = (self.spelling.outer_code(rule.code), self.item(rule));
            quote!(#code => #item,)
        });
        // Or else the compiler would call a variant unused whose rules are all skipped.
        let skipped = self.derive.rules.iter().filter(|rule| rule.is_skipped);
        let skipped = skipped.filter_map(|rule| Some(&model.variants[rule.variant?].name));
        let skip = self.spelling.outer_code(model.skip);
        quote! {
            #(let _ = || Self::#skipped;)*
            loop {
                let lexgen_code = #internal::next_match(
                    lexgen_lexer,
                    #[inline(always)]
                    |lexgen_bytes, lexgen_at| lexgen_generated::scan(lexgen_bytes, lexgen_at, 0, 0),
                    &lexgen_generated::TABLES,
                );
                if lexgen_code >= #internal::LOOKED_UP {
                    return #internal::unit(lexgen_code - #internal::LOOKED_UP);
                }
                let lexgen_item = match lexgen_code {
                    #(#arms)*
                    #skip => ::core::option::Option::None,
                    _ => return #internal::without_arm(lexgen_lexer, lexgen_code, &lexgen_generated::TABLES, lexgen_generated::LEADS),
                };
                if let ::core::option::Option::Some(_) = lexgen_item {
                    return lexgen_item;
                }
            }
        }
    }

    /// What a match of the rule gives, which is `None` if it is skipped.
    fn item(&self, rule: &Rule) -> TokenStream {
        let internal = &self.internal;
        let variant = rule.variant.map(|variant| &self.model.variants[variant]);
        let name = variant.map(|variant| &variant.name);
        let Some(callback) = &rule.action else {
            let text = quote_spanned!(shown_at(rule.place.first)=> (lexgen_lexer.slice()));
            let text = variant.and_then(|variant| variant.payload()).map(|_| text);
            return quote!(return #internal::token(Self::#name #text));
        };
        let (call, place) = (self.call(callback), start_of(callback));
        let internal = moved_to(place, internal);
        match variant.map(|variant| variant.fields.is_empty()) {
            None => quote_spanned!(place=> #internal::Skipped::<Self>::item(#call)),
            Some(true) => {
                quote_spanned!(place=> #internal::Returned::<(), Self>::item(#call, |()| Self::#name, lexgen_lexer))
            }
            Some(false) => {
                quote_spanned!(place=> #internal::with_field(Self::#name, #call, lexgen_lexer))
            }
        }
    }

    /// A closure is told the type of its parameter. Anything else is called as it is, so that it
    /// may take `&Lexer`.
    fn call(&self, callback: &TokenStream) -> TokenStream {
        let place = start_of(callback);
        if flattened(callback).first().is_some_and(|word| word == "|" || word == "move") {
            let internal = moved_to(place, &self.internal);
            // Logos needs a tuple in two pairs of parentheses. Lints pass over a pair that is ours.
            let mut closure = Vec::from_iter(callback.clone());
            if let [_, _, _, TokenTree::Group(body)] = &mut closure[..] {
                if body.delimiter() == Delimiter::Parenthesis {
                    body.set_span(shown_at(body.span()));
                }
            }
            quote_spanned!(place=> #internal::call(lexgen_lexer, #(#closure)*))
        } else {
            quote_spanned!(place=> (#callback)(lexgen_lexer))
        }
    }
}

/// Where an error in the use of a callback is shown.
fn start_of(callback: &TokenStream) -> Span {
    shown_at(callback.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span()))
}
