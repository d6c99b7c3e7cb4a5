//! Reads settings with winnow, which parses a slice of tokens.
//!
//! `cargo run -p with-winnow -- 'name = "web"; ports = [80, 443];'`

use std::process::ExitCode;

use lexgen::{Position, Unit};
use winnow::combinator::{
    cut_err, delimited, dispatch, empty, fail, repeat, separated, terminated,
};
use winnow::error::StrContext::Label;
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::{any, literal};

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq, Eq)]
    enum Token<'src> {
        _ = r"\s+|#.*",
        Equals = "=",
        Comma = ",",
        Semicolon = ";",
        Open = "[",
        Close = "]",
        Key(&'src str) = r"[a-z_]+",
        Int(u64) = r"[0-9]+",
        Text(&'src str) = '"' (r#"[^"\n]*"# as _) '"',
    }
}

type Tokens<'t, 'src> = TokenSlice<'t, Token<'src>>;
type Setting<'src> = (&'src str, Value<'src>);

#[derive(Clone, Debug, PartialEq)]
enum Value<'src> {
    Int(u64),
    Text(&'src str),
    List(Vec<Value<'src>>),
}

fn value<'src>(tokens: &mut Tokens<'_, 'src>) -> ModalResult<Value<'src>> {
    let items = || separated(0.., value, literal(Token::Comma)).map(Value::List);
    dispatch! { any;
        &Token::Int(number) => empty.value(Value::Int(number)),
        &Token::Text(text) => empty.value(Value::Text(text)),
        Token::Open => terminated(items(), literal(Token::Close)),
        _ => fail,
    }
    .parse_next(tokens)
}

fn setting<'src>(tokens: &mut Tokens<'_, 'src>) -> ModalResult<Setting<'src>> {
    let key = any.verify_map(|token: &Token<'src>| match *token {
        Token::Key(key) => Some(key),
        _ => None,
    });
    let rest = delimited(literal(Token::Equals), value, literal(Token::Semicolon));
    (key, cut_err(rest).context(Label("setting"))).parse_next(tokens)
}

fn read(source: &str) -> Result<Vec<Setting<'_>>, String> {
    let place = |offset| Position::of(source, offset, Unit::Chars);
    let (tokens, spans): (Vec<_>, Vec<_>) = Token::lexer(source)
        .collect::<Result<_, _>>()
        .map_err(|error| format!("{}: {error}", place(error.span().start)))?;
    let settings = repeat(0.., setting).parse(TokenSlice::new(&tokens));
    settings.map_err(|error| {
        // winnow's offsets count tokens.
        let offset = spans.get(error.offset()).map_or(source.len(), |span| span.start);
        let cause = error.inner().context().next().unwrap_or(&Label("key"));
        format!("{}: {cause}", place(offset))
    })
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or_else(|| "ports = [80, 443];".to_owned());
    match read(&source) {
        Ok(settings) => {
            settings.iter().for_each(|(key, value)| println!("{key}: {value:?}"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn settings_are_read() {
    let ports = Value::List(vec![Value::Int(80), Value::List(vec![])]);
    let expected = vec![("name", Value::Text("web")), ("ports", ports)];
    assert_eq!(read("name = \"web\"; # x\nports = [80, []];"), Ok(expected));
}

#[test]
fn errors_of_both_stages_have_a_line_and_a_column() {
    assert_eq!(read("a = 1;\nb = \"x").unwrap_err(), "2:5: unterminated Text");
    assert_eq!(read("a = 1;\nb = [1 2];").unwrap_err(), "2:8: invalid setting");
    assert_eq!(read("a = 1").unwrap_err(), "1:6: invalid setting");
    assert_eq!(read("a = 1; 2").unwrap_err(), "1:8: invalid key");
}
