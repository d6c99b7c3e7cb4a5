//! Mends the layout of what the formatter prints: comments, blank lines and short values.

use super::text::lines;

const WIDTH: usize = 100;

pub(super) fn tidy(text: &str) -> String {
    let mut tidied: Vec<String> = Vec::new();
    // The line that opens a `Found` which may fit on one.
    let mut found = None;
    for (line, in_literal) in lines(text) {
        let (line, code) = (line.trim_end_matches('\n'), line.trim());
        if in_literal {
            tidied.push(line.to_owned());
            continue;
        }
        let before = tidied.last().map_or("", |line| line.trim());
        let starts_item = ["#[", "//", "fn ", "pub ", "const ", "impl", "mod ", "macro_rules!"];
        let ends_item =
            matches!(before, "}" | "};") || (before.ends_with(';') && code.starts_with("//"));
        if ends_item && starts_item.iter().any(|start| code.starts_with(start)) {
            tidied.push(String::new());
        }
        match code {
            "use lexgen_comment;" => {}
            _ if code.starts_with("//") || code.contains('"') && !code.contains("b'") => {
                tidied.push(line.to_owned())
            }
            _ => tidied.push(line.replace("..= ", "..=")),
        }
        if code.ends_with("Found {") && !code.contains("fn ") {
            found = Some(tidied.len() - 1);
        } else if let Some(first) = found.take_if(|_| code.starts_with('}')) {
            let rest: Vec<&str> = tidied[first + 1..].iter().map(|line| line.trim()).collect();
            let joined = format!("{} {}", tidied[first], rest.join(" ").replace(", }", " }"));
            if joined.trim_start().len() <= WIDTH {
                tidied.splice(first.., [joined]);
            }
        }
    }
    tidied.join("\n")
}
