//! Prints what each rule does that is more than naming a token: its commands, and then its payload.

use proc_macro2::TokenStream;
use quote::quote;

use super::captures;
use super::tokens::Tokens;
use crate::check::{Command, Model, Rule};

/// With up to this many rules that do more than name a token, every caller of `next` gets a copy of
/// them, so that a state that accepts jumps straight to its rule. An action that is large stays a call.
const INLINED_RULES: usize = 32;

/// A rule that was refused has lost its pattern. Its action stays, for an editor to work in.
fn rules_with_arms(model: &Model) -> impl Iterator<Item = &Rule> {
    model.rules.iter().filter(|rule| {
        (rule.pattern.is_some() || rule.is_eof || rule.action.is_some())
            && rule.code as usize >= model.variants.len()
            && rule.code != model.skip
    })
}

/// The attribute of the function that runs the rules.
pub(super) fn inlining(model: &Model) -> TokenStream {
    if rules_with_arms(model).count() <= INLINED_RULES {
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    }
}

/// The body of `Lex::act`.
pub(super) fn act(tokens: &Tokens<'_>) -> TokenStream {
    let are_offered = captures::are_offered(tokens.model);
    let arms: Vec<TokenStream> =
        rules_with_arms(tokens.model).map(|rule| arm(tokens, rule, are_offered)).collect();
    if arms.is_empty() {
        return quote!(let _ = (lexgen_code, lexgen_context); ::core::option::Option::None);
    }
    let methods = tokens.use_methods();
    quote! {
        #methods
        match lexgen_code {
            #(#arms)*
            _ => ::core::option::Option::None,
        }
    }
}

fn arm(tokens: &Tokens<'_>, rule: &Rule, are_offered: bool) -> TokenStream {
    let runtime = tokens.runtime;
    let context = quote!(lexgen_context);
    let commands = rule.commands.iter().map(|&command| match command {
        Command::Push(mode) | Command::Goto(mode) => {
            let value = tokens.mode_value(mode);
            if matches!(command, Command::Push(_)) {
                quote!(#runtime::support::push(#context, #value);)
            } else {
                quote!(#runtime::Context::goto(#context, #value);)
            }
        }
        Command::Pop => quote!(#runtime::support::pop(#context)?;),
        Command::More => quote!(#runtime::Context::more(#context);),
    });
    let mut commands = quote!(#(#commands)*);
    if rule.is_empty {
        commands = quote!(#runtime::support::empty(#context, |#context| { #commands ::core::option::Option::Some(()) })?;);
    }
    let (code, token) = (tokens.spelling.outer_code(rule.code), tokens.rule_token(rule));
    let (levels, captures) = (&rule.lint_levels, captures::find(rule, are_offered, runtime));
    quote!(#levels #code => { #commands #captures #token })
}
