//! What the label of an edge, or the heading of a column, reads.

use lexgen_core::{CharSet, Encoding};

use super::cells::unescape;
use crate::alphabet::InputSymbol;
use crate::conventions::{NEGATIONS, SIGMA, is_epsilon};
use crate::escape::quoted;

/// One of the things that a label lists.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reads {
    Epsilon,
    /// Any symbol of the alphabet.
    Sigma,
    Input(InputSymbol),
    /// A bare word, such as `coin` or `digit`: what it stands for has to be guessed.
    Word(String),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Label {
    pub(super) reads: Vec<Reads>,
    pub(super) guess: Option<String>,
}

impl Label {
    pub(super) fn of(reads: Reads) -> Self {
        Self { reads: vec![reads], guess: None }
    }

    pub(super) fn inputs(&self) -> impl Iterator<Item = &InputSymbol> {
        self.reads.iter().filter_map(|reads| match reads {
            Reads::Input(input) => Some(input),
            _ => None,
        })
    }

    pub(super) fn has_word(&self) -> bool {
        self.reads.iter().any(|reads| matches!(reads, Reads::Word(_)))
    }

    /// With all of its characters in one class.
    pub(super) fn merged(mut self) -> Self {
        let mut ranges = Vec::new();
        self.reads.retain(|reads| match reads {
            Reads::Input(InputSymbol::Chars(set)) if !set.is_empty() => {
                ranges.extend(set.ranges());
                false
            }
            _ => true,
        });
        self.reads.extend((!ranges.is_empty()).then(|| chars(CharSet::new(ranges))));
        self.reads.sort();
        self.reads.dedup();
        self
    }
}

fn chars(set: CharSet) -> Reads {
    Reads::Input(InputSymbol::Chars(set))
}

/// Reads a label such as `a`, `a,b`, `a | ε`, `0-9`, `[^"]` or `any but \n`.
pub(super) fn label(text: &str, encoding: Encoding) -> Result<Label, String> {
    /// The longest class that lexgen writes is far shorter.
    const LONGEST: usize = 1 << 20;
    if text.len() > LONGEST {
        return Err(format!("a label is over {} MiB", LONGEST >> 20));
    }
    let text = if text.chars().count() == 1 { text } else { text.trim() };
    if let Some(reads) = single(text, encoding) {
        let is_wide =
            text.parse().is_ok_and(|c| matches!(c, '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ'));
        let guess = is_wide
            .then(|| format!("{} is read as a full-width character, not as ASCII", quoted(text)));
        return Ok(Label { reads: vec![reads], guess });
    }
    let mut label = Label::default();
    let after_epsilon = text.strip_prefix("ε,").filter(|rest| rest.starts_with("any"));
    label.reads.extend(after_epsilon.map(|_| Reads::Epsilon));
    let text = after_epsilon.unwrap_or(text);
    let negated = NEGATIONS.iter().find_map(|words| text.strip_prefix(words));
    let any = text.strip_prefix("any").filter(|rest| rest.is_empty() || rest.starts_with(','));
    let is_negated = negated.or(any).is_some();
    let list = negated.or(any).unwrap_or(text);
    let list = enclosed(list, '{', '}').unwrap_or(list);
    let items = items(list);
    for (at, &item) in items.iter().enumerate() {
        let ends = || Some([items.get(at.checked_sub(1)?)?, items.get(at + 1)?]);
        let between = || ends().and_then(|[low, high]| range_of(low, high, encoding));
        if item.is_empty() && !is_negated {
            label.guess = Some(format!(
                "the commas in {} are read as separators; a comma is `','`",
                quoted(text)
            ));
        } else if let Some(set) = ["...", "…", ".."].contains(&item).then(between).flatten() {
            label.reads.push(chars(set));
        } else if !item.is_empty() {
            add_item(item, encoding, &mut label)?;
        }
    }
    if is_negated && label.has_word() && !text.starts_with("any") {
        return Ok(Label::of(Reads::Word(text.to_owned())));
    } else if is_negated {
        let is_class = |reads: &Reads| matches!(reads, Reads::Input(InputSymbol::Chars(_)));
        label = label.merged();
        let mut others = encoding.universe().complement();
        if let Some(at) = label.reads.iter().position(is_class)
            && let Reads::Input(InputSymbol::Chars(set)) = label.reads.remove(at)
        {
            others = others.union(&set);
        }
        label.reads.push(chars(others.complement()));
    }
    Ok(label)
}

