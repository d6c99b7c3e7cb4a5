//! Each attribute, in the spellings of logos 0.13 to 0.16.
#![forbid(unsafe_code)]
#![deny(warnings, unreachable_pub, unused_qualifications, unused_results, trivial_casts)]

use std::collections::HashMap;

use logos::Logos;

use crate::{items, tokens};

#[test]
fn subpatterns_nest_and_take_the_flags_around_them() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip r"(?&blank)", subpattern blank = " |_")]
    #[logos(subpattern digit = "[0-9a-f]", subpattern byte = "(?&digit){2}",)]
    enum Token {
        #[regex("(?i)x(?&byte)")]
        Byte,
    }
    assert_eq!(items::<Token>("_xA0 x1"), [(Ok(Token::Byte), 1..4), (Err(()), 5..7)]);
}

#[test]
fn case_is_ignored_in_unicode_or_only_in_ascii() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token("é+", ignore(case))]
        Any,
        #[token("ök", ignore(ascii_case))]
        #[regex("[x-zü]!", ignore(ascii_case))]
        Ascii,
    }
    assert_eq!(tokens::<Token>("É+öKY!"), [Token::Any, Token::Ascii, Token::Ascii]);
    for refused in ["Ök", "ö\u{212a}", "Ü!"] {
        assert_eq!(Token::lexer(refused).next(), Some(Err(())));
    }
}

#[test]
fn bytes_are_asked_for_in_three_ways() {
    macro_rules! check {
        ($(#[$option:meta])? $pattern:literal) => {{
            #[derive(Logos, Debug, PartialEq)]
            $(#[$option])?
            enum Token<'a> {
                #[regex($pattern)]
                Run(&'a [u8]),
            }
            let run = Token::Run("é".as_bytes());
            assert_eq!(items::<Token>(b"\xFF\xC3\xA9"), [(Err(()), 0..1), (Ok(run), 1..3)]);
        }};
    }
    check!(
        #[logos(utf8 = false)]
        "é+"
    );
    check!(
        #[logos(source = [u8])]
        "é+"
    );
    check!(b"[\xA0-\xCF]+");
}

#[test]
fn what_older_versions_allowed_builds() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip r"\s*")]
    enum Token {
        #[regex("#.*")]
        Comment,
        #[regex(";.+", logos::skip, allow_greedy = true)]
        NeverMade,
    }
    assert_eq!(items::<Token>("; a\n# b\n?"), [(Ok(Token::Comment), 4..7), (Err(()), 8..9)]);
}

#[test]
fn type_parameters_and_lifetimes_are_filled_in() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type S = &str, type N = u8, extras = HashMap<&'s str, u8>)]
    enum Generic<S, N: Into<u64> = u8> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]", |lex| lex.slice().parse().ok())]
        Digit(N),
    }
    assert_eq!(tokens::<Generic<_>>("ab1"), [Generic::Word("ab"), Generic::Digit(1)]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'text, extras = &'names str)]
    enum Named<'names, 'text> {
        #[regex("[a-z]+")]
        Word(&'text str),
        #[token("$", |lex| lex.extras)]
        Name(&'names str),
    }
    let named: Vec<_> = Named::lexer_with_extras("a$", "n").flatten().collect();
    assert_eq!(named, [Named::Word("a"), Named::Name("n")]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = none, extras = &'s str)]
    enum Detached<'s> {
        #[token("$", |lex| lex.extras)]
        Name(&'s str),
    }
    let token = Detached::lexer_with_extras(&String::from("$"), "n").next();
    assert_eq!(token, Some(Ok(Detached::Name("n"))));
}

#[test]
fn the_users_names_and_other_variants_do_not_interfere() {
    use logos as renamed;
    #[allow(dead_code, non_camel_case_types)]
    struct u8;
    #[allow(unused_imports)]
    use Token::*;

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = renamed)]
    #[allow(dead_code)]
    #[repr(u16)]
    enum Token {
        #[token("a")]
        Error = 1 << 3,
        #[token("b")]
        Some,
        #[cfg_attr(test, token("c"))]
        None,
        Ok {
            made: bool,
        },
        Source(bool, bool),
    }
    assert_eq!(tokens::<Token>("abc"), [Error, Some, None]);
}
