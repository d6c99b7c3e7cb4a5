//! Judges the empty rules: each must win somewhere, and together they must not go round for ever.

use lexgen_core::lexer::{self, EmptyMatches};
use lexgen_core::{Alphabet, Encoding};

use super::automata::quote;
use super::{Command, Mode, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, list};

/// The runtime allows so many empty matches at one place, without the stack getting any lower.
const MOST_STALLS: usize = 1024;

pub(super) fn judge(
    modes: &[Mode],
    rules: &[Rule],
    alphabet: &Alphabet,
    encoding: Encoding,
    diagnostics: &mut Diagnostics,
) {
    let has_empty_rule = |&mode: &usize| modes[mode].rules.iter().any(|&rule| rules[rule].is_empty);
    let chosen: Vec<usize> = (0..modes.len()).filter(has_empty_rule).collect();
    let automata: Vec<&lexer::Mode> = chosen.iter().map(|&mode| &modes[mode].automaton).collect();
    // A search that is too large gives the rules the benefit of the doubt: the runtime has a guard.
    let Some(cases) = lexer::empty_matches(&automata) else { return };

    let mut wins = vec![false; rules.len()];
    let mut round = None;
    for (EmptyMatches { winners, at_end, .. }, text) in &cases {
        let mut winner_in = vec![None; modes.len()];
        for (&mode, winner) in chosen.iter().zip(winners) {
            let rule = winner.filter(|_| !at_end || modes[mode].eof.is_none());
            winner_in[mode] = rule.map(|rule| modes[mode].rules[rule]);
        }
        winner_in.iter().flatten().for_each(|&rule| wins[rule] = true);
        let find = || chosen.iter().find_map(|&mode| endless(mode, &winner_in, rules));
        round = round.or_else(|| Some((find()?, text)));
    }

    if let Some((steps, text)) = round {
        let names: Vec<String> =
            steps.iter().map(|step| format!("`{}`", modes[step.0].name)).collect();
        let place = match &text[..] {
            [] => "at the end of the input".to_owned(),
            text => format!("before {}", quote(text, alphabet, encoding)),
        };
        let message = format!("the empty rules of {} go round for ever {place}", list(&names));
        let help = "give one of these modes a rule that reads something there, or narrow an empty rule with `if next(…)`";
        diagnostics.report(Diagnostic::error(rules[steps[0].1].place, message).help(help));
    }
    let is_listed = |index: &usize| chosen.iter().any(|&mode| modes[mode].rules.contains(index));
    for index in
        (0..rules.len()).filter(|&rule| rules[rule].is_empty && !wins[rule]).filter(is_listed)
    {
        let message = "this empty rule can never win";
        let help = "wherever it matches, so does a longer rule, an earlier empty rule, or `eof`";
        diagnostics.report(Diagnostic::error(rules[index].place, message).help(help));
    }
}

/// The modes that the empty rules pass from `start` on, each with its rule, if they never stop. A
/// run that returns below where it started goes on as one from another mode, which is tried in turn.
fn endless(
    start: usize,
    winner_in: &[Option<usize>],
    rules: &[Rule],
) -> Option<Vec<(usize, usize)>> {
    let (mut mode, mut steps) = (Some(start), Vec::new());
    // The modes from before the start are unknown, and `borrowed` of them have been popped.
    let (mut stack, mut borrowed) = (Vec::new(), 0);
    for _ in 0..MOST_STALLS {
        let step = (mode?, winner_in[mode?].filter(|&rule| rules[rule].is_empty)?);
        if !steps.contains(&step) {
            steps.push(step);
        }
        for command in &rules[step.1].commands {
            match *command {
                Command::Push(inner) => stack.push(mode.replace(inner)),
                Command::Goto(other) => mode = Some(other),
                Command::Pop => {
                    borrowed += usize::from(stack.is_empty());
                    mode = stack.pop().flatten();
                }
                Command::More => {}
            }
        }
        if stack.len() < borrowed {
            return None;
        }
    }
    Some(steps)
}
