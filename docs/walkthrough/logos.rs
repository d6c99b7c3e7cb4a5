use logos::{Lexer, Logos};

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \t\n]+", extras = usize)]
enum Token<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
    #[token("if")]
    If,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u64),
    #[token("(", open)]
    Open,
    #[token("/*", comments::skip_nested)]
    Comment,
}

fn open<'a>(lex: &mut Lexer<'a, Token<'a>>) -> bool {
    lex.extras += 1;
    lex.extras < 100
}
