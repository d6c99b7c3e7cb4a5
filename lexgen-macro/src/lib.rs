//! The procedural macro behind `lexgen::lexer!`.
