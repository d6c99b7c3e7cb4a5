lexgen::lexer! {
    enum Token {
        Wrong(u32) = "a" => |lex| lex.text(),
        Unwanted = "b" => |lex| lex.text().len(),
        Maybe(char) = "c" => |lex| lex.text().chars().next(),
        Fallible(u32) = r"[0-9]+" => |lex| u32::from_str_radix(lex.text(), 8),
        Inside(usize) = "d" => |lex| {
            let length: usize = lex.text();
            length
        },
        Method(usize) = "e" => |lex| lex.slice().len(),
        Value(u32) = "f" => 5,
        NoParameter(u32) = "g" => || 5,
        Function(u32) = "h" => takes_text,
    }
}

fn takes_text(_: &str) -> u32 {
    0
}

fn main() {
    let _ = Token::lexer("");
}
