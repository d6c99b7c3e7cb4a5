//! Prints the enums: the user's tokens, their kinds, and the modes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::check::{Field, Model, Variant, unraw};
use crate::syntax::flattened;
use crate::tables::Tables;

pub(super) struct Tokens<'a> {
    pub(super) model: &'a Model,
    pub(super) tables: &'a Tables,
    pub(super) runtime: &'a TokenStream,
    /// The variants' names without the user's spans, so that lints speak of each only once.
    pub(super) names: Vec<Ident>,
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

    pub(super) fn mode_enum(&self) -> Option<Ident> {
        let name = &self.model.name;
        (self.model.modes.len() > 1)
            .then(|| format_ident!("{}Mode", unraw(name), span = name.span()))
    }

    pub(super) fn enums(&self) -> TokenStream {
        let Model { attributes, visibility, name, lifetime: (lifetime, has_lifetime), .. } =
            self.model;
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let variants = self.model.variants.iter().map(declaration);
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

    pub(super) fn mode_value(&self, mode: usize) -> TokenStream {
        let name = &self.model.modes[mode].name;
        self.mode_enum().map_or(quote!(()), |mode_enum| quote!(#mode_enum::#name))
    }
}

fn declaration(variant: &Variant) -> TokenStream {
    let Variant { attributes, name, fields, discriminant, .. } = variant;
    let declared = fields.iter().map(|Field { attributes, name, ty, .. }| {
        let name = name.iter();
        quote!(#attributes #(#name:)* #ty)
    });
    let fields = match fields.first() {
        None => TokenStream::new(),
        Some(Field { name: None, .. }) => quote!((#(#declared),*)),
        Some(_) => quote!({ #(#declared),* }),
    };
    let discriminant = discriminant.iter();
    quote!(#attributes #name #fields #(= #discriminant)*)
}
