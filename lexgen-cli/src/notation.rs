//! The textbook's notation for regexes, in which `+` is choice and spaces mean nothing.

/// The pieces of a regex: an escape, a bracketed class, `^+`, or one character.
fn pieces(regex: &str) -> impl Iterator<Item = &str> {
    let mut rest = regex;
    std::iter::from_fn(move || {
        let (mut depth, mut escaped) = (0, false);
        let mut chars = rest.char_indices().map(|(at, c)| (at + c.len_utf8(), c));
        let end = chars.find(|&(end, c)| {
            match c {
                _ if std::mem::take(&mut escaped) => {}
                '\\' => escaped = true,
                '[' => depth += 1,
                ']' if depth > 0 => depth -= 1,
                '^' if depth == 0 && rest[end..].starts_with(['+', '*']) => escaped = true,
                _ => {}
            }
            depth == 0 && !escaped
        });
        let mut end = end.map_or(rest.len(), |(end, _)| end);
        if matches!(&rest[..end], r"\p" | r"\P" | r"\u" | r"\x") && rest[end..].starts_with('{') {
            end = rest.find('}').map_or(rest.len(), |at| at + 1);
        } else if &rest[..end] == r"\x" && rest.is_char_boundary(4) {
            end = 4;
        }
        let piece;
        (piece, rest) = rest.split_at(end);
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

fn translate(piece: &str) -> &str {
    match piece {
        "+" | "∪" => "|",
        "^+" | "⁺" => "+",
        "^*" | "∗" => "*",
        "ε" | "ϵ" | "λ" => "()",
        "∅" | "ϕ" | "Φ" => "[a&&b]",
        "·" | "∘" => "",
        _ if piece.trim().is_empty() => "",
        _ => piece,
    }
}

/// The same regex in the usual syntax.
pub fn from_textbook(regex: &str) -> String {
    pieces(regex).map(translate).collect()
}

/// A regex that `to_regex` wrote, in the textbook's notation.
pub fn to_textbook(regex: &str) -> String {
    let mut text = String::new();
    // Where each open group starts in `text`, and where the last whole item does.
    let (mut groups, mut item) = (Vec::new(), 0);
    for piece in pieces(regex) {
        let listed = piece.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let start = text.len();
        match (piece, listed) {
            ("|", _) => text.push('+'),
            ("+", _) => text.push_str("^+"),
            ("?", _) if text.ends_with('(') => text.push('?'),
            ("?", _) if text[item..].starts_with('(') && !text[item..].starts_with("(?") => {
                text.insert_str(start - 1, "+ε");
            }
            ("?", _) => {
                text.insert(item, '(');
                text.push_str("+ε)");
            }
            ("[a&&b]", _) => text.push('∅'),
            (_, Some(listed)) if listed.chars().all(|c| c.is_ascii_alphanumeric()) => {
                text += &format!(
                    "({})",
                    listed.chars().map(String::from).collect::<Vec<_>>().join("+")
                );
            }
            _ if translate(piece) != piece => text += &format!("[{piece}]"),
            _ => text.push_str(piece),
        }
        groups.extend((piece == "(").then_some(start));
        item = if piece == ")" { groups.pop().unwrap_or(0) } else { start };
    }
    if regex == "()" { "ε".to_owned() } else { text }
}
