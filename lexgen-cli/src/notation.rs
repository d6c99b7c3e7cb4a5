//! The textbook's notation for regexes, in which `+` is choice and spaces mean nothing.

use crate::conventions::{NOTHING, OPERATORS, SIGMA, SUPERSCRIPTS, is_epsilon, tex};
use crate::escape::quoted;

const EMPTY_LANGUAGE: &str = "[a&&b]";

/// The pieces of a regex: an escape or a command of TeX, a class, a count such as `{2,3}`, a power
/// such as `^+`, `^{12}` or `²`, a word for ε, or one character.
fn pieces(regex: &str) -> Vec<&str> {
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
            '^' if after.starts_with(['(', '[']) => 0,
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

fn is_count(piece: &str) -> bool {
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
        Some(power) => format!("^{}", command(power.trim_matches(['{', '}', ' ']))),
        None => command(piece),
    }
}

/// What a piece is in the usual syntax, if only a textbook writes it so.
fn translate(piece: &str) -> Option<String> {
    let plain = without_tex(piece);
    let digit = |c| SUPERSCRIPTS.iter().position(|&known| known == c).map(|n| n.to_string());
    let power = plain.strip_prefix('^').map(str::to_owned).or(plain.chars().map(digit).collect());
    Some(match OPERATORS.iter().find(|(signs, _)| signs.contains(&&*plain)) {
        Some((_, usual)) => (*usual).to_owned(),
        None if plain.trim().is_empty() => String::new(),
        None if is_epsilon(&plain) => "()".to_owned(),
        None if NOTHING.iter().take_while(|sign| !sign.is_empty()).any(|sign| *sign == plain) => {
            EMPTY_LANGUAGE.to_owned()
        }
        None => match power.filter(|power| power.parse::<u32>().is_ok()) {
            Some(power) => format!("{{{power}}}"),
            None => return (plain != piece && !plain.starts_with('^')).then_some(plain),
        },
    })
}

fn is_repetition(piece: &str) -> bool {
    matches!(piece, "*" | "+" | "?") || is_count(piece)
}

/// The same regex in the usual syntax. `sigma` is a class for `Σ`, and `warn` is told of each guess.
pub fn from_textbook(
    regex: &str,
    sigma: Option<&str>,
    warn: &mut dyn FnMut(String),
) -> Result<String, String> {
    let regex = regex.trim();
    let math = regex.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    let pieces = pieces(math.map_or(regex, |math| math.trim_matches('$')));
    let is_blank = |at: usize| pieces.get(at).is_some_and(|piece| piece.trim().is_empty());
    let (mut usual, mut open_sets): (Vec<String>, _) = (Vec::new(), 0);
    for (at, &piece) in pieces.iter().enumerate().filter(|(at, _)| !is_blank(*at)) {
        let next = pieces[at + 1..].iter().find(|piece| !piece.trim().is_empty());
        let next = next.map(|&next| translate(next).unwrap_or(next.to_owned()));
        let follows = usual.last().is_some_and(|last| last != "(" && last != "|");
        let is_repeated = next.as_deref().is_some_and(is_repetition);
        let leads =
            !is_repeated && next.as_deref().is_some_and(|n| !["|", ")", "}", ","].contains(&n));
        let translated = translate(piece).unwrap_or(piece.to_owned());
        let mut guess = |what: &str, reading: &str| {
            warn(format!("{} is read as {what}", quoted(piece)));
            reading.to_owned()
        };
        let part = match translated.as_str() {
            "|" if piece == "+" && !(follows && leads) => {
                return Err("with `--textbook`, `+` is choice, and needs something on each side; \
                            one or more is `^+`, the empty word is `ε`, and a plus sign is `\\+`"
                    .to_owned());
            }
            "|" if piece == "+" && pieces.contains(&"|") => {
                guess("choice, like `|`; one or more is `^+`", "|")
            }
            "U" if follows && leads && is_blank(at - 1) && is_blank(at + 1) => {
                guess("choice; the letter is `[U]`", "|")
            }
            "." if follows && leads => guess("concatenation; any character is `[^\\n]`", ""),
            "." => guess("any character; a full stop is `\\.`", "."),
            "()" if piece.starts_with(|c: char| c.is_ascii_alphabetic()) => guess("ε", "()"),
            // A `?` straight after a repetition would make that lazy.
            "?" if usual.last().is_some_and(|last| is_repetition(last)) => "{0,1}".to_owned(),
            "{" | r"\{"
                if pieces[at..].iter().any(|p| without_tex(p).ends_with('}'))
                    && (piece != r"\{" || math.is_some()) =>
            {
                open_sets += 1;
                if next.as_deref() == Some("}") {
                    format!("({EMPTY_LANGUAGE}")
                } else {
                    "(".to_owned()
                }
            }
            "," if open_sets > 0 => "|".to_owned(),
            "}" | r"\}" if open_sets > 0 => {
                open_sets -= 1;
                ")".to_owned()
            }
            set if is_count(piece) && (!follows || is_repeated) => {
                format!("({})", set[1..set.len() - 1].replace(',', "|").replace(' ', ""))
            }
            count if is_count(piece) && piece.contains(',') => {
                guess("a number of repetitions; a choice is `(0+1)`", count)
            }
            count
                if piece.starts_with('^')
                    && !piece.contains('{')
                    && is_count(count)
                    && count.len() > 3 =>
            {
                guess("one power; braces say where a power ends, as in `0^{2}1`", count)
            }
            power if power.starts_with('^') => {
                return Err(format!("the power {} is not `^*`, `^+` or a number", quoted(piece)));
            }
            "∩" | "¬" | "∖" => {
                return Err(format!(
                    "a regex has no {}; `lexgen product` combines two languages",
                    quoted(piece)
                ));
            }
            class if class.starts_with('[') && looks_like_a_group(class) => {
                guess("one character of a class; parentheses make a group", class)
            }
            any if SIGMA.contains(&any) => sigma
                .ok_or("`Σ` needs the symbols that it stands for, as in `--alphabet 01`")?
                .to_owned(),
            other => other.to_owned(),
        };
        usual.extend(Some(part).filter(|part| !part.is_empty()));
    }
    Ok(usual.concat())
}

