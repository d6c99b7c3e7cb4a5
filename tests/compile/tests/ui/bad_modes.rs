lexgen::lexer! {
    enum Token {
        Open = "(" -> push(Outer),
        mode Main { One = "1" }
        mode Outer {
            #[cfg(windows)]
            use Main,
            Deeper = "[" -> push(Inner),
            mode Inner { Two = "2" }
        }
        mode Outer { Three = "3" }
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::One, Token::Two, Token::Three, TokenMode::Inner);
}
