lexgen::lexer! {
    enum Token {
        #[token("+")]
        Plus,
        #[regex("[0-9]+")]
        Int,
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Plus);
}
