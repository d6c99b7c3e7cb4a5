//! Prints the enum of kinds: the token's variants without their payloads.

use proc_macro2::TokenStream;
use quote::quote;

use super::shown_at;
use super::tokens::{Tokens, allowances, derives, doc_unless_given};
use crate::check::{Model, unraw};
use crate::syntax::NamedEnum;

impl Tokens<'_> {
    /// The enum's path, from where the traits are implemented.
    pub(super) fn kind_path(&self) -> TokenStream {
        match &self.model.kind_enum {
            Some(NamedEnum { name, .. }) => quote!(#name),
            None => quote!(lexgen_generated::Kind),
        }
    }

    /// The enum, for the private module, if the definition gives it no name.
    pub(super) fn unnamed_kind(&self) -> Option<TokenStream> {
        let (names, derives) = (&self.names, kind_derives());
        self.model.kind_enum.is_none().then(|| quote!(#derives pub enum Kind { #(#names,)* }))
    }

    /// The enum, to stand beside the token's, if the definition gives it a name.
    pub(super) fn named_kind(&self) -> Option<TokenStream> {
        let (Model { name: token, variants, .. }, visibility) = (self.model, self.visibility());
        let NamedEnum { attributes, name } = self.model.kind_enum.as_ref()?;
        let token = unraw(token);
        let doc = doc_unless_given(attributes, &format!("The kinds of [`{token}`]."));
        let variants = variants.iter().map(|variant| {
            let doc = format!("The kind of [`{token}::{}`].", unraw(&variant.name));
            let (allowed, mut name) = (allowances(&variant.attributes), variant.name.clone());
            name.set_span(shown_at(name.span()));
            quote!(#[doc = #doc] #allowed #name)
        });
        let (derives, allowed) = (kind_derives(), allowances(&self.model.attributes));
        Some(quote!(#doc #derives #allowed #attributes #visibility enum #name { #(#variants,)* }))
    }

    pub(super) fn kind_implementations(&self) -> TokenStream {
        let Self { model, runtime, .. } = self;
        let (kind, token) = (self.kind_path(), &model.name);
        let generics = model.lifetime.1.then(|| quote!(<'static>));
        // A variant of that name would hide the constant.
        let all = model.variants.iter().all(|variant| unraw(&variant.name) != "ALL").then(|| {
            quote! {
                /// Every kind, in the order of the token's variants.
                pub const ALL: &'static [Self] = <#token #generics as #runtime::Lex<'static>>::KINDS;
            }
        });
        let fmt = quote!(fn fmt(&self, lexgen_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result);
        let (tables, number) = (quote!(lexgen_generated::TABLES), quote!(::core::primitive::u32));
        let (name, pad) =
            (quote!(#runtime::support::Tables::name), quote!(::core::fmt::Formatter::pad));
        let unused = self.allow(quote!(unreachable_pub));
        quote! {
            #unused
            impl #kind {
                #all

                /// The variant's name.
                #[must_use]
                pub fn name(self) -> &'static ::core::primitive::str {
                    #name(&#tables, self as #number)
                }
            }

            impl ::core::fmt::Debug for #kind {
                #fmt { #pad(lexgen_out, #name(&#tables, *self as #number)) }
            }

            impl ::core::fmt::Display for #kind {
                #fmt { #pad(lexgen_out, #name(&#tables, #tables.kinds + *self as #number)) }
            }
        }
    }
}

fn kind_derives() -> TokenStream {
    derives(&quote!(::core::cmp::PartialOrd, ::core::cmp::Ord))
}
