//! The grammars.

use crate::Pattern::{Caseless, Literal};
use crate::{Grammar, Role};

/// The grammars that every contestant builds.
pub fn all() -> Vec<Grammar> {
    vec![c(ASCII_NAME), rust(), json(), sql(), xml(), words(), backtrack()]
}

pub const ASCII_NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";
pub const UNICODE_NAME: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";

const BLOCK_COMMENT: &str = r"/\*[^*]*\*+([^*/][^*]*\*+)*/";
const EXPONENT: &str = "[eE][+-]?[0-9]+";

/// C, with identifiers that match `name`.
pub fn c(name: &str) -> Grammar {
    Grammar::new("c")
        .skip(r"[ \t\r\n\x0b\x0c]+")
        .skip(r"\\\r?\n")
        .skip(r"//[^\n]*")
        .skip(BLOCK_COMMENT)
        .keywords(
            Literal,
            "auto break case char const continue default do double else enum extern float for goto
            if inline int long register restrict return short signed sizeof static struct switch
            typedef union unsigned void volatile while _Alignas _Alignof _Atomic _Bool _Complex
            _Generic _Imaginary _Noreturn _Static_assert _Thread_local",
        )
        .regex("Ident", Role::Name, name)
        .regex("Int", Role::Literal, "(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")
        .regex(
            "Float",
            Role::Literal,
            &format!(r"(([0-9]+\.[0-9]*|\.[0-9]+)({EXPONENT})?|[0-9]+{EXPONENT})[fFlL]?"),
        )
        .regex("Char", Role::Literal, r"[LuU]?'([^'\\\n]|\\.)+'")
        .regex("Str", Role::Literal, r#"(u8|[LuU])?"([^"\\\n]|\\(?s:.))*""#)
        .punctuation(
            "( ) [ ] { } , ; : . ... -> ++ -- + - * / % & | ^ ~ ! ? << >> < > <= >= == != && ||
            = += -= *= /= %= &= |= ^= <<= >>= # ## $ @ \\",
        )
}

/// As much of Rust as is regular: comments do not nest, and raw strings have at most two `#`.
fn rust() -> Grammar {
    let suffix = "([iuf][a-z0-9]+)?";
    let exponent = "[eE][+-]?[0-9_]+";
    let decimal = "[0-9][0-9_]*";
    let raw =
        [r#""[^"]*""#, r##"#"[^"]*"+([^"#][^"]*"+)*#"##, r###"##"[^"]*"("|#"|#?[^"#][^"]*")*##"###];
    Grammar::new("rust")
        .skip(r"[ \t\r\n]+")
        .regex("LineComment", Role::Other, r"//[^\n]*")
        .regex("BlockComment", Role::Other, BLOCK_COMMENT)
        .keywords(
            Literal,
            "as async await break const continue crate dyn else enum extern false fn for if impl in
            let loop match mod move mut pub ref return self Self static struct super trait true type
            unsafe use where while",
        )
        .regex("Ident", Role::Name, UNICODE_NAME)
        .regex("Lifetime", Role::Name, &format!("'{ASCII_NAME}"))
        .regex("Int", Role::Literal, &format!("(0x[0-9a-fA-F_]+|0[ob][0-7_]+|{decimal}){suffix}"))
        .regex(
            "Float",
            Role::Literal,
            &format!(r"{decimal}(\.{decimal}({exponent})?|{exponent}){suffix}"),
        )
        .regex("Char", Role::Literal, r"b?'([^'\\\n]|\\[ -~][0-9a-fA-F{}]*)'")
        .regex("Str", Role::Literal, r#"[bc]?"([^"\\]|\\(?s:.))*""#)
        .regex("RawStr", Role::Literal, &format!("[bc]?r({})", raw.join("|")))
        .punctuation(
            "( ) [ ] { } , ; : :: . .. ... ..= -> => + - * / % & | ^ ~ ! ? << >> < > <= >= == != &&
            || = += -= *= /= %= &= |= ^= <<= >>= # $ @",
        )
}

pub fn json() -> Grammar {
    Grammar::new("json")
        .skip(r"[ \t\r\n]+")
        .keywords(Literal, "true false null")
        .regex("Str", Role::Name, r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)
        .regex("Number", Role::Literal, &format!(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?({EXPONENT})?"))
        .punctuation("[ ] { } , :")
}

fn sql() -> Grammar {
    Grammar::new("sql")
        .skip(r"[ \t\r\n]+")
        .skip(r"--[^\n]*")
        .skip(BLOCK_COMMENT)
        .keywords(
            Caseless,
            "add all alter and any array as asc begin between bigint boolean by cascade case cast
            check class coalesce column commit constraint create cross declare default delete desc
            distinct drop else end except exists extension false for foreign from full function
            grant group having if immutable in index inner insert integer intersect into is join key
            language left like limit not null offset on operator or order outer primary procedure
            references replace return returns revoke right rollback select set strict table text
            then trigger true type union unique update using values view when where with",
        )
        .regex("Ident", Role::Name, ASCII_NAME)
        .regex("QuotedIdent", Role::Name, r#"("[^"]*")+"#)
        .regex("Parameter", Role::Name, r"\$[0-9]+")
        .regex("DollarQuote", Role::Other, &format!(r"\$({ASCII_NAME})?\$"))
        .regex("Number", Role::Literal, &format!(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)({EXPONENT})?"))
        .regex("Str", Role::Literal, "('[^']*')+")
        .regex("MetaCommand", Role::Other, r"\\[^\n]*")
        .punctuation("( ) [ ] , ; . : :: := + - * / % = <> != < > <= >= || & | ^ ~ ! ? # @")
}

/// Markup, with each tag as one token.
fn xml() -> Grammar {
    let name = "[A-Za-z_:][A-Za-z0-9_:.-]*";
    let space = r"[ \t\r\n]";
    let tag = format!(r#"<{name}({space}+{name}{space}*={space}*("[^"<]*"|'[^'<]*'))*{space}*"#);
    Grammar::new("xml")
        .regex("Comment", Role::Other, "<!--([^-]|-[^-])*-->")
        .regex("Instruction", Role::Other, r"<\?[^?]*\?+([^?>][^?]*\?+)*>")
        .regex("StartTag", Role::Open, &format!("{tag}>"))
        .regex("EmptyTag", Role::Separator, &format!("{tag}/>"))
        .regex("EndTag", Role::Close, &format!("</{name}{space}*>"))
        .regex("Reference", Role::Name, &format!("&({name}|#[0-9]+|#x[0-9a-fA-F]+);"))
        .regex("Text", Role::Literal, "[^<&]+")
}

/// Prose in any script.
fn words() -> Grammar {
    Grammar::new("words")
        .skip(r"\s+")
        .regex("Word", Role::Name, r"\p{L}[\p{L}\p{M}]*")
        .regex("Number", Role::Literal, r"\p{Nd}+")
        .regex("Open", Role::Open, r"[\p{Ps}\p{Pi}]")
        .regex("Close", Role::Close, r"[\p{Pe}\p{Pf}]")
        .regex("Mark", Role::Separator, r"[\p{Po}\p{Pd}\p{Pc}]")
        .regex("Symbol", Role::Other, r"[\p{S}\p{Cf}]")
}

/// Rules on which plain longest-match takes quadratic time.
fn backtrack() -> Grammar {
    Grammar::new("backtrack").keywords(Literal, "k oo").regex("Ks", Role::Name, "k+!").regex(
        "Os",
        Role::Literal,
        "(oo+|p)+!",
    )
}

/// C with `count` more keywords: distinct, pronounceable, and the same on every run.
pub fn many_keywords(count: usize) -> Grammar {
    const SYLLABLES: [&str; 16] = [
        "al", "ber", "con", "di", "ex", "fo", "gra", "hy", "im", "lu", "mon", "ne", "pre", "sta",
        "tri", "vo",
    ];
    // Multiplying by an odd number permutes the 16-bit numbers, so no word comes twice.
    let word = |index: usize| -> String {
        let digits = (index + 1) * 40_503 % 65_536;
        let digits = [0, 4, 8, 12].map(|shift| digits >> shift & 15);
        let length = if digits[3] < 8 { 4 } else { 3 };
        let tail = &"st_x2ing"[..digits[3].saturating_sub(7)];
        digits[..length].iter().map(|&digit| SYLLABLES[digit]).chain([tail]).collect()
    };
    let words: Vec<String> = (0..count).map(word).collect();
    let mut grammar = Grammar::new("c").keywords(Literal, &words.join(" "));
    grammar.rules.extend(c(ASCII_NAME).rules);
    grammar
}
