//! Every move of the example lexers, through the compiled direct code and through the tables.
#![allow(dead_code, reason = "the examples' payloads are not read")]

#[path = "../../../../examples/tokenize/c.rs"]
mod c;
#[path = "../../../../examples/tokenize/json.rs"]
mod json;
#[path = "../../../../examples/tokenize/problem.rs"]
mod problem;
#[path = "../../../../examples/tokenize/python.rs"]
mod python;
#[path = "../../../../examples/tokenize/rust.rs"]
mod rust;

use std::fs;
use std::ops::Range;

use lexgen::{ErrorKind, Lex, Lexer};
use lexgen_codegen::internals::Model;
use lexgen_core::Limit;

use crate::rust::{Interpreter, RustFile};
use crate::search::samples;

/// A token's name, `error`, or `action` for an action's error; and the span.
type Items = Vec<(String, Range<usize>)>;

fn compiled<'a, T: Lex<'a>>(mut lexer: Lexer<'a, T>, mode: usize) -> Items {
    lexer.set_mode(T::numbered_mode(mode as u32));
    let item = |item: Result<(T, _), lexgen::Error<_>>| match item {
        Ok((token, span)) => (format!("{:?}", token.kind()), span),
        Err(error) if matches!(error.kind(), ErrorKind::Action(_)) => {
            ("action".into(), error.span())
        }
        Err(error) => ("error".into(), error.span()),
    };
    lexer.map(item).collect()
}

/// The tables run no actions. So what only actions emit is left out, and an item that an action
/// may have lengthened ends the comparison.
fn assert_alike(model: &Model, tables: &Interpreter, compiled: Items, text: &str) {
    let rules = |name: String| model.rules.iter().filter(move |rule| rule.name == name);
    let mut expected = tables.lex(text.as_bytes()).unwrap();
    for (name, span) in compiled {
        if name == "action" || rules(name.clone()).any(|rule| rule.action.is_some()) {
            return assert!(expected.any(|(_, own)| own.start == span.start), "{text:?}");
        }
        if name == "error" || rules(name.clone()).next().is_some() {
            let next = expected.find(|(outcome, _)| *outcome != Ok("_"));
            let next = next.map(|(outcome, span)| (outcome.unwrap_or("error"), span));
            assert_eq!(next, Some((name.as_str(), span)), "{text:?}");
        }
    }
    assert!(expected.all(|(outcome, _)| outcome == Ok("_")), "{text:?}");
}

fn drive(example: &str, lex: impl Fn(&str, usize) -> Items) {
    let path = format!("{}/../examples/tokenize/{example}", env!("CARGO_MANIFEST_DIR"));
    let file =
        RustFile::new(path.as_ref(), fs::read_to_string(&path).unwrap(), Some("Token")).unwrap();
    let model = file.model().unwrap();
    for mode in 0..model.modes.len() {
        let found = samples(model, mode, &[mode], Limit::default()).unwrap();
        let (taken, all) = found.moves[0];
        assert_eq!(taken, all, "in {}", model.modes[mode].name);
        let tables = Interpreter::new(model).starting_in(mode);
        for input in found.inputs {
            // Near the end of the input, the direct code leaves its fastest paths.
            let text = format!("{}{:40}", String::from_utf8(input).unwrap(), "");
            assert_alike(model, &tables, lex(&text, mode), &text);
        }
    }
}

#[test]
fn both_engines_agree_on_every_move_of_c() {
    drive("c.rs", |text, mode| compiled(c::Token::lexer(text), mode));
}

#[test]
fn both_engines_agree_on_every_move_of_json() {
    drive("json.rs", |text, mode| compiled(json::Token::lexer(text), mode));
}

#[test]
fn both_engines_agree_on_every_move_of_python() {
    drive("python.rs", |text, mode| compiled(python::Token::lexer(text), mode));
}

#[test]
fn both_engines_agree_on_every_move_of_rust() {
    drive("rust.rs", |text, mode| compiled(rust::Token::lexer(text), mode));
}
