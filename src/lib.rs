//! A lexer generator.
