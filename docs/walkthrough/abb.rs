lexgen::lexer! {
    pub enum Token {
        Abb = r"(a|b)*abb",
    }
}
