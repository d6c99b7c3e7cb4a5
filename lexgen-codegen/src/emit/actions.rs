//! Prints what each rule does that is more than naming a token: commands, actions and `FromStr`.

use lexgen_core::Encoding;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::tokens::Tokens;
use super::{number, shown_at};
use crate::check::{Command, Payload, Rule};

/// The body of `Lex::act`.
pub(super) fn act(tokens: &Tokens<'_>) -> TokenStream {
    let (model, runtime) = (tokens.model, tokens.runtime);
    // A rule that was refused has lost its pattern, and its action would only add errors.
    let has_arm = |rule: &&Rule| {
        (rule.pattern.is_some() || rule.is_eof)
            && rule.code as usize >= model.variants.len()
            && rule.code != model.skip
    };
    let arms: Vec<TokenStream> =
        model.rules.iter().filter(has_arm).map(|rule| arm(tokens, rule)).collect();
    if arms.is_empty() {
        return quote!(let _ = (lexgen_code, lexgen_context); ::core::option::Option::None);
    }
    quote! {
        #[allow(unused_imports)]
        use #runtime::support::{FromResult as _, IntoError as _};
        match lexgen_code {
            #(#arms)*
            _ => ::core::option::Option::None,
        }
    }
}

fn first_span(tokens: &TokenStream) -> Span {
    shown_at(tokens.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span()))
}

/// Our own tokens, so placed that an error in a call that they start is shown at `place` alone.
fn moved_to(place: Span, tokens: &TokenStream) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}

fn arm(tokens: &Tokens<'_>, rule: &Rule) -> TokenStream {
    let (model, runtime) = (tokens.model, tokens.runtime);
    let context = quote!(lexgen_context);
    let commands = rule.commands.iter().map(|&command| match command {
        Command::Push(mode) | Command::Goto(mode) => {
            let value = tokens.mode_value(mode);
            if matches!(command, Command::Push(_)) {
                quote!(#runtime::support::push(#context, #value);)
            } else {
                quote!(#context.goto(#value);)
            }
        }
        Command::Pop => quote!(#runtime::support::pop(#context)?;),
        Command::More => quote!(#context.more();),
    });

    let variant = rule.variant.map(|variant| &model.variants[variant]);
    let payload = variant.and_then(|variant| variant.payload.as_ref());
    let value = match (&rule.action, payload) {
        (Some(action), _) => {
            let ty = payload.map_or(quote!(()), |(ty, _)| ty.clone());
            let place = first_span(action);
            let path = moved_to(place, runtime);
            let result = quote_spanned!(place=> #path::support::run::<#ty, _, _>(#context, #action).result().converted());
            Some(quote!(#runtime::support::finish(#result, #context)?))
        }
        (None, None) => None,
        (None, Some((ty, payload))) => {
            let name =
                number(rule.variant.map_or(0, |variant| tokens.tables.payload_names[variant]));
            Some(match (payload, model.encoding) {
                (Payload::Parsed, _) => {
                    quote_spanned!(first_span(ty)=> #runtime::support::parse::<#ty, _>(#context, #name)?)
                }
                (Payload::Str, Encoding::Bytes) => {
                    quote!(#runtime::support::utf8(#context, #name)?)
                }
                (Payload::Bytes, Encoding::Chars) => quote!(#context.text().as_bytes()),
                _ => quote!(#context.text()),
            })
        }
    };
    let (code, effect) = (number(rule.code), value.iter());
    let token = match variant.map(|variant| &variant.name) {
        Some(name) if payload.is_some() => {
            quote!(::core::option::Option::Some(Self::#name(#value)))
        }
        Some(name) => quote!(#(#effect;)* ::core::option::Option::Some(Self::#name)),
        None => quote!(#(#effect;)* ::core::option::Option::None),
    };
    quote!(#code => { #(#commands)* #token })
}
