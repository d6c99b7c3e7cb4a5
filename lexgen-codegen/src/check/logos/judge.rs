//! Reports the rules of a derive that tie, match the empty string, or can never win.
//!
//! What logos builds in silence is only a warning here, which the derive does not show.

use lexgen_core::Limit;
use lexgen_core::lexer::Fate;

use crate::check::automata::quote;
use crate::check::{Model, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, list};
use crate::syntax::logos::Derive;

pub(super) fn judge(model: &Model, derive: &Derive, diagnostics: &mut Diagnostics) {
    let mode = &model.modes[0];
    let rule_at = |at: usize| &model.rules[mode.rules[at]];
    let priorities: Vec<usize> =
        mode.rules.iter().map(|&rule| derive.rules[rule].priority.unwrap_or(0)).collect();
    let fates = mode.automaton.fates();

    let mut is_tied = vec![false; fates.len()];
    for ((first, second), example) in mode.automaton.ties(&priorities) {
        // That one matches the empty string is reported below.
        if example.is_empty() {
            continue;
        }
        let (priority, example) =
            (priorities[first], quote(&example, &model.alphabet, model.encoding));
        for (at, other) in [(first, second), (second, first)] {
            if !std::mem::replace(&mut is_tied[at], true) {
                let (name, rival) = (&rule_at(at).name, &rule_at(other).name);
                let rival = if rival == name {
                    "another of its rules".into()
                } else {
                    format!("`{rival}`")
                };
                let message = format!(
                    "the rule `{name}` ties with {rival}: both match {example}, and have priority {priority}"
                );
                let help = format!(
                    "give the one that is to win a higher priority: `priority = {}`",
                    priority.saturating_add(1)
                );
                diagnostics.report(Diagnostic::error(rule_at(at).place, message).help(help));
            }
        }
    }

    for (at, fate) in fates.into_iter().enumerate() {
        let Rule { name, place, .. } = rule_at(at);
        let about = |what: &str| format!("the rule `{name}` {what}");
        diagnostics.report(match fate {
            Fate::MatchesEmpty => Diagnostic::error(
                *place,
                about("matches the empty string, so the lexer could not move on"),
            )
            .help("make it take at least one character, as with `+` in place of `*`"),
            Fate::MatchesNothing => Diagnostic::warning(*place, about("matches nothing")),
            Fate::Hidden { by, example, .. } if !is_tied[at] => {
                let mut names: Vec<String> =
                    by.iter().map(|&other| format!("`{}`", rule_at(other).name)).collect();
                names.dedup();
                let (names, example) =
                    (list(&names), quote(&example, &model.alphabet, model.encoding));
                let what = format!(
                    "can never win: all that it matches, such as {example}, goes to {names}"
                );
                let rival = by.first().map_or(0, |&other| priorities[other]);
                let help = format!(
                    "its priority is {}; give it `priority = {}`, or remove it",
                    priorities[at],
                    rival.saturating_add(1)
                );
                Diagnostic::warning(*place, about(&what)).help(help)
            }
            _ => continue,
        });
    }
}

/// The error for an automaton past the limit, at the rule that adds most to it if that is known.
pub(super) fn too_large(derive: &Derive, costliest: Option<&Rule>, limit: Limit) -> Diagnostic {
    let Some(rule) = costliest else {
        let message = "the rules tell too many classes of characters apart";
        return Diagnostic::error(derive.name.span(), message);
    };
    let message = format!(
        "the rule `{}` takes the automaton past its limit of {} states, or the work that they allow",
        rule.name,
        limit.states()
    );
    Diagnostic::error(rule.place, message).help(format!(
        "a count such as `{{40}}` is written out, and can double the states with each copy; to raise the limit, write `#[logos(state_limit = {})]`",
        limit.states().saturating_mul(4).max(100)
    ))
}
