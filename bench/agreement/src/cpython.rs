//! The Python example and CPython's `tokenize`, in common terms.

use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::python::Token;
use crate::{Common, Tally};

type File = (String, String, Option<Vec<(String, usize, usize)>>);

pub fn compare() -> Result<Tally> {
    let mut python = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/cpython_tokens.py"))
        .stdout(Stdio::piped())
        .spawn()
        .context("this benchmark needs `python3`")?;
    let mut tally = Tally::default();
    for line in BufReader::new(python.stdout.take().context("no pipe")?).lines() {
        let (path, text, tokens): File = serde_json::from_str(&line?)?;
        let Some(tokens) = tokens else {
            tally.skipped += 1;
            continue;
        };
        let theirs: Vec<_> =
            tokens.iter().map(|(kind, start, end)| common(kind, *start..*end)).collect();
        tally.compare(&path, &text, &ours(&text), &theirs);
    }
    ensure!(python.wait()?.success(), "cpython_tokens.py failed");
    Ok(tally)
}

/// The example's layout tokens span the whole line break, so only one of their ends is compared.
fn common(kind: &str, span: Range<usize>) -> Common {
    let span = match kind {
        "NEWLINE" => span.start..span.start,
        "INDENT" | "DEDENT" => span.end..span.end,
        _ => span,
    };
    (kind.into(), span)
}

/// `tokenize` knows no keywords, and an f-string is one token.
fn ours(text: &str) -> Vec<Common> {
    let (mut tokens, mut open_strings) = (Vec::new(), Vec::new());
    for item in Token::lexer(text) {
        let (token, mut span) = match item {
            Ok(token) => token,
            Err(error) => {
                tokens.push((error.to_string(), error.span()));
                continue;
            }
        };
        let kind = match token {
            Token::FStringStart => {
                open_strings.push(span.start);
                continue;
            }
            Token::FStringEnd => {
                span.start = open_strings.pop().unwrap_or(span.start);
                "STRING"
            }
            Token::Str | Token::Bytes => "STRING",
            Token::Int | Token::Float | Token::Imaginary => "NUMBER",
            Token::Newline => "NEWLINE",
            Token::Indent => "INDENT",
            Token::Dedent => "DEDENT",
            Token::Name => "NAME",
            _ if text[span.clone()].starts_with(char::is_alphabetic) => "NAME",
            _ => "OP",
        };
        if open_strings.is_empty() {
            tokens.push(common(kind, span));
        }
    }
    tokens
}
