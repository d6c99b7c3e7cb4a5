//! Parses the enum around logos' attributes: its name, its parameters and its variants.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Lifetime;

use super::attributes::{metas, option, rule};
use super::derive::{Derive, DeriveVariant, SourceLifetime};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::action::expression_length;
use crate::syntax::cursor::{Cursor, Parsed};
#[cfg(feature = "files")]
use crate::syntax::rust::idents;
use crate::syntax::rust::type_length;

/// Parses an item. After a mistake in an attribute it goes on from the next argument or attribute.
pub(crate) fn parse(item: TokenStream, diagnostics: &mut Diagnostics) -> Option<Derive> {
    let parsed = enumeration(&mut Cursor::new(item, Span::call_site()), diagnostics);
    parsed.map_err(|error| diagnostics.report(error)).ok()
}

fn enumeration(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Derive> {
    let groups = attributes(cursor);
    let visibility = visibility(cursor);
    if !cursor.eat_word("enum") {
        return Err(Diagnostic::error(cursor.span(), "`Logos` can be derived only for an enum"));
    }
    let name = cursor.ident("the enum's name")?;
    let Some((TokenTree::Group(body), generics)) = cursor.rest().split_last() else {
        return Err(cursor.expected("the enum's variants"));
    };
    let mut derive = Derive {
        attributes: TokenStream::new(),
        visibility,
        name,
        generics: generics.iter().cloned().collect(),
        lifetimes: Vec::new(),
        types: Vec::new(),
        source_lifetime: SourceLifetime::Implicit,
        runtime: None,
        extras: None,
        error: None,
        error_callback: None,
        is_utf8: None,
        state_limit: None,
        subpatterns: Vec::new(),
        variants: Vec::new(),
        rules: Vec::new(),
    };
    let mut body = Cursor::inside(body);
    parameters(cursor, &mut derive)?;

    let mut seen = Vec::new();
    for group in groups {
        let mut is_ours = false;
        for (name, mut rest) in metas(&group) {
            if name == "logos" {
                is_ours = true;
                option(&mut rest, &mut derive, &mut seen, diagnostics);
            } else if name == "token" || name == "regex" {
                let error =
                    Diagnostic::error(name.span(), format!("`#[{name}]` goes on a variant"));
                diagnostics.report(error.help(r#"to skip text, write `#[logos(skip r"…")]`"#));
            }
        }
        derive.attributes.extend((!is_ours).then(|| quote!(# #group)));
    }
    while !body.is_empty() {
        variant(&mut body, &mut derive, diagnostics)?;
    }
    Ok(derive)
}

/// The brackets of each attribute that `tokens` starts with.
pub(crate) fn attribute_groups(tokens: &[TokenTree]) -> impl Iterator<Item = &Group> {
    tokens.chunks(2).map_while(|pair| match pair {
        [TokenTree::Punct(hash), TokenTree::Group(group)] if hash.as_char() == '#' => Some(group),
        _ => None,
    })
}

/// Whether an attribute is a `derive` with `Logos` in it.
#[cfg(feature = "files")]
pub(crate) fn derives_logos(brackets: &Group) -> bool {
    let has_logos =
        |list: &[TokenTree]| idents(&list.iter().cloned().collect()).any(|w| w == "Logos");
    metas(brackets).iter().any(|(name, rest)| name == "derive" && has_logos(rest.rest()))
}

/// Attributes with `Logos` taken out of each `derive`.
#[cfg(feature = "files")]
pub(crate) fn without_derive(attributes: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = attributes.clone().into_iter().collect();
    let strip = |brackets: &Group| {
        if !derives_logos(brackets) {
            return quote!(# #brackets);
        }
        let derives = metas(brackets).into_iter().filter(|(name, _)| name == "derive");
        let paths =
            derives.flat_map(|(_, mut list)| super::attributes::arguments(&mut list)).flatten();
        let paths = paths.map(|path| path.rest().iter().cloned().collect::<TokenStream>());
        let others: Vec<_> =
            paths.filter(|path| idents(path).all(|word| word != "Logos")).collect();
        if others.is_empty() { TokenStream::new() } else { quote!(#[derive(#(#others),*)]) }
    };
    attribute_groups(&tokens).map(strip).collect()
}

fn attributes(cursor: &mut Cursor) -> Vec<Group> {
    let groups: Vec<Group> = attribute_groups(cursor.rest()).cloned().collect();
    cursor.at += 2 * groups.len();
    groups
}

fn visibility(cursor: &mut Cursor) -> TokenStream {
    let start = cursor.at;
    if cursor.eat_word("pub") {
        cursor.eat_group(Delimiter::Parenthesis);
    }
    cursor.since(start)
}

fn parameters(cursor: &mut Cursor, derive: &mut Derive) -> Parsed<()> {
    if !cursor.eat("<") {
        return Ok(());
    }
    let mut depth = 1;
    while !cursor.sees(">") {
        attributes(cursor);
        let (start, apostrophe) = (cursor.at, cursor.span());
        if cursor.sees_word("const") {
            return Err(Diagnostic::error(
                apostrophe,
                "a token enum cannot have a const parameter",
            ));
        }
        let (is_lifetime, ident) = (cursor.eat("'"), cursor.ident("a parameter")?);
        while !(cursor.is_empty() || depth == 1 && (cursor.sees(",") || cursor.sees(">"))) {
            depth += i32::from(cursor.sees("<")) - i32::from(cursor.sees(">"));
            cursor.at += if cursor.sees("->") { 2 } else { 1 };
        }
        if is_lifetime {
            derive.lifetimes.push((Lifetime { apostrophe, ident }, cursor.since(start)));
        } else {
            derive.types.push((ident, None));
        }
        cursor.eat(",");
    }
    Ok(())
}

fn variant(cursor: &mut Cursor, derive: &mut Derive, diagnostics: &mut Diagnostics) -> Parsed<()> {
    let groups = attributes(cursor);
    visibility(cursor);
    let name = cursor.ident("a variant")?;
    let start = cursor.at;
    let fields =
        cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::Brace));
    if cursor.eat("=") {
        cursor.at += expression_length(cursor.rest());
    }
    let rest = cursor.since(start);
    if !cursor.is_empty() {
        cursor.expect(",")?;
    }

    let payload = fields.as_ref().and_then(only_field);
    let (mut attributes, first_rule) = (TokenStream::new(), derive.rules.len());
    for group in groups {
        let mut is_ours = false;
        for (name, mut rest) in metas(&group) {
            if name == "token" || name == "regex" {
                is_ours = true;
                let variant = Some(derive.variants.len());
                match rule(&mut rest, variant, name == "regex") {
                    Ok(rule) => derive.rules.push(rule),
                    Err(error) => diagnostics.report(error),
                }
            } else if name == "error" && rest.is_empty() {
                let message = "since logos 0.13, an error is an `Err` and not a variant";
                let help = "remove `#[error]`; the lexer's items are `Result`s";
                diagnostics.report(Diagnostic::error(name.span(), message).help(help));
            }
        }
        attributes.extend((!is_ours).then(|| quote!(# #group)));
    }
    if let (Some(fields), None, true) = (&fields, &payload, derive.rules.len() > first_rule) {
        let message = "a variant with a pattern can have one field at most, without a name";
        let help = "put the values in a tuple or a struct, which its callback makes";
        diagnostics.report(Diagnostic::error(fields.span(), message).help(help));
        derive.rules.truncate(first_rule);
    }
    derive.variants.push(DeriveVariant { attributes, name, payload, rest });
    Ok(())
}

/// The type in `(Type)`.
fn only_field(fields: &Group) -> Option<TokenStream> {
    let mut cursor = Cursor::inside(fields);
    attributes(&mut cursor);
    let start = cursor.at;
    cursor.at += type_length(cursor.rest());
    let ty = cursor.since(start);
    cursor.eat(",");
    (fields.delimiter() == Delimiter::Parenthesis && cursor.is_empty() && !ty.is_empty())
        .then_some(ty)
}
