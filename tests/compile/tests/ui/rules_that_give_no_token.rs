lexgen::lexer! {
    enum Token {
        Digits = r"[0-9]*",
        Never = "a" & "b",
        Word = r"[a-z]+",
        Capital = r"[A-Z]+",
        While = "while",
        Either = "if" | "IF",
        Shadowed = "<" if next("="),
        AtMost = "<=",
        End = eof,
        Stop = eof,
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Digits, Token::While);
}
