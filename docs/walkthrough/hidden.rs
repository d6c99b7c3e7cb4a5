lexgen::lexer! {
    pub enum Token {
        Name = r"[a-z]+",
        If = "if",
    }
}
