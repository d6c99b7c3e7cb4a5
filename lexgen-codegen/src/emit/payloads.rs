//! Prints how a rule makes its token: from what its action returns, or from the matched text.

use lexgen_core::Encoding;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::tokens::Tokens;
use super::{number, shown_at};
use crate::check::{Field, Payload, Rule};
use crate::syntax::{ActionForm, action_form};

impl Tokens<'_> {
    /// Brings into scope the methods by which generated code tells types apart.
    pub(super) fn use_methods(&self) -> TokenStream {
        let (runtime, unused) = (self.runtime, self.allow(quote!(unused_imports)));
        quote!(#unused use #runtime::support::methods::*;)
    }

    /// Statements that run a rule's action, if it has one, and end in its `Option<Self>`.
    /// `lexgen_context` and [`Tokens::use_methods`] must be in scope.
    pub(super) fn rule_token(&self, rule: &Rule) -> TokenStream {
        let fields = rule.variant.map_or(&[][..], |at| &self.model.variants[at].fields);
        let (statements, values) = match (&rule.action, rule.variant) {
            (Some(action), _) => self.run_action(action, fields),
            (None, None) => Default::default(),
            (None, Some(variant)) => {
                let values = (0..fields.len()).map(|at| self.field(rule, variant, at));
                (TokenStream::new(), values.collect())
            }
        };
        let Some(variant) = rule.variant else {
            return quote!(#statements ::core::option::Option::None);
        };
        let (name, values) = (&self.names[variant], with_fields(fields, values));
        quote!(#statements ::core::option::Option::Some(Self::#name #values))
    }

    /// The value of a variant's field, made from its capture in `lexgen_spans` or from all the text.
    fn field(&self, rule: &Rule, variant: usize, at: usize) -> TokenStream {
        let (runtime, name) = (self.runtime, self.tables.payload_names[variant] as usize + at);
        let Some((field, in_option)) = rule.captures.as_ref().map(|captures| &captures.fields[at])
        else {
            let text = quote!(#runtime::Context::text(lexgen_context));
            return self.field_from(&text, &self.model.variants[variant].fields[at], name);
        };
        let at = number(at);
        let value = self.field_from(
            &quote!(#runtime::support::captured(lexgen_context, lexgen_spans[#at])),
            field,
            name,
        );
        if !in_option {
            return value;
        }
        quote! {
            if lexgen_spans[#at][0] == #runtime::support::ABSENT { ::core::option::Option::None } else { ::core::option::Option::Some(#value) }
        }
    }

    /// A field made from `text`. If that fails it returns `None`, with an error of this name.
    fn field_from(
        &self,
        text: &TokenStream,
        Field { ty, sort, .. }: &Field,
        name: usize,
    ) -> TokenStream {
        match (sort, self.model.encoding) {
            (Payload::Str, Encoding::Chars) | (Payload::Bytes, Encoding::Bytes) => text.clone(),
            (Payload::Bytes, _) => quote!(::core::primitive::str::as_bytes(#text)),
            _ => {
                let name = number(name);
                let (place, runtime) = (first_span(ty), self.runtime);
                let value = quote_spanned!(place=> #runtime::support::convert::<#ty, _>(#text).lexgen_payload());
                quote!(#runtime::support::payload(#value, lexgen_context, #name)?)
            }
        }
    }

    /// Statements that run an action, and the variables in which they leave the fields.
    fn run_action(
        &self,
        action: &TokenStream,
        fields: &[Field],
    ) -> (TokenStream, Vec<TokenStream>) {
        let (place, runtime) = (first_span(action), self.runtime);
        let path = moved_to(place, runtime);
        let types = fields.iter().map(|field| &field.ty);
        let ty = if fields.len() == 1 { quote!(#(#types)*) } else { quote!((#(#types),*)) };
        let action = match action_form(action) {
            ActionForm::Text if !fields.is_empty() => {
                quote_spanned!(place=> |_| ::core::convert::From::from(#action))
            }
            ActionForm::Text | ActionForm::Literal => quote_spanned!(place=> |_| #action),
            ActionForm::Path if !fields.is_empty() => {
                quote_spanned!(place=> #path::support::given::<#ty, _>(#action).lexgen_action())
            }
            _ => action.clone(),
        };
        let result = quote_spanned! {place=>
            #path::support::run::<#ty, _, _, _>(lexgen_context, #action).lexgen_result().lexgen_converted()
        };
        let run = quote!(let lexgen_value = #runtime::support::finish(#result, lexgen_context)?;);
        let names: Vec<Ident> =
            (0..fields.len()).map(|at| format_ident!("lexgen_field_{at}", span = place)).collect();
        // A `let` with a type coerces its value, and so does a field of the variant.
        let bind = match fields {
            [] => quote_spanned!(place=> let _: () = lexgen_value;),
            [_] => quote_spanned!(place=> let #(#names)*: #ty = lexgen_value;),
            _ => quote_spanned!(place=> let (#(#names),*) = lexgen_value;),
        };
        (quote!(#run #bind), names.iter().map(|name| quote!(#name)).collect())
    }
}

/// What follows a variant's name in an expression or a pattern, with `values` for its fields.
pub(super) fn with_fields(fields: &[Field], values: Vec<TokenStream>) -> TokenStream {
    let names = fields.iter().filter_map(|field| field.name.as_ref());
    match fields.first() {
        None => TokenStream::new(),
        Some(Field { name: None, .. }) => quote!((#(#values),*)),
        Some(_) => quote!({ #(#names: #values),* }),
    }
}

fn first_span(tokens: &TokenStream) -> Span {
    shown_at(tokens.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span()))
}

/// Our own tokens, so placed that an error in a call that they start is shown at `place` alone.
pub(super) fn moved_to(place: Span, tokens: &TokenStream) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}
