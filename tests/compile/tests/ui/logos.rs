use logos::Logos;

#[derive(Logos)]
#[logos(skip " ", subpattern digit = "[0-9]", extra = u8)]
enum Patterns {
    #[regex("[a-z]")]
    Letter,
    #[token("x")]
    Cross,
    #[regex("#*")]
    Hashes,
    #[regex("(?&digits)+")]
    Int,
    #[regex("(")]
    Open,
    #[regex(r"(?-u)\xFF")]
    Byte,
    #[token('+')]
    Plus,
    #[token("-", priority = high)]
    Minus,
    #[token("<")]
    Pair(u8, u8),
    #[error]
    Error,
}

#[derive(Logos)]
enum Callbacks {
    #[regex("[0-9]+")]
    Int(u32),
    #[token("a", |lex| lex.slice())]
    Length(usize),
}

#[derive(Logos)]
enum Parameters<'a, 'b, T> {
    Made(&'a T, &'b T),
}

#[derive(Logos)]
struct NoEnum;

fn main() {
    Patterns::lexer("").next();
    Callbacks::lexer("").next();
}
