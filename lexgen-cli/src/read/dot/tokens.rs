//! Respells DOT in the small subset of it that the parser takes.
//!
//! The parser knows plain names and numbers, and keeps no lines. So each name, string, or list of
//! nodes such as `{a b}` or `a, b` becomes its number in a table, which also has its line.

use crate::escape::quoted;
use crate::read::draft::MOST_CELLS;
use crate::read::markup::{from_html, without_entities};
use crate::read::reading::Problem;

/// Subgraphs may nest this deep. The parser recurses.
const MOST_DEPTH: usize = 100;
const KEYWORDS: [&str; 6] = ["strict", "digraph", "graph", "subgraph", "node", "edge"];
const SIGNS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

#[derive(Clone, PartialEq)]
enum Token {
    Id(String),
    /// A keyword or a sign.
    Fixed(&'static str),
}

/// One name or value, or several nodes.
pub(super) struct Ids {
    pub(super) line: usize,
    pub(super) texts: Vec<String>,
}

pub(super) struct Respelled {
    pub(super) text: String,
    pub(super) ids: Vec<Ids>,
    /// The places in `text` that end a statement, each with its line and the braces then open.
    pub(super) ends: Vec<(usize, usize, usize)>,
}

/// The text after any spaces and comments.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") {
            "*/"
        } else if text.starts_with("//") || text.starts_with('#') {
            "\n"
        } else {
            return text;
        };
        text = text[1..].split_once(end).map_or("", |(_, after)| after);
    }
}

/// The first token, and its length.
fn token(text: &str) -> Result<(Token, usize), String> {
    if let Some(sign) = SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        return Ok((Token::Fixed(sign), sign.len()));
    } else if let Some(rest) = text.strip_prefix('"') {
        let mut escaped = false;
        let end = rest.find(|c| {
            !std::mem::replace(&mut escaped, false) && {
                escaped = c == '\\';
                c == '"'
            }
        });
        let end = end.ok_or("a string has no closing quote")?;
        return Ok((Token::Id(without_entities(&unescape(&rest[..end]))), end + 2));
    } else if text.starts_with('<') {
        let mut depth = 0;
        let end = text.find(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        });
        let end = end.ok_or("a label in HTML has no closing `>`")?;
        return Ok((Token::Id(from_html(&text[1..end])), end + 1));
    }
    let sign = usize::from(text.starts_with('-'));
    let is_word = |c: char| {
        c.is_ascii_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace())
    };
    let word = &text[..text[sign..].find(|c| !is_word(c)).map_or(text.len(), |end| sign + end)];
    match KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word)) {
        _ if word.len() == sign => {
            Err(format!("{} needs quotes", quoted(&text.chars().take(1).collect::<String>())))
        }
        Some(keyword) => Ok((Token::Fixed(keyword), word.len())),
        None => Ok((Token::Id(word.to_owned()), word.len())),
    }
}

/// A string as Graphviz shows it, but for an escape that it would drop, such as `\d`.
fn unescape(string: &str) -> String {
    if [r"\n", r"\r"].contains(&string) {
        return string.to_owned();
    }
    let (mut text, mut chars) = (String::new(), string.chars());
    while let Some(c) = chars.next() {
        match if c == '\\' { chars.next() } else { None } {
            Some('\n') => {}
            Some('n' | 'r') => text.push('\n'),
            Some('l') if !chars.as_str().starts_with("ambda") => text.push('\n'),
            Some(escaped @ ('"' | '\\')) => text.push(escaped),
            escaped => text.extend([c].into_iter().chain(escaped)),
        }
    }
    text
}

