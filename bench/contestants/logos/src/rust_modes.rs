//! The twin of examples/tokenize/rust.rs, with callbacks in place of modes and look-ahead. The
//! variants are in the same order.

use logos::{Lexer, Logos};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy)]
#[logos(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*")]
// For suffixes and lifetimes: with Unicode ones, logos takes many minutes to build.
#[logos(subpattern ascii = r"[A-Za-z_][A-Za-z0-9_]*")]
#[logos(subpattern decimal = r"[0-9][0-9_]*")]
#[logos(subpattern exponent = r"[eE][+-]?_*(?&decimal)")]
#[logos(subpattern character = r"'([^'\\\n\r\t]|\\(x[0-9a-fA-F]{2}|u\{[0-9a-fA-F_]*\}|.))'")]
#[logos(subpattern string = r#""([^"\\]|\\(?s:.))*""#)]
#[logos(skip r"\p{Pattern_White_Space}+")]
pub enum Token {
    /// Only the first line can be one, so it would be stripped before lexing.
    #[allow(dead_code)]
    Shebang,
    #[regex(r"//(!.*|/([^/\n].*)?)", priority = 9, allow_greedy = true)]
    DocComment,
    #[regex(r"//.*", priority = 8, allow_greedy = true)]
    #[token("/*", block_comment)]
    Comment,
    #[token("as")] As,             #[token("async")] Async,       #[token("await")] Await,
    #[token("break")] Break,       #[token("const")] Const,       #[token("continue")] Continue,
    #[token("crate")] Crate,       #[token("dyn")] Dyn,           #[token("else")] Else,
    #[token("enum")] Enum,         #[token("extern")] Extern,     #[token("false")] False,
    #[token("fn")] Fn,             #[token("for")] For,           #[token("if")] If,
    #[token("impl")] Impl,         #[token("in")] In,             #[token("let")] Let,
    #[token("loop")] Loop,         #[token("match")] Match,       #[token("mod")] Mod,
    #[token("move")] Move,         #[token("mut")] Mut,           #[token("pub")] Pub,
    #[token("ref")] Ref,           #[token("return")] Return,     #[token("self")] SelfValue,
    #[token("Self")] SelfType,     #[token("static")] Static,     #[token("struct")] Struct,
    #[token("super")] Super,       #[token("trait")] Trait,       #[token("true")] True,
    #[token("type")] Type,         #[token("unsafe")] Unsafe,     #[token("use")] Use,
    #[token("where")] Where,       #[token("while")] While,
    #[regex("abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield")]
    Reserved,
    #[token("(")] LParen,      #[token(")")] RParen,      #[token("[")] LBracket,
    #[token("]")] RBracket,    #[token("{")] LBrace,      #[token("}")] RBrace,
    #[token(",")] Comma,       #[token(";")] Semi,        #[token(":")] Colon,
    #[token("::")] ColonColon, #[token(".")] Dot,         #[token("..")] DotDot,
    #[token("..=")] DotDotEq,  #[token("...")] Ellipsis,  #[token("->")] Arrow,
    #[token("=>")] FatArrow,   #[token("#")] Hash,        #[token("$")] Dollar,
    #[token("@")] At,          #[token("?")] Question,    #[token("~")] Tilde,
    #[token("+")] Plus,        #[token("-")] Minus,       #[token("*")] Star,
    #[token("/")] Slash,       #[token("%")] Percent,     #[token("^")] Caret,
    #[token("&")] And,         #[token("|")] Or,          #[token("<<")] Shl,
    #[token(">>")] Shr,        #[token("+=")] PlusEq,     #[token("-=")] MinusEq,
    #[token("*=")] StarEq,     #[token("/=")] SlashEq,    #[token("%=")] PercentEq,
    #[token("^=")] CaretEq,    #[token("&=")] AndEq,      #[token("|=")] OrEq,
    #[token("<<=")] ShlEq,     #[token(">>=")] ShrEq,     #[token("=")] Eq,
    #[token("==")] EqEq,       #[token("!=")] Ne,         #[token("<")] Lt,
    #[token(">")] Gt,          #[token("<=")] Le,         #[token(">=")] Ge,
    #[token("!")] Not,         #[token("&&")] AndAnd,     #[token("||")] OrOr,
    #[token("_")] Underscore,
    #[regex("(r#)?(?&name)", priority = 1)]
    Ident,
    #[regex("'(r#)?(?&ascii)")]
    Lifetime,
    #[regex(r"(?&decimal)(\.(?&decimal)(?&exponent)?|(?&exponent))(?&ascii)?", priority = 9)]
    Float,
    #[regex("((?&decimal)|0[bo][0-9_]+|0x[0-9a-fA-F_]+)(?&ascii)?", integer)]
    Int,
    #[regex("(?&character)(?&ascii)?")]
    Char,
    #[regex("b(?&character)(?&ascii)?")]
    Byte,
    #[regex("(?&string)(?&ascii)?")]
    Str,
    #[regex("b(?&string)(?&ascii)?")]
    ByteStr,
    #[regex("c(?&string)(?&ascii)?")]
    CStr,
    #[regex(r#"r#*""#, raw_string)]
    RawStr,
    #[regex(r#"br#*""#, raw_string)]
    RawByteStr,
    #[regex(r#"cr#*""#, raw_string)]
    RawCStr,
}

fn block_comment(lex: &mut Lexer<Token>) -> Result<Token, ()> {
    let rest = lex.remainder().as_bytes();
    let is_doc = matches!(rest, [b'!', ..]) || matches!(rest, [b'*', c, ..] if !b"*/".contains(c));
    let (mut at, mut depth) = (0, 1);
    while depth > 0 {
        (at, depth) = match rest[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            [_, ..] => (at + 1, depth),
            [] => break,
        };
    }
    lex.bump(at);
    match depth {
        0 if is_doc => Ok(Token::DocComment),
        0 => Ok(Token::Comment),
        _ => Err(()),
    }
}

/// `1.` is a float, unless a range or a field follows.
fn integer(lex: &mut Lexer<Token>) -> Token {
    if let Some(rest) = lex.remainder().strip_prefix('.')
        && !rest.starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic())
        && lex.slice().bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
    {
        lex.bump(1);
        return Token::Float;
    }
    Token::Int
}

fn raw_string(lex: &mut Lexer<Token>) -> bool {
    let hashes = lex.slice().trim_matches(|c| c != '#');
    let rest = lex.remainder();
    let quote = rest.match_indices('"').find(|&(at, _)| rest[at + 1..].starts_with(hashes));
    lex.bump(quote.map_or(rest.len(), |(at, _)| at + 1 + hashes.len()));
    quote.is_some()
}

consumers::export_rust! {
    "logos_rust_modes",
    |text| Token::lexer(text.as_str()).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((token, span)),
        Err(()) => Err(span),
    })
}
