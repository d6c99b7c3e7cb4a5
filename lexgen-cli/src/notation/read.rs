//! From a textbook's regex to the usual syntax.

use super::pieces::{EMPTY_LANGUAGE, is_count, is_lone_u, is_repetition, pieces, translate};
use crate::conventions::{NOT_REGULAR_SIGNS, SIGMA};
use crate::escape::quoted;

/// What is known of the whole regex.
struct Whole<'a> {
    /// A class for `Σ`.
    sigma: Option<&'a str>,
    /// In TeX, a set is written `\{a, b\}`.
    is_tex: bool,
    has_bar: bool,
    has_lone_u: bool,
    /// Whether `e` is the only letter after `c`, as it is where it stands for ε.
    has_odd_e: bool,
}

/// One piece, and what is around it.
struct Place<'a> {
    piece: &'a str,
    /// It, the last and the next, in the usual syntax.
    usual: &'a str,
    last: &'a str,
    next: &'a str,
    is_spaced: bool,
    is_in_set: bool,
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
    let is_late_letter =
        |piece: &&str| piece.parse().is_ok_and(|c: char| matches!(c, 'd' | 'f'..='z'));
    let whole = Whole {
        sigma,
        is_tex: math.is_some()
            || pieces.iter().any(|piece| piece.starts_with('\\') && translate(piece).is_some()),
        has_bar: pieces.contains(&"|"),
        has_lone_u: is_lone_u(&pieces),
        has_odd_e: !pieces.iter().any(is_late_letter),
    };
    let is_blank = |at: usize| pieces.get(at).is_some_and(|piece| piece.trim().is_empty());
    let translated = |at: usize| (at, translate(pieces[at]).unwrap_or(pieces[at].to_owned()));
    let mut rest =
        (0..pieces.len()).map(translated).filter(|(_, usual)| !usual.is_empty()).peekable();
    let (mut parts, mut open_sets): (Vec<String>, usize) = (Vec::new(), 0);
    while let Some((at, usual)) = rest.next() {
        let place = Place {
            piece: pieces[at],
            usual: &usual,
            last: parts.last().map_or("(", String::as_str),
            next: rest.peek().map_or(")", |(_, next)| next),
            is_spaced: at > 0 && is_blank(at - 1) && is_blank(at + 1),
            is_in_set: open_sets > 0,
        };
        let (part, guess) = whole.read(&place)?;
        if let Some(guess) = guess {
            warn(format!("{} is read as {guess}", quoted(place.piece)));
        }
        if part != usual {
            open_sets += usize::from(usual == "{" || usual == r"\{");
            open_sets -= usize::from(usual == "}" || usual == r"\}");
        }
        parts.extend(Some(part).filter(|part| !part.is_empty()));
    }
    Ok(parts.concat())
}

impl Whole<'_> {
    /// A piece in the usual syntax, and what it was taken for if that is a guess.
    fn read(&self, place: &Place<'_>) -> Result<(String, Option<&'static str>), String> {
        let &Place { piece, usual, last, next, is_spaced, is_in_set } = place;
        let follows = !["(", "|"].contains(&last);
        let leads = !is_repetition(next) && !["|", ")", "}", ","].contains(&next);
        let is_infix = follows && leads;
        let brace = if self.is_tex { usual.trim_start_matches('\\') } else { usual };
        let (part, guess) = match usual {
            "|" if piece == "+" && !is_infix => {
                return Err("with `--textbook`, `+` is choice, and needs something on each side; \
                            one or more is `^+`, the empty word is `ε`, and a plus sign is `\\+`"
                    .to_owned());
            }
            "|" if piece == "+" && self.has_bar => ("|", "choice, like `|`; one or more is `^+`"),
            "U" if is_infix && (is_spaced || self.has_lone_u) => {
                ("|", "choice; the letter is `[U]`")
            }
            "." if is_infix => ("", r"concatenation; any character is `[^\n]`"),
            "." => (".", r"any character; a full stop is `\.`"),
            "()" if piece.starts_with(|c: char| c.is_ascii_alphabetic()) => ("()", "ε"),
            "$" => ("()", r"ε; a dollar sign is `\$`"),
            "e" | "E" if self.has_odd_e && !follows && !leads && (last == "|" || next == "|") => {
                (usual, "a symbol; the empty word is `ε`")
            }
            // A `?` straight after a repetition would make that lazy.
            "?" if is_repetition(last) => ("{0,1}", ""),
            _ if brace == "{" && next.trim_start_matches('\\') == "}" => {
                return Ok((format!("({EMPTY_LANGUAGE}"), None));
            }
            _ if brace == "{" => ("(", ""),
            "," if is_in_set => ("|", ""),
            _ if brace == "}" && is_in_set => (")", ""),
            _ if is_count(usual) => return Ok(count(place, follows)),
            _ if usual.starts_with('^') => {
                return Err(format!("the power {} is not `^*`, `^+` or a number", quoted(piece)));
            }
            _ if NOT_REGULAR_SIGNS.contains(&usual) => {
                return Err(format!(
                    "a regex has no {}; `lexgen product` combines two languages",
                    quoted(piece)
                ));
            }
            _ if usual.starts_with('[') && looks_like_a_group(usual) => {
                (usual, "one character of a class; parentheses make a group")
            }
            _ if SIGMA.contains(&usual) => (
                self.sigma
                    .ok_or("`Σ` needs the symbols that it stands for, as in `--alphabet 01`")?,
                "",
            ),
            _ => (usual, ""),
        };
        Ok((part.to_owned(), Some(guess).filter(|guess| !guess.is_empty())))
    }
}

/// A power, or digits in braces: those are a set, as in `1{0,1}*`, or a count, as in `a{2,3}`.
fn count(place: &Place<'_>, follows: bool) -> (String, Option<&'static str>) {
    let &Place { piece, usual, next, .. } = place;
    let is_list = piece.starts_with('{') && piece.contains(',');
    if piece.starts_with('{') && (!follows || (is_list && is_repetition(next))) {
        return (
            format!("({})", usual.trim_matches(['{', '}']).replace(',', "|").replace(' ', "")),
            None,
        );
    }
    let is_bare_power = piece
        .strip_prefix('^')
        .is_some_and(|digits| digits.len() > 1 && digits.parse::<u32>().is_ok());
    let guess = match (is_list, is_bare_power) {
        (true, _) => Some("a number of repetitions; a choice is `(0+1)`"),
        (_, true) => Some("one power; braces say where a power ends, as in `0^{2}1`"),
        _ => None,
    };
    (usual.to_owned(), guess)
}

/// Whether a class has an operator between its letters, as `[a+b]` has.
fn looks_like_a_group(class: &str) -> bool {
    let chars: Vec<char> = class.chars().collect();
    chars.windows(2).any(|pair| pair[0].is_alphanumeric() && "+*)".contains(pair[1]))
}
