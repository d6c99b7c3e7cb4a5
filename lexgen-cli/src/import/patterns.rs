//! Spells the patterns of logos as `lexer!` has them.

use lexgen_codegen::internals::{Case, DeriveRule, Text};
use lexgen_core::Encoding;
use regex_syntax::ast::{self, AssertionKind, Ast, Flag};

use crate::escape::is_invisible;

/// The ways to write a rule's pattern, the plainest first.
pub fn spellings(rule: &DeriveRule, encoding: Encoding) -> Vec<String> {
    let (text, mut spellings) = (&rule.text, Vec::new());
    match str::from_utf8(&text.bytes) {
        _ if rule.is_regex => {
            spellings.push(regex(text, encoding));
            // Logos lets a rule that is skipped match nothing at all.
            spellings.extend(rule.is_skipped.then(|| format!("{} - \"\"", spellings[0])));
        }
        // A text that looks like a regex draws a warning.
        Ok(valid) => spellings.extend([format!("{valid:?}"), raw(&regex_syntax::escape(valid))]),
        Err(_) => spellings.push(format!("b\"{}\"", text.bytes.escape_ascii())),
    }
    let in_case = |pattern| match rule.case {
        Case::Sensitive => pattern,
        Case::Ignored if !text.is_bytes => format!("nocase({pattern})"),
        _ => format!("ascii_nocase({pattern})"),
    };
    spellings.into_iter().map(in_case).collect()
}

pub fn regex(text: &Text, encoding: Encoding) -> String {
    let regex = with_text_anchors(&text.as_regex());
    match (text.is_bytes, encoding) {
        (false, _) => raw(&regex),
        (true, Encoding::Bytes) => format!("b{}", raw(&regex)),
        (true, _) => raw(&format!("(?-u){regex}")),
    }
}

/// The names that a regex uses, as `(?&name)`.
pub fn references(text: &Text) -> Vec<String> {
    let regex = text.as_regex();
    regex.split("(?&").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())).collect()
}

/// A raw string, in which what cannot be seen is an escape of the regex.
fn raw(regex: &str) -> String {
    let is_laid_out = survey(regex).flags.contains(&Flag::IgnoreWhitespace);
    let (mut text, mut is_escaped) = (String::new(), false);
    for c in regex.chars() {
        if (is_invisible(c) || (c.is_whitespace() && c != ' '))
            && !(is_laid_out && "\n\t".contains(c))
        {
            text.extend(c.escape_default().skip(is_escaped.into()));
        } else {
            text.push(c);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    let closers =
        text.split('"').skip(1).map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
    let fence = "#".repeat(closers.max().unwrap_or(0));
    format!("r{fence}\"{text}\"{fence}")
}

/// To logos `^` and `$` are the ends of the input, unless the flag `m` is set.
fn with_text_anchors(regex: &str) -> String {
    let (found, mut regex) = (survey(regex), regex.to_owned());
    for &(at, anchor) in
        found.anchors.iter().rev().filter(|_| !found.flags.contains(&Flag::MultiLine))
    {
        regex.replace_range(at..=at, anchor);
    }
    regex
}

/// What a regex holds.
#[derive(Default)]
struct Survey {
    flags: Vec<Flag>,
    /// The offset of each `^` and `$`, and its counterpart for the whole input.
    anchors: Vec<(usize, &'static str)>,
}

fn survey(regex: &str) -> Survey {
    let ast = ast::parse::Parser::new().parse(&regex.replace("(?&", "(?:"));
    ast.ok().and_then(|ast| ast::visit(&ast, Survey::default()).ok()).unwrap_or_default()
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = ();

    fn finish(self) -> Result<Self, ()> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        let flags = match ast {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            Ast::Assertion(assertion) => {
                let at = assertion.span.start.offset;
                match assertion.kind {
                    AssertionKind::StartLine => self.anchors.push((at, r"\A")),
                    AssertionKind::EndLine => self.anchors.push((at, r"\z")),
                    _ => {}
                }
                None
            }
            _ => None,
        };
        let is_set = |flag: &Flag| flags.is_some_and(|flags| flags.flag_state(*flag) == Some(true));
        self.flags.extend([Flag::MultiLine, Flag::IgnoreWhitespace].into_iter().filter(is_set));
        Ok(())
    }
}
