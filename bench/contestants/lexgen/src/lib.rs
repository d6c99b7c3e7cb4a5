//! The grammars in this project's `lexer!`, and the examples that have modes.

#[cfg(feature = "bulk")]
#[macro_use]
mod bulk;

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

#[cfg(any(feature = "rust_modes", feature = "python_modes"))]
#[allow(dead_code)]
#[path = "../../../../examples/tokenize/problem.rs"]
mod problem;
#[cfg(feature = "python_modes")]
#[path = "../../../../examples/tokenize/python.rs"]
mod python_example;
#[cfg(feature = "rust_modes")]
#[path = "../../../../examples/tokenize/rust.rs"]
mod rust_example;

#[cfg(feature = "rust_modes")]
mod rust_modes {
    use crate::rust_example::Token;

    #[cfg(feature = "bulk")]
    mod bulk {
        use super::Token;

        export_bulk!("rust_modes", Token);

        consumers::export_rust! {
            "lexgen_rust_modes_buffered",
            |text| Token::lexer(text.as_str()).buffered().map(|item| item.map_err(|error| error.span()))
        }
    }

    consumers::export_rust! {
        "lexgen_rust_modes",
        |text| Token::lexer(text.as_str()).map(|item| item.map_err(|error| error.span()))
    }
}

#[cfg(feature = "python_modes")]
mod python_modes {
    use crate::python_example::Token;

    #[cfg(feature = "bulk")]
    mod bulk {
        use super::Token;

        export_bulk!("python_modes", Token);

        consumers::export_python! {
            "lexgen_python_modes_buffered",
            |text| Token::lexer(text.as_str()).buffered().map(|item| item.map_err(|error| error.span()))
        }
    }

    consumers::export_python! {
        "lexgen_python_modes",
        |text| Token::lexer(text.as_str()).map(|item| item.map_err(|error| error.span()))
    }
}

/// A look-ahead that reads to the end of the input after every token.
#[cfg(feature = "look_ahead")]
mod look_ahead {
    lexgen::lexer! {
        #[derive(Clone, Copy)]
        pub enum Token {
            BeforeMark = "a" if next(r"a*!"),
            A = "a",
            BeforeEnd = "b" if next(r"b*\z"),
            B = "b",
        }
    }

    #[cfg(feature = "bulk")]
    export_bulk!("look_ahead", Token);

    consumers::export! {
        "lexgen_look_ahead",
        |text| Token::lexer(text.as_str()).map(|item| item.map_err(|error| error.span())),
    }
}
