//! Reads attributes by their paths, so that no word in their arguments is taken for one.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::diagnostic::{Diagnostic, Place};

/// One attribute, which may have come out of a `cfg_attr`.
pub(crate) struct Attribute {
    /// Its path, as in `doc` or `rustfmt::skip`.
    pub(crate) path: String,
    /// The span of its brackets.
    pub(crate) span: Span,
    /// What follows the path.
    input: Vec<TokenTree>,
    /// The predicates of the `cfg_attr`s around it.
    conditions: Vec<TokenStream>,
}

/// The attributes of a run of `#[…]`.
pub(crate) fn attributes(stream: &TokenStream) -> Vec<Attribute> {
    let brackets = stream.clone().into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some((group.stream(), group.span(), Vec::new())),
        _ => None,
    });
    let (mut waiting, mut found): (Vec<_>, _) = (brackets.collect(), Vec::new());
    while let Some((inside, span, conditions)) = waiting.pop() {
        let mut path = visible(inside);
        let is_in_path =
            |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is(token, ':');
        let input = path.split_off(path.iter().take_while(is_in_path).count());
        let path: String = path.iter().map(TokenTree::to_string).collect();
        let attribute = Attribute { path, span, input, conditions };
        match &attribute.arguments()[..] {
            [condition, inner @ ..] if attribute.path == "cfg_attr" => {
                let conditions =
                    [&attribute.conditions[..], std::slice::from_ref(condition)].concat();
                waiting.extend(inner.iter().map(|inner| (inner.clone(), span, conditions.clone())));
            }
            _ => found.push(attribute),
        }
    }
    found.reverse();
    found
}

/// The error for a `#[cfg]` among some attributes, since a macro cannot evaluate it.
pub(super) fn refused_cfg(stream: &TokenStream, place: Place) -> Option<Diagnostic> {
    attributes(stream).iter().any(|attribute| attribute.path == "cfg").then(|| {
        let message =
            "`#[cfg]` cannot be inside `lexer!`, which builds one automaton from all its rules";
        Diagnostic::error(place, message).help("put `#[cfg]` on the whole `lexer!`")
    })
}

impl Attribute {
    /// Whether it is a doc comment.
    pub(crate) fn is_doc(&self) -> bool {
        self.path == "doc" && self.input.first().is_some_and(|token| is(token, '='))
    }

    /// Whether it sets the level of some lints.
    pub(crate) fn is_lint_level(&self) -> bool {
        self.silences() || ["warn", "deny", "forbid"].contains(&self.path.as_str())
    }

    /// Whether it is `allow` or `expect`.
    pub(crate) fn silences(&self) -> bool {
        self.path == "allow" || self.path == "expect"
    }

    /// What is in its brackets, divided at the commas.
    pub(crate) fn arguments(&self) -> Vec<TokenStream> {
        let [TokenTree::Group(group)] = &self.input[..] else { return Vec::new() };
        let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
        let parts = tokens.split(|token| is(token, ',')).filter(|part| !part.is_empty());
        parts.map(|part| part.iter().cloned().collect()).collect()
    }
}

/// Prints a copy of a lint level. The original answers for an `expect`, so its copy is an `allow`.
impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { input, conditions, .. } = self;
        let level = quote::format_ident!("{}", if self.silences() { "allow" } else { &self.path });
        tokens.extend(match &conditions[..] {
            [] => quote!(#[#level #(#input)*]),
            _ => quote!(#[cfg_attr(all(#(#conditions),*), #level #(#input)*)]),
        });
    }
}

fn is(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// The tokens, with the first out of the invisible brackets that a `macro_rules!` fragment has.
fn visible(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = stream.into_iter().collect();
    while let Some(TokenTree::Group(group)) = tokens.first() {
        if group.delimiter() != Delimiter::None {
            break;
        }
        let inside = group.stream();
        tokens.splice(..1, inside);
    }
    tokens
}
