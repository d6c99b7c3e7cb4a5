//! A set of characters as a short piece of regex.

use std::fmt::Write;
use std::sync::LazyLock;

use crate::{CharSet, Encoding, Pattern, Syntax};

/// A set with up to this many ranges is simply listed.
const FEW_RANGES: usize = 9;

/// The classes that a large set is described by. The earlier of two equal descriptions is taken.
static NAMED: LazyLock<Vec<(&str, CharSet)>> = LazyLock::new(|| {
    let names = r"\w \d \s \p{L} \p{XID_Start} \p{XID_Continue} \p{Lu} \p{Ll} \p{Lt} \p{Lm} \p{Lo}
        \p{N} \p{Nl} \p{M} \p{Mn} \p{Mc} \p{P} \p{Pc} \p{S} \p{Sm} \p{Sc} \p{Z} \p{Zs} \p{Cf}
        \p{Alphabetic} \p{Uppercase} \p{Lowercase} \p{ID_Start} \p{ID_Continue} \p{Emoji}
        \p{Latin} \p{Greek} \p{Cyrillic} \p{Arabic} \p{Hebrew} \p{Han} \p{Hangul} \p{Katakana}";
    let set = |name| {
        let pattern = Pattern::regex(name, Syntax::default()).ok()?;
        Some((name, Pattern::sets([&pattern]).pop()?.clone()))
    };
    names.split_whitespace().filter_map(set).collect()
});

/// A regex of one item that matches exactly one member of `set`: `a`, `\*`, `[a-z]`, `[^"]`,
/// `\p{L}` or `[\w--\d]`. With [`Encoding::Bytes`], it is to be read with the `u` flag off.
///
/// Every character in it is visible, and none is white space.
pub fn spell(set: &CharSet, encoding: Encoding) -> String {
    let others = minus(&encoding.universe(), set);
    match set.ranges() {
        [] => return "[a&&b]".to_owned(),
        &[(low, high)] if low == high => return member(low, r"\.+*?()|[]{}^$", encoding),
        _ if others.is_empty() => return "(?s:.)".to_owned(),
        _ if others == CharSet::single('\n') => return ".".to_owned(),
        _ => {}
    }
    let (listed, negated) = (list(set, encoding), list(&others, encoding));
    let mut spellings = vec![format!("[{listed}]"), format!("[^{negated}]")];
    if encoding == Encoding::Chars && others.ranges().len().min(set.ranges().len()) > FEW_RANGES {
        // Named classes leave out the last code point, which is not a character for any use.
        spellings.push(if set.contains(char::MAX.into()) {
            let inside = by_names(&others);
            match inside.split_at_checked(2) {
                Some((class, rest)) if is_name(&inside) => class.to_uppercase() + rest,
                _ => format!("[^{inside}]"),
            }
        } else {
            let inside = by_names(set);
            if is_name(&inside) { inside } else { format!("[{inside}]") }
        });
    }
    spellings.into_iter().min_by_key(String::len).unwrap_or_default()
}

fn is_name(text: &str) -> bool {
    NAMED.iter().any(|(name, _)| *name == text)
}

fn minus(set: &CharSet, other: &CharSet) -> CharSet {
    set.complement().union(other).complement()
}

