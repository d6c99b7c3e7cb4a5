//! Turns a `lexer!` definition into Rust: parse, check, plan, emit.
//!
//! The macro is a few lines over this crate. A build script can call `generate` instead, which
//! keeps the work out of each rebuild and leaves the generated code to be read.
#![forbid(unsafe_code)]

// To tell whether the compiler is the caller, and to ask it for a file's name.
extern crate proc_macro;

mod check;
mod diagnostic;
mod emit;
#[cfg(feature = "files")]
mod file;
mod plan;
mod syntax;
mod tables;

#[cfg(feature = "files")]
pub use file::{Error, generate};

/// What the macro and the `lexgen` command use. It may change in any release.
#[doc(hidden)]
pub mod internals {
    use std::path::Path;

    use proc_macro2::{TokenStream, TokenTree};

    pub use crate::check::{Command, Field, Mode, Model, Payload, Rule, RuleCaptures, Variant};
    pub use crate::diagnostic::{Diagnostic, Level, Place};
    #[cfg(feature = "files")]
    pub use crate::emit::state_name;
    #[cfg(all(feature = "files", feature = "logos"))]
    pub use crate::file::find_derives;
    #[cfg(feature = "files")]
    pub use crate::file::{
        Runtime, find_definitions, format, overwrites, standalone, text, with_large_stack,
    };
    #[cfg(feature = "logos")]
    pub use crate::syntax::logos::{Case, Derive, DeriveRule, DeriveVariant, SourceLifetime, Text};
    #[cfg(feature = "logos")]
    pub use crate::tables::leads::leads;
    pub use crate::tables::{Numbers, Tables};
    use crate::{check, diagnostic, emit, plan, syntax};

    /// Parses and checks the inside of one `lexer! { … }`. There is a model if there is an enum;
    /// after an error it lacks the rules at fault.
    pub fn analyze(definition: TokenStream) -> (Option<Model>, Vec<Diagnostic>) {
        analyze_within(definition, None, None)
    }

    /// Like [`analyze`], with the file beside which `include!` looks, and a limit on the states that
    /// overrules the definition's own.
    pub fn analyze_within(
        definition: TokenStream,
        source: Option<&Path>,
        limit: Option<usize>,
    ) -> (Option<Model>, Vec<Diagnostic>) {
        let mut diagnostics = diagnostic::Diagnostics::default();
        let mut definition = syntax::parse(definition, source, &mut diagnostics);
        definition.iter_mut().for_each(|it| it.state_limit = limit.or(it.state_limit));
        let model = definition.map(|definition| check::check(definition, &mut diagnostics));
        (model, diagnostics.into_list())
    }

    /// Like [`analyze_within`], for an enum with `#[derive(Logos)]`.
    #[cfg(feature = "logos")]
    pub fn analyze_derive(
        item: TokenStream,
        limit: Option<usize>,
    ) -> (Option<Model>, Vec<Diagnostic>) {
        let mut diagnostics = diagnostic::Diagnostics::default();
        let mut derive = syntax::logos::parse(item, &mut diagnostics);
        derive.iter_mut().for_each(|it| it.state_limit = limit.or(it.state_limit));
        let model = derive.map(|derive| check::logos::check(derive, &mut diagnostics));
        (model, diagnostics.into_list())
    }

    /// Expands `#[derive(Logos)]`. What logos builds in silence draws no warning here.
    #[cfg(feature = "logos")]
    pub fn expand_derive(item: TokenStream) -> TokenStream {
        let (model, diagnostics) = analyze_derive(item, None);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.level == Level::Error);
        let mut output: TokenStream = errors.map(emit::diagnostic).collect();
        output.extend(model.map(|model| emit(&model, &TokenStream::new())));
        output
    }

    /// The Rust for a model. `runtime` is the path of the `lexgen` crate.
    pub fn emit(model: &Model, runtime: &TokenStream) -> TokenStream {
        let (tables, plans) = plan(model);
        emit::code(model, &tables, &plans, runtime, &emit::Terse::default())
    }

    /// The same for people to read, with comments that only the formatter understands.
    #[cfg(feature = "files")]
    pub(crate) fn emit_named(model: &Model, runtime: &TokenStream) -> TokenStream {
        let (tables, plans) = plan(model);
        emit::code(model, &tables, &plans, runtime, &emit::Named::new(model, &plans))
    }

    fn plan(model: &Model) -> (Tables, Vec<plan::Plan>) {
        let sources = plan::sources(model);
        let tables = Tables::with_look_aheads(model, &plan::look_aheads(&sources));
        let plans = plan::plan(model, sources, &tables);
        (tables, plans)
    }

    /// Expands the runtime's path, a `;` and a definition.
    pub fn expand(input: TokenStream) -> TokenStream {
        let mut input = input.into_iter();
        let is_path =
            |token: &TokenTree| !matches!(token, TokenTree::Punct(p) if p.as_char() == ';');
        let runtime: TokenStream = input.by_ref().take_while(is_path).collect();
        let (model, diagnostics) = analyze(input.collect());
        let mut output: TokenStream = diagnostics.iter().map(emit::diagnostic).collect();
        output.extend(
            model.iter().flat_map(|model| &model.included).map(|file| emit::dependency(file)),
        );
        output.extend(model.map(|model| emit(&model, &runtime)));
        output
    }
}
