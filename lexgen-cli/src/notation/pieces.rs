//! Cuts a regex into pieces, and says what a textbook means by each.

use crate::conventions::{EMPTY_SET, OPERATORS, SUPERSCRIPTS, is_epsilon, tex};

pub(super) const EMPTY_LANGUAGE: &str = "[a&&b]";

/// The pieces of a regex: an escape or a command of TeX, a class, a count such as `{2,3}`, a power
/// such as `^+`, `^{12}` or `²`, a word for ε, or one character.
pub(super) fn pieces(regex: &str) -> Vec<&str> {
    let (mut pieces, mut rest): (Vec<&str>, _) = (Vec::new(), regex);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let run =
            |text: &str, test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
        let word = |text| run(text, |c| c.is_ascii_alphabetic());
        let braced = |text: &str| {
            let inside = run(text.strip_prefix('{')?, |c| !"{}".contains(c));
            text[1 + inside..].starts_with('}').then_some(inside + 2)
        };
        let one = |text: &str| text.chars().next().map_or(0, char::len_utf8);
        let escape = |text: &'_ str| match text.chars().next() {
            _ if tex(&text[..run(text, |c| c.is_ascii_alphabetic())]).is_some() => {
                run(text, |c| c.is_ascii_alphabetic())
            }
            Some('p' | 'P' | 'u' | 'x') if text[1..].starts_with('{') => {
                1 + braced(&text[1..]).unwrap_or(0)
            }
            Some('x') if text.is_char_boundary(3) => 3,
            _ => one(text),
        };
        let in_word = pieces.last().is_some_and(|last| word(last) > 0);
        let more = match first {
            '\\' => escape(after),
            '[' => class_length(after),
            '{' => braced(rest).filter(|&end| is_count(&rest[..end])).map_or(0, |end| end - 1),
            '^' if after.starts_with('\\') => 1 + escape(&after[1..]),
            '^' if after.starts_with('(') => {
                let inside = run(&after[1..], |c| c.is_ascii_digit() || "*+".contains(c));
                if inside > 0 && after[1 + inside..].starts_with(')') { inside + 2 } else { 0 }
            }
            '^' if after.starts_with('[') => 0,
            '^' => braced(after).unwrap_or(run(after, |c| c.is_ascii_digit()).max(one(after))),
            _ if SUPERSCRIPTS.contains(&first) => run(after, |c| SUPERSCRIPTS.contains(&c)),
            _ if !in_word && is_epsilon(&rest[..word(rest)]) => word(after),
            _ => 0,
        };
        let piece;
        (piece, rest) = rest.split_at(first.len_utf8() + more);
        pieces.push(piece);
    }
    pieces
}

/// The length of the rest of a class, after its `[`.
fn class_length(text: &str) -> usize {
    let (mut depth, mut escaped) = (1, false);
    let ends = |c| {
        match c {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '[' => depth += 1,
            ']' => depth -= 1,
            _ => {}
        }
        depth == 0
    };
    text.find(ends).map_or(text.len(), |at| at + 1)
}

pub(super) fn is_count(piece: &str) -> bool {
    let inside = piece.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    inside.is_some_and(|inside| {
        let (least, most) = inside.split_once(',').unwrap_or((inside, ""));
        !least.is_empty() && [least, most].concat().chars().all(|c| c.is_ascii_digit() || c == ' ')
    })
}

/// A piece with its TeX undone: `^{\ast}` is `^*`.
fn without_tex(piece: &str) -> String {
    let command = |text: &'_ str| text.strip_prefix('\\').and_then(tex).unwrap_or(text).to_owned();
    match piece.strip_prefix('^') {
        Some(power) => format!("^{}", command(power.trim_matches(['{', '}', '(', ')', ' ']))),
        None => command(piece),
    }
}

/// What a piece is in the usual syntax, if only a textbook writes it so.
pub(super) fn translate(piece: &str) -> Option<String> {
    let plain = without_tex(piece);
    let digit = |c| SUPERSCRIPTS.iter().position(|&known| known == c).map(|n| n.to_string());
    let power = plain.strip_prefix('^').map(str::to_owned).or(plain.chars().map(digit).collect());
    Some(match OPERATORS.iter().find(|(signs, _)| signs.contains(&&*plain)) {
        Some((_, usual)) => (*usual).to_owned(),
        None if plain.trim().is_empty() => String::new(),
        None if is_epsilon(&plain) => "()".to_owned(),
        None if EMPTY_SET.contains(&&*plain) => EMPTY_LANGUAGE.to_owned(),
        None => match power.filter(|power| power.parse::<u32>().is_ok()) {
            Some(power) => format!("{{{power}}}"),
            None => return (plain != piece && !plain.starts_with('^')).then_some(plain),
        },
    })
}

pub(super) fn is_repetition(piece: &str) -> bool {
    matches!(piece, "*" | "+" | "?") || is_count(piece)
}

/// Whether `U` is the only capital letter, as it is where it stands for `∪`.
pub(super) fn is_lone_u(pieces: &[&str]) -> bool {
    pieces
        .iter()
        .all(|piece| *piece == "U" || !piece.parse().is_ok_and(|c: char| c.is_ascii_uppercase()))
}
