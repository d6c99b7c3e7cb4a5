//! Lowers written patterns to those of `lexgen-core`. `None` stands for an error that has been
//! reported, so one mistake gives one message.

use lexgen_core::{Encoding, Pattern, RegexErrorKind};
use rustc_hash::FxHashMap;

use super::lints::looks_like_regex;
use super::{leaves, unraw};
use crate::diagnostic::{Diagnostic, Diagnostics, Level, Place};
use crate::syntax::{self, Case, Definition, Let, PatternKind, Rule, SetOperator};

pub(super) struct Lowering<'a> {
    lets: &'a [Let],
    lacks_lets: bool,
    index_of: FxHashMap<String, usize>,
    lowered: FxHashMap<(usize, Case), Option<Pattern>>,
    used: Vec<bool>,
    /// The `let`s being lowered, outermost first.
    open: Vec<usize>,
    /// How deep the lowering has recursed, through brackets, operators and names.
    depth: usize,
    /// A long chain of `let`s meets the limit again and again, and is reported once.
    was_too_deep: bool,
    encoding: Encoding,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Lowering<'a> {
    /// Lowers every `let`, so that mistakes in unused ones are reported too.
    pub(super) fn new(
        Definition { lets, lacks_lets, .. }: &'a Definition,
        encoding: Encoding,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut index_of = FxHashMap::default();
        for (index, Let { name, file, .. }) in lets.iter().enumerate() {
            let message = if name == "eof" || name == "nocase" {
                format!("`{name}` is built in, and cannot be the name of a `let`")
            } else if let Some(other) = index_of.insert(unraw(name), index) {
                let file = file.as_ref().or(lets[other].file.as_ref());
                format!(
                    "`{name}` is defined twice{}",
                    file.map_or(String::new(), |file| format!(", once in {file}"))
                )
            } else {
                continue;
            };
            diagnostics.report(Diagnostic::error(name.span(), message));
        }
        let mut this = Self {
            lets,
            lacks_lets: *lacks_lets,
            index_of,
            lowered: FxHashMap::default(),
            // A file is shared, so each lexer uses only some of its `let`s.
            used: lets.iter().map(|it| it.file.is_some()).collect(),
            open: Vec::new(),
            depth: 0,
            was_too_deep: false,
            encoding,
            diagnostics,
        };
        for index in 0..lets.len() {
            this.definition(index, Case::Exact);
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
        let pattern = self.whole(written, Case::Exact);
        let Some((ahead, negated)) = &rule.look_ahead else { return pattern };
        self.without_captures(ahead, "a look-ahead is no part of the token", None)?;
        let ahead = self.whole(ahead, Case::Exact)?;
        Some(pattern?.with_look_ahead(ahead, *negated))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let Some(&index) = self.open.last() else { return self.diagnostics.report(diagnostic) };
        // A `let` is lowered again for each case, and is warned of once.
        if diagnostic.level == Level::Error || !self.lowered.contains_key(&(index, Case::Exact)) {
            self.diagnostics.report(match &self.lets[index] {
                Let { file: Some(file), name, .. } => {
                    diagnostic.within(&format!("`let {name}` of {file}"))
                }
                _ => diagnostic,
            });
        }
    }

    fn refuse(&mut self, error: Diagnostic) -> Option<Pattern> {
        self.report(error);
        None
    }

    /// Lowers a pattern that stands in a level of its own, such as a bracket.
    fn lower(&mut self, written: &syntax::Pattern, case: Case) -> Option<Pattern> {
        if self.depth > Pattern::MAX_DEPTH {
            return self.too_deep(written.place);
        }
        self.depth += 1;
        let pattern = self.lower_kind(written, case);
        self.depth -= 1;
        pattern
    }

    /// Lowers all that a rule, a `let` or a bracket holds, where a sequence or a choice needs none.
    fn whole(&mut self, written: &syntax::Pattern, case: Case) -> Option<Pattern> {
        match written.kind {
            PatternKind::Sequence(_) | PatternKind::Choice(_) => self.lower_kind(written, case),
            _ => self.lower(written, case),
        }
    }

    fn shallow(&mut self, pattern: Pattern, place: Place) -> Option<Pattern> {
        if pattern.depth() <= Pattern::MAX_DEPTH { Some(pattern) } else { self.too_deep(place) }
    }

    fn too_deep(&mut self, place: Place) -> Option<Pattern> {
        if std::mem::replace(&mut self.was_too_deep, true) {
            return None;
        }
        let message = format!(
            "this pattern nests more than {} deep, counting the `let`s in it",
            Pattern::MAX_DEPTH
        );
        self.refuse(Diagnostic::error(place, message))
    }

    fn lower_kind(&mut self, written: &syntax::Pattern, case: Case) -> Option<Pattern> {
        let place = written.place;
        let pattern = match &written.kind {
            PatternKind::Name(name) => self.name(&unraw(name), place, case),
            PatternKind::NoCase(inner, case) => self.whole(inner, *case),
            PatternKind::Capture(inner, name) => Some(self.whole(inner, case)?.capture(name)),
            PatternKind::Sequence(parts) => self.sequence(parts, case),
            PatternKind::Choice(parts) => {
                let lower = |part: &syntax::Pattern| match part.kind {
                    PatternKind::Sequence(_) => self.lower_kind(part, case),
                    _ => self.lower(part, case),
                };
                Vec::from_iter(parts.iter().map(lower))
                    .into_iter()
                    .collect::<Option<_>>()
                    .map(Pattern::choice)
            }
            PatternKind::Repeat(inner, counts) => self.repetition(inner, counts, place, case),
            PatternKind::Combine(first, others) => self.combination(first, others, place, case),
            leaf => self.leaf(leaf, place, case),
        };
        self.shallow(pattern?, place)
    }

    fn sequence(&mut self, parts: &[syntax::Pattern], case: Case) -> Option<Pattern> {
        let is_as =
            |part: &&syntax::Pattern| matches!(&part.kind, PatternKind::Name(name) if name == "as");
        if let Some(word) = parts.iter().find(is_as).filter(|_| !self.index_of.contains_key("as")) {
            let error = Diagnostic::error(word.place, "a capture stands in brackets of its own");
            return self.refuse(error.help("write `(pattern as name)`"));
        }
        let mut captures = FxHashMap::default();
        for part in parts {
            let PatternKind::Capture(_, name) = &part.kind else { continue };
            if let Some(first) = captures.insert(name, part.place) {
                let error = Diagnostic::error(
                    first,
                    "this capture is lost, as a later one has the same name",
                );
                return self.refuse(
                    error.help("give each a name of its own, and the variant a field of each name"),
                );
            }
        }
        let lowered = Vec::from_iter(parts.iter().map(|part| self.lower(part, case)));
        let lowered: Vec<Pattern> = lowered.into_iter().collect::<Option<_>>()?;
        if let Some(lazy) = lowered[..parts.len() - 1].iter().position(Pattern::ends_lazily) {
            let message = "a lazy repetition at the end of a regex stops at once, and does not see what follows the regex";
            let help = r#"put it in one regex with what ends it, as in r"<.*?>""#;
            self.report(Diagnostic::warning(parts[lazy].place, message).help(help));
        }
        Some(Pattern::sequence(lowered))
    }

    fn repetition(
        &mut self,
        inner: &syntax::Pattern,
        counts: &[(u32, Option<u32>)],
        place: Place,
        case: Case,
    ) -> Option<Pattern> {
        if counts.windows(2).any(|pair| matches!(pair, [(_, None), (0, Some(1))])) {
            let message = "outside a regex, `?` after a repetition makes it optional, not lazy";
            let help = r#"put it in one regex with what ends it, as in r"<.*?>"; for an optional one, write `(p+)?`"#;
            self.report(Diagnostic::warning(place, message).help(help));
        }
        let inner = self.lower(inner, case)?;
        counts
            .iter()
            .try_fold(inner, |inner, &(min, max)| self.shallow(inner.repeat(min, max), place))
    }

    fn combination(
        &mut self,
        first: &syntax::Pattern,
        others: &[(SetOperator, syntax::Pattern)],
        place: Place,
        case: Case,
    ) -> Option<Pattern> {
        let mut result = self.operand(first, case);
        for (operator, other) in others {
            let (cause, help) =
                ("what follows `&` or `-` only tests the text", "put it in the first operand");
            let right = self
                .without_captures(other, cause, Some(help))
                .and_then(|()| self.operand(other, case));
            result = result.zip(right).and_then(|(left, right)| match operator {
                SetOperator::Intersection => self.shallow(left.intersection(right), place),
                SetOperator::Difference => self.shallow(left.difference(right), place),
            });
        }
        result
    }

    fn operand(&mut self, written: &syntax::Pattern, case: Case) -> Option<Pattern> {
        let pattern = self.whole(written, case)?;
        if !pattern.has_assertion() {
            return Some(pattern);
        }
        let message = r"an assertion (`^`, `$`, `\b` and so on) cannot be inside `&` or `-`";
        self.refuse(
            Diagnostic::error(written.place, message).help(r#"put it outside: `(a - b) r"\b"`"#),
        )
    }

    /// Refuses an `as` that is written where nothing is captured. One in a `let` may serve elsewhere.
    fn without_captures(
        &mut self,
        written: &syntax::Pattern,
        cause: &str,
        help: Option<&str>,
    ) -> Option<()> {
        let Some(&(_, place)) = written.captures().first() else { return Some(()) };
        let error = Diagnostic::error(place, format!("{cause}, so it cannot capture"));
        self.refuse(Diagnostic { help: help.map(str::to_owned), ..error }).map(drop)
    }

    fn leaf(&mut self, leaf: &PatternKind, place: Place, case: Case) -> Option<Pattern> {
        let mut syntax = leaves::syntax(self.encoding, case);
        match leaf {
            PatternKind::Text(text) => {
                if looks_like_regex(text) {
                    let message = format!(
                        "{text:?} looks like a regex, but a plain string matches only itself"
                    );
                    let help = r#"a regex is a raw string, r"…"; if the text is meant, write it as two strings"#;
                    self.report(Diagnostic::warning(place, message).help(help));
                }
                Some(Pattern::text(text, syntax))
            }
            PatternKind::Bytes(bytes) => leaves::bytes(bytes, self.encoding, case, place)
                .map_or_else(|error| self.refuse(error), Some),
            PatternKind::Regex { source, of_bytes } => {
                syntax.unicode = !of_bytes;
                let mut named =
                    |name: &str, syntax| self.name(name, place, leaves::case_of(syntax));
                match Pattern::regex_with(source, syntax, &mut named) {
                    Ok(pattern) => Some(pattern),
                    Err(cause) if cause.kind() == RegexErrorKind::UnknownName => None,
                    Err(cause) => self.refuse(leaves::invalid_regex(source, &cause, place)),
                }
            }
            PatternKind::Eof => {
                let error =
                    Diagnostic::error(place, "`eof` can only be the whole pattern of a rule");
                self.refuse(error.help(r#"for the end of the input within a pattern, write r"\z""#))
            }
            _ => None,
        }
    }

    fn name(&mut self, name: &str, place: Place, case: Case) -> Option<Pattern> {
        let Some(&index) = self.index_of.get(name) else { return self.unknown(name, place) };
        self.used[index] = true;
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let cycle = self.open[first..].iter().chain([&index]);
            let cycle: Vec<String> = cycle.map(|&i| format!("`{}`", self.lets[i].name)).collect();
            let message =
                format!("`{name}` is defined by itself, in the cycle {}", cycle.join(" → "));
            let help = "a pattern cannot recurse; for nesting, use a mode with `push` and `pop`";
            return self.refuse(Diagnostic::error(place, message).help(help));
        }
        // Errors are the same in any case, so they are reported for the exact one alone.
        self.definition(index, Case::Exact)?;
        self.definition(index, case)
    }

    fn unknown(&mut self, name: &str, place: Place) -> Option<Pattern> {
        if self.lacks_lets {
            return None;
        }
        let error = Diagnostic::error(place, format!("no `let` defines `{name}`"));
        let error = match name {
            "next" => error.help("a look-ahead comes after the whole pattern: `… if next(…)`"),
            _ if name.starts_with(char::is_uppercase) => error.help(
                "a pattern can name a `let`, but not a token; if this is the next token, put `,` before it",
            ),
            _ => error.help(format!("to match the text itself, write \"{name}\"")),
        };
        let known = self.diagnostics.wants_suggestions().then(|| self.index_of.keys());
        let known = known.into_iter().flatten().map(String::as_str);
        let error = error.suggest(name, known.chain(["eof", "nocase", "ascii_nocase"]));
        self.refuse(error)
    }

    fn definition(&mut self, index: usize, case: Case) -> Option<Pattern> {
        if let Some(known) = self.lowered.get(&(index, case)) {
            return known.clone();
        }
        self.open.push(index);
        let pattern = self.whole(&self.lets[index].pattern, case);
        self.open.pop();
        self.lowered.insert((index, case), pattern.clone());
        pattern
    }
}
