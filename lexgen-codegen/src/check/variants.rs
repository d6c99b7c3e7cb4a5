//! The variants of the enum, in order of first mention.

use rustc_hash::FxHashMap;
use syn::Lifetime;

use super::{Payload, Variant, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Definition, PatternKind, Rule, flattened, mentions_lifetime, source_text};

/// The variants, and the variant of each of the definition's rules.
pub(super) fn collect(
    definition: &Definition,
    lifetime: &Lifetime,
    diagnostics: &mut Diagnostics,
) -> (Vec<Variant>, Vec<Option<usize>>) {
    let mut variants: Vec<Variant> = Vec::new();
    let mut index_of = FxHashMap::default();
    let mut variant_of = Vec::new();
    for rule in &definition.rules {
        let is_conditional =
            flattened(&rule.attributes).windows(3).any(|words| words == ["#", "[", "cfg"]);
        if is_conditional {
            let error = Diagnostic::error(
                rule.place,
                "a rule cannot have `#[cfg]`, as the automaton is built from all rules",
            );
            diagnostics.report(error.help("put `#[cfg]` on the whole `lexer!`"));
        }
        variant_of.push(rule.name.as_ref().map(|name| {
            let index = *index_of.entry(unraw(name)).or_insert(variants.len());
            if let Some(variant) = variants.get_mut(index) {
                variant.literal = variant.literal.take().filter(|text| literal(rule) == Some(text));
                if let Some(error) = disagreement(variant, rule) {
                    diagnostics.report(error);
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
            if !is_conditional {
                variants[index].attributes.extend(rule.attributes.clone());
            }
            index
        }));
    }
    (variants, variant_of)
}

/// Whether the enum needs a lifetime that it does not declare.
pub(super) fn lacks_lifetime(
    definition: &Definition,
    lifetime: &Lifetime,
    diagnostics: &mut Diagnostics,
) -> bool {
    let borrows =
        |rule: &&Rule| rule.payload.as_ref().is_some_and(|ty| mentions_lifetime(ty, lifetime));
    let Some(rule) =
        definition.rules.iter().find(borrows).filter(|_| definition.lifetime.is_none())
    else {
        return false;
    };
    let error = Diagnostic::error(
        rule.place,
        format!("this payload borrows for `{lifetime}`, which the enum does not declare"),
    );
    diagnostics.report(error.help(format!("write `enum {}<{lifetime}>`", definition.name)));
    true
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
