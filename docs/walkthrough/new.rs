lexgen::lexer! {
    pub enum Token {
        _ = r"\s+",
        Of = "of",
        Name = r"[a-z]+",
        Number = r"[0-9]+(\.[0-9]+)?",
        Text = r"'[^']*'",
    }
}
