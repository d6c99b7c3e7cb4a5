//! The variants of the enum, in order of first mention.

use proc_macro2::{Ident, Span, TokenStream};
use rustc_hash::{FxHashMap, FxHashSet};
use syn::Lifetime;

use super::{Field, Payload, Variant, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{
    Attribute, Definition, Pattern, PatternKind, Rule, attributes, flattened, mentions_lifetime,
    source_text, with_lifetime,
};

/// The variants, and the variant of each of the definition's rules.
pub(super) fn collect(
    definition: &mut Definition,
    lifetime: &Lifetime,
    diagnostics: &mut Diagnostics,
) -> (Vec<Variant>, Vec<Option<usize>>) {
    let mut variants: Vec<Variant> = Vec::new();
    let mut index_of = FxHashMap::default();
    let mut with_text = FxHashSet::default();
    let mut variant_of = Vec::new();
    for rule in &mut definition.rules {
        if let Some(error) = refused_attribute(rule) {
            diagnostics.report(error);
            rule.attributes = TokenStream::new();
        }
        variant_of.push(rule.name.clone().map(|name| {
            let index = *index_of.entry(unraw(&name)).or_insert(variants.len());
            if index == variants.len() {
                variants.push(declared(name, rule, lifetime));
            }
            // A discriminant says nothing of the text.
            if rule.discriminant.is_none() {
                let is_first = with_text.insert(index);
                let known = variants[index].literal.take();
                variants[index].literal =
                    literal(rule).filter(|&text| is_first || known.as_ref() == Some(text)).cloned();
            }
            let error = merge(&mut variants[index], rule).or_else(|| unfilled(rule));
            if let Some(error) = error {
                diagnostics.report(error);
                rule.pattern = Some(Pattern { kind: PatternKind::Invalid, place: rule.place });
            }
            if !has_same_fields(&variants[index], rule) {
                // It returns another type, and would only add errors.
                rule.action = None;
            }
            index
        }));
    }
    (variants, variant_of)
}

/// The variant that a rule is the first to name.
fn declared(name: Ident, rule: &Rule, lifetime: &Lifetime) -> Variant {
    let fields = rule.fields.iter().map(|field| Field {
        attributes: TokenStream::new(),
        name: field.name.clone(),
        ty: field.ty.clone(),
        sort: sort(&flattened(&field.ty), lifetime),
    });
    let (attributes, fields) = (TokenStream::new(), fields.collect());
    Variant { name, attributes, fields, discriminant: None, literal: None }
}

/// Adds what a rule says of its variant, and returns the error if the two disagree.
fn merge(variant: &mut Variant, rule: &Rule) -> Option<Diagnostic> {
    variant.attributes.extend(rule.attributes.clone());
    for (field, written) in variant.fields.iter_mut().zip(&rule.fields) {
        // A rule that repeats the payload may well repeat its attributes.
        if flattened(&field.attributes) != flattened(&written.attributes) {
            field.attributes.extend(written.attributes.clone());
        }
    }
    if rule.discriminant.is_some() && variant.discriminant.is_some() {
        let message = format!("`{}` already has a discriminant", variant.name);
        return Some(Diagnostic::error(rule.place, message));
    }
    variant.discriminant = variant.discriminant.take().or(rule.discriminant.clone());
    disagreement(variant, rule)
}

/// The error for a rule whose fields nothing would fill.
fn unfilled(rule: &Rule) -> Option<Diagnostic> {
    if rule.action.is_some() || rule.pattern.is_none() || is_broken(rule) {
        return None;
    }
    let (message, help) = match &rule.fields[..] {
        [only] if only.name.is_none() && flattened(&only.ty) == ["&", "'", "static", "str"] => (
            "the token's text does not live for `'static`",
            r#"write `&'src str`, in an enum that has `<'src>`; or give a constant: `=> "text"`"#,
        ),
        [first, _, ..] if first.name.is_none() => (
            "the token's text cannot fill several fields",
            "return a tuple of them from an action, or name the fields and capture each",
        ),
        _ => return None,
    };
    Some(Diagnostic::error(rule.place, message).help(help))
}

fn is_broken(rule: &Rule) -> bool {
    rule.pattern.as_ref().is_some_and(|pattern| matches!(pattern.kind, PatternKind::Invalid))
}

/// The error for a pattern in an attribute, where other generators have it.
fn refused_attribute(rule: &Rule) -> Option<Diagnostic> {
    let is_pattern = |it: &Attribute| it.path == "token" || it.path == "regex";
    (rule.pattern.is_none() && attributes(&rule.attributes).iter().any(is_pattern)).then(|| {
        Diagnostic::error(rule.place, "a pattern comes after the token's name, not in an attribute")
            .help(r#"write `Name = "text"`, or `Name = r"regex"`"#)
    })
}

/// The input's lifetime, and whether the enum has it. A payload or a state that borrows with no name for it is
/// reported and mended, so that the stub compiles.
pub(super) fn lifetime(
    definition: &mut Definition,
    diagnostics: &mut Diagnostics,
) -> (Lifetime, bool) {
    let mut is_declared = definition.lifetime.is_some();
    let lifetime =
        definition.lifetime.clone().unwrap_or_else(|| Lifetime::new("'src", Span::call_site()));
    let fields = definition.rules.iter_mut().flat_map(|Rule { fields, place, .. }| {
        fields.iter_mut().map(|field| (&mut field.ty, *place))
    });
    for (ty, rule_place) in fields {
        let (mended, fault) = with_lifetime(ty, &lifetime);
        let payload = source_text(&mended);
        if !is_declared && mentions_lifetime(&mended, &lifetime) {
            is_declared = true;
            let message = "this payload borrows, and the enum has no lifetime";
            let also = fault.map_or(String::new(), |_| format!(" and `{payload}`"));
            let help = format!("write `enum {}<{lifetime}>`{also}", definition.name);
            diagnostics.report(Diagnostic::error(rule_place, message).help(help));
        } else if let Some(place) = fault {
            let message = format!("a payload borrows for the input's lifetime, `{lifetime}`");
            diagnostics
                .report(Diagnostic::error(place, message).help(format!("write `{payload}`")));
        }
        if fault.is_some() {
            *ty = mended;
        }
    }
    if let Some(state) = &mut definition.state {
        let own = Lifetime::new("'state", Span::call_site());
        let (mended, fault) = with_lifetime(state, &own);
        let is_named = flattened(state).iter().any(|word| word == "'");
        if let Some(place) = fault.filter(|_| !is_named && definition.state_lifetime.is_none()) {
            let help = format!("write `type State<{own}> = {};`", source_text(&mended));
            let error = Diagnostic::error(place, "this state borrows, and has no lifetime");
            diagnostics.report(error.help(help));
            (*state, definition.state_lifetime) = (mended, Some(own));
        }
    }
    (lifetime, is_declared)
}

pub(super) fn sort(words: &[String], lifetime: &Lifetime) -> Payload {
    match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["&", "'", name, "str"] if lifetime.ident == name => Payload::Str,
        ["&", "'", name, "[", "u8"] if lifetime.ident == name => Payload::Bytes,
        _ => Payload::Parsed,
    }
}

fn literal(rule: &Rule) -> Option<&String> {
    let mut kind = &rule.pattern.as_ref()?.kind;
    if let PatternKind::NoCase(inner, _) = kind {
        kind = &inner.kind;
    }
    match kind {
        PatternKind::Text(text)
            if !text.chars().any(|c| c.is_control() || c == '`') && !text.trim().is_empty() =>
        {
            Some(text)
        }
        _ => None,
    }
}

fn has_same_fields(variant: &Variant, rule: &Rule) -> bool {
    let first = variant.fields.iter().map(|field| (&field.name, flattened(&field.ty)));
    first.eq(rule.fields.iter().map(|field| (&field.name, flattened(&field.ty))))
}

fn disagreement(variant: &Variant, rule: &Rule) -> Option<Diagnostic> {
    if is_broken(rule) || has_same_fields(variant, rule) {
        return None;
    }
    let name = &variant.name;
    let fields = variant.fields.iter().map(|Field { name, ty, .. }| match name {
        Some(name) => format!("{name}: {}", source_text(ty)),
        None => source_text(ty),
    });
    let fields = fields.collect::<Vec<_>>().join(", ");
    let written = match variant.fields.first() {
        None => name.to_string(),
        Some(Field { name: None, .. }) => format!("{name}({fields})"),
        Some(_) => format!("{name} {{ {fields} }}"),
    };
    let error = Diagnostic::error(
        rule.place,
        format!("`{name}` has a different payload here than where it is first named"),
    );
    Some(error.help(format!("every rule for a variant repeats its payload: write `{written}`")))
}
