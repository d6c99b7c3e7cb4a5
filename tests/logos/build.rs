//! Writes random enums, without the rules that the derive refuses.

#[path = "src/grammar.rs"]
#[allow(dead_code)]
mod grammar;

use std::fmt::Write;
use std::{env, fs};

use grammar::Grammar;
use lexgen_codegen::internals::{Level, analyze_derive};

const ENUMS: u64 = 40;

fn main() {
    println!("cargo:rerun-if-env-changed=LEXGEN_SEED");
    let seed: u64 = env::var("LEXGEN_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in seed * ENUMS..(seed + 1) * ENUMS {
        let (mut grammar, mut dropped) = (Grammar::random(seed), Vec::new());
        while let Some(rule) = refused(&grammar) {
            grammar.rules.remove(rule);
            dropped.push(rule);
        }
        writeln!(modules, "mod lexer_{seed} {{\nuse super::*;\n{}\n}}", grammar.source()).unwrap();
        writeln!(list, "lexer!({seed}, &{dropped:?}, lexer_{seed}::Token),").unwrap();
    }
    let code = format!("{modules}\npub const LEXERS: &[Built] = &[\n{list}];\n");
    fs::write(env::var("OUT_DIR").unwrap() + "/lexers.rs", code).unwrap();
}

/// A rule that ties with another or matches the empty string. If one is missed, logos refuses it.
fn refused(grammar: &Grammar) -> Option<usize> {
    let (_, diagnostics) = analyze_derive(grammar.source().parse().unwrap(), None);
    let error = diagnostics.iter().find(|diagnostic| diagnostic.level == Level::Error)?;
    assert!(error.message.contains("ties with") || error.message.contains("empty"), "{error:?}");
    Some(error.place.first.start().line - Grammar::FIRST_RULE_LINE)
}
