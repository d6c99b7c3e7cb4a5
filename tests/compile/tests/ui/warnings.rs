#![deny(warnings)]

lexgen::lexer! {
    let spare = "x";
    let _meant = "y";

    pub enum Token {
        Word = "[a-z]+",
        Tag = "<" r"."*? ">",
        Comment = "/*" r".*?" "*/",
        Brackets = "[]",
        mode Forgotten { Int = r"[0-9]+" }
        #[allow(unused)]
        mode EnteredByTheParser { Real = r"[0-9]+\." }
    }
}

fn main() {
    let _ = Token::lexer("");
}
