//! Regexes over bytes, in the syntax that re2c and flex share. NUL is left out of every class, as
//! it is their sentinel.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::{parse, quantifier};

pub fn literal(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.iter().map(|&byte| escape(byte)).collect::<String>())
}

pub fn regex(regex: &str) -> String {
    print(&parse(regex), false)
}

fn escape(byte: u8) -> String {
    if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("\\x{byte:02x}") }
}

fn print(hir: &Hir, in_loop: bool) -> String {
    let join = |parts: &[Hir], separator| {
        let parts: Vec<_> = parts.iter().map(|part| print(part, in_loop)).collect();
        format!("({})", parts.join(separator))
    };
    match hir.kind() {
        HirKind::Literal(text) => literal(&text.0),
        HirKind::Class(Class::Unicode(set)) => class(set, in_loop),
        HirKind::Capture(group) => print(&group.sub, in_loop),
        HirKind::Concat(parts) => join(parts, ""),
        HirKind::Alternation(parts) => join(parts, "|"),
        HirKind::Repetition(repeat) => {
            let body = print(&repeat.sub, in_loop || repeat.max.is_none());
            format!("({body}){}", quantifier(repeat.min, repeat.max))
        }
        other => panic!("the grammars have no {other:?}"),
    }
}

fn class(set: &ClassUnicode, in_loop: bool) -> String {
    let beyond_ascii = ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]);
    let mut missing = beyond_ascii.clone();
    missing.difference(set);
    // Users of these tools write `[^"]*` over bytes, which is faster than decoding UTF-8.
    let any_byte = in_loop && missing.ranges().is_empty();

    let mut set = set.clone();
    set.difference(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\0')]));
    let mut sequences = Vec::new();
    if any_byte {
        set.difference(&beyond_ascii);
    }
    for range in set.iter() {
        let encoded = Utf8Sequences::new(range.start(), range.end());
        sequences.extend(encoded.map(|sequence| sequence.as_slice().to_vec()));
    }
    if any_byte {
        sequences.push(vec![Utf8Range { start: 0x80, end: 0xff }]);
    }
    trie(&sequences.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// A choice of sorted byte sequences, with shared prefixes factored out to keep flex's NFA small.
fn trie(sequences: &[&[Utf8Range]]) -> String {
    let range = |range: Utf8Range| format!("{}-{}", escape(range.start), escape(range.end));
    let (mut last_bytes, mut choices) = (String::new(), Vec::new());
    for group in sequences.chunk_by(|a, b| a[0] == b[0]) {
        if group[0].len() == 1 {
            last_bytes += &range(group[0][0]);
        } else {
            let tails: Vec<_> = group.iter().map(|sequence| &sequence[1..]).collect();
            choices.push(format!("[{}]{}", range(group[0][0]), trie(&tails)));
        }
    }
    if !last_bytes.is_empty() {
        choices.insert(0, format!("[{last_bytes}]"));
    }
    format!("({})", choices.join("|"))
}
