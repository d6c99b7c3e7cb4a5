lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        _ = r"\s+",
        Int(u32) = r"[0-9]+",
        Word(&'src str) = r"\p{L}+",
    }
}
