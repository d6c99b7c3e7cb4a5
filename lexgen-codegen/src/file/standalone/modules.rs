//! Joins the files of a crate into one text, each in place of its `mod name;`.

use super::features;
use crate::file::text::{Edits, reindent, tokens, walk};

/// The crate's items, without the attributes of its root.
pub(super) fn inline(files: &[(&str, &str)], features: &[&str]) -> String {
    let text = module(files, features, &["lib.rs".to_owned()], "");
    let mut start = 0;
    walk(tokens(&text), |cursor, _| {
        if cursor.has(-2, &["#", "!", "["]) {
            start = cursor.range(0, 0).end;
        }
        false
    });
    text[start..].to_owned()
}

/// Items, indented and in braces.
pub(super) fn body(items: &str) -> String {
    format!("{{{}\n}}", reindent(&format!("\n{}", items.trim()), 0, 4))
}

/// The file at one of `paths`, whose own modules are in `folder`.
fn module(files: &[(&str, &str)], features: &[&str], paths: &[String], folder: &str) -> String {
    let file = files.iter().find(|(path, _)| paths.iter().any(|wanted| wanted == path));
    let text = without_examples(file.map_or("", |(_, text)| text));
    let (text, mut edits) = (features::settle(&text, features), Edits::default());
    walk(tokens(&text), |cursor, _| {
        if cursor.has(-2, &["mod"]) && cursor.has(0, &[";"]) {
            let path = format!("{folder}{}", &text[cursor.range(-1, -1)]);
            let paths = [format!("{path}.rs"), format!("{path}/mod.rs")];
            let items = module(files, features, &paths, &(path + "/"));
            edits.replace(cursor.range(0, 0), format!(" {}\n", body(&items)));
        }
        false
    });
    edits.apply_to_all(&text)
}

/// `cargo test` would run the examples in the documentation, which need the macro.
fn without_examples(text: &str) -> String {
    let (mut kept, mut in_example): (Vec<&str>, _) = (Vec::new(), false);
    for line in text.lines() {
        let is_fence = ["/// ```", "//! ```"].iter().any(|fence| line.trim().starts_with(fence));
        if is_fence && !in_example && kept.last().is_some_and(|last| last.trim().len() == 3) {
            kept.pop();
        }
        kept.extend((!is_fence && !in_example).then_some(line));
        in_example ^= is_fence;
    }
    kept.join("\n") + "\n"
}
