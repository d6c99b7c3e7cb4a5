//! The twin of examples/tokenize/python.rs: callbacks keep the stack of modes, and the text of
//! f-strings has a lexer of its own. The variants are in the same order.

use std::ops::Range;

use logos::{Filter, Lexer, Logos};

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Brackets,
    Field,
    Format,
    Text { quote: &'static str, raw: bool },
}

#[derive(Default)]
struct Extras {
    modes: Vec<Mode>,
    /// Whether the innermost mode is `Format` or `Text`.
    in_text: bool,
    blocks: Vec<usize>,
    /// Indents if positive, dedents if negative.
    pending: isize,
}

#[rustfmt::skip]
#[derive(Logos, Clone, Copy)]
#[logos(extras = Extras)]
#[logos(subpattern newline = r"\r\n?|\n")]
#[logos(subpattern margin = r"([ \t\f]*(#[^\r\n]*)?(?&newline))*[ \t\f]*(#[^\r\n]*)?")]
#[logos(subpattern digits = r"[0-9](_?[0-9])*")]
#[logos(subpattern exponent = r"[eE][+-]?(?&digits)")]
#[logos(subpattern float = r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?|(?&digits)(?&exponent)")]
#[logos(subpattern escape = r"\\(\r\n|(?s:.))")]
#[logos(subpattern short = r#"'([^'\\\r\n]|(?&escape))*'|"([^"\\\r\n]|(?&escape))*""#)]
#[logos(subpattern long = r#"'''('?'?([^'\\]|\\(?s:.)))*'''|"""("?"?([^"\\]|\\(?s:.)))*""""#)]
#[logos(skip(r"[ \t\f]+|#[^\r\n]*|\\(?&newline)", allow_greedy = true))]
enum Token {
    #[regex("(?&newline)(?&margin)", line_break, allow_greedy = true)]
    Newline,
    Indent,
    Dedent,
    #[token(":", colon)] Colon,
    #[token(":=")] ColonEq,
    #[token("(", open)] LParen,
    #[token("[", open)] LBracket,
    #[token("{", open)] LBrace,
    #[token(")", close)] RParen,
    #[token("]", close)] RBracket,
    #[token("}", close)] RBrace,
    #[token(",")] Comma,          #[token(";")] Semi,           #[token(".")] Dot,
    #[token("...")] Ellipsis,     #[token("->")] Arrow,         #[token("=")] Eq,
    #[token("+")] Plus,           #[token("-")] Minus,          #[token("*")] Star,
    #[token("/")] Slash,          #[token("//")] SlashSlash,    #[token("%")] Percent,
    #[token("**")] StarStar,      #[token("@")] At,             #[token("&")] Amp,
    #[token("|")] Pipe,           #[token("^")] Caret,          #[token("~")] Tilde,
    #[token("<<")] Shl,           #[token(">>")] Shr,           #[token("+=")] PlusEq,
    #[token("-=")] MinusEq,       #[token("*=")] StarEq,        #[token("/=")] SlashEq,
    #[token("//=")] SlashSlashEq, #[token("%=")] PercentEq,     #[token("**=")] StarStarEq,
    #[token("@=")] AtEq,          #[token("&=")] AmpEq,         #[token("|=")] PipeEq,
    #[token("^=")] CaretEq,       #[token("<<=")] ShlEq,        #[token(">>=")] ShrEq,
    #[token("==")] EqEq,          #[token("!=")] Ne,            #[token("<")] Lt,
    #[token(">")] Gt,             #[token("<=")] Le,            #[token(">=")] Ge,
    #[token("False")] False,       #[token("None")] None,         #[token("True")] True,
    #[token("and")] And,           #[token("as")] As,             #[token("assert")] Assert,
    #[token("async")] Async,       #[token("await")] Await,       #[token("break")] Break,
    #[token("class")] Class,       #[token("continue")] Continue, #[token("def")] Def,
    #[token("del")] Del,           #[token("elif")] Elif,         #[token("else")] Else,
    #[token("except")] Except,     #[token("finally")] Finally,   #[token("for")] For,
    #[token("from")] From,         #[token("global")] Global,     #[token("if")] If,
    #[token("import")] Import,     #[token("in")] In,             #[token("is")] Is,
    #[token("lambda")] Lambda,     #[token("nonlocal")] Nonlocal, #[token("not")] Not,
    #[token("or")] Or,             #[token("pass")] Pass,         #[token("raise")] Raise,
    #[token("return")] Return,     #[token("try")] Try,           #[token("while")] While,
    #[token("with")] With,         #[token("yield")] Yield,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex("[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    Int,
    #[regex("(?&float)")]
    Float,
    #[regex("((?&float)|(?&digits))[jJ]")]
    Imaginary,
    #[regex("[rRuU]?((?&short)|(?&long))")]
    Str,
    #[regex("(?i:b|br|rb)((?&short)|(?&long))")]
    Bytes,
    #[regex(r#"(?i:f|fr|rf)('|"|'''|""")"#, open_string)]
    FStringStart,
    FStringEnd,
    FStringMiddle,
    #[token("!")] Bang,
}

