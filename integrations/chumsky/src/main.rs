//! Reads S-expressions with chumsky, which takes a lexer's tokens and spans as they are.
//!
//! `cargo run -p with-chumsky -- '(add 1 (neg 2))'`

use std::fmt;
use std::ops::Range;
use std::process::ExitCode;

use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen::Lex;

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'src> {
        _ = r"\s+|;.*",
        Open = "(",
        Close = ")",
        Int(i64) = r"-?[0-9]+",
        Symbol(&'src str) = r"[\w+*/<>=!?-]+",
    }
}

/// chumsky's messages show tokens by `Display`.
impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open => f.write_str("("),
            Self::Close => f.write_str(")"),
            other => other.kind().fmt(f),
        }
    }
}

type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq)]
enum Tree<'src> {
    Int(i64),
    Symbol(&'src str),
    List(Vec<Tree<'src>>, Span),
}

fn tree<'t, 'src: 't, I>() -> impl Parser<'t, I, Tree<'src>, extra::Err<Rich<'t, Token<'src>, Span>>>
where
    I: ValueInput<'t, Token = Token<'src>, Span = Span>,
{
    recursive(|tree| {
        let leaf = select! {
            Token::Int(value) => Tree::Int(value),
            Token::Symbol(name) => Tree::Symbol(name),
        };
        let list = tree.repeated().collect().delimited_by(just(Token::Open), just(Token::Close));
        leaf.labelled("an atom").or(list.map_with(|items, extra| Tree::List(items, extra.span())))
    })
}

/// The tree, or every error of both stages.
fn read(source: &str) -> Result<Tree<'_>, Vec<(Span, String)>> {
    let (mut tokens, mut errors) = (Vec::new(), Vec::new());
    for item in Token::lexer(source) {
        match item {
            Ok(token) => tokens.push(token),
            Err(error) => errors.push((error.span(), error.to_string())),
        }
    }
    let input = tokens.split_token_span(source.len()..source.len());
    let (tree, mistakes) = tree().parse(input).into_output_errors();
    errors.extend(mistakes.iter().map(|error| (error.span().clone(), error.reason().to_string())));
    tree.filter(|_| errors.is_empty()).ok_or(errors)
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or_else(|| "(add 1 (neg 2))".to_owned());
    match read(&source) {
        Ok(tree) => {
            println!("{tree:?}");
            ExitCode::SUCCESS
        }
        Err(errors) => {
            errors.iter().for_each(|(span, message)| eprintln!("error at {span:?}: {message}"));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn lists_have_the_lexers_spans() {
    let inner = Tree::List(vec![Tree::Symbol("-"), Tree::Int(-2)], 5..11);
    assert_eq!(read(" (λ (- -2)) ; x"), Ok(Tree::List(vec![Tree::Symbol("λ"), inner], 1..12)));
}

#[test]
fn errors_of_both_stages_are_reported() {
    let errors = read("(a @ b").unwrap_err();
    assert_eq!(errors[0], (3..4, "unexpected character '@'".to_owned()));
    assert_eq!(errors[1], (6..6, "found end of input expected an atom, '(', or ')'".to_owned()));
    assert_eq!(errors.len(), 2);
}
