//! The errors for automata that pass a limit. Each names its own cause, and advises a higher limit
//! only if there is one that may do.

use lexgen_core::{Alphabet, Limit, Pattern, lexer};
use proc_macro2::Ident;

use super::Rule;
use crate::diagnostic::Diagnostic;

/// Symbols have 16 bits in the runtime's tables.
pub(super) const SYMBOL_LIMIT: usize = 1 << 16;

/// A rule is the cause if it passes the limit, divided by this, on its own.
const SHARE_AT_FAULT: usize = 4;

/// How to get a limit of at least `needed` states, and several times the present one.
pub(super) fn how_to_raise(limit: Limit, needed: usize) -> String {
    let most = Limit::MAX.states();
    if limit == Limit::MAX || needed / 2 > most {
        return format!("no `STATE_LIMIT` is enough, since the largest is {most}");
    }
    let round = 10_usize.pow(needed.max(10).ilog10() - 1);
    let advised = needed.next_multiple_of(round).max(4 * limit.states()).clamp(100, most);
    format!("to raise the limit, write `const STATE_LIMIT = {advised};` before the enum")
}

/// A limit that is enough for patterns whose states do not multiply, such as keywords.
fn needed(patterns: &[Pattern], alphabet: &Alphabet) -> usize {
    let size = patterns.iter().map(Pattern::size).fold(0, usize::saturating_add);
    size.saturating_mul(2 + alphabet.len() / (Limit::WORK_PER_STATE / 2))
}

/// `count` is the number of classes, unless working them out took too long.
pub(super) fn classes(lexer: &Ident, count: Option<usize>, limit: Limit) -> Diagnostic {
    let help = "each character that a literal holds is a class of its own, so put those that the rules treat alike in one `[…]`";
    let (message, help) = match count {
        Some(count) => (
            format!(
                "the rules tell {count} classes of characters apart, and the most is {SYMBOL_LIMIT}"
            ),
            help.to_owned(),
        ),
        None => (
            format!(
                "the rules have more large sets of characters than a limit of {} states allows work for",
                limit.states()
            ),
            how_to_raise(limit, 0),
        ),
    };
    Diagnostic::error(lexer.span(), message).help(help)
}

pub(super) fn modes(last: &Ident, limit: Limit, needed: usize) -> Diagnostic {
    let message = format!(
        "the mode `{last}` takes the automata of all modes together past their limit of {} states",
        limit.states()
    );
    let help = "each mode has its own copy of the rules that it `use`s, so have fewer modes, and keep what tells them apart in the `type State`";
    Diagnostic::error(last.span(), message).help(format!("{help}; {}", how_to_raise(limit, needed)))
}

/// Whether the costliest rule of a mode is too large, and not only one of too many.
pub(super) fn is_at_fault(pattern: &Pattern, alphabet: &Alphabet, limit: Limit) -> bool {
    let share = Limit::new(limit.states() / SHARE_AT_FAULT);
    lexer::Mode::new(std::slice::from_ref(pattern), alphabet, share).is_err()
}

/// `patterns` are those of all the rules in its mode.
pub(super) fn rule(
    rule: &Rule,
    patterns: &[Pattern],
    alphabet: &Alphabet,
    limit: Limit,
) -> Diagnostic {
    let message = format!(
        "the rule `{}` takes the automaton past its limit of {} states, or the work that they allow",
        rule.name,
        limit.states()
    );
    let own = rule.pattern.as_slice();
    let cause = match (own.iter().any(Pattern::has_count), needed(own, alphabet) > limit.states()) {
        (true, true) => "a count such as `{40}` is written out, with states for each copy",
        (false, true) => "with its `let`s written out, it has states for each of its characters",
        (true, false) => {
            "after a loop that matches the same characters, each copy in a count such as `{40}` can double the states, and soon no limit is enough"
        }
        (false, false) => {
            "after a loop that matches the same characters, each further one can double the states, and soon no limit is enough"
        }
    };
    let raise = how_to_raise(limit, needed(patterns, alphabet));
    let help = format!("{cause}; `lexgen stats` shows what each rule costs; {raise}");
    Diagnostic::error(rule.place, message).help(help)
}

pub(super) fn rules(
    mode: &Ident,
    costliest: &Rule,
    patterns: &[Pattern],
    alphabet: &Alphabet,
    limit: Limit,
) -> Diagnostic {
    let message = format!(
        "the {} rules of the mode `{mode}` together take the automaton past its limit of {} states, or the work that they allow",
        patterns.len(),
        limit.states()
    );
    let needed = needed(patterns, alphabet);
    let cause = if needed > limit.states() {
        "each character of a keyword is a state".to_owned()
    } else {
        format!(
            "rules that can match the same text multiply each other's states, and `{}` adds most",
            costliest.name
        )
    };
    Diagnostic::error(costliest.place, message)
        .help(format!("{cause}; {}", how_to_raise(limit, needed)))
}
