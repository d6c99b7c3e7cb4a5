//! Prints a model, its tables and its plans as Rust. Nothing here can fail.
//!
//! All that does not involve the user's own code goes in a private module, where none of the
//! user's names can shadow anything. Outside it, paths are absolute and variables start with
//! `lexgen_`, since a macro's hygiene does not keep a pattern from naming the user's constant.

mod actions;
mod captures;
mod constructors;
mod data;
mod kinds;
mod lex_impl;
#[cfg(feature = "logos")]
pub(crate) mod logos;
#[cfg(feature = "files")]
mod named;
mod payloads;
mod printer;
mod scan;
mod spelling;
mod states;
mod streams;
mod tokens;

use std::path::Path;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

#[cfg(feature = "files")]
pub(crate) use named::Named;
#[cfg(feature = "files")]
pub use named::state_name;
use spelling::Spelling;
pub(crate) use spelling::Terse;

use crate::check::Model;
use crate::diagnostic::{Diagnostic, Level};
use crate::plan::Plan;
use crate::tables::Tables;

pub(crate) fn code(
    model: &Model,
    tables: &Tables,
    plans: &[Plan],
    runtime: &TokenStream,
    spelling: &dyn Spelling,
) -> TokenStream {
    #[cfg(feature = "logos")]
    if let Some(derive) = &model.logos {
        return logos::implementation(model, derive, tables, plans, spelling);
    }
    let tokens = tokens::Tokens::new(model, tables, runtime, spelling);
    let (enums, allowed) = (tokens.enums(), tokens.allowed());
    let (named_kind, kind) = (tokens.named_kind(), tokens.unnamed_kind());
    let (implementations, of_kind) = (tokens.implementations(plans), tokens.kind_implementations());
    // Before the scan, which defines the sets that both have used.
    let captures = captures::functions(model, spelling);
    let (scan, data) = (scan::scan(model, plans, spelling), data::tables(tables));
    let in_block = tokens.allow(quote!(dead_code, clippy::all, clippy::pedantic, clippy::nursery));
    let in_module =
        tokens.allow(quote!(unused, unreachable_pub, non_camel_case_types, trivial_numeric_casts));
    let mentions = tokens.mentions();
    quote! {
        #enums
        #named_kind

        #in_block
        #allowed
        const _: () = {
            #in_module
            mod lexgen_generated {
                use #runtime::support::{self, GAVE_UP, Found, LOOKED_UP, NO_RULE, REACH};

                #scan
                #captures
                #kind
                #data
            }

            #implementations
            #of_kind
            #mentions
        };
    }
}

/// An item that makes the compiler, and so Cargo, know that the code depends on `file`.
pub(crate) fn dependency(file: &Path) -> TokenStream {
    let file = file.to_string_lossy();
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#file);
    )
}

/// A `compile_error!`, or for a warning the use of a deprecated item, which is all that stable
/// Rust offers a macro.
pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> TokenStream {
    let Diagnostic { level, place, message, help } = diagnostic;
    let text = help.as_ref().map_or(message.clone(), |help| format!("{message}\nhelp: {help}"));
    let mut text = Literal::string(&text);
    text.set_span(place.last);
    match level {
        // The error spans from the macro's path to its braces, so those take the two ends.
        Level::Error => {
            let mut tokens = quote_spanned!(place.first=> ::core::compile_error!);
            tokens.extend(quote_spanned!(place.last=> { #text }));
            tokens
        }
        Level::Warning => {
            let name = quote_spanned!(place.first=> lexgen_warning);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    const lexgen_warning: () = ();
                    #name
                };
            }
        }
    }
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// A span that errors show at `place`, but that lints know to be generated.
fn shown_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}
