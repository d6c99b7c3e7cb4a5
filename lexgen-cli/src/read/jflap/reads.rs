//! What the text on a transition reads in JFLAP, and what its author may have meant.

use lexgen_core::{CharSet, Encoding};

use crate::alphabet::InputSymbol;
use crate::conventions::class_of;
use crate::escape::{quoted, visible};
use crate::read::label::{Reads, label};

/// The characters that are read one after another.
pub(super) type Word = Vec<CharSet>;

/// The words that a transition reads, and a warning if that may surprise.
pub(super) fn choices(read: &str, as_meant: bool) -> (Vec<Word>, Option<String>) {
    let (in_jflap, how) = in_jflap(read);
    let text = quoted(read);
    match meant(read).filter(|(meant, _)| *meant != in_jflap) {
        Some((meant, meaning)) if as_meant => {
            let letters: Vec<char> = read.trim_matches(['[', ']']).chars().collect();
            let is_word = read.starts_with('[')
                && letters.len() > 2
                && letters.iter().all(|c| c.is_alphabetic())
                && !letters.is_sorted();
            (
                meant,
                is_word
                    .then(|| format!("{text} is read as {meaning}, though it looks like a word")),
            )
        }
        Some((_, meaning)) => {
            (in_jflap, Some(format!("{text} is read {how}; `--as-meant` reads it as {meaning}")))
        }
        None => {
            let is_word = read.chars().filter(|c| c.is_alphanumeric()).count() > 1
                && exact_range(read).is_none();
            let is_odd = match exact_range(read) {
                Some(range) => range.ranges().iter().any(|&(_, high)| high > 0xFFFF),
                None => read.chars().count() > 1 && (read.contains('[') || read.trim() != read),
            };
            (in_jflap, (is_word || is_odd).then(|| format!("{text} is read {how}")))
        }
    }
}

fn exact_range(read: &str) -> Option<CharSet> {
    match read.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', low, '-', high, ']'] if low <= high => {
            Some(CharSet::new([(low.into(), high.into())]))
        }
        _ => None,
    }
}

fn in_a_row(read: &str) -> Word {
    read.chars().map(CharSet::single).collect()
}

/// JFLAP takes any text with `[` in it for the range from the first to the third UTF-16 unit after
/// that, and any other for its characters in a row.
fn in_jflap(read: &str) -> (Vec<Word>, String) {
    if let Some(range) = exact_range(read) {
        return (vec![vec![range]], "as a range, though JFLAP has none above U+FFFF".to_owned());
    }
    let count = read.chars().count();
    let literally = if count == 1 {
        "as one character".to_owned()
    } else {
        format!("as {count} characters in a row")
    };
    let Some((_, after)) = read.split_once('[') else {
        return (vec![in_a_row(read)], format!("as JFLAP reads it, {literally}"));
    };
    let [low, _, high] = after.encode_utf16().take(3).map(u32::from).collect::<Vec<_>>()[..] else {
        return (vec![in_a_row(read)], format!("{literally}, though JFLAP fails on it"));
    };
    let range = CharSet::new((low <= high).then_some((low, high)))
        .complement()
        .union(&CharSet::any().complement())
        .complement();
    let [low, high] =
        [low, high].map(|end| visible(&char::from_u32(end).unwrap_or('\u{FFFD}').to_string()));
    let (words, what) = if range.is_empty() {
        (Vec::new(), "the empty range")
    } else {
        (vec![vec![range]], "the range")
    };
    (words, format!("as JFLAP reads it, as {what} from `{low}` to `{high}`"))
}

/// The words that a person would take the text for, and a name for that reading.
fn meant(read: &str) -> Option<(Vec<Word>, &'static str)> {
    let label = label(read, Encoding::Chars)
        .ok()
        .filter(|_| !read.is_empty() && exact_range(read).is_none())?;
    let word = |reads: &Reads| match reads {
        Reads::Epsilon => Some((Vec::new(), "an empty move")),
        Reads::Input(InputSymbol::Chars(set)) if set.len() == 1 => {
            Some((vec![set.clone()], "one character"))
        }
        Reads::Input(InputSymbol::Chars(set)) if !set.is_empty() => {
            Some((vec![set.clone()], "one character of a class"))
        }
        Reads::Word(word) => {
            match class_of(word).map(|class| InputSymbol::class(class, Encoding::Chars)) {
                Some(Ok(InputSymbol::Chars(set))) => {
                    Some((vec![set], "one character of the class that it names"))
                }
                _ => Some((in_a_row(word), "a word")),
            }
        }
        _ => None,
    };
    let (words, meanings): (Vec<Word>, Vec<_>) =
        label.reads.iter().map(word).collect::<Option<_>>()?;
    let has_stray_comma = read.split(',').any(|part| part.trim().is_empty());
    (!has_stray_comma)
        .then_some((words, if meanings.len() > 1 { "a choice" } else { meanings.first()? }))
}
