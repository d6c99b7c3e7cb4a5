//! Python 3.12 and later: blocks by indentation, and f-strings that nest.

use super::problem::Problem;

lexgen::lexer! {
    type Error = Problem;
    type State = Layout;

    let blank = r"[ \t\f]";
    let newline = r"\r\n?|\n";
    let comment = r"#[^\r\n]*";
    let no_code = (blank | comment | newline)+;
    // Lines without code, and the indentation of the next one that has some.
    let margin = (blank* comment? newline)* blank* comment?;

    let digits = r"[0-9](_?[0-9])*";
    let exponent = r"[eE][+-]?" digits;
    let float = (digits "." digits? | "." digits) exponent? | digits exponent;

    let escape = r"\\(\r\n|(?s:.))";
    let quoted = "'" (r"[^'\\\r\n]" | escape)* "'"
        | '"' (r#"[^"\\\r\n]"# | escape)* '"';
    let bytes = nocase("b" | "br" | "rb");
    let text = nocase("r" | "u")?;
    let format = nocase("f");
    let raw_format = nocase("fr" | "rf");

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        // These three span the line break, up to the next code.
        Newline,
        Indent,
        Dedent,
        _ = r"\A" no_code r"\z" => |lex| lex.state.has_ended = true,
        _ = r"\A" no_code => |lex| start_line(lex),
        _ = newline margin r"\z" => |lex| {
            lex.emit(Token::Newline);
            lex.state.has_ended = true;
            indent_to(lex, 0)
        },
        _ = newline margin => |lex| {
            lex.emit(Token::Newline);
            start_line(lex)
        },
        _ = eof => |lex| {
            if !lex.state.has_ended && lex.span().start > 0 {
                lex.emit(Token::Newline);
            }
            indent_to(lex, 0)
        },
        Colon = ":",
        ColonEq = ":=",
        use Code,

        // Inside brackets, a line break is only space.
        mode Brackets {
            _ = newline blank*,
            Colon = ":",
            ColonEq = ":=",
            use Code,
        }

        mode Code {
            _ = blank+ | comment | "\\" newline,

            LParen = "(" -> push(Brackets),
            LBracket = "[" -> push(Brackets),
            LBrace = "{" -> push(Brackets),
            RParen = ")" -> pop,
            RBracket = "]" -> pop,
            RBrace = "}" -> pop,

            Comma = ",",          Semi = ";",           Dot = ".",            Ellipsis = "...",
            Arrow = "->",         Eq = "=",             Plus = "+",           Minus = "-",
            Star = "*",           Slash = "/",          SlashSlash = "//",    Percent = "%",
            StarStar = "**",      At = "@",             Amp = "&",            Pipe = "|",
            Caret = "^",          Tilde = "~",          Shl = "<<",           Shr = ">>",
            PlusEq = "+=",        MinusEq = "-=",       StarEq = "*=",        SlashEq = "/=",
            SlashSlashEq = "//=", PercentEq = "%=",     StarStarEq = "**=",   AtEq = "@=",
            AmpEq = "&=",         PipeEq = "|=",        CaretEq = "^=",       ShlEq = "<<=",
            ShrEq = ">>=",        EqEq = "==",          Ne = "!=",            Lt = "<",
            Gt = ">",             Le = "<=",            Ge = ">=",

            False = "False",       None = "None",         True = "True",
            And = "and",           As = "as",             Assert = "assert",
            Async = "async",       Await = "await",       Break = "break",
            Class = "class",       Continue = "continue", Def = "def",
            Del = "del",           Elif = "elif",         Else = "else",
            Except = "except",     Finally = "finally",   For = "for",
            From = "from",         Global = "global",     If = "if",
            Import = "import",     In = "in",             Is = "is",
            Lambda = "lambda",     Nonlocal = "nonlocal", Not = "not",
            Or = "or",             Pass = "pass",         Raise = "raise",
            Return = "return",     Try = "try",           While = "while",
            With = "with",         Yield = "yield",

            Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
            Int = r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+",
            Float = float,
            Imaginary = (float | digits) r"[jJ]",

            Str = text quoted,
            Str = text r"(?s)'''([^\\]|\\.)*?'''",
            Str = text r#"(?s)"""([^\\]|\\.)*?""""#,
            Bytes = bytes quoted,
            Bytes = bytes r"(?s)'''([^\\]|\\.)*?'''",
            Bytes = bytes r#"(?s)"""([^\\]|\\.)*?""""#,
            // Wins only where the rules above find no end.
            _ = (text | bytes) ("'''" | "\"\"\"") => |lex| {
                lex.advance(lex.rest().len());
                Err(Problem::UnclosedString)
            },

            FStringStart = format "'" -> push(Single),
            FStringStart = format '"' -> push(Double),
            FStringStart = format "'''" -> push(LongSingle),
            FStringStart = format "\"\"\"" -> push(LongDouble),
            FStringStart = raw_format "'" -> push(RawSingle),
            FStringStart = raw_format '"' -> push(RawDouble),
            FStringStart = raw_format "'''" -> push(RawLongSingle),
            FStringStart = raw_format "\"\"\"" -> push(RawLongDouble),
        }

        mode Single { use RawSingle, use NamedCharacter, }
        mode Double { use RawDouble, use NamedCharacter, }
        mode LongSingle { use RawLongSingle, use NamedCharacter, }
        mode LongDouble { use RawLongDouble, use NamedCharacter, }
        mode RawSingle { FStringEnd = "'" -> pop, use OneLine, }
        mode RawDouble { FStringEnd = '"' -> pop, use OneLine, }
        mode RawLongSingle { FStringEnd = "'''" -> pop, use ManyLines, }
        mode RawLongDouble { FStringEnd = "\"\"\"" -> pop, use ManyLines, }

        mode NamedCharacter { FStringMiddle = r"\\N\{[-A-Za-z0-9 ]*\}", }
        mode OneLine { _ = newline -> pop => |_| Err(Problem::UnclosedString), use Text, }
        mode ManyLines { FStringMiddle = newline, use Text, }
        // A run of text may come as several tokens.
        mode Text {
            FStringMiddle = r#"[^{}\\'"\r\n]+|['"]"# | "{{" | "}}" | r"\\(\r\n|[^{}])?",
            LBrace = "{" -> push(Field),
        }
        // In `f"{x:=5}"`, the colon starts the format.
        mode Field {
            _ = newline,
            Colon = ":" -> goto(Format),
            Bang = "!",
            use Code,
        }
        mode Format {
            FStringMiddle = r"[^{}]+",
            LBrace = "{" -> push(Field),
            RBrace = "}" -> pop,
        }
    }
}

