//! The macro must compile here without a warning, also from `clippy::pedantic`.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]
#![deny(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results)]

pub mod places;

/// Expanded by the macro.
pub mod expanded {
    pub use crate::tokens::{Byte, Token, TokenMode};
}

// Only code from `generate` needs the runtime under its own name.
extern crate scanner as lexgen;

mod tokens;

/// Written by the build script.
pub mod generated {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}

#[cfg(feature = "push")]
scanner::lexer! {
    /// Needs an allocator.
    #[derive(Debug)]
    pub enum Nested { _ = "(" -> push(Main) }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::format;
    use std::vec::Vec;

    use super::{expanded, generated};

    #[test]
    fn a_build_script_generates_the_lexer_that_the_macro_does() {
        let input = "!x\nSELECT f (#ff /* */ 12) 'a b' größe ?";
        let items: Vec<_> = generated::Token::lexer(input).collect();
        assert_eq!(items[4], Ok((generated::Token::Int(255), 13..16)));
        let same: Vec<_> = expanded::Token::lexer(input).collect();
        assert_eq!(format!("{items:?}"), format!("{same:?}"));
        assert_eq!(
            generated::Byte::lexer(b"\0\0").next(),
            Some(Ok((generated::Byte::Padding, 0..2)))
        );
    }
}
