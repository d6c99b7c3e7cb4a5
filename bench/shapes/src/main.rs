//! Times what programs do with a lexer beside taking plain tokens, with each library used bare.

#![allow(clippy::duplicated_attributes, reason = "each skip pattern is an attribute of its own")]

#[path = "../../src/table.rs"]
mod table;
mod texts;
#[path = "../../src/timing.rs"]
mod timing;
mod uses;
mod with_lexgen;
mod with_logos;

use std::hint::black_box;
use std::time::Duration;

use table::{Table, cell};
use timing::{best_times, geometric_mean};

type Ours<'a> = lexgen::Lexer<'a, with_lexgen::Lisp<'a>>;
type Theirs<'a> = logos::Lexer<'a, with_logos::Lisp<'a>>;

/// A shape's name, its text, and the same program with lexgen and with logos.
type Shape = (&'static str, fn() -> String, [fn(&str) -> u64; 2]);

macro_rules! each {
    ($name:ident) => {
        [with_lexgen::$name, with_logos::$name]
    };
    (uses::$name:ident) => {
        [|text| uses::$name::<Ours>(text), |text| uses::$name::<Theirs>(text)]
    };
}

const SHAPES: &[Shape] = &[
    ("Most characters match no rule", texts::prose, each!(unmatched)),
    ("A look ahead by `clone().next()`", texts::lisp, each!(uses::look_ahead_by_clone)),
    ("A look ahead by `peek()`", texts::lisp, each!(peek)),
    ("Small actions", texts::lisp, each!(actions)),
    ("Small actions, and clones", texts::lisp, each!(actions_and_clones)),
    ("A new lexer for each 8 bytes", texts::lisp, each!(uses::a_lexer_for_eight_bytes)),
    ("`push` and `pop`, against `morph`", texts::templates, each!(modes)),
    ("A parser that calls `next` in three places", texts::lisp, each!(uses::recursive_descent)),
];

fn main() {
    let mut table =
        Table::new("Shapes of programs (MB/s)", &["shape", "lexgen", "logos", "÷ logos"]);
    let mut ratios = Vec::new();
    for (name, text, programs) in SHAPES {
        let text = text();
        assert_eq!(programs[0](&text), programs[1](&text), "the libraries disagree: {name}");
        let times = best_times(2, Duration::from_secs(1), false, |index| {
            black_box(programs[index](black_box(&text)));
        });
        let speed = |index: usize| cell(Some(text.len() as f64 / 1e6 / times[index]), 0);
        ratios.push(times[1] / times[0]);
        table.rows.push(vec![(*name).into(), speed(0), speed(1), cell(ratios.last().copied(), 2)]);
    }
    let mean = geometric_mean(ratios.into_iter());
    table.rows.push(vec!["geometric mean".into(), cell(None, 0), cell(None, 0), cell(mean, 2)]);
    print!("{table}");
}
