//! Parses a regex that may hold `(?&name)`, which `regex_syntax` does not know.
//!
//! The parser is shown `(?:name)` in its place. That is as long, so every span stays true, and the
//! group can be told from others by the text as it was written.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast};

/// The name in the reference that starts at `at`, if one does.
pub(super) fn name_at(regex: &str, at: usize) -> Option<&str> {
    let rest = regex[at..].strip_prefix("(?&")?;
    let (name, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_')?);
    (!name.is_empty() && after.starts_with(')')).then_some(name)
}

/// The tree of `regex`, in which each reference is a group.
pub(super) fn parse<E>(regex: &str, parse: impl Fn(&str) -> Result<Ast, E>) -> Result<Ast, E> {
    let starts = regex.match_indices("(?&").map(|(at, _)| at);
    let mut references: Vec<usize> = starts.filter(|&at| name_at(regex, at).is_some()).collect();
    let shown = |references: &[usize]| {
        let mut text = regex.to_owned();
        references.iter().for_each(|at| text.replace_range(at + 2..at + 3, ":"));
        text
    };
    if !references.is_empty() {
        // In a class or after a `\`, the same characters are only themselves.
        let Ok(groups) = ast::visit(&parse(&shown(&references))?, GroupStarts(Vec::new()));
        references.retain(|at| groups.binary_search(at).is_ok());
    }
    parse(&shown(&references))
}

/// The offset of each group, in order.
struct GroupStarts(Vec<usize>);

impl ast::Visitor for GroupStarts {
    type Output = Vec<usize>;
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        self.0.extend(matches!(ast, Ast::Group(_)).then(|| ast.span().start.offset));
        Ok(())
    }

    fn finish(self) -> Result<Vec<usize>, Infallible> {
        Ok(self.0)
    }
}
