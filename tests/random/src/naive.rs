//! The lexer that the manual describes: try every rule, and take the longest match.

use std::collections::VecDeque;
use std::ops::Range;

use lexgen::ErrorKind;

use crate::grammar::pattern::{Case, Pattern};
use crate::grammar::{CONSTANT, Command, Effect, Grammar, Payload, Rule};
use crate::matcher::Matcher;
use crate::preference::Spans;
use crate::subject::{Item, Odd};

pub struct Naive<'a> {
    grammar: &'a Grammar,
    matcher: Matcher<'a>,
    /// By mode, its rules.
    rules: Vec<Vec<usize>>,
    at: usize,
    mode: usize,
    /// The mode to return to, and where its opener starts.
    stack: Vec<(usize, usize)>,
    kept: Option<usize>,
    /// What the running rule has captured.
    captures: Spans,
    ended: bool,
    queue: VecDeque<Item>,
    pub state: u8,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a [u8]) -> Self {
        let skips_mark = grammar.skips_mark.unwrap_or(!grammar.takes_mark);
        let origin = if skips_mark && input.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        Self {
            grammar,
            matcher: Matcher { input, origin, reached: 0.into() },
            rules: (0..grammar.modes.len()).map(|mode| grammar.rules_of(mode)).collect(),
            at: origin,
            mode: 0,
            stack: Vec::new(),
            kept: None,
            captures: Spans::default(),
            ended: false,
            queue: VecDeque::new(),
            state: 0,
        }
    }

    pub fn seek(&mut self, offset: usize) {
        (self.at, self.kept) = (offset.max(self.matcher.origin), None);
        self.ended &= self.at == self.matcher.input.len();
        self.queue.clear();
    }

    fn rules(&self) -> impl Iterator<Item = &'a Rule> {
        self.rules[self.mode].iter().map(|&rule| &self.grammar.rules[rule])
    }

    fn longest(&self, rule: &Rule) -> Option<usize> {
        let holds = |end| {
            rule.ahead.as_ref().is_none_or(|(ahead, must_match)| {
                self.matcher.ends(ahead, &[end], Case::Exact).is_empty() != *must_match
            })
        };
        self.matcher
            .ends_before(rule.pattern.as_ref()?, &[self.at], Case::Exact, &holds)
            .into_iter()
            .max()
    }

    /// Whether the rule is for the text up to a marker, and that is already next.
    fn is_at_its_marker(&self, rule: &Rule) -> bool {
        let (Some(own), Some((ahead, true))) = (&rule.pattern, &rule.ahead) else { return false };
        let is_text = |part: &Pattern| !part.may_be_empty();
        let is_next = |part: &Pattern| !self.matcher.ends(part, &[self.at], Case::Exact).is_empty();
        matches!(own.bare(), Pattern::Regex(_))
            && own.starts_lazily()
            && own.ends_lazily()
            && match ahead {
                Pattern::Choice(parts) => parts.iter().any(|part| is_text(part) && is_next(part)),
                _ => is_text(ahead) && is_next(ahead),
            }
    }

    fn step(&mut self) {
        self.matcher.reached.set(self.at);
        let matches = self.rules().filter_map(|rule| Some((self.longest(rule)?, rule)));
        let mut matches: Vec<(usize, &Rule)> = matches.collect();
        if matches.iter().any(|&(end, rule)| end > self.at && !self.is_at_its_marker(rule)) {
            matches.retain(|(_, rule)| !self.is_at_its_marker(rule));
        }
        if let Some((end, rule)) =
            matches.into_iter().reduce(|best, new| if new.0 > best.0 { new } else { best })
        {
            return self.run(rule, end);
        }
        let (_, end) = self.matcher.read(self.at, self.grammar.of_bytes).unwrap();
        let scan_end = self.knows_scan_end().then(|| self.matcher.reached.get());
        let span = std::mem::replace(&mut self.at, end)..end;
        self.queue.push_back(Item::Error {
            kind: ErrorKind::NoMatch,
            span,
            scan_end,
            message: None,
        });
    }

    /// Whether all that a rule of this mode has read so far can still become a match. A matcher
    /// with no automaton cannot tell that of the rules that this leaves out.
    fn knows_scan_end(&self) -> bool {
        let is_subtle = |pattern: &Pattern| match pattern {
            Pattern::Look(_) | Pattern::Both(..) | Pattern::Except(..) => true,
            Pattern::Repeat { lazy, .. } => *lazy,
            Pattern::Class(class) => self.grammar.of_bytes && (!class.of_bytes || class.negated),
            Pattern::Text(text) => self.grammar.of_bytes && !text.is_ascii(),
            Pattern::NoCase(..) => self.grammar.of_bytes,
            _ => false,
        };
        self.rules().all(|r| r.ahead.is_none() && !r.pattern.iter().any(|p| p.any(&is_subtle)))
    }

    fn finish(&mut self) {
        let eof = self.rules().find(|rule| rule.pattern.is_none());
        let empty = self.rules().find(|rule| eof.is_none() && self.longest(rule).is_some());
        self.ended = empty.is_none();
        if let Some(rule) = eof.or(empty) {
            self.run(rule, self.at);
        } else if let Some(start) = self.stack.last().map(|&(_, start)| start).or(self.kept) {
            self.fail(ErrorKind::Unclosed, start..self.at);
        }
    }

    fn fail(&mut self, kind: ErrorKind<Odd>, span: Range<usize>) {
        self.queue.push_back(Item::Error { kind, scan_end: Some(span.end), span, message: None });
    }

    fn run(&mut self, rule: &Rule, end: usize) {
        let start = self.kept.take().unwrap_or(self.at);
        self.captures = rule
            .pattern
            .as_ref()
            .map(|p| self.matcher.captures(p, self.at..end))
            .unwrap_or_default();
        self.at = end;
        match self.outcome(rule, start) {
            Ok(token) => self.queue.extend(token),
            Err(kind) => self.fail(kind, start..self.at),
        }
    }

    fn outcome(&mut self, rule: &Rule, start: usize) -> Result<Option<Item>, ErrorKind<Odd>> {
        let done = rule.commands.iter().try_for_each(|&command| self.command(command, start));
        // An empty rule that fails would otherwise come again.
        if done.is_err() && rule.is_empty() {
            match self.matcher.read(self.at, self.grammar.of_bytes) {
                Some((_, end)) => self.at = end,
                None => self.ended = true,
            }
        }
        done?;
        // An action goes on after a failed call, and the first failure counts.
        let mut result = Ok(());
        for &effect in rule.action.iter().flatten() {
            let failure = self.effect(effect, start);
            let returns = failure == Err(ErrorKind::Action(Odd));
            result = result.and(failure);
            if returns {
                break;
            }
        }
        result?;
        let Some(variant) = rule.variant else { return Ok(None) };
        if self.grammar.variants[variant] == Payload::Number && rule.action.is_none() {
            let text = str::from_utf8(&self.matcher.input[start..self.at]).ok();
            let number = text.and_then(|text| text.parse().ok()).ok_or(ErrorKind::Payload)?;
            return Ok(Some(Item::Token { variant, payload: vec![number], span: start..self.at }));
        }
        if self.grammar.variants[variant] == Payload::Number && rule.has_no_effect() {
            return Ok(Some(Item::Token {
                variant,
                payload: vec![CONSTANT],
                span: start..self.at,
            }));
        }
        Ok(Some(self.token(variant, start, &self.captures)))
    }

    fn token(&self, variant: usize, start: usize, captures: &Spans) -> Item {
        let texts = captures.clone().map(|span| Some(&self.matcher.input[span?]));
        let payload = match self.grammar.variants[variant] {
            Payload::None => Vec::new(),
            Payload::Text => self.matcher.input[start..self.at].to_vec(),
            Payload::Number => vec![self.state],
            Payload::Part => format!("{:?}", &texts[..1]).into(),
            Payload::Fields(count) => format!("{:?}", &texts[..count]).into(),
        };
        Item::Token { variant, payload, span: start..self.at }
    }

    fn command(&mut self, command: Command, start: usize) -> Result<(), ErrorKind<Odd>> {
        match command {
            Command::Push(mode) => {
                self.stack.push((std::mem::replace(&mut self.mode, mode), start))
            }
            Command::Pop => self.mode = self.stack.pop().ok_or(ErrorKind::NothingToPop)?.0,
            Command::Goto(mode) => self.mode = mode,
            Command::More => self.kept = Some(start),
        }
        Ok(())
    }

    fn effect(&mut self, effect: Effect, start: usize) -> Result<(), ErrorKind<Odd>> {
        let (input, length) = (self.matcher.input, self.at - start);
        match effect {
            Effect::Command(command) => self.command(command, start)?,
            Effect::Count => self.state = self.state.wrapping_add(length as u8),
            Effect::Emit(variant) => {
                let whole = std::array::from_fn(|_| Some(start..self.at));
                self.queue.push_back(self.token(variant, start, &whole));
            }
            Effect::CountCapture => {
                let sum = self.captures[0].as_ref().map_or(1, |span| span.start + 2 * span.end);
                self.state = self.state.wrapping_add(sum as u8);
            }
            Effect::Advance(count) => match input.get(self.at..self.at + count) {
                Some(more) if self.grammar.of_bytes || str::from_utf8(more).is_ok() => {
                    self.at += count;
                }
                _ => return Err(ErrorKind::BadAdvance),
            },
            Effect::Retreat(0) => {}
            Effect::Retreat(count) => {
                let is_whole = |text| self.grammar.of_bytes || str::from_utf8(text).is_ok();
                if count >= length || !is_whole(&input[start..self.at - count]) {
                    return Err(ErrorKind::BadAdvance);
                }
                self.at -= count;
            }
            Effect::FailIfOdd if length % 2 == 1 => return Err(ErrorKind::Action(Odd)),
            Effect::FailIfOdd => {}
        }
        Ok(())
    }
}

impl Iterator for Naive<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        while self.queue.is_empty() && !self.ended {
            if self.at < self.matcher.input.len() { self.step() } else { self.finish() }
        }
        self.queue.pop_front()
    }
}
