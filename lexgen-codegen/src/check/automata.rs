//! Builds each mode's automata, and reports the rules that are too large or can never give a token.

use lexgen_core::lexer::{self, Fate};
use lexgen_core::{Alphabet, Encoding, Limit, Pattern, Symbol};

use super::too_large::{self, SYMBOL_LIMIT};
use super::{Mode, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, list};
use crate::syntax::Definition;

/// Reaching the limit takes seconds, so after this many rules have done so the rest go unjudged.
const OVERFLOWS: usize = 2;

/// What a mode takes of the limit on all modes together is the states of its DFA, or those of its
/// NFA divided by this.
const NFA_STATES_PER_STATE: usize = 4;

/// `lists` holds each mode's rules by priority. A rule that is too large loses its pattern.
pub(super) fn build(
    definition: &Definition,
    lists: &[Vec<usize>],
    rules: &mut [Rule],
    encoding: Encoding,
    limit: Limit,
    diagnostics: &mut Diagnostics,
) -> (Alphabet, Vec<Mode>) {
    let alphabet =
        lexer::alphabet(rules.iter().filter_map(|rule| rule.pattern.as_ref()), encoding, limit);
    let classes = alphabet.as_ref().ok().map(Alphabet::len);
    let alphabet =
        alphabet.ok().filter(|alphabet| alphabet.len() <= SYMBOL_LIMIT).unwrap_or_else(|| {
            diagnostics.report(too_large::classes(&definition.name, classes, limit));
            rules.iter_mut().for_each(|rule| rule.pattern = None);
            lexer::alphabet([], encoding, limit).expect("one class is within any limit")
        });

    let (mut overflows, mut states) = (0, 0);
    let mut modes: Vec<Mode> = Vec::new();
    for (written, list) in definition.modes.iter().zip(lists) {
        let (live, automaton) = loop {
            let (live, patterns): (Vec<usize>, Vec<Pattern>) = list
                .iter()
                .filter(|_| overflows < OVERFLOWS)
                .filter_map(|&rule| Some((rule, rules[rule].pattern.clone()?)))
                .unzip();
            let limit = if live.is_empty() { Limit::default() } else { limit };
            match lexer::Mode::new(&patterns, &alphabet, limit) {
                Ok(automaton) => break (live, automaton),
                Err(error)
                    if live.len() > 1
                        && !too_large::is_at_fault(&patterns[error.rule], &alphabet, limit) =>
                {
                    let costliest = &rules[live[error.rule]];
                    diagnostics.report(too_large::rules(
                        &written.name,
                        costliest,
                        &patterns,
                        &alphabet,
                        limit,
                    ));
                    overflows = OVERFLOWS;
                }
                Err(error) => {
                    let rule = &mut rules[live[error.rule]];
                    diagnostics.report(too_large::rule(rule, &patterns, &alphabet, limit));
                    rule.too_large = rule.pattern.take();
                    overflows += 1;
                }
            }
        };
        if !live.is_empty() {
            states +=
                automaton.subsets().dfa.len().max(automaton.nfa().len() / NFA_STATES_PER_STATE);
        }
        let eof = list.iter().copied().find(|&rule| rules[rule].is_eof);
        modes.push(Mode {
            name: written.name.clone(),
            attributes: written.attributes.clone(),
            rules: live,
            listed: list.clone(),
            eof,
            automaton,
        });
        if states > limit.states() && overflows < OVERFLOWS && modes.len() > 1 {
            let needed = states.div_ceil(modes.len()) * lists.len();
            diagnostics.report(too_large::modes(&written.name, limit, needed));
            overflows = OVERFLOWS;
            // What is built so far would be megabytes of code, which can never run.
            for mode in &mut modes {
                mode.rules.clear();
                mode.automaton = lexer::Mode::new(&[], &alphabet, Limit::default())
                    .expect("no rules are within any limit");
            }
        }
    }
    if overflows < OVERFLOWS {
        judge(&modes, rules, &alphabet, encoding, diagnostics);
    }
    judge_eof(&modes, lists, rules, diagnostics);
    (alphabet, modes)
}

