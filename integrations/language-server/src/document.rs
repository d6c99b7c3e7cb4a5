//! An open file: its text and its tokens, in the protocol's terms.

use std::error::Error;

use lexgen::Incremental;
use lsp_types::{
    Diagnostic, DiagnosticSeverity, Position, Range, SemanticToken, SemanticTokenType,
};

use crate::lines::Lines;
use crate::python::Token;

type Kind = lexgen::Kind<Token>;

/// The types of token. The protocol gives a type as its index here.
pub const LEGEND: [SemanticTokenType; 5] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::OPERATOR,
];

/// A client gets the first so many, as a file that is not Python may have one for each character.
const MOST_DIAGNOSTICS: usize = 100;

/// Kinds are ordered as the variants are written.
fn token_type(kind: Kind) -> Option<u32> {
    match kind {
        _ if (Kind::False..=Kind::Yield).contains(&kind) => Some(0),
        Kind::Name => Some(1),
        Kind::Int | Kind::Float | Kind::Imaginary => Some(2),
        Kind::Str | Kind::Bytes | Kind::FStringStart | Kind::FStringMiddle | Kind::FStringEnd => {
            Some(3)
        }
        _ if kind == Kind::ColonEq || (Kind::Arrow..=Kind::Ge).contains(&kind) => Some(4),
        _ => None,
    }
}

pub struct Document {
    lines: Lines,
    items: Incremental<Token>,
}

impl Document {
    pub fn new(text: String) -> Self {
        Self { items: Incremental::new(&text), lines: Lines::new(text) }
    }

    /// Puts `new` in place of a range, or of the whole text.
    pub fn change(&mut self, range: Option<Range>, new: &str) -> Result<(), Box<dyn Error>> {
        let span = self.lines.span(range);
        if span.start > span.end {
            return Err("the range of a change ends before it starts".into());
        }
        self.lines.replace(span.clone(), new);
        self.items.edit(self.lines.text(), span, new.len())?;
        Ok(())
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut position = self.lines.positions();
        let diagnostic = |error: lexgen::Error<_>| Diagnostic {
            range: Range::new(position(error.span().start), position(error.span().end)),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.to_string(),
            ..Default::default()
        };
        self.items.errors().take(MOST_DIAGNOSTICS).map(diagnostic).collect()
    }

    /// The tokens of a range, or of the whole text. The protocol places each relative to the one
    /// before it, and wants a part for each line.
    pub fn tokens(&self, range: Option<Range>) -> Vec<SemanticToken> {
        let (mut tokens, mut last) = (Vec::new(), Position::default());
        let mut position = self.lines.positions();
        for (kind, span) in self.items.tokens(self.lines.span(range)) {
            let Some(token_type) = token_type(kind) else { continue };
            for part in self.lines.parts(span) {
                let (start, end) = (position(part.start), position(part.end));
                let column = if start.line == last.line { last.character } else { 0 };
                tokens.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - column,
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
        tokens
    }
}
