//! What an enum with `#[derive(Logos)]` means: a model of one mode, whose rules are in the order of
//! their priorities.

mod judge;
mod patterns;

use std::cmp::Reverse;

use lexgen_core::{Alphabet, Encoding, Limit, Pattern, lexer};
use proc_macro2::{Ident, Span, TokenStream};
use syn::Lifetime;

use super::lints::RULE_LIMIT;
use super::too_large::SYMBOL_LIMIT;
use super::{Field, Mode, Model, Payload, Rule, Variant, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::logos::{Derive, DeriveRule, SourceLifetime};
use crate::syntax::source_text;
use patterns::Lowering;

/// Higher than for `lexer!`, because logos has no limit and its users have written none.
const DEFAULT_STATE_LIMIT: usize = 200_000;

pub(crate) fn check(mut derive: Derive, diagnostics: &mut Diagnostics) -> Model {
    if derive.rules.len().max(derive.variants.len()) > RULE_LIMIT {
        let message = format!("a lexer can have {RULE_LIMIT} rules and variants at most");
        diagnostics.report(Diagnostic::error(derive.name.span(), message));
        derive.rules.clear();
        derive.variants.clear();
    }
    let lifetime = source_lifetime(&derive, diagnostics);
    let (encoding, patterns) = lower(&mut derive, diagnostics);
    let rules = derive.rules.iter().zip(patterns);
    let mut rules: Vec<Rule> =
        rules.map(|(written, pattern)| rule(&derive, written, pattern)).collect();
    let limit = Limit::new(derive.state_limit.unwrap_or(DEFAULT_STATE_LIMIT));
    let (alphabet, mode) = automaton(&derive, &mut rules, encoding, limit, diagnostics);

    let mut model = Model {
        name: derive.name.clone(),
        attributes: derive.attributes.clone(),
        visibility: derive.visibility.clone(),
        lifetime: (lifetime, !derive.lifetimes.is_empty()),
        error: derive.error.clone(),
        state: derive.extras.clone(),
        state_lifetime: None,
        mentions: Default::default(),
        type_attributes: TokenStream::new(),
        kind_enum: None,
        mode_enum: None,
        encoding,
        skips_mark: false,
        included: Vec::new(),
        limit,
        alphabet,
        variants: variants(&derive, encoding),
        rules,
        modes: vec![mode],
        skip: 0,
        logos: None,
    };
    model.assign_codes();
    judge::judge(&model, &derive, diagnostics);
    Model { logos: Some(Box::new(derive)), ..model }
}

/// The lifetime of the source. Reports the enum's parameters that are left undecided.
fn source_lifetime(derive: &Derive, diagnostics: &mut Diagnostics) -> Lifetime {
    for (name, _) in derive.types.iter().filter(|(_, ty)| ty.is_none()) {
        let error = Diagnostic::error(name.span(), format!("the lexer needs a type for `{name}`"));
        diagnostics.report(error.help(format!("write `#[logos(type {name} = …)]`")));
    }
    let mut name = "'s".to_owned();
    match (&derive.source_lifetime, &derive.lifetimes[..]) {
        (SourceLifetime::Named(lifetime), _) => return lifetime.clone(),
        (SourceLifetime::Implicit, [] | [_]) => {}
        (SourceLifetime::Implicit, [(first, _), ..]) => {
            let message = "with several lifetimes, the enum has to say which is the source's";
            let help = format!("write `#[logos(lifetime = {first})]`, or `lifetime = none`");
            diagnostics.report(Diagnostic::error(first.ident.span(), message).help(help));
            return first.clone();
        }
        (SourceLifetime::Fresh, lifetimes) => {
            while lifetimes.iter().any(|(lifetime, _)| lifetime.to_string() == name) {
                name.push('_');
            }
        }
    }
    Lifetime::new(&name, Span::call_site())
}

/// What the lexer reads, and each rule's pattern. Fills in the default priorities.
fn lower(derive: &mut Derive, diagnostics: &mut Diagnostics) -> (Encoding, Vec<Option<Pattern>>) {
    let attempt = |encoding| {
        let mut lowering = Lowering::new(derive, encoding);
        let lowered: Vec<_> = derive.rules.iter().map(|rule| lowering.rule(rule)).collect();
        (lowering, lowered)
    };
    let (mut lowering, mut lowered) =
        attempt(if derive.is_utf8 == Some(false) { Encoding::Bytes } else { Encoding::Chars });
    // Before 0.16, a byte string was how an enum said that it reads bytes.
    if lowering.has_binary_string && derive.is_utf8.is_none() {
        (lowering, lowered) = attempt(Encoding::Bytes);
    }
    lowering.errors.into_iter().for_each(|error| diagnostics.report(error));
    let patterns = derive.rules.iter_mut().zip(lowered).map(|(rule, lowered)| {
        let (pattern, priority) = lowered?;
        rule.priority.get_or_insert(priority);
        // Before 0.16, `skip r" *"` was allowed, and to skip nothing is to do nothing.
        let may_skip_nothing = priority == 0 && rule.is_skipped && !pattern.has_assertion();
        Some(if may_skip_nothing {
            pattern.difference(Pattern::sequence(Vec::new()))
        } else {
            pattern
        })
    });
    (lowering.encoding, patterns.collect())
}

fn rule(derive: &Derive, written: &DeriveRule, pattern: Option<Pattern>) -> Rule {
    let variant = written.variant.filter(|_| !written.is_skipped);
    let literal = || source_text(&quote::ToTokens::to_token_stream(&written.text.literal));
    Rule {
        variant,
        name: written.variant.map_or_else(literal, |at| unraw(&derive.variants[at].name)),
        place: written.text.place(),
        pattern,
        too_large: None,
        captures: None,
        is_eof: false,
        is_empty: false,
        commands: Vec::new(),
        action: written.callback.clone(),
        lint_levels: TokenStream::new(),
        code: 0,
    }
}

/// Without a callback a field is the text itself, whatever its type is called.
fn variants(derive: &Derive, encoding: Encoding) -> Vec<Variant> {
    let sort = if encoding == Encoding::Bytes { Payload::Bytes } else { Payload::Str };
    let field = |ty| Field { attributes: TokenStream::new(), name: None, ty, sort };
    let variants = derive.variants.iter().map(|variant| Variant {
        name: variant.name.clone(),
        attributes: variant.attributes.clone(),
        fields: variant.payload.clone().map(field).into_iter().collect(),
        discriminant: None,
        literal: None,
    });
    variants.collect()
}

/// If the automaton is too large, it is built without any rule.
fn automaton(
    derive: &Derive,
    rules: &mut [Rule],
    encoding: Encoding,
    limit: Limit,
    diagnostics: &mut Diagnostics,
) -> (Alphabet, Mode) {
    let mut listed: Vec<usize> = (0..rules.len()).collect();
    listed.sort_by_key(|&rule| Reverse(derive.rules[rule].priority));
    let (mut live, patterns): (Vec<usize>, Vec<Pattern>) =
        listed.iter().filter_map(|&rule| Some((rule, rules[rule].pattern.clone()?))).unzip();
    let build = |patterns: &[Pattern], limit| {
        let alphabet = lexer::alphabet(patterns, encoding, limit).ok();
        let alphabet = alphabet.filter(|alphabet| alphabet.len() <= SYMBOL_LIMIT).ok_or(None)?;
        let automaton = lexer::Mode::new(patterns, &alphabet, limit).map_err(|e| Some(e.rule))?;
        Ok((alphabet, automaton))
    };
    let (alphabet, automaton) =
        build(&patterns, limit).unwrap_or_else(|costliest: Option<usize>| {
            let costliest = costliest.map(|at| &rules[live[at]]);
            diagnostics.report(judge::too_large(derive, costliest, limit));
            rules.iter_mut().for_each(|rule| rule.too_large = rule.pattern.take());
            live.clear();
            build(&[], Limit::default()).expect("no rules are within the limit")
        });
    let (name, attributes) = (Ident::new("Main", Span::call_site()), TokenStream::new());
    (alphabet, Mode { name, attributes, rules: live, listed, eof: None, automaton })
}
