lexgen::lexer! {
    enum Token {
        Digits = "\d+",
        Dot = '\.',
        High = "\xff",
        Surrogate = "\u{d800}",
        Arrow = '->',
        Accent = b"é",
        Number = 5,
        Joined = "a"b,
        Nul = c"a",
        Negative = "a"{-1},
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Digits, Token::Joined);
}
