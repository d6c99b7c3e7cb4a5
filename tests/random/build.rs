//! Writes a `lexer!` for each random grammar. `LEXGEN_SEED` picks another set of them.

use std::fmt::Write;
use std::{env, fs, path::Path};

use lexgen_codegen::internals::{Level, analyze, find_definitions};

#[allow(dead_code)]
#[path = "src/grammar/mod.rs"]
mod grammar;

use grammar::{Grammar, SHAPES};

fn main() {
    println!("cargo:rerun-if-env-changed=LEXGEN_SEED");
    println!("cargo:rerun-if-changed=build.rs");
    if env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo:rustc-env=OPTIMISED=");
    }
    let seed: u64 =
        env::var("LEXGEN_SEED").map_or(0, |s| s.parse().expect("LEXGEN_SEED: a number"));
    let (mut code, mut subjects) = (String::new(), String::new());
    for number in 0..SHAPES.len() {
        let (seed, grammar, source) = (0..100)
            .find_map(|attempt| {
                let seed = seed.wrapping_mul(100).wrapping_add(attempt);
                let grammar = Grammar::new(seed, number);
                accepted(&grammar).map(|source| (seed, grammar, source))
            })
            .expect("some grammar is within the limit");
        let (observe, streams) = (grammar.observe_source(), grammar.is_streamable());
        let token = if grammar.borrows() { "Token<'_>" } else { "Token" };
        let streams = if streams { "Some(Streams::of::<Token>())" } else { "None" };
        writeln!(code, "mod lexer_{number} {{\nuse super::*;\n{source}\n{observe}").unwrap();
        writeln!(
            code,
            "pub fn subject() -> Subject {{ Subject {{ seed: {seed}, number: {number}, \
             source: {source:?}, open: |input| open::<{token}>(input), edited: edited::<Token>, \
             streams: {streams} }} }}\n}}"
        )
        .unwrap();
        write!(subjects, "lexer_{number}::subject(), ").unwrap();
    }
    writeln!(code, "pub fn all() -> Vec<Subject> {{ vec![{subjects}] }}").unwrap();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("lexers.rs"), code).unwrap();
}

/// The grammar's source without the rules that lexgen says can give no token, unless it is too
/// large or endless. The naive lexer keeps those rules, which puts that verdict to the test too.
fn accepted(grammar: &Grammar) -> Option<String> {
    let source = grammar.source();
    let mut lines: Vec<&str> = source.lines().collect();
    let definition = find_definitions(&source).unwrap_or_else(|e| panic!("{e:?}\n{source}"));
    for error in analyze(definition[0].clone()).1.iter().filter(|d| d.level == Level::Error) {
        if error.message.contains("can never win") || error.message.contains("matches nothing") {
            lines[error.place.first.start().line - 1] = "";
        } else if error.message.contains("past its limit")
            || error.message.contains("round for ever")
        {
            return None;
        } else {
            panic!("line {}: {}\n{source}", error.place.first.start().line, error.message);
        }
    }
    lines.retain(|line| !line.is_empty());
    Some(lines.join("\n"))
}
