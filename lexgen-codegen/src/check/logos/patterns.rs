//! Lowers the patterns of a derive, and gives each its default priority.

use lexgen_core::{Encoding, Pattern, RegexError, RegexErrorKind, Syntax};
use rustc_hash::FxHashMap;

use crate::check::leaves::is_operator;
use crate::diagnostic::Diagnostic;
use crate::syntax::logos::{Case, Derive, DeriveRule, Text};

/// The bytes of a regex with its subpatterns written out. Each can double the one before it.
const LONGEST_REGEX: usize = 1 << 20;

const NEEDS_BYTES: &str = "for a lexer of bytes, put `#[logos(utf8 = false)]` on the enum";

pub(super) struct Lowering {
    pub(super) encoding: Encoding,
    /// Each as a group. `None` stands for an error that has been reported.
    subpatterns: FxHashMap<String, Option<String>>,
    pub(super) errors: Vec<Diagnostic>,
    /// Whether a byte string was refused because it can match what is not text.
    pub(super) has_binary_string: bool,
}

impl Lowering {
    pub(super) fn new(derive: &Derive, encoding: Encoding) -> Self {
        let mut this = Self {
            encoding,
            subpatterns: FxHashMap::default(),
            errors: Vec::new(),
            has_binary_string: false,
        };
        for (name, text) in &derive.subpatterns {
            let flag = if text.is_bytes { "-u" } else { "u" };
            let regex = this
                .written_out(text)
                .filter(|regex| this.regex(regex, text, Case::Sensitive).is_some());
            let group = regex.map(|regex| format!("(?{flag}:{regex})"));
            if this.subpatterns.insert(name.to_string(), group).is_some() {
                let message = format!("the subpattern `{name}` is defined twice");
                this.errors.push(Diagnostic::error(name.span(), message));
            }
        }
        this
    }

    /// The rule's pattern and its default priority: twice the characters of a regex's shortest
    /// match, or twice the bytes of a token.
    pub(super) fn rule(&mut self, rule: &DeriveRule) -> Option<(Pattern, usize)> {
        let (pattern, length) = if rule.is_regex {
            let regex = self.written_out(&rule.text)?;
            self.regex(&regex, &rule.text, rule.case)?
        } else {
            (self.token(&rule.text, rule.case)?, rule.text.bytes.len())
        };
        Some((pattern, length.saturating_mul(2)))
    }

    fn refuse<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }

    fn syntax(&self, text: &Text, case: Case) -> Syntax {
        let mut syntax = Syntax::default();
        (syntax.encoding, syntax.unicode) = (self.encoding, !text.is_bytes);
        syntax.case_insensitive = case == Case::Ignored;
        syntax.ascii_case_insensitive = case == Case::AsciiIgnored;
        syntax
    }

    fn token(&mut self, text: &Text, case: Case) -> Option<Pattern> {
        let case = if text.is_bytes && case == Case::Ignored { Case::AsciiIgnored } else { case };
        match std::str::from_utf8(&text.bytes) {
            Ok(valid) => Some(Pattern::text(valid, self.syntax(text, case))),
            Err(_) if self.encoding == Encoding::Bytes => {
                Some(Pattern::bytes(&text.bytes, case != Case::Sensitive))
            }
            Err(_) => {
                self.has_binary_string = true;
                let message = "these bytes are not UTF-8, and this lexer reads text";
                self.refuse(Diagnostic::error(text.place(), message).help(NEEDS_BYTES))
            }
        }
    }

    fn regex(&mut self, regex: &str, text: &Text, case: Case) -> Option<(Pattern, usize)> {
        Pattern::simplified_regex(regex, self.syntax(text, case))
            .map_or_else(|cause| self.invalid(&cause, regex, text), Some)
    }

    fn invalid<T>(&mut self, cause: &RegexError, regex: &str, text: &Text) -> Option<T> {
        self.has_binary_string |= text.is_bytes && cause.kind() == RegexErrorKind::NeedsBytes;
        let error = Diagnostic::error(text.place(), format!("invalid regex: {cause}"));
        self.refuse(match cause.kind() {
            RegexErrorKind::LookAround => {
                error.help("to look ahead, read `lex.remainder()` in a callback")
            }
            RegexErrorKind::NeedsBytes => error.help(NEEDS_BYTES),
            _ if is_operator(regex) => {
                error.help(format!("to match the text itself, write `#[token({regex:?})]`"))
            }
            _ => error,
        })
    }

    /// The regex with each `(?&name)` replaced. It is replaced as text, as in logos, so the flags
    /// around it reach into it.
    fn written_out(&mut self, text: &Text) -> Option<String> {
        let regex = text.as_regex();
        let mut parts = regex.split("(?&");
        let mut whole = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let is_name = |name: &str| {
                !name.is_empty() && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
            };
            let Some((name, rest)) = part.split_once(')').filter(|(name, _)| is_name(name)) else {
                whole.extend(["(?&", part]);
                continue;
            };
            let Some(group) = self.subpatterns.get(name) else {
                let help =
                    format!(r#"define it before its use: `#[logos(subpattern {name} = r"…")]`"#);
                let error =
                    Diagnostic::error(text.place(), format!("there is no subpattern `{name}`"));
                let known = self.subpatterns.keys().map(String::as_str);
                return self.refuse(error.help(help).suggest(name, known));
            };
            whole.extend([group.as_deref()?, rest]);
            if whole.len() > LONGEST_REGEX {
                let message = format!(
                    "with its subpatterns written out, this regex has over {LONGEST_REGEX} bytes"
                );
                return self.refuse(Diagnostic::error(text.place(), message));
            }
        }
        Some(whole)
    }
}
