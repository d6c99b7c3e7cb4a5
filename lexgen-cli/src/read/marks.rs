//! The marks that make a state the start or accepting: signs, words and brackets.

use std::ops::BitOrAssign;

use crate::conventions::{
    ACCEPT_SIGNS, ACCEPT_WORDS, START_AND_ACCEPT_SIGNS, START_SIGNS, START_WORDS, fold, means,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub(super) start: bool,
    pub(super) accept: bool,
}

impl Marks {
    pub(super) const START: Self = Self { start: true, accept: false };
    pub(super) const ACCEPT: Self = Self { start: false, accept: true };

    pub(super) fn any(self) -> bool {
        self.start || self.accept
    }
}

impl BitOrAssign for Marks {
    fn bitor_assign(&mut self, other: Self) {
        self.start |= other.start;
        self.accept |= other.accept;
    }
}

pub(super) struct Marked<'a> {
    pub(super) marks: Marks,
    pub(super) name: &'a str,
}

/// Whether a cell is a number such as `-1`, whose sign need not be a mark.
pub(super) fn is_negative(cell: &str) -> bool {
    cell.strip_prefix('-').is_some_and(|digits| digits.parse::<u32>().is_ok())
}

/// A name without its signs, such as `->` and `*`.
pub(super) fn signed(cell: &str) -> Marked<'_> {
    // A spreadsheet needs an apostrophe before `->q0`, and some save it.
    let is_signed = |rest: &&str| rest.starts_with(['-', '=', '+', '→', '>']);
    let mut name = cell.strip_prefix('\'').filter(is_signed).unwrap_or(cell);
    let mut marks = Marks::default();
    loop {
        name = name.trim();
        if name.starts_with(|c: char| c.is_alphanumeric()) && name.ends_with(char::is_alphanumeric)
        {
            return Marked { marks, name };
        }
        let before = |signs: &[&str]| signs.iter().find_map(|sign| name.strip_prefix(sign));
        let after = || ACCEPT_SIGNS.iter().find_map(|sign| name.strip_suffix(sign));
        if let Some(rest) = before(START_AND_ACCEPT_SIGNS).filter(|_| !marks.any()) {
            (marks.start, marks.accept, name) = (true, true, rest);
        } else if let Some(rest) = before(START_SIGNS).filter(|_| !marks.start) {
            (marks.start, name) = (true, rest);
        } else if let Some(rest) = before(ACCEPT_SIGNS).or_else(after).filter(|_| !marks.accept) {
            (marks.accept, name) = (true, rest);
        } else {
            return Marked { marks, name };
        }
    }
}

/// The marks that a remark such as `start`, `Initial / final state` or `✓` gives. Each part must
/// say just that: `not final` and `start of a comment` give none.
pub(super) fn said(remark: &str) -> Marks {
    let mut marks = Marks::default();
    // `S/F` is two marks, but in `{A, F}` the letter is a name.
    let are_initials = remark.chars().all(|c| "sifSIF,/+&() ".contains(c));
    for part in
        remark.split([',', ';', '/', '&', '+', '(', ')']).flat_map(|part| part.split(" and "))
    {
        let Marked { marks: signs, name } = signed(part);
        // `q0` says start as a key, but in a remark it is a name too.
        let is_word = !name.contains(char::is_numeric) && (are_initials || fold(name).len() > 1);
        let word = Marks {
            start: is_word && means(START_WORDS, name),
            accept: is_word && means(ACCEPT_WORDS, name),
        };
        if word.any() || (name.is_empty() && !["-", "–"].contains(&part.trim())) {
            marks |= signs;
            marks |= word;
        }
    }
    marks
}

/// A name without any of its marks, or a remark in brackets. What could be part of a name, as in
/// `a+` or `final test`, is one if `is_named` says that a move names it so.
pub(super) fn marked<'a>(cell: &'a str, is_named: impl Fn(&str) -> bool) -> Marked<'a> {
    let mut whole = signed(cell);
    // Each round takes one mark off, and no name has many.
    for _ in 0..4 {
        let name = whole.name;
        let found = in_brackets(name).or_else(|| loose(name).filter(|_| !is_named(name)));
        let Some((marks, rest)) = found else { break };
        let rest = signed(rest);
        if rest.name.is_empty() {
            break;
        }
        whole.marks |= marks;
        whole.marks |= rest.marks;
        whole.name = rest.name;
    }
    whole
}

/// A name that ends in brackets: what is before them, and what is in them.
fn last_brackets(name: &str) -> Option<(&str, &str)> {
    let split = |(open, close)| name.strip_suffix::<char>(close)?.rsplit_once::<char>(open);
    [('(', ')'), ('[', ']')].into_iter().find_map(split)
}

/// `p (start)`, `[final] r` or `((r))`.
fn in_brackets(name: &str) -> Option<(Marks, &str)> {
    let split = |(open, close)| name.strip_prefix::<char>(open)?.split_once::<char>(close);
    let first = [('(', ')'), ('[', ']')].into_iter().find_map(split);
    let double = name.strip_prefix("((").and_then(|rest| rest.strip_suffix("))"));
    let both = last_brackets(name).into_iter().chain(first.map(|(remark, rest)| (rest, remark)));
    let mut worded =
        both.map(|(rest, remark)| (said(remark), rest)).filter(|(marks, _)| marks.any());
    double.map(|rest| (Marks::ACCEPT, rest)).or_else(|| worded.next())
}

/// `+r`, `p-`, `p — start`, `final: r` or `q (seen a)`.
fn loose(name: &str) -> Option<(Marks, &str)> {
    let gap = [' ', '—', '–', '-', ':', '=', ','];
    let word = |word: &str, rest| {
        let marks = said(word.trim_matches(gap));
        (marks.any() && word.len() > 2).then(|| (marks, str::trim_matches(rest, gap)))
    };
    let plus = name.strip_prefix('+').or(name.strip_suffix('+')).map(|rest| (Marks::ACCEPT, rest));
    let both = name.strip_suffix('±').map(|rest| (Marks { start: true, accept: true }, rest));
    let minus =
        name.strip_suffix(['-', '−']).or(name.strip_prefix('−')).map(|rest| (Marks::START, rest));
    let remark = last_brackets(name).filter(|(rest, _)| rest.ends_with(' '));
    plus.or(both)
        .or(minus)
        .or(remark.map(|(rest, _)| (Marks::default(), rest)))
        .or_else(|| name.split_once(' ').and_then(|(rest, words)| word(words, rest)))
        .or_else(|| name.rsplit_once(' ').and_then(|(words, rest)| word(words, rest)))
}