/// A rule is at fault only if it wins in no mode, so a mode may overrule what it `use`s.
fn judge(
    modes: &[Mode],
    rules: &[Rule],
    alphabet: &Alphabet,
    encoding: Encoding,
    diagnostics: &mut Diagnostics,
) {
    let mut fates: Vec<Option<(Fate, &Mode)>> = vec![None; rules.len()];
    for mode in modes {
        for (&rule, fate) in mode.rules.iter().zip(mode.automaton.fates()) {
            if fates[rule].is_none() || fate == Fate::Wins {
                fates[rule] = Some((fate, mode));
            }
        }
    }
    for (index, (rule, fate)) in rules.iter().zip(fates).enumerate() {
        let error = |what: String| {
            Diagnostic::error(rule.place, format!("the rule `{}` {what}", rule.name))
        };
        diagnostics.report(match fate {
            Some((Fate::MatchesEmpty, _)) if rule.is_empty => continue,
            Some((Fate::MatchesEmpty, _)) if !rule.commands.is_empty() => error("matches the empty string, so the lexer could not move on".into())
                .help(r#"make it take at least one character; to change the mode without reading, add a rule such as `_ = "" -> pop`"#),
            Some((Fate::MatchesEmpty, _)) => error("matches the empty string, so the lexer could not move on".into())
                .help("make it take at least one character, as with `+` in place of `*`"),
            Some((Fate::MatchesNothing, _)) => error("matches nothing".into()),
            Some((Fate::Hidden { by, example, .. }, mode)) => {
                let by: Vec<usize> = by.iter().map(|&place| mode.rules[place]).collect();
                let mut names: Vec<String> = by.iter().map(|&other| format!("`{}`", rules[other].name)).collect();
                names.dedup();
                let (names, example) = (list(&names), quote(&example, alphabet, encoding));
                let error = error(format!("can never win: all that it matches, such as {example}, goes to {names}"));
                match by.first() {
                    Some(&first) if mode.rules.iter().position(|&r| r == first) < mode.rules.iter().position(|&r| r == index) => {
                        error.help(format!("of two matches of one length the earlier rule wins: move it above `{}`, or remove it", rules[first].name))
                    }
                    _ => error.help("wherever its look-ahead holds there is a longer match, and the longest match wins"),
                }
            }
            _ => continue,
        });
    }
}

fn judge_eof(modes: &[Mode], lists: &[Vec<usize>], rules: &[Rule], diagnostics: &mut Diagnostics) {
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.is_eof) {
        let rival = modes
            .iter()
            .zip(lists)
            .find_map(|(mode, list)| mode.eof.filter(|_| list.contains(&index)));
        if let Some(rival) = rival.filter(|_| modes.iter().all(|mode| mode.eof != Some(index))) {
            let message = format!(
                "the rule `{}` can never win: `{}` is already this mode's rule for `eof`",
                rule.name, rules[rival].name
            );
            diagnostics.report(Diagnostic::error(rule.place, message));
        }
    }
}

/// A word of symbols as a Rust literal, cut short if it is long.
pub(super) fn quote(word: &[Symbol], alphabet: &Alphabet, encoding: Encoding) -> String {
    const LONGEST: usize = 60;
    let members = word.iter().take(LONGEST).filter_map(|&symbol| alphabet.class(symbol).example());
    let more = if word.len() > LONGEST { "…" } else { "" };
    match encoding {
        Encoding::Bytes => format!(
            "b\"{}\"{more}",
            members.map(|byte| byte as u8).collect::<Vec<u8>>().escape_ascii()
        ),
        _ => format!("{:?}{more}", members.filter_map(char::from_u32).collect::<String>()),
    }
}