fn add_item(item: &str, encoding: Encoding, label: &mut Label) -> Result<(), String> {
    let simple = |part: &str| {
        single(part.trim(), encoding)
            .map(|reads| vec![reads])
            .or_else(|| ranges(part.trim(), encoding))
    };
    if let Some(reads) = simple(item) {
        label.reads.extend(reads);
        return Ok(());
    }
    for separator in ["|", " or ", "∪", ";", "+", "/", " "] {
        let parts: Vec<&str> = item.split(separator).map(str::trim).collect();
        // Words may be listed too, but `a+`, `left paren` and `I/O error` are one word each.
        let may_be_word = |part: &str| ["|", " or "].contains(&separator) && !part.is_empty();
        let part = |&part: &&str| {
            simple(part).or(may_be_word(part).then(|| vec![Reads::Word(part.to_owned())]))
        };
        if let Some(reads) =
            parts.iter().map(part).collect::<Option<Vec<_>>>().filter(|_| parts.len() > 1)
        {
            if separator == "/" {
                label.guess = Some(format!(
                    "{} is read as a choice, not as an input and an output",
                    quoted(item)
                ));
            }
            label.reads.extend(reads.concat());
            return Ok(());
        }
    }
    if item.starts_with(['[', '\\']) {
        let cause = InputSymbol::class(item, encoding).err().unwrap_or_default();
        return Err(format!("the symbol {} is not a class: {cause}", quoted(item)));
    }
    let unquoted = enclosed(item, '\'', '\'').or(enclosed(item, '"', '"'));
    label.reads.push(Reads::Word(unquoted.unwrap_or(item).to_owned()));
    Ok(())
}

/// What is between `open` and `close`, unless those are two members of a list, as in `<,>`.
fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    let inside = text.strip_prefix(open)?.strip_suffix(close)?;
    (!inside.is_empty() && !inside.starts_with(',')).then_some(inside)
}

/// One character, class, name or ε.
pub(super) fn single(text: &str, encoding: Encoding) -> Option<Reads> {
    if is_epsilon(text) {
        Some(Reads::Epsilon)
    } else if SIGMA.contains(&text) {
        Some(Reads::Sigma)
    } else if let Some(member) = member(text, encoding) {
        Some(chars(CharSet::new([(member, member)])))
    } else if let Some(name) = enclosed(text, '<', '>').filter(|name| !name.contains(',')) {
        let name = unescape(name);
        Some(Reads::Input(name.parse().map_or(InputSymbol::Named(name), InputSymbol::single)))
    } else if text.starts_with('\\') || enclosed(text, '[', ']').is_some() {
        InputSymbol::class(text, encoding).ok().map(Reads::Input)
    } else {
        None
    }
}

/// `a`, `'a'` or `\n`.
fn member(text: &str, encoding: Encoding) -> Option<u32> {
    match text.chars().take(5).collect::<Vec<_>>()[..] {
        [only]
        // A data frame writes 1 as 1.0.
        | [only @ '0'..='9', '.', '0']
        | ['\'' | '‘', only, '\'' | '’']
        | ['"' | '“', only, '"' | '”']
        | ['`', only, '`'] => Some(only.into()),
        ['\\', ..] | ['\'', '\\', ..] => {
            match InputSymbol::class(enclosed(text, '\'', '\'').unwrap_or(text), encoding) {
                Ok(InputSymbol::Chars(set)) if set.len() == 1 => set.iter().next(),
                _ => None,
            }
        }
        _ => None,
    }
}

