lexgen::lexer! {
    const STATE_LIMIT = 200;

    enum Token {
        Word = r"[a-z]+",
        Window = r"[01]*1[01]{10}",
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Window);
}
