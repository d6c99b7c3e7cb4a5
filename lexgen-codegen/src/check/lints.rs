//! Warnings, and the limits on a definition's own size.

use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Definition, idents};

/// Codes have 15 bits, and a rule may need one for itself and one for its variant.
const RULE_LIMIT: usize = 16_000;

/// Each mode has automata of its own, which the limit on states does not add up.
const MODE_LIMIT: usize = 256;

pub(super) fn limit_rules(definition: &mut Definition, diagnostics: &mut Diagnostics) {
    if let Some(rule) = definition.rules.get(RULE_LIMIT) {
        diagnostics.report(Diagnostic::error(
            rule.place,
            format!("a lexer can have {RULE_LIMIT} rules at most"),
        ));
        definition.rules.clear();
    }
    if let Some(mode) = definition.modes.get(MODE_LIMIT) {
        diagnostics.report(Diagnostic::error(
            mode.name.span(),
            format!("a lexer can have {MODE_LIMIT} modes at most"),
        ));
        definition.rules.clear();
        definition.modes.truncate(MODE_LIMIT);
        definition.modes.iter_mut().for_each(|mode| mode.entries.clear());
    }
}

/// Warns of unused `let`s and modes, unless an error may have hidden their uses.
pub(super) fn unused(
    definition: &Definition,
    lets: &[usize],
    modes: &[usize],
    diagnostics: &mut Diagnostics,
) {
    if diagnostics.has_errors() {
        return;
    }
    for unused in lets.iter().map(|&index| &definition.lets[index]) {
        if !unused.name.to_string().starts_with('_') && !allows_unused(&unused.attributes) {
            let warning =
                Diagnostic::warning(unused.name.span(), format!("`{}` is never used", unused.name));
            diagnostics.report(warning.help("remove it, or start its name with `_`"));
        }
    }
    for unused in modes.iter().map(|&index| &definition.modes[index]) {
        if !allows_unused(&unused.attributes) {
            let warning = Diagnostic::warning(
                unused.name.span(),
                format!("the mode `{}` is never used", unused.name),
            );
            diagnostics.report(warning.help("enter it with `push` or `goto`; if other code enters it, mark it `#[allow(unused)]`"));
        }
    }
}

fn allows_unused(attributes: &TokenStream) -> bool {
    idents(attributes)
        .skip_while(|word| word != "allow")
        .any(|word| word == "unused" || word == "dead_code")
}

/// Whether a plain string has a class with a range, or a class that is repeated. Operators such as
/// `[]`, `.*` and `\section` have neither.
pub(super) fn looks_like_regex(text: &str) -> bool {
    let repeats = |rest: &str| rest.starts_with(['+', '*']);
    let is_range = |w: &[u8]| {
        w[1] == b'-' && w[0].is_ascii_alphanumeric() && w[2].is_ascii_alphanumeric() && w[0] < w[2]
    };
    let bracketed =
        text.split('[').skip(1).filter_map(|part| part.split_once(']')).any(|(class, rest)| {
            (class.len() > 1 && (repeats(rest) || class.starts_with('^')))
                || class.as_bytes().windows(3).any(is_range)
        });
    let escaped = text.split('\\').skip(1).any(|part| {
        part.starts_with("p{")
            || part.strip_prefix(['d', 's', 'w', 'D', 'S', 'W']).is_some_and(repeats)
    });
    bracketed || escaped
}

/// Whether a regex ends in `*?` or `+?`, and not in an optional `\*` or `\+`.
pub(super) fn ends_lazily(regex: &str) -> bool {
    let repeated = regex.strip_suffix('?').and_then(|rest| rest.strip_suffix(['*', '+']));
    repeated
        .is_some_and(|rest| rest.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0)
}

#[cfg(test)]
mod tests {
    use super::{ends_lazily, looks_like_regex};

    #[test]
    fn an_optional_star_is_not_a_lazy_repetition() {
        assert_eq!([".*?", r"\w+?", r"\\*?"].map(ends_lazily), [true; 3]);
        assert_eq!([r"\*?", r"\\\+?", "[+]?", ".*?x"].map(ends_lazily), [false; 4]);
    }

    #[test]
    fn classes_look_like_regexes_and_operators_do_not() {
        for regex in ["[a-z]+", "[0-9]", "[ \t]+", "\"[^\"]*\"", r"\d+", r"\s*", r"\p{L}"] {
            assert!(looks_like_regex(regex), "{regex}");
        }
        for text in
            ["[]", "[", ".*", "a*", "++", r"\section", r"\d", "<![CDATA[", "[x]", "[-]", "[*]+"]
        {
            assert!(!looks_like_regex(text), "{text}");
        }
    }
}
