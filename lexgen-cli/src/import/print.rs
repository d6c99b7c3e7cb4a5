//! Prints a draft: in full, or as a skeleton of names and patterns, to be checked.

use std::fmt::Write;

use lexgen_codegen::internals::text::reindent;

use super::draft::{Draft, Rule};
use super::order::Entry;
use crate::escape::visible;

/// What starts a comment on something that the user has to do.
const MARK: &str = "// TODO(lexgen): ";

fn marked(mark: &str) -> String {
    format!("{MARK}{}", visible(&mark.split_whitespace().collect::<Vec<_>>().join(" ")))
}

impl Draft {
    /// The inside of a `lexer!` without payloads and actions, and the offset at which each rule starts.
    pub fn skeleton(&self) -> (String, Vec<(usize, usize)>) {
        let (mut text, mut starts) = (self.lets.join("\n") + "\nenum Token {\n", Vec::new());
        for entry in &self.entries {
            let &Entry::Rule(number) = entry else { continue };
            let Rule { variant, patterns: Ok(patterns), .. } = &self.rules[number] else {
                continue;
            };
            starts.push((text.len(), number));
            let name = variant.map_or("_", |variant| &self.variants[variant].name);
            let _ = writeln!(text, "{name} = {},", patterns[0]);
        }
        (text + "}", starts)
    }

    pub fn count_marks(&self) -> usize {
        let rules = self.rules.iter().filter(|rule| rule.patterns.is_ok());
        let lists = rules.map(|rule| &rule.action.marks).chain(self.functions.iter().map(|f| &f.1));
        self.marks.len() + lists.map(Vec::len).sum::<usize>()
    }

    pub fn print(&self) -> String {
        let mut text = String::new();
        let mut put = |indent: usize, code: &str| {
            let margin = if code.is_empty() { 0 } else { indent };
            let _ = writeln!(text, "{:margin$}{}", "", reindent(code, 0, indent));
        };
        self.marks.iter().for_each(|mark| put(0, &marked(mark)));
        put(0, "lexgen::lexer! {");
        self.types.iter().chain(&self.lets).for_each(|declaration| put(4, declaration));
        put(0, "");
        self.attributes.iter().for_each(|attribute| put(4, attribute));
        put(4, &format!("{} {{", self.header));
        self.lines().iter().skip_while(|line| line.is_empty()).for_each(|line| put(8, line));
        put(4, "}");
        put(0, "}");
        for (function, marks) in &self.functions {
            put(0, "");
            marks.iter().for_each(|mark| put(0, &marked(mark)));
            put(0, function);
        }
        text
    }

    fn lines(&self) -> Vec<String> {
        let (mut lines, mut beside) = (Vec::new(), "");
        for (at, &entry) in self.entries.iter().enumerate() {
            match entry {
                Entry::Variant(number) => {
                    let variant = &self.variants[number];
                    lines.extend(variant.above.iter().cloned());
                    let has_rule_next = matches!(self.entries.get(at + 1), Some(&Entry::Rule(rule))
                        if self.named(&self.rules[rule]) == Some(number));
                    if has_rule_next && variant.declaration == variant.head {
                        beside = &variant.beside;
                    } else {
                        lines.push(format!("{},{}", variant.declaration, variant.beside));
                    }
                }
                Entry::Rule(rule) => {
                    self.rule(&self.rules[rule], std::mem::take(&mut beside), &mut lines)
                }
            }
        }
        lines
    }

    /// The variant that a rule is written with.
    fn named(&self, rule: &Rule) -> Option<usize> {
        rule.variant.filter(|_| rule.patterns.is_ok() && !rule.action.is_unnamed)
    }

    fn rule(&self, rule: &Rule, beside: &str, lines: &mut Vec<String>) {
        let patterns = match &rule.patterns {
            Ok(patterns) => patterns,
            Err(reason) => return lines.push(format!("// Left out: {}", visible(reason))),
        };
        lines.extend(rule.action.marks.iter().map(|mark| marked(mark)));
        let head = self.named(rule).map_or("_", |variant| &self.variants[variant].head);
        let action =
            rule.action.code.as_ref().map(|code| format!(" => {code}")).unwrap_or_default();
        lines.push(format!("{head} = {}{action},{beside}", patterns[0]));
    }
}
