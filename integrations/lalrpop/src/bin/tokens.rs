//! The tutorial's third step: the tokens alone.

#[path = "../tokens.rs"]
mod tokens;

fn main() {
    for item in tokens::Token::lexer("let x = 1.5 $ 2 # a comment") {
        match item {
            Ok((token, span)) => println!("{span:?} {token:?}"),
            Err(error) => println!("{:?} error: {error}", error.span()),
        }
    }
}
