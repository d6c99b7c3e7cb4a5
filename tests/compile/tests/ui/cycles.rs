lexgen::lexer! {
    let list = "[" item* "]";
    let item = "x" | list;

    enum Token {
        List = list,
        use A,
        mode A { Left = "a", use B }
        mode B { Right = "b", use A }
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::List, Token::Right);
}
