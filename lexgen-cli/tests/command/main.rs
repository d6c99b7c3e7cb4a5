//! The command, run as a user runs it. `UPDATE=1` rewrites the manual's examples and pictures.

mod constructions;
mod derives;
mod files;
mod generated;
mod graphs;
mod import;
mod lexers;
mod manners;
mod manual;
mod notation;
mod pictures;
mod searches;
mod tables;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    command.args(args).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn lexgen(args: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut child = command(args).spawn().unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// The output of a command that must succeed.
#[track_caller]
fn output(args: &[&str], input: impl AsRef<[u8]>) -> String {
    let ran = lexgen(args, input);
    assert_eq!(ran.status, 0, "{args:?}: {}{}", ran.out, ran.err);
    ran.out
}

#[track_caller]
fn json(args: &[&str], input: impl AsRef<[u8]>) -> serde_json::Value {
    let ran = lexgen(&[args, &["--format", "json"]].concat(), input);
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{args:?}: {}", ran.err))
}

#[track_caller]
fn refuses(args: &[&str], input: impl AsRef<[u8]>, message: &str) {
    let ran = lexgen(args, input);
    assert!(ran.status == 2 && ran.err.contains(message), "{message:?}: {}{}", ran.out, ran.err);
}

/// Checks that the source on standard input has the language of `regex`.
#[track_caller]
fn assert_language(input: impl AsRef<[u8]>, regex: &str) {
    let ran = lexgen(&["equiv", "-", "-e", regex], &input);
    assert_eq!(ran.out, "equal\n", "{}\n{}", String::from_utf8_lossy(input.as_ref()), ran.err);
}

/// Checks that a file has the language of `regex`, and gets just these warnings.
#[track_caller]
fn assert_read(file: &str, options: &[&str], regex: &str, warnings: &[&str]) {
    let ran = lexgen(&[&["equiv", "-", "-e", regex], options].concat(), file);
    let given: Vec<&str> = ran.err.lines().filter(|line| line.contains("standard input")).collect();
    let are_those = given.len() == warnings.len()
        && given.iter().zip(warnings).all(|(line, part)| line.contains(part));
    assert!(ran.out == "equal\n" && are_those, "{file}\n{}{}", ran.out, ran.err);
}

fn scratch(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}
