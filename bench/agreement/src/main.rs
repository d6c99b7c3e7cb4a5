//! Compares the Rust and Python examples with the languages' own lexers, token by token.

mod cpython;
#[allow(dead_code)]
#[path = "../../../examples/tokenize/problem.rs"]
mod problem;
#[path = "../../../examples/tokenize/python.rs"]
mod python;
#[path = "../../../examples/tokenize/rust.rs"]
mod rust;
mod rustc;
mod speed;
#[path = "../../src/table.rs"]
mod table;
#[allow(dead_code)]
#[path = "../../src/timing.rs"]
mod timing;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use lexgen::{Position, Unit};

/// A token, in terms that both sides of a comparison can be put in.
type Common = (String, Range<usize>);

#[derive(Default)]
struct Tally {
    bytes: usize,
    tokens: usize,
    /// Files that the reference refuses.
    skipped: usize,
    /// Files with a difference.
    different: usize,
}

impl Tally {
    /// Reports the first difference, if there is one.
    fn compare(&mut self, path: &str, text: &str, ours: &[Common], theirs: &[Common]) {
        self.bytes += text.len();
        self.tokens += theirs.len();
        if ours != theirs {
            self.different += 1;
            let index = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
            let show = |tokens: &[Common]| match tokens.get(index) {
                Some((kind, span)) => {
                    let start: String = text[span.clone()].chars().take(40).collect();
                    format!("{kind} {start:?} at {}", Position::of(text, span.start, Unit::Chars))
                }
                None => "no more tokens".into(),
            };
            eprintln!("{path}: expected {}, found {}", show(theirs), show(ours));
        }
    }
}

/// The arguments are Rust files.
fn main() -> Result<()> {
    let mut rust = Tally::default();
    for path in std::env::args().skip(1) {
        let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
        rust.compare(&path, &text, &rustc::ours(&text), &rustc::theirs(&text));
        print!("{}", speed::measure(&text));
    }
    let python = cpython::compare()?;
    println!("### The examples against the languages' own lexers\n");
    println!("| reference   |   MB |   tokens | files that it refuses | files that differ |");
    println!("| ----------- | ---: | -------: | --------------------: | ----------------: |");
    for (name, Tally { bytes, tokens, skipped, different }) in
        [("rustc_lexer", &rust), ("tokenize", &python)]
    {
        let megabytes = *bytes as f64 / 1e6;
        println!("| {name:11} | {megabytes:4.1} | {tokens:8} | {skipped:21} | {different:17} |");
    }
    ensure!(rust.different + python.different == 0, "an example disagrees with its reference");
    Ok(())
}
