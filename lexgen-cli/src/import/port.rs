//! Rewrites the Rust of a callback from logos' names to lexgen's.
//!
//! `Skip` becomes `()`, `Filter` an `Option`, and `FilterResult` a `Result` of one.

use lexgen_codegen::internals::text::{Cursor, Edits, tokens, walk};

/// What logos' lexer has, and its name in lexgen's `Context`.
const MEMBERS: [(&str, &str); 6] = [
    ("slice", "text"),
    ("span", "span"),
    ("remainder", "rest"),
    ("bump", "advance"),
    ("source", "input"),
    ("extras", "state"),
];

/// A path that starts in logos, and what stands for it, before and after any arguments.
const PATHS: [(&[&str], &str, &str); 6] = [
    (&["Filter", ":", ":", "Emit"], "Some", ""),
    (&["Filter", ":", ":", "Skip"], "None", ""),
    (&["FilterResult", ":", ":", "Emit"], "Ok(Some", ")"),
    (&["FilterResult", ":", ":", "Skip"], "Ok(None)", ""),
    (&["FilterResult", ":", ":", "Error"], "Err", ""),
    (&["Skip"], "()", ""),
];

/// The new text of a closure or a function in which `lexer` names the lexer, and the members of
/// the lexer that it uses and that have no counterpart.
pub fn port(code: &str, lexer: &str) -> (String, Vec<String>) {
    let (mut edits, mut missing) = (Edits::default(), Vec::new());
    walk(tokens(code), |cursor, _| {
        let is_field = cursor.has(-3, &["."]) && !cursor.has(-4, &["."]);
        if cursor.has(-2, &[lexer, "."]) && !is_field {
            match MEMBERS.iter().find(|(old, _)| cursor.has(0, &[old])) {
                Some((_, new)) => edits.replace(cursor.range(0, 0), *new),
                None => missing.push(code[cursor.range(0, 0)].to_owned()),
            }
        }
        let first = match cursor.has(-3, &["logos", ":", ":"]) {
            true if cursor.has(-5, &[":", ":"]) => -5,
            true => -3,
            false if cursor.has(-2, &[":", ":"]) => return true,
            false => 0,
        };
        if let Some((path, before, after)) = PATHS.iter().find(|(path, ..)| cursor.has(0, path)) {
            let last = path.len() as isize - 1;
            edits.replace(cursor.range(first, last), *before);
            let end = cursor.range(0, last + isize::from(!after.is_empty())).end;
            edits.replace(end..end, *after);
        } else if cursor.has(0, &["Lexer", "<"]) {
            edits.replace(cursor.range(first, 0), "lexgen::Context");
        } else if cursor.has(0, &["Filter", "<"]) {
            edits.replace(cursor.range(first, 0), "Option");
        } else if cursor.has(0, &["FilterResult", "<"]) {
            edits.replace(cursor.range(first, 1), "Result<Option<");
            if let Some(comma) = first_comma(cursor) {
                edits.replace(cursor.range(comma, comma), ">,");
            }
        } else if cursor.has(0, &["Span"]) && first < 0 {
            edits.replace(cursor.range(first, 0), "core::ops::Range<usize>");
        }
        true
    });
    missing.dedup();
    (edits.apply_to_all(code), missing)
}

/// A ported function whose lexer's type did not name the enum, with a type that does.
pub fn without_alias(code: &str, token: &str, borrows: bool) -> String {
    let mut edits = Edits::default();
    walk(tokens(code), |cursor, _| {
        let token = |lifetime: &str| {
            if borrows { format!("{token}<{lifetime}>") } else { token.to_owned() }
        };
        if cursor.has(0, &["Lexer"]) {
            edits.replace(cursor.range(0, 0), format!("lexgen::Context<'_, {}>", token("'_")));
        } else if cursor.has(0, &["Context", "<", "'"]) && cursor.has(4, &[">"]) {
            edits.replace(cursor.range(4, 4), format!(", {}>", token(&code[cursor.range(2, 3)])));
        }
        true
    });
    edits.apply_to_all(code)
}

/// The comma after the first argument of the generic type at the cursor.
fn first_comma(cursor: &Cursor) -> Option<isize> {
    let mut depth = 0;
    (2..).take_while(|&at| cursor.token(at).is_some()).find(|&at| {
        depth += i32::from(cursor.has(at, &["<"])) - i32::from(cursor.has(at, &[">"]));
        depth == 0 && cursor.has(at, &[","])
    })
}

/// A type or an expression with another text for each of some names. A lifetime's has its `'`.
pub fn substitute(code: &str, names: &[(String, String)]) -> String {
    let mut edits = Edits::default();
    walk(tokens(code), |cursor, _| {
        let range = cursor.range(-isize::from(cursor.has(-1, &["'"])), 0);
        if let Some((_, new)) = names.iter().find(|(old, _)| *old == code[range.clone()]) {
            edits.replace(range, new);
        }
        true
    });
    edits.apply_to_all(code)
}
