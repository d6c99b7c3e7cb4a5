//! Warnings, and the limits on a definition's own size.

use proc_macro2::TokenStream;
use quote::quote;

use super::Rule;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Attribute, Definition, attributes, flattened};

/// Codes have 15 bits, and a rule may need one for itself and one for its variant.
pub(super) const RULE_LIMIT: usize = 16_000;

/// Each mode has automata and tables of its own, however few its states.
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

fn allows_unused(given: &TokenStream) -> bool {
    let allowed = attributes(given).into_iter().filter(Attribute::silences);
    allowed.flat_map(|it| it.arguments()).any(|lint| {
        matches!(&*flattened(&lint).concat(), "unused" | "dead_code" | "unused_variables")
    })
}

/// The attributes of a rule and of its fields that set the levels of lints.
pub(super) fn levels(rule: &syntax::Rule) -> TokenStream {
    let all = rule.fields.iter().map(|field| &field.attributes).chain([&rule.attributes]);
    let levels = all.flat_map(attributes).filter(Attribute::is_lint_level);
    quote!(#(#levels)*)
}

pub(super) fn commands_after_eof(rules: &[Rule], diagnostics: &mut Diagnostics) {
    for rule in rules.iter().filter(|rule| rule.is_eof && !rule.commands.is_empty()) {
        let message = "lexing ends with the `eof` rule, so its command leads to no other rule";
        let help = r#"remove the command; to leave a mode at the end of the input and go on in the outer one, write `_ = "" -> pop`"#;
        diagnostics.report(Diagnostic::warning(rule.place, message).help(help));
    }
}

/// Whether a plain string has a class with a range, a class that is repeated, a choice of words or
/// a flag. Operators such as `[]`, `.*`, `|>` and `\section` have none of these.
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
    let is_word = |part: &str| {
        part.contains(char::is_alphanumeric)
            && part.chars().all(|c| c.is_alphanumeric() || "_-()".contains(c))
    };
    let is_choice = text.contains('|') && text.split('|').all(is_word);
    let has_flag = ["(?i)", "(?s)"].iter().any(|flag| text.starts_with(flag) && text != *flag);
    bracketed || escaped || is_choice || has_flag
}

#[cfg(test)]
mod tests {
    use super::looks_like_regex;

    #[test]
    fn classes_look_like_regexes_and_operators_do_not() {
        for regex in [
            "[a-z]+",
            "[0-9]",
            "[ \t]+",
            "\"[^\"]*\"",
            r"\d+",
            r"\s*",
            r"\p{L}",
            "yes|no",
            "(a|b)c",
            "(?i)if",
        ] {
            assert!(looks_like_regex(regex), "{regex}");
        }
        for text in [
            "[]",
            "[",
            ".*",
            "a*",
            "++",
            r"\section",
            r"\d",
            "<![CDATA[",
            "[x]",
            "[-]",
            "[*]+",
            "|",
            "||",
            "|x|",
            "(|",
        ] {
            assert!(!looks_like_regex(text), "{text}");
        }
    }
}
