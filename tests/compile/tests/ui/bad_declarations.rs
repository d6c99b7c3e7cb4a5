lexgen::lexer! {
    type Eror = ();
    type State = u8;
    type State = u16;
    type Input = String;
    const LIMIT = 5;
    const STATE_LIMIT = many;
    use std::fmt;
    enum Token { Word = r"\w+" }
    fn helper() {}
}

lexgen::lexer! {
    enum Generic<'src, T> { Word(&'src str) = r"\w+" }
}

lexgen::lexer! {
    Word = r"\w+",
}

lexgen::lexer! {}

fn main() {
    let _ = (Token::lexer(""), Token::Word, Generic::lexer(""));
}
