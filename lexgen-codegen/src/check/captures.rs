//! Finds the captures that each rule's fields or action need, and builds their automaton.

use lexgen_core::captures::Captures;
use lexgen_core::{Limit, Pattern};
use proc_macro2::TokenStream;

use super::too_large::how_to_raise;
use super::variants::sort;
use super::{Field, Model, Rule, RuleCaptures, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics, Level, list};
use crate::syntax::{
    self, ActionForm, PAYLOAD_CAPTURE, action_form, captures_read, flattened, option_of,
    source_text,
};

/// Each state of a tagged DFA becomes code, and so takes this much of the limit on states.
const STATE_COST: usize = 25;

/// What is left of the limit.
struct Allowance {
    /// For each construction. Reaching it takes seconds, so it shrinks each time.
    limit: Limit,
    states: usize,
}

/// `written` is the syntax of each rule. One whose fields cannot be filled loses its pattern.
pub(super) fn build<'a>(
    model: &mut Model,
    written: impl Iterator<Item = &'a syntax::Rule>,
    diagnostics: &mut Diagnostics,
) {
    let mut left =
        Allowance { limit: model.limit, states: model.limit.states().div_ceil(STATE_COST) };
    for (index, written) in written.enumerate() {
        let built = of_rule(model, &model.rules[index], written, &mut left, diagnostics);
        let rule = &mut model.rules[index];
        match built {
            Ok(captures) => rule.captures = captures,
            Err(diagnostic) => {
                if diagnostic.level == Level::Error {
                    (rule.too_large, rule.is_eof) = (rule.pattern.take(), false);
                }
                diagnostics.report(diagnostic);
            }
        }
    }
}

fn of_rule(
    model: &Model,
    rule: &Rule,
    written: &syntax::Rule,
    left: &mut Allowance,
    diagnostics: &mut Diagnostics,
) -> Result<Option<RuleCaptures>, Diagnostic> {
    if rule.pattern.is_none() && !rule.is_eof {
        return Ok(None);
    }
    let defined = rule.pattern.as_ref().map_or(Vec::new(), Pattern::capture_names);
    let fields = rule.variant.map_or(&[][..], |at| &model.variants[at].fields);
    let names = match &rule.action {
        Some(action) if matches!(action_form(action), ActionForm::Literal) => Vec::new(),
        Some(action) => {
            warn_of_unknown(action, &defined, diagnostics);
            defined.clone()
        }
        None => fields
            .iter()
            .filter_map(|field| filling(field, &defined).transpose())
            .collect::<Result<_, _>>()?,
    };
    let marked = written.pattern.as_ref().map_or(Vec::new(), syntax::Pattern::captures);
    for &(name, place) in marked.iter().filter(|(name, _)| !names.contains(name)) {
        let help = match name {
            PAYLOAD_CAPTURE => {
                "`as _` marks the payload of a variant such as `Name(&'src str)`".to_owned()
            }
            _ => format!(
                "give the variant a field `{name}`, or an action that reads it; to make it the payload, write `as _`"
            ),
        };
        diagnostics.report(Diagnostic::warning(place, "nothing reads this capture").help(help));
    }
    let Some(pattern) = rule.pattern.as_ref().filter(|_| !names.is_empty()) else {
        return Ok(None);
    };

    let built = Captures::new(pattern, &names, &model.alphabet, model.encoding, left.limit).ok();
    let states = built.as_ref().map(|automaton| automaton.states.len() - 1);
    if built.is_none() {
        left.limit = Limit::new((left.limit.states() / 4).max(1000));
    }
    let Some(automaton) = built.filter(|_| states <= Some(left.states)) else {
        // A regex may name its groups only to explain them, and that must still build.
        let is_needed = rule
            .action
            .as_ref()
            .is_none_or(|action| !marked.is_empty() || !captures_read(action).is_empty());
        return Err(too_large(model, rule, states, is_needed));
    };
    left.states -= states.unwrap_or(0);
    let filled = fields.iter().zip(&automaton.optional).filter(|_| rule.action.is_none());
    let fields = filled
        .map(|(field, &may_be_absent)| filled_by(model, field, may_be_absent))
        .collect::<Result<_, _>>()?;
    let names = names.iter().map(|&name| shown(name).to_owned()).collect();
    Ok(Some(RuleCaptures { names, fields, automaton }))
}

