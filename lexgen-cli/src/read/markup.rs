//! The text that Markdown, HTML or TeX in a cell would show.

use pulldown_cmark::{Event, Parser};

use crate::conventions::tex;
use crate::escape;

/// The tags that only dress text. Any other, such as `<coin>`, is text itself.
const TAGS: &[&str] = &[
    "b", "i", "u", "em", "strong", "code", "kbd", "tt", "sub", "sup", "span", "font", "center",
    "mark", "p", "br", "table", "tr", "td",
];

/// Whether a cell is set in bold or italic type, or underlined.
pub(super) fn is_bold(cell: &str) -> bool {
    let is_between = |sign| cell.len() > 2 && cell.starts_with(sign) && cell.ends_with(sign);
    let commands = ["**", "<b>", "<strong>", "<u>", r"\mathbf", r"\textbf", r"\underline"];
    is_between('*') || is_between('_') || commands.iter().any(|command| cell.contains(command))
}

/// A cell without its Markdown, HTML and TeX.
pub(super) fn plain(cell: &str) -> String {
    if cell.chars().nth(1).is_none() || !cell.contains(['*', '_', '`', '<', '&', '$', '\\']) {
        return cell.to_owned();
    }
    // After a word, nothing in the cell can begin a list, a heading or a quotation.
    let mut source = String::from("x ");
    let mut rest = cell;
    while let Some((before, math, after)) = first_math(rest) {
        source += before;
        source += &escape::markdown(&from_tex(math));
        rest = after;
    }
    source += rest;
    let mut text = String::new();
    for event in Parser::new(&source) {
        match event {
            Event::Code(space) if &*space == " " => text += "' '",
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::InlineHtml(tag) => text += dressing(&tag).unwrap_or(&tag),
            _ => {}
        }
    }
    text.strip_prefix('x').unwrap_or(&text).trim().to_owned()
}

/// What a tag that only dresses text leaves behind.
fn dressing(tag: &str) -> Option<&'static str> {
    let name = tag.trim_start_matches(['<', '/']).split([' ', '/', '>']).next()?.to_lowercase();
    TAGS.contains(&name.as_str()).then_some(if name == "br" { " " } else { "" })
}

/// HTML without its tags and entities.
pub(super) fn from_html(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (tag, after) = part.split_once('>').unwrap_or(("", part));
        text += dressing(tag).unwrap_or_default();
        text += after;
    }
    without_entities(&text)
}

/// With `&epsilon;` and `&#949;` as the characters that they stand for.
pub(super) fn without_entities(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#');
        let Some((name, after)) = part.split_once(';').filter(|(name, _)| is_name(name)) else {
            plain.extend(["&", part]);
            continue;
        };
        for event in Parser::new(&format!("&{name};")) {
            if let Event::Text(character) = event {
                plain += &character;
            }
        }
        plain += after;
    }
    plain
}

/// The text before the first formula, the formula, and the text after it.
fn first_math(text: &str) -> Option<(&str, &str, &str)> {
    let dollar = |text: &str| {
        text.match_indices('$').map(|(at, _)| at).find(|&at| !text[..at].ends_with('\\'))
    };
    let is_code = text.starts_with('`') && !text.starts_with("`$");
    let in_dollars = dollar(text).filter(|_| !is_code).and_then(|open| {
        let math = text[open..].trim_start_matches('$');
        let close = dollar(math)?;
        Some((&text[..open], &math[..close], math[close..].trim_start_matches('$')))
    });
    let in_parentheses = || {
        let (before, rest) = text.split_once(r"\(")?;
        rest.split_once(r"\)").map(|(math, after)| (before, math, after))
    };
    let is_bare = || {
        text.split('\\').skip(1).any(|rest| tex(command(rest)).is_some())
            || (text.contains("_{") && !is_code)
    };
    in_dollars.or_else(in_parentheses).or_else(|| is_bare().then_some(("", text, "")))
}

fn command(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// A formula as text. Subscripts stand on the line, so `q_{0}` is `q0`.
fn from_tex(math: &str) -> String {
    if math.trim().chars().count() == 1 {
        return math.trim().to_owned();
    }
    // GitHub's Markdown takes one backslash of `\\{` for itself.
    let math = math.trim_matches('`').replace(r"\\", r"\");
    let (mut text, mut rest) = (String::new(), math.as_str());
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match (c, if c == '\\' { command(rest) } else { "" }) {
            ('\\', "") => {
                let mut chars = rest.chars();
                text.extend(chars.next().map(|c| if ",;:!".contains(c) { ' ' } else { c }));
                rest = chars.as_str();
            }
            ('\\', name) => {
                rest = &rest[name.len()..];
                match tex(name) {
                    Some(meaning) => text += meaning,
                    // An unknown command with an argument is taken to dress it.
                    None if rest.starts_with('{') => {}
                    None => text.extend(["\\", name]),
                }
            }
            ('{' | '}' | '_' | '^', _) => {}
            ('~', _) => text.push(' '),
            _ => text.push(c),
        }
    }
    text.trim().to_owned()
}
