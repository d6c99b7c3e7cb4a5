lexgen::lexer! {
    let unclosed = r"[a-z";

    enum Token {
        Word = unclosed+,
        Group = r"x(y|z",
        Range = r"größe[9-0]",
        Property = r"\p{Lettre}",
        Ahead = r"f(?=\()",
        Behind = r"(?<!a)b",
        Again = r"(a)\1",
        Byte = r"(?-u)\xff",
        Magic = b"\x89PNG",
        Inside = r"\bx" - "y",
    }
}

lexgen::lexer! {
    type Input = [u8];
    enum Bytes { Word = r"\bx" }
}

fn main() {
    let _ = (Token::lexer(""), Token::Word, Bytes::lexer(b""));
}
