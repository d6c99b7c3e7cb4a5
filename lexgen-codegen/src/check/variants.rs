//! The variants of the enum, in order of first mention.

use proc_macro2::{Span, TokenStream};
use rustc_hash::FxHashMap;
use syn::Lifetime;

use super::{Payload, Variant, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{
    Definition, Pattern, PatternKind, Rule, flattened, mentions_lifetime, source_text,
    with_lifetime,
};

/// The variants, and the variant of each of the definition's rules.
pub(super) fn collect(
    definition: &mut Definition,
    lifetime: &Lifetime,
    diagnostics: &mut Diagnostics,
) -> (Vec<Variant>, Vec<Option<usize>>) {
    let mut variants: Vec<Variant> = Vec::new();
    let mut index_of = FxHashMap::default();
    let mut variant_of = Vec::new();
    for rule in &mut definition.rules {
        if let Some(error) = refused_attribute(rule) {
            diagnostics.report(error);
            rule.attributes = TokenStream::new();
        }
        variant_of.push(rule.name.clone().as_ref().map(|name| {
            let index = *index_of.entry(unraw(name)).or_insert(variants.len());
            if let Some(variant) = variants.get_mut(index) {
                variant.literal = variant.literal.take().filter(|text| literal(rule) == Some(text));
                if let Some(error) = disagreement(variant, rule) {
                    diagnostics.report(error);
                    rule.pattern = Some(Pattern { kind: PatternKind::Invalid, place: rule.place });
                }
            } else {
                let payload =
                    rule.payload.clone().map(|ty| (ty.clone(), sort(&flattened(&ty), lifetime)));
                variants.push(Variant {
                    name: name.clone(),
                    attributes: Default::default(),
                    payload,
                    literal: literal(rule).cloned(),
                });
            }
            variants[index].attributes.extend(rule.attributes.clone());
            index
        }));
    }
    (variants, variant_of)
}

/// The error for a pattern in an attribute, where other generators have it.
fn refused_attribute(rule: &Rule) -> Option<Diagnostic> {
    let is_pattern =
        |words: &[String]| words == ["#", "[", "token"] || words == ["#", "[", "regex"];
    (rule.pattern.is_none() && flattened(&rule.attributes).windows(3).any(is_pattern)).then(|| {
        Diagnostic::error(rule.place, "a pattern comes after the token's name, not in an attribute")
            .help(r#"write `Name = "text"`, or `Name = r"regex"`"#)
    })
}

/// The input's lifetime, and whether the enum has it. A payload that borrows in any other way is
/// reported and mended, so that the stub compiles.
pub(super) fn lifetime(
    definition: &mut Definition,
    diagnostics: &mut Diagnostics,
) -> (Lifetime, bool) {
    let mut is_declared = definition.lifetime.is_some();
    let lifetime =
        definition.lifetime.clone().unwrap_or_else(|| Lifetime::new("'src", Span::call_site()));
    for rule in &mut definition.rules {
        let Some(ty) = &mut rule.payload else { continue };
        let (mended, fault) = with_lifetime(ty, &lifetime);
        let payload = source_text(&mended);
        if !is_declared && mentions_lifetime(&mended, &lifetime) {
            is_declared = true;
            let message = "this payload borrows, and the enum has no lifetime";
            let also = fault.map_or(String::new(), |_| format!(" and `{payload}`"));
            let help = format!("write `enum {}<{lifetime}>`{also}", definition.name);
            diagnostics.report(Diagnostic::error(rule.place, message).help(help));
        } else if let Some(place) = fault {
            let message = format!("a payload borrows for the input's lifetime, `{lifetime}`");
            diagnostics
                .report(Diagnostic::error(place, message).help(format!("write `{payload}`")));
        }
        if fault.is_some() {
            *ty = mended;
        }
    }
    (lifetime, is_declared)
}

fn sort(words: &[String], lifetime: &Lifetime) -> Payload {
    match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["&", "'", name, "str"] if lifetime.ident == name => Payload::Str,
        ["&", "'", name, "[", "u8"] if lifetime.ident == name => Payload::Bytes,
        _ => Payload::Parsed,
    }
}

fn literal(rule: &Rule) -> Option<&String> {
    let mut kind = &rule.pattern.as_ref()?.kind;
    if let PatternKind::NoCase(inner) = kind {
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

fn disagreement(variant: &Variant, rule: &Rule) -> Option<Diagnostic> {
    let first = variant.payload.as_ref().map(|(ty, _)| ty);
    let is_broken = rule.pattern.as_ref().is_some_and(|p| matches!(p.kind, PatternKind::Invalid));
    if is_broken || first.map(flattened) == rule.payload.as_ref().map(flattened) {
        return None;
    }
    let name = &variant.name;
    let written = first.map_or(name.to_string(), |ty| format!("{name}({})", source_text(ty)));
    let error = Diagnostic::error(
        rule.place,
        format!("`{name}` has a different payload here than where it is first named"),
    );
    Some(error.help(format!("every rule for a variant repeats its payload: write `{written}`")))
}