fn shown(name: &str) -> &str {
    if name == PAYLOAD_CAPTURE { "_" } else { name }
}

/// The capture that fills a field, unless the whole text does.
fn filling<'a>(field: &Field, defined: &[&'a str]) -> Result<Option<&'a str>, Diagnostic> {
    let Some(name) = &field.name else {
        return Ok(defined.iter().copied().find(|&name| name == PAYLOAD_CAPTURE));
    };
    let text = unraw(name);
    defined.iter().find(|&&defined| defined == text).map(|&name| Some(name)).ok_or_else(|| {
        let error = Diagnostic::error(name.span(), format!("no capture fills the field `{text}`"));
        let has = if defined.is_empty() { String::new() } else { format!("{}; ", what_it_has(defined)) };
        error.help(format!("{has}mark a part of the token as `(pattern as {name})` or `(?<{text}>…)`, or return the fields from an action"))
    })
}

fn what_it_has(defined: &[&str]) -> String {
    let names: Vec<String> = defined.iter().map(|name| format!("`{}`", shown(name))).collect();
    format!(
        "this rule captures {}",
        if names.is_empty() { "nothing".to_owned() } else { list(&names) }
    )
}

/// The field that a capture's text must make, and whether that goes in an `Option`.
fn filled_by(
    model: &Model,
    field: &Field,
    may_be_absent: bool,
) -> Result<(Field, bool), Diagnostic> {
    let inside = option_of(&field.ty);
    if may_be_absent && inside.is_none() {
        let what = field
            .name
            .as_ref()
            .map_or("the payload".to_owned(), |name| format!("`{}`", unraw(name)));
        let message = format!("the rule can match without the capture that fills {what}");
        let place =
            field.ty.clone().into_iter().next().map_or(model.name.span(), |token| token.span());
        let help = format!("make its type `Option<{}>`", source_text(&field.ty));
        return Err(Diagnostic::error(place, message).help(help));
    }
    let (in_option, ty) = (inside.is_some(), inside.unwrap_or_else(|| field.ty.clone()));
    let sort = sort(&flattened(&ty), &model.lifetime.0);
    Ok((Field { attributes: TokenStream::new(), name: field.name.clone(), ty, sort }, in_option))
}

fn warn_of_unknown(action: &TokenStream, defined: &[&str], diagnostics: &mut Diagnostics) {
    for (name, span) in captures_read(action) {
        if defined.iter().all(|&defined| shown(defined) != name) {
            let warning = Diagnostic::warning(
                span,
                format!("this is always `None`: no capture is named `{name}`"),
            );
            diagnostics.report(warning.help(what_it_has(defined)));
        }
    }
}

fn too_large(model: &Model, rule: &Rule, states: Option<usize>, is_needed: bool) -> Diagnostic {
    let message = format!(
        "the captures of `{}` take the lexer past its limit of {} states{}",
        rule.name,
        model.limit.states(),
        if is_needed { "" } else { ", so its action gets none of them" }
    );
    let help = "captures are cheap where the next character shows that one has ended, and costly where only a count does, or where the text can be divided in many ways";
    let needed = states.map_or(0, |states| model.limit.states() + states * STATE_COST);
    let help = format!("{help}; {}", how_to_raise(model.limit, needed));
    if is_needed {
        Diagnostic::error(rule.place, message)
    } else {
        Diagnostic::warning(rule.place, message)
    }
    .help(help)
}
