//! Reads Rust as tokens and changes it as text, so that its comments and layout are kept.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A place in one list of tokens.
pub struct Cursor {
    tokens: Vec<TokenTree>,
    at: usize,
    /// Where the item or statement starts that `at` lies in.
    item: usize,
}

impl Cursor {
    /// The token at a distance from the cursor.
    pub fn token(&self, offset: isize) -> Option<&TokenTree> {
        self.tokens.get(self.at.checked_add_signed(offset)?)
    }

    /// Whether these words and marks stand from `offset` on. An opening bracket is a whole group.
    pub fn has(&self, offset: isize, words: &[&str]) -> bool {
        words.iter().zip(offset..).all(|(&word, offset)| match self.token(offset) {
            Some(TokenTree::Ident(ident)) => ident == word,
            Some(TokenTree::Punct(punct)) => word.parse() == Ok(punct.as_char()),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => word == "(",
                Delimiter::Bracket => word == "[",
                _ => word == "{",
            },
            _ => false,
        })
    }

    /// The tokens inside the group at `offset`.
    pub fn inside(&self, offset: isize) -> Vec<TokenTree> {
        match self.token(offset) {
            Some(TokenTree::Group(group)) => group.stream().into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The bytes from the token at `first` to that at `last`, both of which exist.
    pub fn range(&self, first: isize, last: isize) -> Range<usize> {
        let range = |offset| self.token(offset).map_or(0..0, |token| token.span().byte_range());
        range(first).start..range(last).end
    }

    /// The offset of the first token of the item or statement, which may be an attribute.
    pub fn item_start(&self) -> isize {
        self.item as isize - self.at as isize
    }

    /// The offset of the first token of the list.
    pub fn list_start(&self) -> isize {
        -(self.at as isize)
    }

    /// Whether the cursor is at the braces of a `mod`.
    pub fn is_module_body(&self) -> bool {
        self.has(-2, &["mod"]) && self.has(0, &["{"])
    }

    fn advance(&mut self) {
        if self.has(0, &[";"]) || self.has(0, &["{"]) || self.has(-2, &["#", "!", "["]) {
            self.item = self.at + 1;
        }
        self.at += 1;
    }
}

/// Shows `visit` a cursor at each token, with those at the groups around it. It answers whether
/// to go into a group.
pub fn walk(tokens: TokenStream, mut visit: impl FnMut(&Cursor, &[Cursor]) -> bool) {
    let mut cursor = Cursor { tokens: tokens.into_iter().collect(), at: 0, item: 0 };
    let mut around = Vec::new();
    loop {
        match cursor.token(0) {
            None => match around.pop() {
                Some(outer) => cursor = outer,
                None => return,
            },
            Some(token) => {
                if visit(&cursor, &around) && matches!(token, TokenTree::Group(_)) {
                    let inner = Cursor { tokens: cursor.inside(0), at: 0, item: 0 };
                    around.push(std::mem::replace(&mut cursor, inner));
                    continue;
                }
            }
        }
        cursor.advance();
    }
}

/// The tokens of a text that is known to have been read before, or to be generated.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

/// Replacements in a text. One that starts inside another is void.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    /// Puts `new` in place of `range`.
    pub fn replace(&mut self, range: Range<usize>, new: impl Into<String>) {
        self.0.push((range, new.into()));
    }

    /// Like `replace`, with the later lines of `new` indented as the line that it starts in.
    pub fn replace_indented(&mut self, text: &str, range: Range<usize>, new: &str) {
        let new = reindent(new, 0, indentation(text, range.start));
        self.replace(range, new);
    }

    /// Removes `range`, and its line if nothing else is there.
    pub fn remove(&mut self, text: &str, range: Range<usize>) {
        let before = text[..range.start].trim_end_matches([' ', '\t']);
        let is_alone = before.is_empty() || before.ends_with('\n');
        match is_alone && text[range.end..].starts_with('\n') {
            true => self.replace(before.len()..range.end + 1, ""),
            false => self.replace(range, ""),
        }
    }

    /// A part of the text, as the edits in that part leave it.
    pub fn apply(&mut self, text: &str, part: Range<usize>) -> String {
        self.0.sort_by_key(|(range, _)| (range.start, !range.is_empty(), !range.end));
        let (mut edited, mut at) = (String::new(), part.start);
        for (range, new) in &self.0 {
            if at <= range.start && range.end <= part.end {
                edited.extend([&text[at..range.start], new]);
                at = range.end;
            }
        }
        edited + &text[at..part.end]
    }

    /// The whole text, as the edits leave it.
    pub fn apply_to_all(mut self, text: &str) -> String {
        self.apply(text, 0..text.len())
    }
}

/// The number of blanks that start the line in which `at` lies.
pub fn indentation(text: &str, at: usize) -> usize {
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// Each line, and whether it starts inside a literal, where every blank counts.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let mut in_literal = vec![false; text.matches('\n').count() + 1];
    // Few literals have several lines, and the first of those cannot be read alone.
    let opens = |line: &str| {
        let alone = || line.replace(['(', ')', '[', ']', '{', '}'], " ").parse::<TokenStream>();
        line.contains("*/") || (line.contains('"') && alone().is_err())
    };
    if text.lines().any(|line| !line.trim_start().starts_with("//") && opens(line)) {
        walk(tokens(text), |cursor, _| {
            if let Some(TokenTree::Literal(literal)) = cursor.token(0) {
                in_literal[literal.span().start().line..literal.span().end().line].fill(true);
            }
            true
        });
    }
    text.split_inclusive('\n').zip(in_literal)
}

/// The text with every line but the first indented by `to` blanks in place of `from`.
pub fn reindent(text: &str, from: usize, to: usize) -> String {
    if from == to {
        return text.to_owned();
    }
    let mut moved = String::new();
    for (number, (line, in_literal)) in lines(text).enumerate() {
        if number == 0 || in_literal || line == "\n" {
            moved += line;
        } else {
            moved += &" ".repeat(to);
            moved += &line[indentation(line, line.trim_end_matches('\n').len()).min(from)..];
        }
    }
    moved
}
