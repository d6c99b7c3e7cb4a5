//! Reads the tokens of one bracket.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::rust::too_deep;
use crate::diagnostic::{Diagnostic, Place};

/// Parsing recurses on brackets, so they may nest only this deep.
const BRACKET_LIMIT: usize = 100;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    pub(super) at: usize,
    /// Where to point when the tokens have run out.
    end: Span,
}

impl Cursor {
    pub(super) fn new(stream: TokenStream, end: Span) -> Self {
        let mut tokens = Vec::new();
        let mut streams = vec![stream.into_iter()];
        while let Some(stream) = streams.last_mut() {
            match stream.next() {
                Some(TokenTree::Group(group)) if is_transparent(&group) => {
                    streams.push(group.stream().into_iter())
                }
                Some(token) => tokens.push(token),
                None => drop(streams.pop()),
            }
        }
        Self { tokens, at: 0, end }
    }

    pub(super) fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span_close())
    }

    pub(super) fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.at..]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    pub(super) fn span(&self) -> Span {
        self.rest().first().map_or(self.end, TokenTree::span)
    }

    /// The tokens from `start` up to here.
    pub(super) fn since(&self, start: usize) -> TokenStream {
        self.tokens[start..self.at].iter().cloned().collect()
    }

    /// The place of the tokens from `start` up to here.
    pub(super) fn place(&self, start: usize) -> Place {
        match &self.tokens[start..self.at] {
            [] => self.span().into(),
            all @ [first, ..] => Place { first: first.span(), last: all[all.len() - 1].span() },
        }
    }

    /// Whether the next tokens spell `operator`.
    pub(super) fn sees(&self, operator: &str) -> bool {
        operator.chars().enumerate().all(|(n, c)| {
            matches!(self.rest().get(n), Some(TokenTree::Punct(punct))
                if punct.as_char() == c && (n + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub(super) fn eat(&mut self, operator: &str) -> bool {
        let seen = self.sees(operator);
        self.at += if seen { operator.len() } else { 0 };
        seen
    }

    pub(super) fn expect(&mut self, operator: &str) -> Parsed<()> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(&format!("`{operator}`"))) }
    }

    pub(super) fn sees_attribute(&self) -> bool {
        self.sees("#") && matches!(self.rest(), [_, TokenTree::Group(_), ..])
    }

    pub(super) fn sees_word(&self, word: &str) -> bool {
        matches!(self.rest().first(), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let seen = self.sees_word(word);
        self.at += usize::from(seen);
        seen
    }

    pub(super) fn ident(&mut self, what: &str) -> Parsed<Ident> {
        let Some(TokenTree::Ident(ident)) = self.rest().first().cloned() else {
            return Err(self.expected(what));
        };
        self.at += 1;
        Ok(ident)
    }

    pub(super) fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.rest().first() else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.at += 1;
        Some(group)
    }

    /// Reads all that is between the next parentheses with `parse`.
    pub(super) fn parenthesized<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let group = self.eat_group(Delimiter::Parenthesis).ok_or_else(|| self.expected("`(`"))?;
        Self::inside(&group).whole(parse)
    }

    pub(super) fn whole<T>(mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let value = parse(&mut self)?;
        if self.is_empty() { Ok(value) } else { Err(self.expected("the closing bracket")) }
    }

    /// Moves to the next `separator`, or to the end.
    pub(super) fn skip_to(&mut self, separator: &str) {
        while !self.is_empty() && !self.sees(separator) {
            self.at += 1;
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.rest().first() {
            None => return Diagnostic::error(self.end, format!("expected {what}")),
            Some(TokenTree::Group(group)) => group.to_string().chars().take(1).collect(),
            Some(token) => {
                let operator = ["=>", "->", "::"].into_iter().find(|operator| self.sees(operator));
                operator.map_or_else(|| token.to_string(), str::to_owned)
            }
        };
        Diagnostic::error(self.span(), format!("expected {what}, found `{found}`"))
    }
}

/// Whether `tokens` start with `Name =`, `Name(…) =`, `Name {…} =` or `mode Name {`. What comes before ends
/// there, so that a forgotten `,` is reported as that.
pub(super) fn starts_entry(tokens: &[TokenTree]) -> bool {
    let assigns = |tokens: &[TokenTree]| match tokens {
        [_, TokenTree::Punct(next), ..] if matches!(next.as_char(), '>' | '=') => false,
        [TokenTree::Punct(punct), ..] => punct.as_char() == '=',
        _ => false,
    };
    match tokens {
        [TokenTree::Ident(word), TokenTree::Ident(_), TokenTree::Group(body), ..] => {
            let first = body.stream().into_iter().next();
            // A count starts with a number.
            word == "mode"
                && body.delimiter() == Delimiter::Brace
                && !matches!(first, Some(TokenTree::Literal(_)))
        }
        [TokenTree::Ident(_), TokenTree::Group(payload), rest @ ..] => {
            matches!(payload.delimiter(), Delimiter::Parenthesis | Delimiter::Brace)
                && assigns(rest)
        }
        [TokenTree::Ident(_), rest @ ..] => assigns(rest),
        _ => false,
    }
}

/// Refuses brackets that nest too deeply, from here to the next `end`.
pub(super) fn within_depth(cursor: &Cursor, end: &str) -> Parsed<()> {
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if end.starts_with(punct.as_char()));
    let length = cursor.rest().iter().position(is_end);
    shallow(&cursor.rest()[..length.unwrap_or(cursor.rest().len())])
}

pub(super) fn shallow(tokens: &[TokenTree]) -> Parsed<()> {
    let deep = tokens.iter().find_map(|token| match token {
        TokenTree::Group(group) => too_deep(&group.stream(), BRACKET_LIMIT),
        _ => None,
    });
    deep.map_or(Ok(()), |span| {
        Err(Diagnostic::error(span, format!("brackets nest more than {BRACKET_LIMIT} deep here")))
    })
}

/// Whether a group is only the invisible wrapping of a `macro_rules!` fragment that binds nothing
/// together: one token, a lifetime or a visibility.
fn is_transparent(group: &Group) -> bool {
    group.delimiter() == Delimiter::None
        && match &group.stream().into_iter().take(2).collect::<Vec<_>>()[..] {
            [TokenTree::Ident(word), _] => word == "pub",
            [TokenTree::Punct(punct), _] => punct.as_char() == '\'',
            tokens => tokens.len() < 2,
        }
}
