//! The manual's examples and pictures are what the command prints today.
//!
//! In a `console` block, each `$ lexgen …` line is followed by its output. A command may end in
//! `| sed -n '/FIRST/,/LAST/p'`, and a file that it writes with `-o` is compared too.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{command, scratch};

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

fn assert_current(path: &Path, text: &str) {
    if std::env::var_os("UPDATE").is_some() {
        fs::write(path, text).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let remedy = "run `UPDATE=1 cargo test -p lexgen-cli manual`";
    assert!(stored == text, "{} is out of date: {remedy}", path.display());
}

fn run(line: &str) -> String {
    let (line, range) = line.split_once(" | sed -n '/").map_or((line, None), |(line, rest)| {
        (line, rest.strip_suffix("/p'").and_then(|range| range.split_once("/,/")))
    });
    let pieces = line.split('\'').enumerate();
    let words = |(at, piece): (usize, &'_ str)| -> Vec<String> {
        if at % 2 == 1 {
            vec![piece.to_owned()]
        } else {
            piece.split_whitespace().map(str::to_owned).collect()
        }
    };
    let mut args: Vec<String> = pieces.flat_map(words).collect();
    let file = args.iter().position(|arg| arg == "-o").map(|at| {
        let temporary = scratch(&format!("manual-{}", args[at + 1]));
        (std::mem::replace(&mut args[at + 1], temporary.display().to_string()), temporary)
    });
    let folder = docs().join("walkthrough");
    let ran = command(&[]).args(args).current_dir(&folder).output().unwrap();
    assert_ne!(ran.status.code(), Some(2), "{line}: {}", String::from_utf8_lossy(&ran.stderr));
    if let Some((name, temporary)) = file {
        assert_current(&folder.join(name), &fs::read_to_string(temporary).unwrap());
    }
    let text = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
    let Some((first, last)) = range else { return text };
    let has = |line: &str, pattern: &str| format!("^{line}").contains(pattern);
    let lines: Vec<&str> =
        text.split_inclusive('\n').skip_while(|line| !has(line, first)).collect();
    let end = lines.iter().skip(1).position(|line| has(line, last));
    lines[..end.unwrap_or_else(|| panic!("no /{first}/,/{last}/ in\n{text}")) + 2].concat()
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let drawn = scratch("stages.svg");
    let status = command(&["report", "-e", "(a|b)*abb", "-o"]).arg(&drawn).status().unwrap();
    assert!(status.success());
    assert_current(&docs().join("stages.svg"), &fs::read_to_string(drawn).unwrap());
}

#[test]
fn the_manual_is_current() {
    for page in ["command.md", "formats.md", "walkthrough.md"].map(|name| docs().join(name)) {
        let (mut text, mut in_console) = (String::new(), false);
        for line in fs::read_to_string(&page).unwrap().lines() {
            in_console &= line != "```";
            match line.strip_prefix("$ lexgen ").filter(|_| in_console) {
                Some(args) => text += &format!("{line}\n{}", run(args)),
                None if in_console => {}
                None => text += &format!("{line}\n"),
            }
            in_console |= line == "```console";
        }
        assert_current(&page, &text);
    }
}
