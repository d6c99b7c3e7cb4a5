//! What a rule's own words say of captures: where it marks them, and where its Rust takes them.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::rust::flattened;
use super::{Pattern, PatternKind};
use crate::diagnostic::Place;

impl Pattern {
    /// The name and the place of each `as` in the pattern itself, and not in the `let`s that it uses.
    pub(crate) fn captures(&self) -> Vec<(&str, Place)> {
        let (mut captures, mut worklist) = (Vec::new(), vec![self]);
        while let Some(Self { kind, place }) = worklist.pop() {
            match kind {
                PatternKind::Capture(inner, name) => {
                    captures.push((name.as_str(), *place));
                    worklist.push(inner);
                }
                PatternKind::Sequence(parts) | PatternKind::Choice(parts) => {
                    worklist.extend(parts.iter().rev())
                }
                PatternKind::Repeat(inner, _) | PatternKind::NoCase(inner, _) => {
                    worklist.push(inner)
                }
                PatternKind::Combine(first, others) => {
                    worklist.extend(others.iter().rev().map(|(_, other)| other).chain([&**first]));
                }
                _ => {}
            }
        }
        captures
    }
}

/// The `T` of a type that is written `Option<T>`, under any path.
pub(crate) fn option_of(ty: &TokenStream) -> Option<TokenStream> {
    let mut cursor = Cursor::new(ty.clone(), Span::call_site());
    if let [TokenTree::Group(fragment)] = cursor.rest() {
        return option_of(&fragment.stream())
            .filter(|_| fragment.delimiter() != Delimiter::Bracket);
    }
    cursor.eat("::");
    while cursor.ident("a name").ok()? != "Option" {
        cursor.expect("::").ok()?;
    }
    cursor.eat("::");
    cursor.expect("<").ok()?;
    let (_, inside) = cursor.rest().split_last()?;
    Some(inside.iter().cloned().collect())
}

/// The names that a closure passes as literals to `capture` and `capture_span` of its parameter.
/// This serves only messages: an action may read any capture in other ways.
pub(crate) fn captures_read(action: &TokenStream) -> Vec<(String, Span)> {
    let words = flattened(action);
    let parameter =
        words.iter().skip_while(|word| *word != "|").find(|word| *word != "|" && *word != "mut");
    let (mut read, mut worklist) = (Vec::new(), vec![action.clone()]);
    while let Some(stream) = worklist.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            worklist.push(group.stream());
            let [.., TokenTree::Ident(receiver), _, TokenTree::Ident(method)] = &tokens[..at]
            else {
                continue;
            };
            if parameter.is_some_and(|name| receiver == name)
                && (method == "capture" || method == "capture_span")
            {
                let name = syn::parse_str::<syn::LitStr>(&group.stream().to_string());
                read.extend(name.map(|name| (name.value(), group.span())));
            }
        }
    }
    read
}
