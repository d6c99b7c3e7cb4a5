lexgen::lexer! {
    pub enum Token<'src> {
        _ = r"\s+",
        If = "if",
        Call(&'src str) = r"[a-z]+" if next("("),
        Name(&'src str) = r"[a-z]+",
        Byte(u8) = r"[0-9]+",
        Open = "(",
        Close = ")",
        Tag = "#" r"[01]*1[01]{5}",
        _ = "/*" -> push(Comment),
        mode Comment {
            _ = "/*" -> push(Comment),
            _ = "*/" -> pop,
            _ = r"(?s).",
        }
    }
}