/// Whether a class has an operator between its letters, as `[a+b]` has.
fn looks_like_a_group(class: &str) -> bool {
    let chars: Vec<char> = class.chars().collect();
    chars.windows(2).any(|pair| pair[0].is_alphanumeric() && "+*)".contains(pair[1]))
}

/// Why a regex in the usual syntax may not mean what its author thinks.
pub fn doubts(regex: &str) -> Vec<String> {
    let pieces = pieces(regex);
    let mut doubts = Vec::new();
    let is_simple = !regex.contains(['[', '\\', '?', '.', '{']);
    let mut depth = 0;
    let textbook = (0..pieces.len()).find_map(|at| {
        let (piece, next) = (pieces[at], pieces.get(at + 1).copied().unwrap_or(")"));
        let before = at.checked_sub(1).map_or("(", |before| pieces[before]);
        depth += i32::from(piece == "(") - i32::from(piece == ")");
        let is_infix = !["(", "|"].contains(&before) && ![")", "|"].contains(&next);
        let reading = match piece {
            "+" if is_simple
                && is_infix
                && !regex.contains('|')
                && (depth > 0 || [" ", "*"].contains(&before)) =>
            {
                "one or more, not as choice"
            }
            " " if is_simple && (before == "|" || next == "|") => "a character",
            _ if piece.starts_with('^') && (before == "(" || before == "|") => return None,
            _ if piece.is_ascii() && !piece.starts_with(['^', '\\']) => return None,
            _ if translate(piece).is_none() && !SIGMA.contains(&piece) => return None,
            _ if piece.starts_with(['^', '\\']) => "the usual syntax has it",
            _ => "a character",
        };
        Some(format!(
            "{} is read as {reading}; for a textbook's notation, add `--textbook`",
            quoted(piece)
        ))
    });
    doubts.extend(textbook);
    let is_lazy = |pair: &&[&str]| is_repetition(pair[0]) && pair[1] == "?";
    doubts.extend(pieces.windows(2).find(is_lazy).map(|pair| {
        format!(
            "{} is lazy, so a word is accepted only if the match could end no sooner; \
             for an optional repetition, write `(a*)?`",
            quoted(&pair.concat())
        )
    }));
    doubts
}

/// A regex that `to_regex` wrote, in the textbook's notation.
pub fn to_textbook(regex: &str) -> String {
    let mut text = String::new();
    // Where each open group starts in `text`, and where the last whole item does.
    let (mut groups, mut item) = (Vec::new(), 0);
    for piece in pieces(regex) {
        let listed = piece.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let mut start = text.len();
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
            (".", _) if !text.ends_with("(?s:") => text.push_str(r"[^\n]"),
            (EMPTY_LANGUAGE, _) => text.push('∅'),
            (_, Some(listed)) if listed.chars().all(|c| c.is_ascii_alphanumeric()) => {
                text += &format!(
                    "({})",
                    listed.chars().map(String::from).collect::<Vec<_>>().join("+")
                );
            }
            // The letters `eps`, or the superscripts `²³`, are kept apart.
            _ if translate(piece).is_some() || SIGMA.contains(&piece) || "∩¬∖".contains(piece) => {
                for c in piece.chars() {
                    start = text.len();
                    text += &format!("[{c}]");
                }
            }
            _ => text.push_str(piece),
        }
        groups.extend((piece == "(").then_some(start));
        item = if piece == ")" { groups.pop().unwrap_or(0) } else { start };
    }
    if regex == "()" { "ε".to_owned() } else { text }
}
