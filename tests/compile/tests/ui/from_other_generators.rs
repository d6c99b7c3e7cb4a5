lexgen::lexer! {
    enum Token {
        #[token("+")]
        Plus,
        #[regex("[0-9]+")]
        Int,
    }
}

lexgen::lexer! {
    enum Other {
        Lower = 'a'..'z',
        Digit = ['0'-'9']+,
        NoQuote = !"'",
        Plus = r"+",
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Plus);
}
