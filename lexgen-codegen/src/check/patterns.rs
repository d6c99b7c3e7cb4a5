//! Lowers written patterns to those of `lexgen-core`. `None` stands for an error that has been
//! reported, so one mistake gives one message.

use lexgen_core::{Encoding, Pattern, RegexErrorKind, Syntax};
use proc_macro2::Ident;
use rustc_hash::FxHashMap;

use super::lints::{ends_lazily, looks_like_regex};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::syntax::{self, Let, PatternKind, Rule, SetOperator};

const NEEDS_BYTES: &str = "for a lexer of bytes, declare `type Input = [u8];` before the enum";

pub(super) struct Lowering<'a> {
    lets: &'a [Let],
    index_of: FxHashMap<String, usize>,
    /// By `let` and by whether it is inside `nocase`.
    lowered: FxHashMap<(usize, bool), Option<Pattern>>,
    used: Vec<bool>,
    /// The `let`s being lowered, outermost first.
    open: Vec<usize>,
    /// How deep the lowering has recursed, through brackets and names.
    depth: usize,
    encoding: Encoding,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Lowering<'a> {
    /// Lowers every `let`, so that mistakes in unused ones are reported too.
    pub(super) fn new(
        lets: &'a [Let],
        encoding: Encoding,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut index_of = FxHashMap::default();
        for (index, Let { name, .. }) in lets.iter().enumerate() {
            if name == "eof" || name == "nocase" {
                diagnostics.report(Diagnostic::error(
                    name.span(),
                    format!("`{name}` is built in, and cannot be the name of a `let`"),
                ));
            } else if index_of.insert(name.to_string(), index).is_some() {
                diagnostics
                    .report(Diagnostic::error(name.span(), format!("`{name}` is defined twice")));
            }
        }
        let (lowered, used) = (FxHashMap::default(), vec![false; lets.len()]);
        let mut this = Self {
            lets,
            index_of,
            lowered,
            used,
            open: Vec::new(),
            depth: 0,
            encoding,
            diagnostics,
        };
        for index in 0..lets.len() {
            this.definition(index, false);
        }
        this
    }

    pub(super) fn unused(self) -> Vec<usize> {
        (0..self.lets.len()).filter(|&index| !self.used[index]).collect()
    }

    pub(super) fn rule(&mut self, rule: &Rule) -> Option<Pattern> {
        let written = rule.pattern.as_ref()?;
        if let PatternKind::Eof = written.kind {
            let (ahead, _) = rule.look_ahead.as_ref()?;
            return self.refuse(Diagnostic::error(
                ahead.place,
                "nothing follows `eof`, so it cannot look ahead",
            ));
        }
        let pattern = self.lower(written, false);
        let Some((ahead, negated)) = &rule.look_ahead else { return pattern };
        let (ahead, pattern) = (self.lower(ahead, false)?, pattern?);
        Some(if *negated { pattern.not_followed_by(ahead) } else { pattern.followed_by(ahead) })
    }

    fn refuse(&mut self, error: Diagnostic) -> Option<Pattern> {
        self.diagnostics.report(error);
        None
    }

    fn lower(&mut self, written: &syntax::Pattern, nocase: bool) -> Option<Pattern> {
        if self.depth >= Pattern::MAX_DEPTH {
            return self.too_deep(written.place);
        }
        self.depth += 1;
        let pattern = self.lower_kind(written, nocase);
        self.depth -= 1;
        self.shallow(pattern?, written.place)
    }

    fn shallow(&mut self, pattern: Pattern, place: Place) -> Option<Pattern> {
        if pattern.depth() <= Pattern::MAX_DEPTH { Some(pattern) } else { self.too_deep(place) }
    }

    fn too_deep(&mut self, place: Place) -> Option<Pattern> {
        let message = format!(
            "this pattern nests more than {} deep, counting the `let`s in it",
            Pattern::MAX_DEPTH
        );
        // A long chain of `let`s would meet the limit again and again.
        if self.diagnostics.has_message(&message) {
            None
        } else {
            self.refuse(Diagnostic::error(place, message))
        }
    }

    fn lower_all(&mut self, parts: &[syntax::Pattern], nocase: bool) -> Option<Vec<Pattern>> {
        let lowered: Vec<_> = parts.iter().map(|part| self.lower(part, nocase)).collect();
        lowered.into_iter().collect()
    }

    fn lower_kind(&mut self, written: &syntax::Pattern, nocase: bool) -> Option<Pattern> {
        let place = written.place;
        match &written.kind {
            PatternKind::Name(name) => self.name(name, nocase),
            PatternKind::NoCase(inner) => self.lower(inner, true),
            PatternKind::Sequence(parts) => {
                let stops_short = |part: &&syntax::Pattern| matches!(&part.kind, PatternKind::Regex { source, .. } if ends_lazily(source));
                let followed = parts.iter().rev().skip(1).rfind(stops_short);
                if let Some(part) = followed.filter(|_| !(nocase && self.is_repeating())) {
                    let message = "a lazy repetition at the end of a regex stops at once, and does not see what follows the regex";
                    let help = r#"put it in one regex with what ends it, as in r"<.*?>""#;
                    self.diagnostics.report(Diagnostic::warning(part.place, message).help(help));
                }
                self.lower_all(parts, nocase).map(Pattern::sequence)
            }
            PatternKind::Choice(parts) => self.lower_all(parts, nocase).map(Pattern::choice),
            PatternKind::Repeat(inner, counts) => {
                let looks_lazy = |pair: &[(u32, _)]| matches!(pair, [(_, None), (0, Some(1))]);
                if counts.windows(2).any(looks_lazy) && !(nocase && self.is_repeating()) {
                    let message =
                        "outside a regex, `?` after a repetition makes it optional, not lazy";
                    let help = r#"put it in one regex with what ends it, as in r"<.*?>"; for an optional one, write `(p+)?`"#;
                    self.diagnostics.report(Diagnostic::warning(place, message).help(help));
                }
                let inner = self.lower(inner, nocase)?;
                counts.iter().try_fold(inner, |inner, &(min, max)| {
                    self.shallow(inner.repeat(min, max), place)
                })
            }
            PatternKind::Combine(first, others) => {
                let mut result = self.operand(first, nocase);
                for (operator, other) in others {
                    result = self.operand(other, nocase).zip(result).and_then(|(right, left)| {
                        match operator {
                            SetOperator::Intersection => {
                                self.shallow(left.intersection(right), place)
                            }
                            SetOperator::Difference => self.shallow(left.difference(right), place),
                        }
                    });
                }
                result
            }
            leaf => self.leaf(leaf, place, nocase),
        }
    }

    fn leaf(&mut self, leaf: &PatternKind, place: Place, nocase: bool) -> Option<Pattern> {
        let mut syntax = Syntax::default();
        (syntax.encoding, syntax.case_insensitive) = (self.encoding, nocase);
        match leaf {
            PatternKind::Text(text) => {
                // A `let` is lowered a second time for `nocase`, and is warned of once.
                if looks_like_regex(text) && !(nocase && self.is_repeating()) {
                    let warning = Diagnostic::warning(
                        place,
                        format!(
                            "{text:?} looks like a regex, but a plain string matches only itself"
                        ),
                    );
                    self.diagnostics.report(warning.help("a regex is a raw string, r\"…\"; if the text is meant, write it as two strings"));
                }
                Some(Pattern::text(text, syntax))
            }
            PatternKind::Bytes(bytes) if self.encoding == Encoding::Chars && !bytes.is_ascii() => {
                self.refuse(
                    Diagnostic::error(
                        place,
                        "these bytes are not ASCII, and this lexer reads text",
                    )
                    .help(NEEDS_BYTES),
                )
            }
            PatternKind::Bytes(bytes) => Some(Pattern::bytes(bytes, nocase)),
            PatternKind::Regex { source, of_bytes } => {
                syntax.unicode = !of_bytes;
                Pattern::regex(source, syntax).map_or_else(|cause| {
                    let error = Diagnostic::error(place, format!("invalid regex: {cause}"));
                    self.refuse(match cause.kind() {
                        RegexErrorKind::LookAround => error.help(
                            "to look ahead, put `if next(…)` or `if !next(…)` after the pattern; to look behind, use `^`, `\\b` or a mode",
                        ),
                        RegexErrorKind::NeedsBytes => error.help(NEEDS_BYTES),
                        _ if is_operator(source) => {
                            error.help(format!("to match the text itself, write {source:?}"))
                        }
                        _ => error,
                    })
                }, Some)
            }
            PatternKind::Eof => {
                let error =
                    Diagnostic::error(place, "`eof` can only be the whole pattern of a rule");
                self.refuse(error.help(r#"for the end of the input within a pattern, write r"\z""#))
            }
            _ => None,
        }
    }

    fn is_repeating(&self) -> bool {
        self.open.last().is_some_and(|&index| self.lowered.contains_key(&(index, false)))
    }

    fn operand(&mut self, written: &syntax::Pattern, nocase: bool) -> Option<Pattern> {
        let pattern = self.lower(written, nocase)?;
        if !pattern.has_assertion() {
            return Some(pattern);
        }
        let error = Diagnostic::error(
            written.place,
            r"an assertion (`^`, `$`, `\b` and so on) cannot be inside `&` or `-`",
        );
        self.refuse(error.help(r#"put it outside: `(a - b) r"\b"`"#))
    }

    fn name(&mut self, name: &Ident, nocase: bool) -> Option<Pattern> {
        let text = name.to_string();
        let Some(&index) = self.index_of.get(&text) else {
            let error = Diagnostic::error(name.span(), format!("no `let` defines `{name}`"));
            let error = match text.as_str() {
                "next" => error.help("a look-ahead comes after the whole pattern: `… if next(…)`"),
                _ if text.starts_with(char::is_uppercase) => error.help(
                    "a pattern can name a `let`, but not a token; if this is the next token, put `,` before it",
                ),
                _ => error.help(format!("to match the text itself, write \"{name}\"")),
            };
            let known = self.diagnostics.wants_suggestions().then(|| self.index_of.keys());
            let known = known.into_iter().flatten().map(String::as_str);
            let error = error.suggest(&text, known.chain(["eof", "nocase"]));
            return self.refuse(error);
        };
        self.used[index] = true;
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let cycle: Vec<String> = self.open[first..]
                .iter()
                .chain([&index])
                .map(|&i| format!("`{}`", self.lets[i].name))
                .collect();
            let error = Diagnostic::error(
                name.span(),
                format!("`{name}` is defined by itself, in the cycle {}", cycle.join(" → ")),
            );
            return self.refuse(
                error.help(
                    "a pattern cannot recurse; for nesting, use a mode with `push` and `pop`",
                ),
            );
        }
        // Errors are the same in either case, so they are reported for the plain one alone.
        let plain = self.definition(index, false)?;
        if nocase { self.definition(index, true) } else { Some(plain) }
    }

    fn definition(&mut self, index: usize, nocase: bool) -> Option<Pattern> {
        if let Some(known) = self.lowered.get(&(index, nocase)) {
            return known.clone();
        }
        self.open.push(index);
        let pattern = self.lower(&self.lets[index].pattern, nocase);
        self.open.pop();
        self.lowered.insert((index, nocase), pattern.clone());
        pattern
    }
}

/// Whether a bad regex is more likely a token such as `+` or `(*`, written with an `r` by habit.
pub(super) fn is_operator(source: &str) -> bool {
    source.len() <= 3 && source.bytes().all(|byte| byte.is_ascii_punctuation())
}
