lexgen::lexer! {
    let digit = r"[0-9]";
    let digit = r"[0-7]";
    let eof = "x";

    enum Token {
        Int = digt+,
        Real = Int ".",
        While = while,
        Call = "f" next("("),
        Open = "/*" -> push(Coment),
        Quote = "'" -> goto(Text),
        Close = "*/" -> popp,
        Skipped = " " -> skip,
        Last = "z" eof,
        End = eof if next("a"),
        use Shared,
        mode Comment { _ = "a" }
    }
}

fn main() {
    let _ = (Token::lexer(""), Token::Int, Token::Close, TokenMode::Comment);
}