fn range_of(low: &str, high: &str, encoding: Encoding) -> Option<CharSet> {
    let (low, high) = (member(low.trim(), encoding)?, member(high.trim(), encoding)?);
    (low < high).then(|| CharSet::new([(low, high)]))
}

/// `a-z`, `0..9` or `A to Z`; or several ranges and signs in a row, as in `a-zA-Z_`.
fn ranges(text: &str, encoding: Encoding) -> Option<Vec<Reads>> {
    if text.len() > 40 {
        return None;
    }
    let signs = ["-", "–", "—", "−", "...", "..", "…", " to "].into_iter();
    let mut splits = signs.flat_map(|sign| text.match_indices(sign));
    let one =
        splits.find_map(|(at, sign)| range_of(&text[..at], &text[at + sign.len()..], encoding));
    if let Some(set) = one {
        return Some(vec![chars(set)]);
    }
    let all: Vec<char> = text.chars().collect();
    let (mut rest, mut found) = (&all[..], Vec::new());
    loop {
        rest = match *rest {
            [low, '-' | '–', high, ref rest @ ..]
                if low < high && low.is_alphanumeric() && high.is_alphanumeric() =>
            {
                found.push((low.into(), high.into()));
                rest
            }
            [sign, ref rest @ ..] if "_$.".contains(sign) => {
                found.push((sign.into(), sign.into()));
                rest
            }
            [] if found.iter().any(|(low, high)| low < high) => {
                return Some(vec![chars(CharSet::new(found))]);
            }
            _ => return None,
        }
    }
}

/// The parts between commas or on lines of their own. A comma in quotes or in a class parts nothing.
fn items(list: &str) -> Vec<&str> {
    let (mut items, mut start, mut skip_to) = (Vec::new(), 0, 0);
    let last_bracket = list.rfind(']').unwrap_or(0);
    for (at, c) in list.char_indices() {
        let (rest, begins) = (&list[at..], || list[start..at].trim_start().is_empty());
        match c {
            _ if at < skip_to => {}
            '\'' | '"' if rest.starts_with("','") || rest.starts_with("\",\"") => {
                let ends = rest[3..].chars().next().is_none_or(|next| ", -".contains(next));
                skip_to = if ends { at + 3 } else { 0 };
            }
            '[' if at < last_bracket && !rest.starts_with("[,") && begins() => {
                let close = rest.match_indices(']').map(|(end, _)| end + 1);
                let mut ends = close.filter(|&end| {
                    rest[end..].starts_with([',', '\n']) && !rest[..end].ends_with(r"\]")
                });
                skip_to = ends.next().map_or(last_bracket, |end| at + end);
            }
            ',' | '\n' => {
                items.push(list[start..at].trim());
                start = at + 1;
                skip_to = if rest.starts_with(",\n") { at + 2 } else { 0 };
            }
            _ => {}
        }
    }
    items.push(list[start..].trim());
    items
}

/// The symbols of `--alphabet`: characters in a row, as in `01`, or a label, as in `a-z,_`.
pub fn alphabet(text: &str) -> Result<Vec<InputSymbol>, String> {
    let reads = label(text, Encoding::Chars)?.reads;
    let input = |reads: Reads| match reads {
        Reads::Input(input) => Ok(input),
        Reads::Word(name) => Ok(InputSymbol::Named(name)),
        Reads::Epsilon | Reads::Sigma => Err("ε and Σ are not symbols".to_owned()),
    };
    match &reads[..] {
        [] => Err("it has no symbols".to_owned()),
        [Reads::Word(all)] if !text.contains(',') => {
            Ok(all.chars().filter(|c| !c.is_whitespace()).map(InputSymbol::single).collect())
        }
        _ => reads.into_iter().map(input).collect(),
    }
}
