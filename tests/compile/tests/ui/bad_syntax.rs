lexgen::lexer! {
    enum Token {
        Empty = ,
        Arrow => "->",
        Class = [a-z],
        Dangling = "a" |,
        Counts = "b"{3,2},
        Vast = "c"{9999999999},
        Guard = "d" if true,
        Late = "e" => |_| () -> pop,
        Order = "f" -> pop if next("g"),
        Action = "h" =>,
        Push = "i" -> push,
        Self = "Self",
        type = "type",
        Broken(Vec<u8>) = ? => f::<u8, u8>,
        _(u8) = "l",
        Pair(u8, u8) = "m",
        Fields { value: u8 } = "n",
        "o" => Flipped,
        #[cfg(unix)]
        Conditional = "p",
        let inner = "q";
        Fine = "r",
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Empty, Token::Order, Token::Fine, Token::Conditional);
}
