//! Some of the random lexers as standalone files, built by `rustc` alone and held against the macro.

use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use lexgen_codegen::internals::{Runtime, analyze, find_definitions, standalone, with_large_stack};

use crate::RandomLexer;
use crate::grammar::rng::Rng;
use crate::inputs::input;
use crate::subject::Item;

/// Every so many shapes are built. `LEXGEN_SEED` also picks which.
const STRIDE: usize = if option_env!("OPTIMISED").is_some() { 1 } else { 7 };

const PRELUDE: &str = r#"
#[derive(Debug)]
pub struct Odd;
impl std::fmt::Display for Odd {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { f.write_str("odd") }
}
pub trait Observe { fn observe(&self) -> (usize, Vec<u8>); }
"#;

/// A module with the lexer, and a function that prints its items as [`line`] does.
fn module(lexer: &RandomLexer, inputs: &[Vec<u8>]) -> String {
    let literal = |input: &Vec<u8>| match lexer.grammar.of_bytes {
        true => format!("&b\"{}\"[..],", input.escape_ascii()),
        false => format!("{:?},", String::from_utf8_lossy(input)),
    };
    format!(
        r#"#[allow(dead_code, unused_variables)]
        pub mod lexer_{} {{
            use super::{{Observe, Odd}};
            {}
            {}
            pub fn print() {{
                for item in [{}].into_iter().flat_map(Token::lexer) {{
                    match item {{
                        Ok((token, span)) => println!("{{:?}} {{span:?}}", token.observe()),
                        Err(error) => {{
                            let message = format!("{{error}} {{:?}}", Vec::from_iter(error.expected()));
                            println!("{{message:?}} {{:?}}", error.span());
                        }}
                    }}
                }}
            }}
        }}
        "#,
        lexer.subject.number,
        lexer.subject.source,
        lexer.grammar.observe_source(),
        String::from_iter(inputs.iter().map(literal)),
    )
}

fn line(item: Item) -> String {
    match item {
        Item::Token { variant, payload, span } => format!("{:?} {span:?}\n", (variant, payload)),
        Item::Error { message: Some(message), span, .. } => format!("{message:?} {span:?}\n"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_standalone_file_gives_the_items_of_the_macro() {
    let (mut source, mut calls, mut expected) = (PRELUDE.to_owned(), String::new(), String::new());
    let lexers = RandomLexer::all();
    let first = (lexers[0].subject.seed / 100 + 5) as usize % STRIDE;
    for lexer in lexers.iter().skip(first).step_by(STRIDE) {
        let rng = &mut Rng::new(lexer.subject.seed, lexer.subject.number);
        let inputs = Vec::from_iter((1..40).map(|round| input(&lexer.grammar, rng, 5 * round)));
        for input in &inputs {
            let mut items = (lexer.subject.open)(input);
            expected.extend(std::iter::from_fn(|| items.next()).map(line));
        }
        source += &module(lexer, &inputs);
        write!(calls, "lexer_{}::print();", lexer.subject.number).unwrap();
    }
    writeln!(source, "fn main() {{ {calls} }}").unwrap();

    let code = with_large_stack(|| {
        let definitions = find_definitions(&source).unwrap().into_iter();
        let models = Vec::from_iter(definitions.filter_map(|definition| analyze(definition).0));
        let runtime = Runtime { files: lexgen::support::SOURCES, features: &["std", "alloc"] };
        standalone(&source, &models, &runtime).unwrap()
    });
    let file = std::path::Path::new(env!("OUT_DIR")).join("standalone.rs");
    let program = file.with_extension("exe");
    fs::write(&file, code.unwrap()).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "-Dwarnings"]).args(option_env!("OPTIMISED").map(|_| "-O"));
    let built = rustc.arg(&file).arg("-o").arg(&program).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    assert!(expected.lines().count() > 1000, "the inputs miss the rules");
    let difference = printed.lines().zip(expected.lines()).find(|(a, b)| a != b);
    assert!(printed == expected, "{difference:?} from {}", file.display());
}
