//! A calculator: a lexer with a payload, under a small precedence-climbing parser.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) ^ 2"
//! ```

use std::ops::Range;
use std::process::ExitCode;

lexgen::lexer! {
    let digits = r"[0-9]+";

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Token {
        _ = r"\s+",
        Number(f64) = (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)?,
        Number(f64) = nocase("pi") | "π" => std::f64::consts::PI,
        Plus = "+",
        Minus = "-" | "−",
        Times = "*" | "×",
        Divide = "/" | "÷",
        Power = "^" | "**",
        Open = "(",
        Close = ")",
    }
}

/// A message, and the bytes that it is about.
type Failure = (String, Range<usize>);

/// The parser is recursive, so nesting needs a bound.
const MAX_DEPTH: usize = 200;

struct Parser<'src> {
    tokens: lexgen::Lexer<'src, Token>,
}

impl Parser<'_> {
    /// The next token, or `None` at the end, and its span.
    fn next(&mut self) -> Result<(Option<Token>, Range<usize>), Failure> {
        match self.tokens.next() {
            Some(Ok((token, span))) => Ok((Some(token), span)),
            Some(Err(error)) => Err((error.to_string(), error.span())),
            None => Ok((None, self.tokens.input().len()..self.tokens.input().len())),
        }
    }

    fn expect(&mut self, token: Option<Token>, what: &str) -> Result<(), Failure> {
        let (found, span) = self.next()?;
        if found == token { Ok(()) } else { Err((format!("expected {what}"), span)) }
    }

    /// Evaluates operators for as long as they bind at least as tightly as `floor`.
    fn expression(&mut self, floor: u8, depth: usize) -> Result<f64, Failure> {
        let mut value = match self.next()? {
            (_, span) if depth > MAX_DEPTH => {
                return Err((format!("this is nested more than {MAX_DEPTH} deep"), span));
            }
            (Some(Token::Number(number)), _) => number,
            (Some(Token::Minus), _) => -self.expression(3, depth + 1)?,
            (Some(Token::Plus), _) => self.expression(3, depth + 1)?,
            (Some(Token::Open), _) => {
                let value = self.expression(1, depth + 1)?;
                self.expect(Some(Token::Close), "an operator or `)`")?;
                value
            }
            (_, span) => return Err(("expected a number or `(`".into(), span)),
        };
        loop {
            let (left, right, apply): (u8, u8, fn(f64, f64) -> f64) = match self.tokens.peek() {
                Some(Ok((Token::Plus, _))) => (1, 2, |a, b| a + b),
                Some(Ok((Token::Minus, _))) => (1, 2, |a, b| a - b),
                Some(Ok((Token::Times, _))) => (2, 3, |a, b| a * b),
                Some(Ok((Token::Divide, _))) => (2, 3, |a, b| a / b),
                Some(Ok((Token::Power, _))) => (3, 3, f64::powf),
                _ => return Ok(value),
            };
            if left < floor {
                return Ok(value);
            }
            self.next()?;
            value = apply(value, self.expression(right, depth + 1)?);
        }
    }
}

fn evaluate(text: &str) -> Result<f64, Failure> {
    let mut parser = Parser { tokens: Token::lexer(text) };
    let value = parser.expression(1, 0)?;
    parser.expect(None, "an operator")?;
    Ok(value)
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let text = if words.is_empty() { "2 * (3 + 4) ^ 2".into() } else { words.join(" ") };
    match evaluate(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err((message, span)) => {
            let margin = " ".repeat(text[..span.start].chars().count());
            let carets = "^".repeat(text[span].chars().count().max(1));
            eprintln!("{text}\n{margin}{carets} {message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    fn operators_bind_as_in_arithmetic() {
        assert_eq!(evaluate("2 * (3 + 4) ^ 2"), Ok(98.0));
        assert_eq!(evaluate("10 - 4 - 3"), Ok(3.0));
        assert_eq!(evaluate("2 ** 3 ^ 2"), Ok(512.0));
        assert_eq!(evaluate("-2 ^ 2 + 2 ^ -1"), Ok(-3.5));
        assert_eq!(evaluate("1.5e2 ÷ .5 × π / PI"), Ok(300.0));
    }

    #[test]
    fn a_failure_has_its_place() {
        assert_eq!(evaluate("1 + $"), Err(("unexpected character '$'".into(), 4..5)));
        assert_eq!(evaluate("1 2"), Err(("expected an operator".into(), 2..3)));
        assert_eq!(evaluate("(1"), Err(("expected an operator or `)`".into(), 2..2)));
        assert_eq!(evaluate(""), Err(("expected a number or `(`".into(), 0..0)));
    }

    #[test]
    fn deep_nesting_is_refused() {
        let (message, _) = evaluate(&"(".repeat(100_000)).unwrap_err();
        assert_eq!(message, "this is nested more than 200 deep");
    }
}
