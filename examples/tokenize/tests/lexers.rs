//! Each lexer, on the corners of its language.

use lexgen::{Lex, Lexer};

use crate::{c, json, python, rust};

/// The tokens as `Kind:text`, with a bare `Kind` for layout and `!:text` for an error.
fn show<'src, T: Lex<'src, Input = str>>(lexer: Lexer<'src, T>) -> String {
    let text = lexer.input();
    let items =
        lexer.map(|item| match item.map(|(token, span)| (format!("{:?}", token.kind()), span)) {
            Ok((name, _)) if matches!(&*name, "Newline" | "Indent" | "Dedent") => name,
            Ok((name, span)) => format!("{name}:{}", &text[span]),
            Err(error) => format!("!:{}", &text[error.span()]),
        });
    items.collect::<Vec<_>>().join(" ")
}

macro_rules! check {
    ($language:ident: $($text:expr => $expected:expr,)+) => {
        $(assert_eq!(show($language::Token::lexer($text)), $expected, "in {:?}", $text);)+
    };
}

#[test]
fn json_has_payloads() {
    use json::Token::*;
    let tokens: Vec<_> =
        json::Token::lexer(r#"[-1.5e2, true, "é\n"]"#).map(|item| item.unwrap().0).collect();
    assert_eq!(
        tokens,
        [LBracket, Number(-150.0), Comma, Bool(true), Comma, Str(r#""é\n""#), RBracket]
    );
}

#[test]
fn json_is_strict() {
    check! { json:
        "01 +1 1." => "Number:0 Number:1 !:+ Number:1 Number:1 !:.",
        "\"\t\"" => "!:\" !:\"",
        r#""\1""# => r#"!:" !:\ Number:1 !:""#,
    }
}

#[test]
fn c_numbers_and_strings() {
    check! { c:
        "1'000ull 0x1.8p-3f 1e9 .5L 0b11" =>
            "IntLiteral:1'000ull FloatLiteral:0x1.8p-3f FloatLiteral:1e9 FloatLiteral:.5L IntLiteral:0b11",
        "u8\"a\\\r\nb\" L'\\''" => "StrLiteral:u8\"a\\\r\nb\" CharLiteral:L'\\''",
        "a+++b<:_Bool int_" => "Ident:a PlusPlus:++ Plus:+ Ident:b LBracket:<: Bool:_Bool Ident:int_",
    }
}

#[test]
fn c_comments() {
    check! { c:
        "a /* /* */ b /**/ // c \\\n d\ne" => "Ident:a Ident:b Ident:e",
        "a /* b" => "Ident:a !:/* b",
    }
}

#[test]
fn c_directives_are_special_only_at_the_start_of_a_line() {
    check! { c:
        "#include <a//b.h>\nc<d>" => "Hash:# Ident:include HeaderName:<a//b.h> Ident:c Lt:< Ident:d Gt:>",
        "a \r\n  # error don't\r\nb" => "Ident:a Hash:# Message:error don't Ident:b",
        "#define S(error) #error +" =>
            "Hash:# Ident:define Ident:S LParen:( Ident:error RParen:) Hash:# Ident:error Plus:+",
    }
}

#[test]
fn rust_dots_after_numbers() {
    check! { rust:
        "1..2 1.foo 1._x 1. 1.5e-3f32 1e3 0x1e+1" =>
            "Int:1 DotDot:.. Int:2 Int:1 Dot:. Ident:foo Int:1 Dot:. Ident:_x Float:1. \
             Float:1.5e-3f32 Float:1e3 Int:0x1e Plus:+ Int:1",
    }
}

#[test]
fn rust_lifetimes_and_characters() {
    check! { rust:
        r"'a 'a' '\'' 'r#fn '_ b'\x7f' '🦀'" =>
            r"Lifetime:'a Char:'a' Char:'\'' Lifetime:'r#fn Lifetime:'_ Byte:b'\x7f' Char:'🦀'",
    }
}

#[test]
fn rust_comments_nest() {
    check! { rust:
        "/* /* */ **/ a /*/ */ /**/ /***/ /** /**/ */ /*!*/" =>
            "Comment:/* /* */ **/ Ident:a Comment:/*/ */ Comment:/**/ Comment:/***/ \
             DocComment:/** /**/ */ DocComment:/*!*/",
        "///\n////\n//!a" => "DocComment:/// Comment://// DocComment://!a",
        "a /* b" => "Ident:a !:/* b",
    }
}

#[test]
fn rust_raw_strings_count_their_hashes() {
    check! { rust:
        r###"r"\" br##"a"#"## cr#""#é r#if"### =>
            r###"RawStr:r"\" RawByteStr:br##"a"#"## RawCStr:cr#""#é Ident:r#if"###,
        r###"r##"a"# b"### => r###"!:r##"a"# b"###,
    }
    let fenced = |count| format!("r{0}\"\"{0}", "#".repeat(count));
    assert!(rust::Token::lexer(&fenced(255)).all(|item| item.is_ok()));
    assert!(rust::Token::lexer(&fenced(256)).all(|item| item.is_err()));
}

#[test]
fn rust_shebang_is_not_an_attribute() {
    check! { rust:
        "#!/bin/sh\n[#!" => "Shebang:#!/bin/sh LBracket:[ Hash:# Not:!",
        "#! /**/\n[" => "Hash:# Not:! Comment:/**/ LBracket:[",
    }
}

#[test]
fn python_blocks_follow_indentation() {
    let blocks = "Name:a Newline Indent Name:b Newline Indent Name:c Newline Dedent Dedent";
    check! { python:
        "a\n b\n\n# note\n  c" => blocks,
        "\u{feff}# note\r\n\r\na\r\n        b\r\n\t c\r\n # note" => blocks,
        "a\n b\n  c\nd\n" => format!("{blocks} Name:d Newline"),
        "(a,\n b) \\\n c\n" => "LParen:( Name:a Comma:, Name:b RParen:) Name:c Newline",
        "a\n  b\n c" => "Name:a Newline Indent Name:b Newline Dedent !:\n  Name:c Newline",
        "\n\na" => "Name:a Newline",
        "# note\n" => "",
        "" => "",
    }
}

#[test]
fn python_literals() {
    check! { python:
        "1_0 0x_f 1.e3 1j 1if" => "Int:1_0 Int:0x_f Float:1.e3 Imaginary:1j Int:1 If:if Newline",
        "Rb'\\'' '''a''\n''' ''" => "Bytes:Rb'\\'' Str:'''a''\n''' Str:'' Newline",
        "'''a\nb" => "!:'''a\nb Newline",
    }
}

#[test]
fn python_f_strings_nest() {
    check! { python:
        "f'{f'{a}'!r:={b}}{{'" =>
            "FStringStart:f' LBrace:{ FStringStart:f' LBrace:{ Name:a RBrace:} FStringEnd:' Bang:! Name:r \
             Colon:: FStringMiddle:= LBrace:{ Name:b RBrace:} RBrace:} FStringMiddle:{{ FStringEnd:' Newline",
        "f'{(a:=1)}'" =>
            "FStringStart:f' LBrace:{ LParen:( Name:a ColonEq::= Int:1 RParen:) RBrace:} FStringEnd:' Newline",
        r"f'\N{DASH}' rf'\N{a}'" =>
            r"FStringStart:f' FStringMiddle:\N{DASH} FStringEnd:' FStringStart:rf' FStringMiddle:\N LBrace:{ Name:a RBrace:} FStringEnd:' Newline",
        "f''''\n'''" => "FStringStart:f''' FStringMiddle:' FStringMiddle:\n FStringEnd:''' Newline",
        "f'a\nb" => "FStringStart:f' FStringMiddle:a !:\n Name:b Newline",
    }
}
