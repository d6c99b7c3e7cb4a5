//! JSON, exactly as RFC 8259 has it.

lexgen::lexer! {
    let escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;
    let integer = "-"? ("0" | r"[1-9][0-9]*");

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token<'src> {
        _ = r"[ \t\r\n]+",
        LBrace = "{",
        RBrace = "}",
        LBracket = "[",
        RBracket = "]",
        Colon = ":",
        Comma = ",",
        Null = "null",
        // Without an action, a payload is the text itself, or is parsed from it.
        Bool(bool) = "true" | "false",
        Number(f64) = integer r"\.[0-9]+"? r"[eE][+-]?[0-9]+"?,
        /// As written: with its quotes and escapes.
        Str(&'src str) = '"' (r#"[^"\\\x00-\x1f]"# | escape)* '"',
    }
}
