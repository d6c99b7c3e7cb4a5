lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Unused<'src> { Word = r"\w+" }
}

lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Undeclared { Word(&'src str) = r"\w+" }
}

lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum OtherName { Word(&'a str) = r"\w+" }
}

lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Mismatched<'src> { Word(&'a str) = r"\w+" }
}

lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Elided { Word(&str) = r"\w+" }
}

lexgen::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Static { Word(&'static str) = r"\w+" }
}

fn main() {
    let _ = (Unused::lexer(""), Undeclared::lexer(""), OtherName::lexer(""));
    let _ = (Mismatched::lexer(""), Elided::lexer(""), Static::lexer(""));
}
