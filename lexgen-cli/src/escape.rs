//! Users' text stays text, wherever it is printed.

use std::fmt::Write;

use lexgen_core::Encoding;

/// Whether a character could move a cursor, hide text, or be refused by an XML parser.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// For a terminal or a picture.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_invisible(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// At most `most` characters, the last of which shows that some were cut.
pub fn shorten(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        None => text.to_owned(),
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
    }
}

/// The label of an edge, as a diagram shows it.
pub fn short_label(label: &str) -> String {
    shorten(label, 32)
}

/// For a message: visible, short, and in backquotes.
pub fn quoted(text: &str) -> String {
    format!("`{}`", visible(&shorten(text, 60)))
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A lexer's input as a Rust literal.
pub fn literal(input: &[u8], encoding: Encoding) -> String {
    match encoding {
        Encoding::Bytes => format!("b\"{}\"", input.escape_ascii()),
        _ => format!("{:?}", String::from_utf8_lossy(input)),
    }
}

/// A lexer's input for JSON, where a byte is the character of the same number.
pub fn as_string(input: &[u8], encoding: Encoding) -> String {
    match encoding {
        Encoding::Bytes => input.iter().map(|&byte| char::from(byte)).collect(),
        _ => String::from_utf8_lossy(input).into_owned(),
    }
}

/// For a message: the first few, each [`quoted`].
pub fn quoted_list(texts: &[String]) -> String {
    const FEW: usize = 5;
    let mut shown: Vec<String> = texts.iter().take(FEW).map(|text| quoted(text)).collect();
    shown.extend((texts.len() > FEW).then(|| format!("{} more", texts.len() - FEW)));
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// For the text or an attribute of XML or HTML.
pub fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => _ = write!(escaped, "&#{};", c as u32),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => escaped.extend(c.escape_default()),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// For a cell or a line of Markdown.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if r"\`*_[]<>|&~$#".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
