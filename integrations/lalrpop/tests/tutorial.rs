//! The programs print what the tutorial says that they do.

use std::io::Write;
use std::process::{Command, Stdio};

fn tutorial() -> String {
    include_str!("../../../docs/tutorial.md").replace("\r\n", "\n")
}

fn run(program: &str, input: &str) -> String {
    let mut command = Command::new(program);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn the_tokens_are_those_shown() {
    let output = run(env!("CARGO_BIN_EXE_tokens"), "");
    assert!(tutorial().contains(&format!("```text\n{output}```")), "{output}");
}

#[test]
fn the_answers_are_those_shown() {
    let tutorial = tutorial();
    let rows = tutorial.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix("` |"));
    let (typed, printed): (Vec<_>, Vec<_>) = rows.filter_map(|row| row.split_once("` | `")).unzip();
    assert_eq!(typed.len(), 3);
    let output = run(env!("CARGO_BIN_EXE_with-lalrpop"), &typed.join("\n"));
    assert_eq!(output.lines().collect::<Vec<_>>(), printed);
}
