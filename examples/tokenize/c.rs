//! C23, before preprocessing. A backslash may join lines between tokens, and in comments, strings
//! and messages, but not inside any other token.

use super::problem::Problem;

lexgen::lexer! {
    type Error = Problem;

    let blank = r"[ \t\v\f]";
    let splice = r"\\(\r\n?|\n)";
    let rest_of_line = (r"[^\r\n]" | splice)*;

    let universal = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}";
    let encoding = "u8" | "u" | "U" | "L";
    let escape = r"\\[^\r\n]" | splice;

    let decimal = r"[0-9]('?[0-9])*";
    let hex = r"[0-9a-fA-F]('?[0-9a-fA-F])*";
    let width = r"[lL]|ll|LL|wb|WB";
    let exponent = r"[eE][+-]?" decimal;
    let float_suffix = r"[fF]([0-9]+x?)?|[lL]|d[fdl]|D[FDL]";

    // What follows these is not made of C's tokens.
    let special_directive = blank* ("include" blank* "<" | ("error" | "warning") blank);

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token<'src> {
        _ = r"^" blank+ if next("#" special_directive) -> push(Directive),
        _ = blank+ | r"[\r\n]+" | splice,
        _ = "//" rest_of_line,
        _ = r"(?s)/\*.*?\*/",
        // Wins only where the rule above finds no end.
        _ = "/*" => |lex| {
            lex.advance(lex.rest().len());
            Err(Problem::UnclosedComment)
        },

        Atomic = "_Atomic",             Auto = "auto",
        BitInt = "_BitInt",             Break = "break",
        Case = "case",                  Char = "char",
        Complex = "_Complex",           Const = "const",
        Constexpr = "constexpr",        Continue = "continue",
        Decimal128 = "_Decimal128",     Decimal32 = "_Decimal32",
        Decimal64 = "_Decimal64",       Default = "default",
        Do = "do",                      Double = "double",
        Else = "else",                  Enum = "enum",
        Extern = "extern",              False = "false",
        Float = "float",                For = "for",
        Generic = "_Generic",           Goto = "goto",
        If = "if",                      Imaginary = "_Imaginary",
        Inline = "inline",              Int = "int",
        Long = "long",                  Noreturn = "_Noreturn",
        Nullptr = "nullptr",            Register = "register",
        Restrict = "restrict",          Return = "return",
        Short = "short",                Signed = "signed",
        Sizeof = "sizeof",              Static = "static",
        Struct = "struct",              Switch = "switch",
        True = "true",                  Typedef = "typedef",
        Typeof = "typeof",              TypeofUnqual = "typeof_unqual",
        Union = "union",                Unsigned = "unsigned",
        Void = "void",                  Volatile = "volatile",
        While = "while",
        Alignas = "alignas" | "_Alignas",
        Alignof = "alignof" | "_Alignof",
        Bool = "bool" | "_Bool",
        StaticAssert = "static_assert" | "_Static_assert",
        ThreadLocal = "thread_local" | "_Thread_local",

        /// `$` is an extension that the major compilers share.
        Ident(&'src str) = (r"[\p{XID_Start}_$]" | universal) (r"[\p{XID_Continue}$]" | universal)*,
        IntLiteral(&'src str) = (decimal | r"0[xX]" hex | r"0[bB][01]('?[01])*")
            (r"[uU]" width? | width r"[uU]"?)?,
        FloatLiteral(&'src str) = (
            (decimal "." decimal? | "." decimal) exponent?
            | decimal exponent
            | r"0[xX]" (hex "."? | hex? "." hex) r"[pP][+-]?" decimal
        ) float_suffix?,
        CharLiteral(&'src str) = encoding? "'" (r"[^'\\\r\n]" | escape)+ "'",
        StrLiteral(&'src str) = encoding? '"' (r#"[^"\\\r\n]"# | escape)* '"',

        Hash = r"^#" if next(special_directive) -> push(Directive),
        mode Directive {
            _ = blank+,
            Hash = "#",
            Ident(&'src str) = "include",
            HeaderName(&'src str) = r"<[^>\r\n]*>?" -> pop,
            Message(&'src str) = ("error" | "warning") rest_of_line -> pop,
        }

        Hash = "#" | "%:",
        HashHash = "##" | "%:%:",
        LBracket = "[" | "<:",
        RBracket = "]" | ":>",
        LBrace = "{" | "<%",
        RBrace = "}" | "%>",
        LParen = "(",      RParen = ")",      Comma = ",",       Semi = ";",
        Colon = ":",       ColonColon = "::", Dot = ".",         Ellipsis = "...",
        Arrow = "->",      Question = "?",    Tilde = "~",       PlusPlus = "++",
        MinusMinus = "--", Plus = "+",        Minus = "-",       Star = "*",
        Slash = "/",       Percent = "%",     Caret = "^",       And = "&",
        Or = "|",          Shl = "<<",        Shr = ">>",        PlusEq = "+=",
        MinusEq = "-=",    StarEq = "*=",     SlashEq = "/=",    PercentEq = "%=",
        CaretEq = "^=",    AndEq = "&=",      OrEq = "|=",       ShlEq = "<<=",
        ShrEq = ">>=",     Eq = "=",          EqEq = "==",       Ne = "!=",
        Lt = "<",          Gt = ">",          Le = "<=",         Ge = ">=",
        Not = "!",         AndAnd = "&&",     OrOr = "||",
    }
}