/// The inside of a bracketed class for `set`: the named classes that come closest to it, combined,
/// and then the characters that they miss or have too many.
fn by_names(set: &CharSet) -> String {
    let target = borders(set);
    let named: Vec<_> = NAMED.iter().map(|(name, set)| (*name, borders(set))).collect();
    let distance = |borders: &[u32]| merge(borders, &target, |a, b| a != b).len();
    // Each attempt starts from one class and greedily takes the step that helps most.
    let attempt = |first: &(&str, Vec<u32>)| {
        let (mut inside, mut current) = (first.0.to_owned(), first.1.clone());
        for _ in 0..4 {
            if distance(&current) < 8 {
                break;
            }
            let steps = named.iter().flat_map(|(name, class)| {
                let step = |(sign, keep)| (sign, name, merge(&current, class, keep));
                OPERATORS.map(step)
            });
            let Some((sign, name, next)) = steps.min_by_key(|step| distance(&step.2)) else {
                break;
            };
            if distance(&next) + 4 > distance(&current) {
                break;
            }
            inside = extend(&inside, sign, name);
            current = next;
        }
        for (sign, left, right) in [("", &target, &current), ("--", &current, &target)] {
            let rest = merge(left, right, |a, b| a && !b);
            let rest = CharSet::new(rest.chunks(2).map(|pair| (pair[0], pair[1] - 1)));
            if !rest.is_empty() {
                inside = extend(&inside, sign, &list(&rest, Encoding::Chars));
            }
        }
        inside
    };
    // The promising starts are the nearest class, and the smallest that hold nearly all the set.
    let outside = |class: &[u32]| merge(&target, class, |a, b| a && !b).len();
    let mut covers: Vec<_> = named.iter().collect();
    covers.sort_by_cached_key(|(_, class)| (outside(class) / 16, distance(class)));
    let nearest = named.iter().min_by_key(|(_, class)| distance(class));
    let close = nearest.is_some_and(|(_, class)| distance(class) <= 2 * FEW_RANGES);
    let starts = nearest.into_iter().chain(covers.into_iter().take(if close { 0 } else { 2 }));
    starts.map(attempt).min_by_key(String::len).unwrap_or_default()
}

/// Union, difference and intersection: how each is written, and what it keeps.
type Operator = (&'static str, fn(bool, bool) -> bool);
const OPERATORS: [Operator; 3] =
    [("", |a, b| a || b), ("--", |a, b| a && !b), ("&&", |a, b| a && b)];

/// Within brackets, union binds tighter than `--` and `&&`, which group from the left.
fn extend(inside: &str, sign: &str, operand: &str) -> String {
    if sign.is_empty() && (inside.contains("--") || inside.contains("&&")) {
        format!("[{inside}]{operand}")
    } else {
        format!("{inside}{sign}{operand}")
    }
}

/// The places, in order, at which membership changes.
fn borders(set: &CharSet) -> Vec<u32> {
    set.ranges().iter().flat_map(|&(low, high)| [low, high + 1]).collect()
}

/// The borders of the set of what `keep` keeps, given whether it is in `left` and in `right`.
fn merge(left: &[u32], right: &[u32], keep: impl Fn(bool, bool) -> bool) -> Vec<u32> {
    let (mut merged, mut l, mut r) = (Vec::new(), 0, 0);
    while l < left.len() || r < right.len() {
        let (a, b) = (*left.get(l).unwrap_or(&u32::MAX), *right.get(r).unwrap_or(&u32::MAX));
        l += usize::from(a <= b);
        r += usize::from(b <= a);
        if keep(l % 2 == 1, r % 2 == 1) != (merged.len() % 2 == 1) {
            merged.push(a.min(b));
        }
    }
    merged
}

fn list(set: &CharSet, encoding: Encoding) -> String {
    let member = |member_| member(member_, r"\[]^-&~", encoding);
    let mut text = String::new();
    for &(low, high) in set.ranges() {
        text += &member(low);
        if high > low {
            let _ = write!(text, "{}{}", if high > low + 1 { "-" } else { "" }, member(high));
        }
    }
    text
}

fn member(member: u32, special: &str, encoding: Encoding) -> String {
    match char::from_u32(member).filter(|c| c.is_ascii() || encoding == Encoding::Chars) {
        Some('\n') => r"\n".to_owned(),
        Some('\r') => r"\r".to_owned(),
        Some('\t') => r"\t".to_owned(),
        Some(c) if special.contains(c) => format!(r"\{c}"),
        // The standard library escapes what is unassigned, invisible or combining.
        Some(c) if c.is_ascii_graphic() || (c > '~' && c.escape_debug().len() == 1) => c.into(),
        _ if member <= 0xFF => format!(r"\x{member:02X}"),
        _ => format!(r"\u{{{member:X}}}"),
    }
}
