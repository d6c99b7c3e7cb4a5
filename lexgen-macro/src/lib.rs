//! The procedural macro behind `lexgen::lexer!`. Depend on `lexgen-dfa`, not on this crate.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Expands the runtime's path, a `;` and a definition.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    lexgen_codegen::internals::expand(input.into()).into()
}
