//! The procedural macro behind `lexgen::lexer!`. Depend on `lexgen-dfa`, not on this crate.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Expands the runtime's path, a `;` and a definition.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    lexgen_codegen::internals::expand(input.into()).into()
}

/// The path and the text of each file of Rust below the `src` of the crate that is being built.
#[doc(hidden)]
#[proc_macro]
pub fn sources(_: TokenStream) -> TokenStream {
    let root = std::env::var("CARGO_MANIFEST_DIR").unwrap_or_default() + "/src/";
    let (mut folders, mut entries) = (vec![String::new()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(root.clone() + &folder).into_iter().flatten().flatten() {
            let path = folder.clone() + &entry.file_name().to_string_lossy();
            if entry.path().is_dir() {
                folders.push(path + "/");
            } else if path.ends_with(".rs") && entry.path().is_file() {
                entries.push(format!("({path:?}, include_str!({:?})),", root.clone() + &path));
            }
        }
    }
    entries.sort();
    format!("&[{}]", entries.concat()).parse().unwrap_or_default()
}

/// Implements `Logos` for an enum of tokens. The documentation of `lexgen-logos` lists the attributes.
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(item: TokenStream) -> TokenStream {
    lexgen_codegen::internals::expand_derive(item.into()).into()
}
