lexgen::lexer! {
    let digits = r"[0-9]+";

    #[derive(Clone, Debug, PartialEq)]
    pub enum Token<'src> {
        _ = r"\s+",
        _ = r"#.*",
        Plus = "+",
        Minus = "-",
        Star = "*",
        Slash = "/",
        Open = "(",
        Close = ")",
        Let = "let",
        Equals = "=",
        Name(&'src str) = r"\p{XID_Start}\p{XID_Continue}*",
        Number(f64) = digits ("." digits)?,
    }
}
