//! A calculator that reads one expression from each line.

mod tokens;
lalrpop_util::lalrpop_mod!(grammar);

use lalrpop_util::ParseError;
use lexgen::Lex;
use tokens::Token;

type Variables = std::collections::HashMap<String, f64>;

fn evaluate(line: &str, variables: &mut Variables) -> Result<f64, String> {
    let tokens = Token::lexer(line).triples();
    grammar::LineParser::new().parse(variables, tokens).map_err(|error| match error {
        ParseError::User { error } => format!("{error} at {}", error.span().start),
        other => other.map_token(|token| token.kind()).to_string(),
    })
}

fn main() -> std::io::Result<()> {
    let mut variables = Variables::new();
    for line in std::io::stdin().lines() {
        match evaluate(&line?, &mut variables) {
            Ok(value) => println!("{value}"),
            Err(message) => eprintln!("error: {message}"),
        }
    }
    Ok(())
}

#[test]
fn lines_are_evaluated_and_mistakes_are_located() {
    let mut variables = Variables::new();
    let mut run = |line| evaluate(line, &mut variables);
    assert_eq!(run("let länge = 1.5 + 2 * 3 # metres"), Ok(7.5));
    assert_eq!(run("-(länge - 0.5) / 2"), Ok(-3.5));
    assert_eq!(run("2 $ 3").unwrap_err(), "unexpected character '$' at 2");
    assert!(run("2 3").unwrap_err().starts_with("Unrecognized token `Number` found at 2:3"));
}
