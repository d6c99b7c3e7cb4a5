lexgen::lexer! {
    let digit = r"[0-9]"
    type State = u8
    let letter = r"[a-z]";
    type Error = ()

    pub enum Token<'src> {
        Plus = "+"
        Minus = "-"
        Word(&'src str) = letter+
        _ = " ",
        Indent
        Open = "(" -> push(Inner)
        Int(u8) = digit => |lex| lex.state
        Length(usize) = "#"+ => |lex| { lex.text().len() }
        Star = "*";
        Slash = "/"
        mode Inner { Close = ")" -> pop }
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Minus, Token::Word(""), Token::Indent, Token::Open);
    let _ = (Token::Int(0), Token::Length(0), Token::Star, Token::Slash, Token::Close);
}