fn tokens(text: &str) -> Result<Vec<(Token, usize)>, Problem> {
    let (mut tokens, mut line, mut counted) = (Vec::new(), 1, 0);
    let mut rest = skip_blanks(text);
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        line += text[std::mem::replace(&mut counted, at)..at].matches('\n').count();
        let (token, length) =
            token(rest).map_err(|cause| Problem::at(line, format!("this is not DOT: {cause}")))?;
        match (&mut tokens[..], token) {
            ([.., (Token::Id(first), _), (Token::Fixed("+"), _)], Token::Id(second)) => {
                first.push_str(&second);
                tokens.pop();
            }
            // A port says where an edge touches its node.
            ([.., (Token::Id(_), _), (Token::Fixed(":"), _)], Token::Id(_)) => _ = tokens.pop(),
            (_, token) => tokens.push((token, line)),
        }
        if tokens.len() > MOST_CELLS {
            return Err(Problem::at(line, format!("there are over {MOST_CELLS} names and signs")));
        }
        rest = skip_blanks(&rest[length..]);
    }
    Ok(tokens)
}

pub(super) fn respell(text: &str) -> Result<Respelled, Problem> {
    use Token::{Fixed, Id};
    let tokens = tokens(text)?;
    let mut out = Respelled { text: String::new(), ids: Vec::new(), ends: Vec::new() };
    let (mut rest, mut depth, mut in_attributes) = (&tokens[..], 0, false);
    // The last two things written, where an id is the empty string.
    let mut last = [";", ";"];
    while let [(token, line), after @ ..] = rest {
        let is_named = last[1].is_empty() && last[0].ends_with("graph");
        let opens_body = last[1].ends_with("graph") || is_named;
        let list = if in_attributes || depth == 0 || opens_body { None } else { node_list(rest) };
        let (texts, length) = match token {
            Id(text) => list.unwrap_or((vec![text.clone()], 1)),
            Fixed(_) => list.unwrap_or((Vec::new(), 1)),
        };
        rest = &rest[length..];
        let written = match (token, after) {
            _ if !texts.is_empty() => "",
            (Fixed("]"), [(Fixed("["), _), ..]) => {
                rest = &rest[1..];
                continue;
            }
            (Fixed(";" | ","), _) if in_attributes || [";", "{"].contains(&last[1]) => continue,
            (Fixed(fixed), _) => fixed,
            (Id(_), _) => "",
        };
        // After a bare node, the parser wants a semicolon before anything but a name.
        if last[1].is_empty()
            && !opens_body
            && ["node", "edge", "graph", "subgraph", "{"].contains(&written)
        {
            out.text += "; ";
        }
        match written {
            "" => {
                out.text += &out.ids.len().to_string();
                out.ids.push(Ids { line: *line, texts });
            }
            "{" if depth == MOST_DEPTH => {
                return Err(Problem::at(*line, format!("subgraphs nest over {MOST_DEPTH} deep")));
            }
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            "[" | "]" => in_attributes = written == "[",
            _ => {}
        }
        out.text.extend([written, " "]);
        last = [last[1], written];
        if ["]", ";", "}"].contains(&written)
            || (written.is_empty() && !in_attributes && ["->", "="].contains(&last[0]))
        {
            out.ends.push((out.text.len(), *line, depth));
        }
    }
    Ok(out)
}

/// The nodes of `a, b` or `{a b}` at the start of `tokens`, and how many tokens they take.
fn node_list(tokens: &[(Token, usize)]) -> Option<(Vec<String>, usize)> {
    let is_braced = tokens[0].0 == Token::Fixed("{");
    let mut texts = Vec::new();
    for (at, (token, _)) in tokens.iter().enumerate().skip(is_braced.into()) {
        let wants_node = is_braced || at % 2 == 0;
        match token {
            Token::Id(text) if wants_node => texts.push(text.clone()),
            Token::Fixed(",") if is_braced || !wants_node => {}
            Token::Fixed(";") if is_braced => {}
            Token::Fixed("}") if is_braced => {
                return (!texts.is_empty()).then_some((texts, at + 1));
            }
            _ => return (!is_braced && at > 0).then_some((texts, at)),
        }
    }
    // A list that runs to the end is not looked at again from each of its nodes.
    (!is_braced).then_some((texts, tokens.len()))
}
