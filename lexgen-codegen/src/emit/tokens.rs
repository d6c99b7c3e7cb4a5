//! Prints the enums: the user's tokens, and the modes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::shown_at;
use super::spelling::Spelling;
use crate::check::{Field, Mode, Model, Variant, unraw};
use crate::syntax::{Attribute, attributes};
use crate::tables::Tables;

pub(super) struct Tokens<'a> {
    pub(super) model: &'a Model,
    pub(super) tables: &'a Tables,
    pub(super) runtime: &'a TokenStream,
    pub(super) spelling: &'a dyn Spelling,
    /// The variants' names without the user's spans, so that lints speak of each only once.
    pub(super) names: Vec<Ident>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(
        model: &'a Model,
        tables: &'a Tables,
        runtime: &'a TokenStream,
        spelling: &'a dyn Spelling,
    ) -> Self {
        let names = model.variants.iter().map(|variant| {
            let mut name = variant.name.clone();
            name.set_span(Span::call_site());
            name
        });
        Self { model, tables, runtime, spelling, names: names.collect() }
    }

    pub(super) fn mode_enum(&self) -> Option<Ident> {
        let Model { name, mode_enum, modes, .. } = self.model;
        let usual = || format_ident!("{}Mode", unraw(name), span = shown_at(name.span()));
        mode_enum.as_ref().map(|named| named.name.clone()).or_else(|| (modes.len() > 1).then(usual))
    }

    pub(super) fn enums(&self) -> TokenStream {
        let Model { attributes, visibility, name, lifetime: (lifetime, has_lifetime), .. } =
            self.model;
        let generics = has_lifetime.then(|| quote!(<#lifetime>));
        let variants = self.model.variants.iter().map(declaration);
        let modes = self.mode_enum().map(|mode_enum| {
            let given = self.model.mode_enum.iter().flat_map(|named| named.attributes.clone());
            let given: TokenStream = given.collect();
            let doc = format!("The modes of the lexer for [`{}`].", unraw(name));
            let (doc, allowed) = (doc_unless_given(&given, &doc), allowances(attributes));
            let variants = self.model.modes.iter().map(|Mode { attributes, name, .. }| {
                let doc = doc_unless_given(attributes, &format!("The mode `{name}`."));
                quote!(#doc #attributes #name)
            });
            let (derives, visibility) = (derives(&quote!(::core::fmt::Debug)), self.visibility());
            quote!(#doc #derives #allowed #given #visibility enum #mode_enum { #(#variants,)* })
        });
        quote! {
            #attributes
            #visibility enum #name #generics { #(#variants,)* }
            #modes
        }
    }

    /// The enum's visibility, for an item of ours. An item's span starts at its `pub`, and if that
    /// came from a `macro_rules!` of the user's, lints would take the item for theirs.
    pub(super) fn visibility(&self) -> TokenStream {
        let restriction = self.model.visibility.clone().into_iter().skip(1);
        if self.model.visibility.is_empty() { quote!() } else { quote!(pub #(#restriction)*) }
    }

    /// Allows lints that the generated code may set off. The macro must not, as an `allow` is an
    /// error under a `forbid`.
    pub(super) fn allow(&self, lints: TokenStream) -> Option<TokenStream> {
        self.spelling.is_for_file().then(|| quote!(#[allow(#lints)]))
    }

    /// Code that does nothing, but lets an editor follow and rename the names in rules and commands.
    pub(super) fn mentions(&self) -> Option<TokenStream> {
        let Model { name, mentions, lifetime: (_, has_lifetime), .. } = self.model;
        let placed =
            |name: &Ident| format_ident!("r#{}", unraw(name), span = shown_at(name.span()));
        let variants = mentions.variants.iter().map(placed);
        let modes = self.mode_enum().into_iter().flat_map(|mode_enum| {
            mentions.modes.iter().map(placed).map(move |mode| quote!(#mode_enum::#mode))
        });
        let generics = has_lifetime.then(|| quote!(<'_>));
        let is_wanted =
            !self.spelling.is_for_file() && mentions.variants.len() + mentions.modes.len() > 0;
        is_wanted.then(|| {
            quote! {
                const _: fn(&#name #generics) = |lexgen_token| {
                    #(if let #name::#variants { .. } = lexgen_token {})*
                    #(let _ = #modes;)*
                };
            }
        })
    }

    /// Allows the lints that the user allowed around the types that the implementations repeat, and
    /// the use of what the definition itself deprecates.
    pub(super) fn allowed(&self) -> TokenStream {
        let model = self.model;
        let fields = model.variants.iter().flat_map(|variant| &variant.fields);
        let mut all = (model.variants.iter().map(|variant| &variant.attributes))
            .chain(fields.map(|field| &field.attributes))
            .chain(model.modes.iter().map(|mode| &mode.attributes))
            .chain(model.kind_enum.iter().chain(&model.mode_enum).map(|named| &named.attributes))
            .chain([&model.attributes])
            .flat_map(attributes);
        let deprecated =
            all.any(|it| it.path == "deprecated").then(|| quote!(#[allow(deprecated)]));
        let [of_enum, of_types] = [&model.attributes, &model.type_attributes].map(allowances);
        quote!(#deprecated #of_enum #of_types)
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

/// The traits that the enums of kinds and of modes both derive, and `others`.
pub(super) fn derives(others: &TokenStream) -> TokenStream {
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash, #others)]
    }
}

pub(super) fn doc_unless_given(given: &TokenStream, doc: &str) -> Option<TokenStream> {
    (!attributes(given).iter().any(Attribute::is_doc)).then(|| quote!(#[doc = #doc]))
}

/// A copy of each `allow` and `expect` among some attributes.
pub(super) fn allowances(given: &TokenStream) -> TokenStream {
    let allowed = attributes(given).into_iter().filter(Attribute::silences);
    quote!(#(#allowed)*)
}