#[derive(Logos)]
enum Text {
    #[regex(r#"[^{}\\'"\r\n]+|\{\{|\}\}|\\(\r\n|[^{}])?|['"]|\r\n?|\n"#)]
    Middle,
    #[regex(r"\\N\{[-A-Za-z0-9 ]*\}")]
    NamedCharacter,
    #[token("{")]
    Open,
}

impl Extras {
    fn push(&mut self, mode: Mode) {
        self.modes.push(mode);
        self.in_text = matches!(mode, Mode::Format | Mode::Text { .. });
    }

    fn pop(&mut self) -> bool {
        let popped = self.modes.pop().is_some();
        self.in_text = matches!(self.modes.last(), Some(Mode::Format | Mode::Text { .. }));
        popped
    }
}

fn open(lex: &mut Lexer<Token>) {
    lex.extras.push(Mode::Brackets);
}

fn close(lex: &mut Lexer<Token>) -> bool {
    lex.extras.pop()
}

fn colon(lex: &mut Lexer<Token>) {
    if lex.extras.modes.last() == Some(&Mode::Field) {
        lex.extras.pop();
        lex.extras.push(Mode::Format);
    }
}

fn open_string(lex: &mut Lexer<Token>) {
    let text = lex.slice();
    let quote =
        ["'''", "\"\"\"", "'"].into_iter().find(|quote| text.ends_with(quote)).unwrap_or("\"");
    lex.extras.push(Mode::Text { quote, raw: text.len() == quote.len() + 2 });
}

fn line_break(lex: &mut Lexer<Token>) -> Filter<()> {
    if !lex.extras.modes.is_empty() {
        return Filter::Skip;
    }
    let indentation = lex.slice().rsplit(['\r', '\n', '\x0c']).next().unwrap_or_default();
    let column = match lex.remainder() {
        "" => 0,
        _ => indentation
            .bytes()
            .fold(0, |at, byte| if byte == b'\t' { at / 8 * 8 + 8 } else { at + 1 }),
    };
    let Extras { blocks, pending, .. } = &mut lex.extras;
    if column > blocks.last().copied().unwrap_or(0) {
        blocks.push(column);
        *pending = 1;
    }
    while blocks.pop_if(|open| column < *open).is_some() {
        *pending -= 1;
    }
    Filter::Emit(())
}

struct Tokens<'a>(Lexer<'a, Token>);

type Item = Result<(Token, Range<usize>), Range<usize>>;

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        let mut lex = Token::lexer(text);
        let margin = text
            .split_inclusive('\n')
            .take_while(|line| line.trim_start().starts_with('#') || line.trim().is_empty());
        lex.bump(margin.map(str::len).sum());
        Self(lex)
    }

    fn text(&mut self) -> Option<Item> {
        let (rest, extras) = (self.0.remainder(), &mut self.0.extras);
        let (token, length) = match *extras.modes.last()? {
            Mode::Text { quote, .. } if rest.starts_with(quote) => {
                (Ok(Token::FStringEnd), quote.len())
            }
            Mode::Text { raw, .. } => match Text::lexer(rest).spanned().next()? {
                (Ok(Text::NamedCharacter), _) if raw => (Ok(Token::FStringMiddle), 2),
                (Ok(Text::Open), _) => (Ok(Token::LBrace), 1),
                (token, span) => (token.map(|_| Token::FStringMiddle), span.end),
            },
            _ if rest.starts_with('{') => (Ok(Token::LBrace), 1),
            _ if rest.starts_with('}') => (Ok(Token::RBrace), 1),
            _ => (Ok(Token::FStringMiddle), rest.find(['{', '}'])?),
        };
        match token {
            Ok(Token::LBrace) => extras.push(Mode::Field),
            Ok(Token::RBrace | Token::FStringEnd) => _ = extras.pop(),
            _ => {}
        }
        let start = self.0.span().end;
        self.0.bump(length);
        let span = start..start + length;
        Some(token.map(|token| (token, span.clone())).map_err(|()| span))
    }
}

impl Iterator for Tokens<'_> {
    type Item = Item;

    #[inline]
    fn next(&mut self) -> Option<Item> {
        let extras = &mut self.0.extras;
        if extras.pending != 0 {
            let token = if extras.pending > 0 { Token::Indent } else { Token::Dedent };
            extras.pending -= extras.pending.signum();
            return Some(Ok((token, self.0.span())));
        }
        if extras.in_text {
            return self.text();
        }
        Some(match self.0.next()? {
            Ok(token) => Ok((token, self.0.span())),
            Err(()) => Err(self.0.span()),
        })
    }
}

consumers::export_python! { "logos_python_modes", |text| Tokens::new(text.as_str()) }