/// It holds no offset, so that an `Incremental` finds it again after an edit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// The columns of the open blocks, increasing.
    blocks: Vec<usize>,
    /// Whether it is known that no more code follows.
    has_ended: bool,
}

/// Goes to the indentation that ends the match.
fn start_line(lex: &mut lexgen::Context<'_, Token>) -> Result<(), Problem> {
    let mut lines = lex.text().as_bytes().rsplit(|byte| matches!(byte, b'\r' | b'\n' | b'\x0c'));
    let step = |at, &byte| if byte == b'\t' { at / 8 * 8 + 8 } else { at + 1 };
    indent_to(lex, lines.next().unwrap_or_default().iter().fold(0, step))
}

/// Opens or closes blocks.
fn indent_to(lex: &mut lexgen::Context<'_, Token>, column: usize) -> Result<(), Problem> {
    if column > lex.state.column() {
        lex.state.blocks.push(column);
        lex.emit(Token::Indent);
    }
    while column < lex.state.column() {
        lex.state.blocks.pop();
        lex.emit(Token::Dedent);
    }
    if column == lex.state.column() { Ok(()) } else { Err(Problem::InconsistentDedent) }
}

impl Layout {
    fn column(&self) -> usize {
        self.blocks.last().copied().unwrap_or(0)
    }
}
