//! Rust, with tokens that end where the compiler's do. As in the compiler, it is left to a later
//! pass to check escapes, digits and suffixes.

use super::problem::Problem;

lexgen::lexer! {
    type Error = Problem;

    let space = r"\p{Pattern_White_Space}";
    let name_start = r"[\p{XID_Start}_]";
    let name = name_start r"\p{XID_Continue}*";

    let decimal = r"[0-9][0-9_]*";
    let exponent = r"[eE][+-]?_*" decimal;
    let character = "'" r"[^'\\\n\r\t]|\\(x[0-9a-fA-F]{2}|u\{[0-9a-fA-F_]*\}|.)" "'";
    let string = r#""([^"\\]|\\(?s:.))*""#;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        _ = space+,

        // `#![allow(…)]` on the first line is an attribute.
        Shebang = r"\A#!" if !next((space | r"//.*\n" | r"/\*([^*]|\*+[^*/])*\*+/")* "[") => |lex| {
            lex.advance(lex.rest().lines().next().map_or(0, str::len));
        },

        DocComment = r"//(!.*|/([^/\n].*)?)",
        Comment = r"//.*",
        _ = "/*!" -> more -> push(DocBlock),
        _ = "/*" if next(r"\*[^*/]") -> more -> push(DocBlock),
        _ = "/*" -> more -> push(Block),
        mode DocBlock { DocComment = "*/" -> pop, use CommentText, }
        mode Block { Comment = "*/" -> pop, use CommentText, }
        mode Nested { _ = "*/" -> more -> pop, use CommentText, }
        mode CommentText {
            _ = "/*" -> more -> push(Nested),
            _ = r"[^*/]+|[*/]" -> more,
        }

        As = "as",             Async = "async",       Await = "await",       Break = "break",
        Const = "const",       Continue = "continue", Crate = "crate",       Dyn = "dyn",
        Else = "else",         Enum = "enum",         Extern = "extern",     False = "false",
        Fn = "fn",             For = "for",           If = "if",             Impl = "impl",
        In = "in",             Let = "let",           Loop = "loop",         Match = "match",
        Mod = "mod",           Move = "move",         Mut = "mut",           Pub = "pub",
        Ref = "ref",           Return = "return",     SelfValue = "self",    SelfType = "Self",
        Static = "static",     Struct = "struct",     Super = "super",       Trait = "trait",
        True = "true",         Type = "type",         Unsafe = "unsafe",     Use = "use",
        Where = "where",       While = "while",
        Reserved = r"abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized"
            | r"virtual|yield",

        LParen = "(",      RParen = ")",      LBracket = "[",    RBracket = "]",
        LBrace = "{",      RBrace = "}",      Comma = ",",       Semi = ";",
        Colon = ":",       ColonColon = "::", Dot = ".",         DotDot = "..",
        DotDotEq = "..=",  Ellipsis = "...",  Arrow = "->",      FatArrow = "=>",
        Hash = "#",        Dollar = "$",      At = "@",          Question = "?",
        Tilde = "~",       Plus = "+",        Minus = "-",       Star = "*",
        Slash = "/",       Percent = "%",     Caret = "^",       And = "&",
        Or = "|",          Shl = "<<",        Shr = ">>",        PlusEq = "+=",
        MinusEq = "-=",    StarEq = "*=",     SlashEq = "/=",    PercentEq = "%=",
        CaretEq = "^=",    AndEq = "&=",      OrEq = "|=",       ShlEq = "<<=",
        ShrEq = ">>=",     Eq = "=",          EqEq = "==",       Ne = "!=",
        Lt = "<",          Gt = ">",          Le = "<=",         Ge = ">=",
        Not = "!",         AndAnd = "&&",     OrOr = "||",       Underscore = "_",

        Ident = "r#"? name,
        // `'a'` is longer than `'a`, so it is a character.
        Lifetime = "'" "r#"? name,

        // `1..2` is a range, and `1.max(2)` a call.
        Float = decimal "." if !next("." | name_start),
        Float = decimal ("." decimal exponent? | exponent) name?,
        Int = (decimal | r"0[bo][0-9_]+|0x[0-9a-fA-F_]+") name?,

        Char = character name?,
        Byte = "b" character name?,
        Str = string name?,
        ByteStr = "b" string name?,
        CStr = "c" string name?,
        // The end must have as many `#` as the start, which no regular language can say.
        RawStr = r#"r#*""# => finish_raw_string,
        RawByteStr = r#"br#*""# => finish_raw_string,
        RawCStr = r#"cr#*""# => finish_raw_string,
    }
}

fn finish_raw_string(lex: &mut lexgen::Context<'_, Token>) -> Result<(), Problem> {
    let hashes = lex.text().trim_matches(|c| c != '#');
    let rest = lex.rest();
    let quote = rest.match_indices('"').find(|&(at, _)| rest[at + 1..].starts_with(hashes));
    let Some((quote, _)) = quote else {
        lex.advance(rest.len());
        return Err(Problem::UnclosedString);
    };
    let end = quote + 1 + hashes.len();
    lex.advance(end + suffix_length(&rest[end..]));
    if hashes.len() > 255 { Err(Problem::TooManyHashes) } else { Ok(()) }
}

/// The length of the name, if any, that `text` starts with.
fn suffix_length(text: &str) -> usize {
    lexgen::lexer! {
        const SKIP_BOM = false;
        enum Suffix { Name = r"[\p{XID_Start}_]\p{XID_Continue}*" }
    }
    Suffix::lexer(text).next().and_then(Result::ok).map_or(0, |(_, span)| span.end)
}
